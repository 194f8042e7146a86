"""Recognise a field by its name, in Chinese, Japanese or English."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import chain

from unioncat import han
from unioncat.common_fields import COMMON_FIELDS
from unioncat.mappings.drafting import vocabulary
from unioncat.mappings.personal_data import name_pattern, name_suggests, name_words
from unioncat.native import column_key

TRANSLATION = r"\b(en|eng|english)\b 英[文語] 外文"
_LONGEST = 120  # characters of a name that can be recognised
# Common fields that often name a donor or a shelf, or are about the record and not the thing.
_NOT_BY_LABEL = re.compile(
    r"source|description\.(note|provenance|acquisition|condition|grade)|date\..*|identifier.*|subject\.person"
    r"|creator\.person|rights\.(access_rights|holder)|coverage\.(lat_long|temporal)"
)
_BRACKETS = re.compile(r"[(\[【〔<]([^()\[\]【】〔〕<>]*)[)\]】〕>]")
_SCRIPTS = re.compile(r"([^A-Za-z]+?)[\s/|_:-]*([A-Za-z][ -~]+)|([ -~]+?)[\s/|_:-]*([^ -~][^A-Za-z]*)")
_NUMBERED = re.compile(r"(?:id|no|num|number|ref)\W*$|[號号]$|[編编]碼$")
_NAMED = ("creator", "contributor", "publisher", "type", "subject", "format.medium", "title.series", "rights.repos")
_pattern = cache(name_pattern)


def key_of(name: str) -> str:
    return han.fold(column_key(name))


@cache
def _keys(words: str) -> tuple[str, ...]:
    return tuple(map(key_of, words.split()))


@cache
def _known() -> dict[str, str]:
    labelled = {name: label for name, label in COMMON_FIELDS.items() if not _NOT_BY_LABEL.fullmatch(name)}
    known = {key_of(word): name for name, label in labelled.items() for word in (label.zh, label.en, name)}
    return known | {key: meaning for meaning, words in vocabulary.NAMES.items() for key in _keys(words)}


def holds(name: str, words: str) -> bool:
    """Return whether the name holds one of the words, which are patterns separated by white space."""
    return bool(_pattern(words).search(name_words(name[:1000])))


def is_private(name: str) -> bool:
    """Return whether the name speaks of money, people, storage or the office's own work."""
    return key_of(name) not in _known() and bool(holds(name, vocabulary.PRIVATE) or name_suggests(name[:1000]))


def is_wrapper(name: str) -> bool:
    return key_of(name) in _keys(vocabulary.WRAPPERS) + _keys(vocabulary.THINGS)


def is_part(name: str) -> bool:
    """Return whether a field of this name only holds the value of its group, as in `責任者/名稱`."""
    return key_of(name) in _keys(vocabulary.PARTS)


def may_number(name: str) -> bool:
    """Return whether the name ends as that of a number does, whatever it numbers."""
    return bool(_NUMBERED.search(name_words(name[:_LONGEST]).rpartition(" ")[2]))


def role_of(name: str) -> str:
    return next((role for role, words in vocabulary.ROLES.items() if holds(name, words)), "")


@lru_cache(maxsize=4096)
def meaning_of(name: str) -> str:
    """Return the name's key in `vocabulary.NAMES`, or its common field, or else an empty text."""
    if len(name) > _LONGEST:
        return ""
    name = unicodedata.normalize("NFKC", name)
    readings = list(_readings(name))
    if is_private(name) and not _is_bilingual_pair(name):
        return ""
    return next(filter(None, map(_qualified, map(key_of, readings))), "") or _in_group(readings[-1]) or _in_group(name)


def _is_bilingual_pair(name: str) -> bool:
    """Return whether the name is two known ones, as “機関管理番号 / ID” is, though a part of one looks private."""
    halves = _SCRIPTS.fullmatch(name)
    return bool(halves and all(key_of(half) in _known() for half in halves.groups() if half))


def _readings(name: str) -> Iterator[str]:
    """Yield the name, and then what is left of it without a unit, a hint or its other language."""
    yield name
    plain = " ".join(_BRACKETS.sub(" ", name).split())
    inside = _BRACKETS.findall(name)
    yield from (each + plain for each in inside)
    if turned := re.fullmatch(r"(.+) of (?:the )?(.+)", name_words(plain)):
        yield turned[2] + turned[1]
    if halves := _SCRIPTS.fullmatch(plain):
        # An unknown Chinese half may say more than the English one does, as in “學生 Name”.
        other, latin = halves[1] or halves[4], halves[2] or halves[3]
        yield other
        if _qualified(key_of(latin)) not in ("title:name", "id:number"):
            yield latin
    yield from (
        each for each in inside if each.isascii() != plain.isascii() and _qualified(key_of(each)) == "title:main"
    )
    yield plain


def _qualified(key: str, depth: int = 0) -> str:
    """Return the meaning of a known word, with up to three harmless words around it."""
    if key in _known() or depth == 3:
        return _known().get(key, "")

    def before(words: str) -> Iterator[str]:
        return (_qualified(key.removesuffix(word), depth + 1) for word in _keys(words) if key.endswith(word))

    def after(words: str) -> Iterator[str]:
        return (_qualified(key.removeprefix(word), depth + 1) for word in _keys(words) if key.startswith(word))

    number = "id:key" if key.endswith("id") or key.startswith("record") else "id:accession"
    of_a_thing = {"title:name": "title:main", "id:number": number}
    unnumbered = key.rstrip("0123456789")
    meanings = chain(
        (meaning for meaning in before(vocabulary.ADDRESS_ENDINGS) if meaning.startswith("address:")),
        (of_a_thing.get(meaning, meaning) for meaning in after(vocabulary.THINGS)),
        (meaning for meaning in after(vocabulary.MAKING) if meaning.startswith("date:")),
        (meaning for meaning in before(vocabulary.NAME_ENDINGS) if meaning.startswith(_NAMED)),
        after(vocabulary.QUALIFIERS),
        before(vocabulary.ENDINGS),
        [_qualified(unnumbered, depth + 1)] if unnumbered != key else [],
    )
    return next((meaning for meaning in meanings if meaning), "")


def _in_group(name: str) -> str:
    """Return the meaning of a header that names a group and a field, such as `責任者-名稱` or `作者/製作者`."""
    parts = [part for part in re.split(r"\s*[-/.:・、]\s*", name) if part]
    while len(parts) > 1 and is_wrapper(parts[0]):
        del parts[0]
    if parts in ([], [name]):
        return ""
    meaning, *inner = (_qualified(key_of(part)) for part in parts)
    for part, own in zip(parts[1:], inner, strict=True):
        meaning = within(meaning, part, own)
    return meaning or ("title:inner" if inner[-1:] == ["title:main"] else "")


def within(outer: str, name: str, inner: str) -> str:
    """Return the meaning of a field in a recognised group. A creator's dates or number are not the record's."""
    family = re.split("[.:]", outer)[0]
    if outer and is_part(name):
        return outer
    if family == "date" and key_of(name) in _keys("start begin from earliest 起 開始 起始"):
        return "date:start"
    if family == "date" and key_of(name) in _keys("end to latest 迄 訖 止 結束"):
        return "date:end"
    is_alike = family == re.split("[.:]", inner)[0] or {family, inner} == {"format", "subject.technique"}
    return inner if outer and is_alike else ""
