"""An entry as the texts that a person edits: MICI-DC's fields for each kind, and the way back to an entry."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from unioncat.authority import LINKS, Authority
from unioncat.catalogue.authorities.descriptions import AuthorityFileError, Description, entries_of
from unioncat.errors import UsageError
from unioncat.messages import Message, joined, text_of
from unioncat.xmltext import writable

Values = Mapping[str, Sequence[str]]  # by the name of a field, or by the MICI-DC label of a detail

CODE = "代碼"
LABELS = {
    "name": Message("Preferred name"),
    "variants": Message("Other names"),
    "dates": Message("Dates"),
    "broader": Message("Broader terms (BT)"),
    "narrower": Message("Narrower terms (NT)"),
    "related": Message("Related terms (RT)"),
    "note": Message("Note"),
    CODE: Message("Code"),
    "朝代": Message("Dynasty"),
    "帝王": Message("Emperor"),
    "世紀": Message("Century"),
    "籍貫": Message("Birthplace"),
    "分類": Message("Category"),
    "專長": Message("Specialty"),
    "頭銜/官職": Message("Title or office"),
    "印記": Message("Seals"),
    "出處": Message("Where it is attested"),
    "建立時間": Message("Established on"),
    "建立者": Message("Established by"),
    "URI": Message("URI"),
}
SINGLE = frozenset(("name", "dates", "note"))
_OF_KIND = {
    "person": "name variants 朝代 dates 籍貫 分類 專長 頭銜/官職 印記 note 出處 URI",
    "subject": "name 代碼 note variants broader narrower related 建立時間 建立者 出處 URI",
    "place": "name variants 朝代 broader narrower note 出處 URI",
    "time": "name variants dates 朝代 帝王 世紀 broader narrower note 出處 URI",
}
_OWN_LABELS = {
    ("person", "variants"): Message("Courtesy names and aliases"),
    ("person", "dates"): Message("Life dates"),
    ("subject", "variants"): Message("Synonyms (UF)"),
    ("subject", "note"): Message("Scope note"),
    ("place", "broader"): Message("Larger areas"),
    ("place", "narrower"): Message("Smaller areas"),
    ("time", "name"): Message("Reign or period"),
    ("time", "dates"): Message("First and last Western year"),
    ("time", "broader"): Message("Periods that it is part of"),
    ("time", "narrower"): Message("Periods within it"),
}
_MOST_VALUES, _LONGEST, _LONGEST_NOTE = 5000, 500, 20_000
_DIGEST = 3  # bytes for each field in a version


def label_of(kind: str, field: str) -> Message:
    return _OWN_LABELS.get((kind, field)) or LABELS[field]


def fields_of(kind: str, values: Values) -> list[str]:
    """Return the kind's own fields, and then any others that have a value."""
    return list(dict.fromkeys([*_OF_KIND[kind].split(), *(field for field in LABELS if values.get(field))]))


def values_of(entry: Authority) -> dict[str, list[str]]:
    values: dict[str, list[str]] = {field: [] for field in LABELS}
    values |= {field: list(getattr(entry, field)) for field in ("variants", *LINKS)}
    values |= {"name": [entry.name], "note": [entry.note] if entry.note else []}
    for label, text in entry.details:
        values[label].append(text)
    # A person without life dates has those of the dynasty, which must follow when that is corrected.
    if entry.dates and not (entry.kind == "person" and entry.dates.text == "、".join(values["朝代"])):
        values["dates"] = [entry.dates.text]
    return values


def entry_of(kind: str, values: Values, before: Authority | None = None) -> Authority:
    """Return the entry that a file with these values would give, or `before` with these values in place of its own."""
    if unknown := values.keys() - LABELS.keys():
        raise UsageError(Message("“{name}” is not a field of an authority entry", name=min(unknown)))
    earlier = values_of(before) if before else {}
    described = Description("", kind)
    for field, texts in {**earlier, **values}.items():
        described.add("id" if field == CODE else field, map(writable, texts))
        if list(texts) != earlier.get(field):
            _check_size(kind, field, described.all("id" if field == CODE else field))
    if not described.first("name"):
        raise UsageError(Message("the entry has no name"))
    same_dates = bool(before and earlier["dates"] and earlier["dates"] == described.all("dates"))
    if same_dates:  # a file's dates may have been read from several columns
        described.values["dates"] = []
    if kind == "time" and not before:
        described.add("variants", _fuller_names(described))
    try:
        (entry,) = entries_of([described], [])
    except AuthorityFileError as fault:
        raise UsageError(text_of(fault)) from None
    codes = tuple((CODE, code) for code in described.all("id"))
    entry = replace(entry, details=(*codes, *entry.details))
    return replace(entry, id=before.id, dates=before.dates if same_dates else entry.dates) if before else entry


def _check_size(kind: str, field: str, texts: list[str]) -> None:
    most, longest = 1 if field in SINGLE else _MOST_VALUES, _LONGEST_NOTE if field == "note" else _LONGEST
    if len(texts) > most or any(len(text) > longest for text in texts):
        raise UsageError(
            Message(
                "{label} takes at most {most:,} values, of up to {longest:,} characters each",
                label=label_of(kind, field), most=most, longest=longest,
            )
        )  # fmt: skip


def _fuller_names(reign: Description) -> Iterator[str]:
    """Yield the name after its dynasty and its emperor, which is how a date tells two reigns of one name apart."""
    name, dynasty, emperor = (reign.first(field) for field in ("name", "朝代", "帝王"))
    if not (dynasty and name.startswith(dynasty)):
        yield from (dynasty + name, *([emperor + name, dynasty + emperor + name] if emperor != name else []))


def _digests(entry: Authority) -> dict[str, str]:
    texts = {field: "\n".join(each).encode(errors="replace") for field, each in values_of(entry).items()}
    return {field: hashlib.blake2b(text, digest_size=_DIGEST).hexdigest() for field, text in texts.items()}


def version_of(entry: Authority) -> str:
    """Return a text that changes with the entry. It has a part for each field, so it also tells which have changed."""
    return "".join(_digests(entry).values())


def changes_since(version: str, entry: Authority) -> Message:
    """Return each field that is no longer as it was in that version, with what it holds now."""
    values, seen = values_of(entry), (version[at : at + 2 * _DIGEST] for at in range(0, len(version), 2 * _DIGEST))
    changed = (field for field, digest in _digests(entry).items() if digest != next(seen, ""))
    each = (Message("{name}: {value}", name=label_of(entry.kind, f), value=_listed(values[f])) for f in changed)
    return joined(each, Message("; "))


def differences(before: Authority | None, after: Authority | None) -> Message:
    """Return each field that differs, with what it was and what it becomes."""
    old, new = (values_of(entry) if entry else {} for entry in (before, after))
    kind = next(entry.kind for entry in (before, after) if entry)
    each = (
        Message("{name}: {value}", name=label_of(kind, field), value=joined(map(_listed, sides), " → "))
        for field in LABELS
        if (sides := (old.get(field, []), new.get(field, [])))[0] != sides[1]
    )
    return joined(each, Message("; "))


def _listed(texts: list[str]) -> str:
    return "、".join(texts) or Message("(none)")
