"""Deciding whether each record is public, and giving it its parent, whichever of them arrives first."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from unioncat.ingest.intake.coverage import Coverage
from unioncat.ingest.intake.draft import is_stale, tombstone
from unioncat.ingest.intake.restrictions import restricts
from unioncat.messages import Message
from unioncat.packed import changed
from unioncat.record import MAX_DEPTH, Issue, Mapped, Status, record_id
from unioncat.stored import Stored

_AT_THE_TOP = Message("No other record of this source can be its parent, so it stands at the top.")
_WITHHELD = Message("No other record of this source can be its parent, so it is withheld until its parent arrives.")
_AMBIGUOUS = Message("Records in different places answer to the name that it gives for its parent, so it is withheld.")


@dataclass(frozen=True, slots=True)
class Neighbours:
    """The stored records that decide where some others stand."""

    source: str
    records: Mapping[str, Stored]  # their possible ancestors, and the rejected records with the same keys
    parents: Mapping[str, str | None]  # by id, from each of those up to the top
    remapping: bool  # keys come from two mappings just now, so a parent may be the wrong one
    coverage: Coverage | None = None  # if the source has take-downs


def place(batch: Iterable[Stored], neighbours: Neighbours) -> list[Stored]:
    """Return the records with their status and parent decided, each after the implied ancestors that it needs."""
    placer = _Placer(batch, neighbours)
    for stored in list(placer.batch.values()):
        placer.place(stored)
    return list(placer.placed.values())


def describe_implied(ancestor: Stored, children: Iterable[Stored]) -> Stored:
    """Return an implied ancestor as its published children, in shelf order, describe it; a tombstone if it has none."""
    shelf = None
    for child in children:
        shelf = child.mapped.shelf if shelf is None else shelf
        if child.mapped.implied and child.mapped.implied[-1].record.id == ancestor.key:
            return replace(ancestor, mapped=_nearest_implied(child.mapped, ancestor.id, shelf))
    return tombstone(ancestor) if shelf is None else replace(ancestor, mapped=replace(ancestor.mapped, shelf=shelf))


def other_address(source: str, key: str) -> str:
    """Return the id for an implied ancestor whose key is another record's id."""
    return record_id(source, f"? {key}")


def _nearest_implied(member: Mapped, id: str, shelf: str) -> Mapped:
    *above, nearest = member.implied
    return Mapped(replace(nearest.record, id=id), parents=nearest.parents, shelf=shelf, implied=above)


