"""What a change of mapping does to a source, from each record as it is and as it would be."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from unioncat.ingest.intake.restrictions import hides_part
from unioncat.record import Mapped, Record

EXAMPLES = 5


@dataclass(frozen=True, slots=True)
class Example:
    source_id: str
    title: str
    field: str = ""
    value: str = ""


@dataclass(frozen=True, slots=True)
class Lost:
    """The little that is needed to pair a record that goes with the rejected one that takes its place."""

    source_id: str
    title: str
    position: int | None

    @classmethod
    def of(cls, mapped: Mapped) -> Lost:
        return cls(mapped.record.source_id, mapped.record.title, mapped.position)


@dataclass(slots=True)
class Finding:
    count: int = 0
    examples: list[Example] = field(default_factory=list)

    def add(self, record: Record | Lost, name: str = "", value: str = "") -> None:
        self.count += 1
        if len(self.examples) < EXAMPLES:
            self.examples.append(Example(record.source_id, record.title, name, value))


@dataclass(slots=True)
class Effect:
    """What a mapping would do to a source's stored records. For staff only."""

    unchanged: int = 0  # of the published records
    changed: Finding = field(default_factory=Finding)
    becomes_public: Finding = field(default_factory=Finding)
    becomes_withheld: Finding = field(default_factory=Finding)
    becomes_rejected: Finding = field(default_factory=Finding)
    disappears: Finding = field(default_factory=Finding)  # it is no record any more
    disclosed: dict[str, Finding] = field(default_factory=dict)  # native fields whose hidden values become public
    gained: Counter[str] = field(default_factory=Counter)  # values, by common field
    lost: Counter[str] = field(default_factory=Counter)
    lifts_restrictions: bool = False  # a withheld record, or a value that a mapping keeps for staff, becomes public
    stays_withheld: int = 0
    emptied: Finding = field(default_factory=Finding)  # implied ancestors that no published record names any more
    deleted: int = 0  # all that go, as the run counts them: rejected, disappeared or emptied
    waiting: int = 0  # of the records that stay, those that a harvest has marked for deletion
    held: str = ""  # why the remap would wait for a decision
    awaits_harvest: bool = False  # the records that do not fit stay until the partner has sent the mapping's format
    before: dict[str, int] = field(default_factory=dict)  # the source's records by status
    meanwhile: dict[str, int] = field(default_factory=dict)  # at the end of the remap, even if it is held
    after: dict[str, int] = field(default_factory=dict)

    def note_new(self, record: Record) -> None:
        """Count a record that was rejected, or was no record at all."""
        (self.becomes_public if record.status == "published" else self.becomes_withheld).add(record)

    def note_staying(self, before: Mapped, after: Mapped) -> None:
        """Count a record that is usable under both mappings."""
        old, new = before.record, after.record
        if old.status != new.status:
            self.note_new(new)
            self.lifts_restrictions |= new.status == "published"
        elif new.status == "withheld":
            self.stays_withheld += 1
        else:
            self.lifts_restrictions |= hides_part(before, after)
            for path, value in _disclosed(before, after).items():
                self.disclosed.setdefault(path, Finding()).add(new, path, value)
            if old == new:
                self.unchanged += 1
            else:
                self._note_change(old, new)

    def _note_change(self, before: Record, after: Record) -> None:
        self.changed.add(after)
        for name in before.fields.keys() | after.fields.keys():
            old, new = set(before.fields.get(name, ())), set(after.fields.get(name, ()))
            self.gained.update({name: len(new - old)} if new - old else {})
            self.lost.update({name: len(old - new)} if old - new else {})

    def note_losses(self, gone: list[Lost], rejected: list[Lost], were_rejected: int) -> None:
        """Count the records that one item no longer gives, given those of it that are rejected afterwards."""
        places = {each.position for each in rejected}
        others = [each for each in gone if each.position not in places]
        in_place = [each for each in gone if each.position in places]
        # A payload in which the mapping finds no record is rejected as a whole, and so has no place.
        spare = max(len(rejected) - were_rejected - len(in_place), bool(rejected) and len(gone) == 1 == len(others))
        for each in [*in_place, *others[:spare], *rejected[: max(spare - len(others), 0)]]:
            self.becomes_rejected.add(each)
        for each in others[spare:]:
            self.disappears.add(each)


def _shown(mapped: Mapped) -> set[tuple[str, str]]:
    """Return all that the public gets from a record other than as a native field, each value with where it stands."""
    found: set[tuple[str, str]] = set()
    for record in (mapped.record, *(ancestor.record for ancestor in mapped.implied)):
        single = {"id": record.source_id, "link": record.link, "thumbnail": record.thumbnail}
        parts = record.fields | {"related": record.related, "dates": [span.text for span in record.dates]}
        parts |= {name: [value] for name, value in single.items() if value}
        found.update((f"{record.level} {name}", value) for name, values in parts.items() for value in values)
    return found


def _disclosed(before: Mapped, after: Mapped) -> dict[str, str]:
    """Return each native field of a published record that the public would see for the first time, with a value."""
    if before.record == after.record and before.implied == after.implied:
        return {}
    old, new, still_hidden = (
        {(path.replace("/", "-"), value) for path, value in values}
        for values in (before.record.native_values(), after.record.native_values(), after.staff)
    )
    hidden = {(path.replace("/", "-"), value) for path, value in before.staff} - old
    known = {value for _, value in old | _shown(before)}
    fresh = {value for _, value in _shown(after) - _shown(before)}
    found = {pair for pair in new - old if pair in hidden or not any(pair[1] in each for each in known)}
    read = hidden - still_hidden  # no rule can see what is still for staff
    found |= {pair for pair in read if any(pair[1] in each for each in fresh)}
    # A transform may have reworded a value past knowing, so a new text without a source counts against the rest.
    if any(not any(value in each for _, value in found | old) for each in fresh - known):
        found |= read
    return dict(sorted(found))
