"""Importing an authority file, in one transaction."""

from __future__ import annotations

import hashlib
import os
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from unioncat.authority import Authority, authority_id, name_key
from unioncat.catalogue.authorities.entries import check_kind, may_be_one
from unioncat.catalogue.catalogue import Catalogue
from unioncat.messages import Message, joined
from unioncat.store import authorities, authority_edits, authority_files


@dataclass(frozen=True, slots=True)
class Imported:
    kinds: dict[str, int]  # how many entries of each kind the file holds
    added: int
    changed: int
    unchanged: int
    removed: int  # the file held them last time, and no longer does
    warnings: list[str]
    kept: int = 0  # the file no longer holds them, but another does, or they have been edited

    @property
    def summary(self) -> Message:
        kinds = {str(each): each for each in (Message("person"), Message("subject"), Message("place"), Message("time"))}
        changes = (
            Message("{count:,} added", count=self.added),
            Message("{count:,} changed", count=self.changed),
            Message("{count:,} unchanged", count=self.unchanged),
            Message("{count:,} removed", count=self.removed),
            Message("{count:,} kept by other files", count=self.kept),
        )
        held = (Message("{count:,} {kind}", count=count, kind=kinds[kind]) for kind, count in self.kinds.items())
        made = joined((each for each in changes if each.arguments["count"]), Message(", "))
        return Message("{changes} ({kinds})", changes=made, kinds=joined(held, Message(", ")))

    def __str__(self) -> str:
        return str(self.summary)


def import_file(catalogue: Catalogue, path: Path, kind: str | None = None, *, sent_as: str = "") -> Imported:
    """Replace the entries that the file gave before with those it holds now, and return what changed.

    `kind` applies to entries that do not state their own. An upload is known by the name that it was `sent_as`, and
    any other file by its path.
    """
    from unioncat.catalogue.authorities.files import read_entries  # the readers are slow to import

    check_kind(kind)
    entries, warnings = read_entries(path, kind)
    place = None if sent_as else os.fsencode(path.resolve()).decode(errors="backslashreplace")
    # No sender's name has a line break, so an upload cannot pass for one of the operator's files.
    file = hashlib.sha256((sent_as or f"\n{place}").encode(errors="replace")).hexdigest()[:24]
    with catalogue.database.write() as transaction:
        connection = transaction.connection
        earlier = authority_files.entries(connection, file)
        namesakes = authorities.by_key(connection, {name_key(entry.name) for entry in entries})
        in_use = authorities.get(connection, earlier) | {e.id: e for group in namesakes.values() for e in group}
        # Two files may use the same id for different things.
        others = authority_files.from_others(connection, file, (entry.id for entry in entries))
        taken = {e.id for e in entries if e.id in others and name_key(others[e.id][1].name) != name_key(e.name)}
        entries = [replace(e, id=authority_id(e.kind, f"{e.id} {e.name}")) if e.id in taken else e for e in entries]
        removed = authority_edits.removed(connection)
        edits = authority_edits.get(connection, {*in_use, *(entry.id for entry in entries)})
        in_use |= authorities.get(connection, edits)
        by_hand = {id for id, edit in edits.items() if edit.kind == "edited" and edit.base is None} - earlier.keys()
        entries = _with_kept_ids(entries, in_use | removed | earlier, set(earlier), by_hand)
        warnings += (
            Message("“{name}” was removed at the desk, and is left out", name=e.name)
            for e in entries
            if e.id in removed
        )
        entries = [entry for entry in entries if entry.id not in removed]
        dropped = earlier.keys() - {entry.id for entry in entries}
        kept = authority_files.withdraw(connection, file, dropped)
        name = sent_as or os.fsencode(path.name).decode(errors="backslashreplace")
        used = authority_files.put(connection, file, name, place, entries)
    for entry, now in zip(entries, used, strict=True):
        if entry.id in edits:
            if now != entry and edits[entry.id].kind == "edited":
                warnings.append(Message("“{name}” keeps the changes that were made at the desk", name=now.name))
        elif in_use.get(entry.id, entry) not in (entry, earlier.get(entry.id)):
            warnings.append(Message("“{name}” replaces the entry that another file gave", name=entry.name))
    added = sum(entry.id not in in_use for entry in entries)
    unchanged = sum(entry == in_use.get(entry.id) for entry in used)
    kinds = dict(Counter(entry.kind for entry in entries))
    return Imported(kinds, added, len(entries) - added - unchanged, unchanged, len(dropped) - kept, warnings, kept)


def _with_kept_ids(
    entries: list[Authority], stored: dict[str, Authority], earlier: set[str], by_hand: set[str]
) -> list[Authority]:
    """Return the entries, each with its stored id where exactly one stored entry can be meant.

    A person's id is made from the name and dates, so correcting a date would otherwise change it. An entry that
    was made `by_hand` is meant if it has the same name, and its dates do not say otherwise.
    """
    ids = {entry.id for entry in entries}
    unclaimed = defaultdict(list)
    for old in stored.values():
        if old.id not in ids:
            unclaimed[old.kind, old.name].append(old)
    newcomers = Counter((entry.kind, entry.name) for entry in entries if entry.id not in stored)
    kept = []
    for entry in entries:
        name = entry.kind, entry.name
        olds = unclaimed[name] if entry.id not in stored else []
        same = [old for old in olds if replace(old, id=entry.id) == entry]
        if not same and newcomers[name] == 1:
            same = [old for old in olds if old.id in earlier]
            same = same or [old for old in olds if old.id in by_hand and may_be_one(old, entry)]
        if len(same) == 1:
            olds.remove(same[0])
        kept.append(replace(entry, id=same[0].id) if len(same) == 1 else entry)
    return kept
