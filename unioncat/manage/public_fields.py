"""The fields that a mapping makes public, with examples, and what in them looks like personal data."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from unioncat.common_fields import COMMON_FIELDS
from unioncat.ingest.intake.lookalikes import is_digest
from unioncat.mappings import personal_data
from unioncat.profile import Label, Profile
from unioncat.record import Record

_EXAMPLES = 3
_LONGEST = 200  # characters of an example


@dataclass(frozen=True, slots=True)
class Suspect:
    """A public value that looks like personal data."""

    source_id: str
    value: str
    kind: str


@dataclass(slots=True)
class PublicField:
    level: str
    path: str  # the partner's field; or, where a mapping has no field table, "common:" and a common field's name
    label: Label
    records: int = 0
    examples: list[str] = field(default_factory=list)
    name_suggests: str = ""  # the personal data that a field of this name usually holds
    suspect_values: int = 0
    suspects: list[Suspect] = field(default_factory=list)  # the first of them

    @property
    def is_flagged(self) -> bool:
        return bool(self.name_suggests or self.suspects)


def public_fields(records: Iterable[Record], profile: Profile) -> list[PublicField]:
    """Return each field in which any of the published records has a value, with the flagged ones first."""
    labels = {(name, row.path): row.label for name, level in profile.levels.items() for row in level.walk()}
    found: dict[tuple[str, str], PublicField] = {}
    for record in (each for each in records if each.status == "published"):
        filled = set()
        for path, text in _public_values(record):
            if not (each := found.get(key := (record.level or "", path))):
                common = COMMON_FIELDS.get(path.removeprefix("common:")) if path.startswith("common:") else None
                label = common or (labels.get(key) if "/" not in path else None) or Label(path, path)
                each = found[key] = PublicField(
                    *key, label, name_suggests=(not common and personal_data.name_suggests(path)) or ""
                )
            filled.add(key)
            if len(each.examples) < _EXAMPLES and text[:_LONGEST] not in each.examples:
                each.examples.append(text[:_LONGEST])
            if kind := personal_data.kind_of(text):
                each.suspect_values += 1
                each.suspects += [Suspect(record.source_id, text[:2000], kind)][: _EXAMPLES - len(each.suspects)]
        for key in filled:
            found[key].records += 1
    return sorted(found.values(), key=lambda each: not each.is_flagged)


def _public_values(record: Record) -> Iterator[tuple[str, str]]:
    """Yield the native values, and whatever else is public that no native value shows."""
    native = list(record.native_values())
    yield from native
    shown = {text for _, text in native}
    others = [(name, text) for name, texts in record.fields.items() for text in texts]
    others += [("identifier.uri", text) for text in (record.link, record.thumbnail) if text]
    others += [] if is_digest(record.source_id) else [("identifier", record.source_id)]
    yield from ((f"common:{name}", text) for name, text in dict.fromkeys(others) if text not in shown)
