"""Transforms: each turns a list of values into a list of values."""

from __future__ import annotations

import hashlib
import inspect
import re
from collections.abc import Callable
from functools import partial
from importlib.metadata import entry_points

import regex

from unioncat import dates
from unioncat.mappings import calendars
from unioncat.mappings.document import Value, hint
from unioncat.mappings.limits import MAX_CHARACTERS, RuleError, check_size, room_for, seconds_for, size_of
from unioncat.messages import Message
from unioncat.profile import Codes

Transform = Callable[[list[str]], list[str]]
ReadDate = Callable[[str], dates.Span]

_SLOW = frozenset(["match", "replace", "era"])  # a regular expression's time limit alone takes microseconds to set
_SHORT, _MOST_RESULTS = 40, 10_000
_results: dict[tuple[Transform, str], tuple[str, ...]] = {}

_WORD = re.compile(r"""'([^']*)'|"([^"]*)"|(\|)|([^\s|]+)""")


def pattern(text: str) -> regex.Pattern[str]:
    # Counted repeats are unrolled on compiling, and nested ones multiply.
    size = 1
    for count in re.findall(r"\)\{(\d+)", text):
        size *= max(int(count[:9]), 1)
    if size * max((int(count[:9]) for count in re.findall(r"[^)]\{(\d+)", text)), default=1) > 100_000:
        raise ValueError(Message("the regular expression repeats too often"))
    try:
        return regex.compile(text)
    except (regex.error, RecursionError) as fault:
        raise ValueError(Message("“{text}” is not a regular expression: {cause}", text=text, cause=fault)) from None


def split(separators: str) -> Transform:
    separator = re.compile(f"[{re.escape(separators)}]")
    return lambda values: [part.strip() for value in values for part in separator.split(value)]


def join(separator: str) -> Transform:
    def joined(values: list[str]) -> list[str]:
        check_size(len(separator) * len(values), room_for(values))
        return [separator.join(values)]

    return joined


def pad(width: str) -> Transform:
    if not (width.isdecimal() and int(width) <= 100):
        raise ValueError(Message("the width is a whole number up to 100"))
    return lambda values: [value.zfill(int(width)) if value.isdecimal() else value for value in values]


def match(expression: str) -> Transform:
    compiled = pattern(expression)
    group = min(compiled.groups, 1)
    return lambda values: [f[group] for value in values if (f := compiled.search(value, timeout=seconds_for(value)))]


def replace(expression: str, replacement: str) -> Transform:
    compiled = pattern(expression)

    references = replacement.count("\\")

    def replaced(values: list[str]) -> list[str]:
        size, room = 0, room_for(values)

        def expand(found: regex.Match[str]) -> str:
            nonlocal size
            check_size(size + references * len(found[0]), room)  # before the text is built
            try:
                text = found.expand(replacement) if references else replacement
            except (regex.error, IndexError) as fault:
                raise RuleError(
                    Message("the replacement “{replacement}” is wrong: {cause}", replacement=replacement, cause=fault)
                ) from None
            size += len(text)
            return text

        return [compiled.sub(expand, value, timeout=seconds_for(value)) for value in values]

    return replaced


def date(read: ReadDate, part: str) -> Transform:
    if part == "western":
        return lambda values: [calendars.western(read(value)) for value in values]
    if part not in ("earliest", "latest", "edtf"):
        raise ValueError(Message("choose earliest, latest, edtf or western"))
    return lambda values: [getattr(read(value), part) for value in values]


def best_date(read: ReadDate) -> Transform:
    return lambda values: [span.text for span in calendars.best([read(value) for value in values])]


def lookup(table: Codes, otherwise: str = "drop") -> Transform:
    if otherwise not in ("keep", "drop"):
        raise ValueError(Message("after the table's name write keep, or nothing"))
    pairs = {code: pair for code, pair in table.items() if isinstance(pair, str)}
    return lambda values: [pairs.get(value, value if otherwise == "keep" else "") for value in values]