class _Placer:
    def __init__(self, batch: Iterable[Stored], neighbours: Neighbours) -> None:
        self.source, self.neighbours = neighbours.source, neighbours
        self.batch = {each.id: each for each in batch}
        self.known = {**neighbours.records, **self.batch}
        self.placed: dict[str, Stored] = {}
        self.parents: dict[str, str | None] = {}  # of the records that are placed, or being placed
        self.rejected: dict[str, list[Stored]] = defaultdict(list)
        for each in self.known.values():
            if each.key and each.record.status == "rejected":
                self.rejected[each.key].append(each)
        self.named: dict[str, Stored] = {}
        self.ambiguous: set[str] = set()  # aliases that records under different parents share
        if any(each.mapped.parents for each in self.batch.values()):
            live = sorted((each for each in self.known.values() if each.is_live), key=lambda e: (is_stale(e), e.id))
            for each in live:
                self.named.setdefault(each.key, each)
            for each in live:
                for alias in each.mapped.aliases:
                    first = self.named.setdefault(key := record_id(self.source, alias), each)
                    if first.key != key and first.mapped.parents != each.mapped.parents and not is_stale(each):
                        self.ambiguous.add(key)

    def place(self, stored: Stored, depth: int = 0) -> Stored:
        if stored.id not in self.batch or depth > MAX_DEPTH:
            return stored
        if stored.id in self.parents:  # if it is still being placed, it is its own ancestor, and not public yet
            return self.placed.get(stored.id) or _changed(
                stored, "withheld" if stored.mapped.follows_parent else self._status(stored), None, None
            )
        self.parents[stored.id] = None
        self.placed[stored.id] = placed = self._placed(stored, depth) if stored.is_live else stored
        return placed

    def _status(self, stored: Stored) -> Status:
        """Return a record's status on its own account. Where two copies disagree, the restricted one wins."""
        mapped = stored.mapped
        copies = () if stored.implied else self.rejected.get(stored.key, ())
        overruled = stored.restricted_by or (copies and any(restricts(each.mapped, mapped) for each in copies))
        return "withheld" if mapped.restricted or overruled else "published"

    def _placed(self, stored: Stored, depth: int) -> Stored:
        mapped, status = stored.mapped, self._status(stored)
        if coverage := self.neighbours.coverage:
            above = (mapped.implied[0] if mapped.implied else mapped).parents
            if coverage.covers(stored, next(iter(self._candidates(stored, above, depth)), None), above):
                status = "withheld"
        if not (mapped.parents or mapped.follows_parent):
            return _changed(stored, status, None, None)
        names = mapped.parents
        if mapped.follows_parent and self.ambiguous:  # the wrong parent could make it public
            names = [name for name in names if record_id(self.source, name) not in self.ambiguous]
        found = self._candidates(stored, names, depth)
        orphan = None if found or mapped.implied else mapped.parents
        if mapped.follows_parent:
            followed, orphan = self._followed(stored, found, depth)
            in_doubt = (self.neighbours.remapping or is_stale(stored)) and not stored.was_published
            if in_doubt or orphan is not None or any(each.record.status != "published" for each in followed):
                status = "withheld"
        # A public record never names a withheld one: even its id is not shown.
        parent = next((each.id for each in found if each.record.status == "published" or status != "published"), None)
        if status == "published" and mapped.implied and mapped.implied[-1].record.id not in self.named:
            parent = self._imply(stored, depth)
        self.parents[stored.id] = parent
        issue = None
        if orphan is not None and not mapped.restricted:
            message = _AMBIGUOUS if names != mapped.parents else _WITHHELD if mapped.follows_parent else _AT_THE_TOP
            issue = Issue("orphan", "warning", message, "parent", next(iter(orphan), None))
        return _changed(stored, status, parent, issue)

    def _candidates(self, child: Stored, names: list[str], depth: int) -> list[Stored]:
        """Return the live records with these partner's ids, best first, less any that stand under the child."""
        named = (self.named.get(record_id(self.source, name)) for name in names)
        placed = [self.place(each, depth + 1) for each in named if each]
        return [each for each in placed if not self._descends_from(each.id, child.id)]

    def _followed(self, stored: Stored, found: list[Stored], depth: int) -> tuple[list[Stored], list[str] | None]:
        """Return the records that must be public for a follower to be, and the ids of its parent if that is missing.

        Implied ancestors are looked through: they are public only because their members are.
        """
        mapped = stored.mapped
        if not mapped.implied:
            return found[:1], None if found else mapped.parents
        described = self._candidates(stored, [each.record.source_id for each in mapped.implied], depth)
        copies = (copy for each in mapped.implied for copy in self.rejected.get(each.record.id, ()))
        followed = [*(each for each in described if not each.implied), *(c for c in copies if c.mapped.restricted)]
        if not (top := mapped.implied[0]).follows_parent:
            return followed, None
        above = self._candidates(stored, top.parents, depth)
        return followed + above[:1], None if above else top.parents

    def _imply(self, member: Stored, depth: int) -> str:
        """Make the member's nearest ancestor from its description, and return its id."""
        key = member.mapped.implied[-1].record.id
        id = key if key not in self.known or self.known[key].key == key else other_address(self.source, key)
        row = self.known[id].row if id in self.known else None
        ancestor = Stored(id, key, None, _nearest_implied(member.mapped, id, member.mapped.shelf), True, row=row)
        self.batch[id] = self.known[id] = self.named[key] = ancestor
        self.placed.pop(id, None)
        self.parents.pop(id, None)
        self.parents[member.id] = id
        self.place(ancestor, depth + 1)
        return id

    def _descends_from(self, id: str | None, ancestor: str) -> bool:
        for _ in range(MAX_DEPTH):
            if id is None or id == ancestor:
                return id is not None
            id = self.parents.get(id) if id in self.batch else self.neighbours.parents.get(id)
        return True  # deeper than any archive, so it is taken for a loop


def _changed(stored: Stored, status: Status, parent: str | None, orphan: Issue | None) -> Stored:
    mapped, record = stored.mapped, stored.mapped.record
    issues = mapped.issues and [each for each in mapped.issues if each.rule != "orphan"]
    if orphan:
        issues = [*issues, orphan]
    if status == record.status and parent == record.parent and issues == mapped.issues:
        return stored
    record = changed(record, status=status, parent=parent)
    return replace(stored, mapped=replace(mapped, record=record, issues=issues, oai_dc=None))
