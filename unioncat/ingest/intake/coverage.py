"""Which records a source's take-downs cover.

A take-down knows its records by *marks*. A record's id is one. The others recognise it if it comes again as a new
record: its key, and a digest of its description, or of its title where its id changes with every edit.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from unioncat.ingest.intake.draft import digest
from unioncat.ingest.intake.lookalikes import is_digest
from unioncat.ingest.intake.matching import lasting_fields
from unioncat.packed import unpacked
from unioncat.record import record_id
from unioncat.stored import LIVE, Stored


def marks_of(stored: Stored) -> list[str]:
    record = unpacked(stored.record)
    looks = record.title if is_digest(record.source_id) else lasting_fields(record.fields)
    like = f"like {record.source} {digest(repr(looks).encode(errors='replace')).hex()}"
    return [stored.id, *([_key_mark(stored.key)] if stored.key else []), *([] if stored.implied else [like])]


def is_id(mark: str) -> bool:
    return " " not in mark


def _key_mark(key: str) -> str:
    return f"key {key}"


def _own_marks(stored: Stored) -> list[str]:
    return [stored.id] if stored.row is not None and stored.row.status in LIVE else marks_of(stored)


def marks_to_load(batch: Iterable[Stored], neighbours: Iterable[str]) -> Iterator[str]:
    """Yield every mark that `Coverage` may look for while these records are placed."""
    yield from neighbours
    for each in (each for each in batch if each.is_live):
        yield from _own_marks(each)
        yield from (_key_mark(record_id(each.record.source, name)) for name in each.mapped.possible_ancestors())


class Coverage:
    """The take-downs in force, and those of their marks that matter for one batch."""

    def __init__(self, scopes: Mapping[int, str], marking: Mapping[str, set[int]]) -> None:
        self._marking = dict(marking)
        self._everything = "source" in scopes.values()
        self._branches = {id for id, scope in scopes.items() if scope == "branch"}
        self.added: list[tuple[str, int]] = []  # marks to store
        self.newly_covered: list[Stored] = []

    def covers(self, stored: Stored, parent: Stored | None, names: list[str]) -> bool:
        """Return whether the record is taken down, and note it if it has only now come under a take-down.

        `parent` is the nearest record above those that it implies, and `names` are the ids that it gives for that.
        """
        above = [_key_mark(each.record.id) for each in stored.mapped.implied]
        above += [parent.id] if parent else [_key_mark(record_id(stored.record.source, name)) for name in names]
        found = self._having(_own_marks(stored)) | (self._having(above) & self._branches)
        if new := found - self._having([stored.id]):
            self._marking[stored.id] = found
            self.added += [(mark, id) for mark in marks_of(stored) for id in new]
            self.newly_covered.append(stored)
        # An implied ancestor is public only through its members, and goes when they do.
        return not stored.implied and (self._everything or bool(found))

    def _having(self, marks: Iterable[str]) -> set[int]:
        return {id for mark in marks for id in self._marking.get(mark, ())}