def era(read: ReadDate, table: Codes) -> Transform:
    starts = sorted(((str(day), name) for name, day in table.items()), reverse=True)
    if not all(re.fullmatch(r"\d{4}-\d\d-\d\d", day) for day, _ in starts):
        raise ValueError(Message("the table pairs each era with its first day, as YYYY-MM-DD"))

    def written(value: str) -> str:
        span = read(value)
        first, last = span.earliest or "", span.latest or ""
        start, name = next(((day, name) for day, name in starts if day <= first), ("", ""))
        if not name or first[:4] != last[:4]:
            return ""
        text = f"{name}{int(first[:4]) - int(start[:4]) + 1 if first[:4] != start[:4] else '元'}年"
        if first[:7] == last[:7]:
            text += f"{int(first[5:7])}月"
        return text + f"{int(first[8:])}日" if first == last else text

    return lambda values: [written(value) for value in values]


BUILT_IN: dict[str, Callable[..., Transform]] = {
    "split": split,
    "join": join,
    "first": lambda: lambda values: values[:1],
    "last": lambda: lambda values: values[-1:],
    "unique": lambda: lambda values: list(dict.fromkeys(values)),
    "lower": lambda: lambda values: [value.lower() for value in values],
    "trim": lambda characters: lambda values: [value.strip(characters) for value in values],
    "pad": pad,
    "match": match,
    "replace": replace,
    "digest": lambda: lambda values: [hashlib.blake2b(v.encode(), digest_size=8).hexdigest() for v in values],
    "date": date,
    "best_date": best_date,
    "lookup": lookup,
    "era": era,
}


def chain(text: str, where: Value, codes: dict[str, Codes], date_order: str = "") -> Transform:
    """Compile `split ;|lower`."""
    calls: list[list[str]] = [[]]
    for word in _WORD.finditer(text):
        if word[3]:
            calls.append([])
        else:
            calls[-1].append(word[word.lastindex or 0])
    steps = [_transform(call, where, codes, date_order) for call in calls]

    def apply(read: list[str]) -> list[str]:
        values = read
        for step in steps:
            if values:
                values = list(filter(None, step(values)))
                if (size := size_of(values)) > MAX_CHARACTERS:
                    check_size(size, room_for(read))
        return values

    names = {call[0] for call in calls}
    return _remembering(apply) if names & _SLOW and names <= BUILT_IN.keys() else apply


def _remembering(transform: Transform) -> Transform:
    """Return the transform with a cache for short single values, which catalogues repeat.

    All transforms share the cache. It is no `lru_cache`, which would also keep results of a million characters.
    """

    def cached(read: list[str]) -> list[str]:
        if len(read) != 1 or len(read[0]) > _SHORT:
            return transform(read)
        if (known := _results.get(key := (transform, read[0]))) is not None:
            return [*known]
        values = transform(read)
        if size_of(values) <= 2 * _SHORT:
            if len(_results) >= _MOST_RESULTS:
                _results.clear()
            _results[key] = tuple(values)
        return values

    return cached


def _transform(call: list[str], where: Value, codes: dict[str, Codes], date_order: str) -> Transform:
    name, *written = call or [""]
    make = BUILT_IN.get(name) or next((e.load() for e in entry_points(group="unioncat.transforms", name=name)), None)
    if make is None:
        raise where.error(Message("unknown transform “{name}”; {hint}", name=name, hint=hint(name, BUILT_IN)))
    arguments: list[object] = list(written)
    if make in (lookup, era) and written:
        if written[0] not in codes:
            raise where.error(
                Message("no code table is named “{name}”; {hint}", name=written[0], hint=hint(written[0], codes))
            )
        arguments[0] = codes[written[0]]
    if make in (date, best_date, era):
        make = partial(make, partial(dates.read, order=date_order))
    try:
        inspect.signature(make).bind(*arguments)
        return make(*arguments)
    except TypeError:
        usage = " ".join([name, *map(str.upper, inspect.signature(make).parameters)])
        raise where.error(
            Message("write “{usage}”, with quotes around an argument that holds a space", usage=usage)
        ) from None
    except (ValueError, re.error) as fault:
        raise where.error(Message("{name}: {cause}", name=name, cause=fault)) from None
