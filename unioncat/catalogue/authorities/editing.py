"""Adding, changing and removing one entry. Only it and the entries at the other end of its links are written."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from unioncat.authority import LINKS, Authority, authority_id, name_key
from unioncat.catalogue.authorities import entry_fields
from unioncat.catalogue.authorities.entries import check_kind, may_be_one, stored
from unioncat.catalogue.authorities.relations import Relations
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import StaleError, UsageError
from unioncat.messages import Message
from unioncat.store import authorities, authority_edits, authority_files

if TYPE_CHECKING:
    from sqlalchemy import Connection


@dataclass(frozen=True, slots=True)
class Change:
    id: str
    before: Authority | None
    after: Authority | None


def opened(catalogue: Catalogue, id: str) -> Authority:
    """Return an entry for editing: with the links that other entries make to it, too."""
    with catalogue.database.snapshot() as connection:
        return _current(connection, id, None)


def add(catalogue: Catalogue, kind: str, values: entry_fields.Values) -> list[Change]:
    """Add an entry, and return what has changed: the entry first, and then those that link back to it."""
    check_kind(kind or "?")
    entry = entry_fields.entry_of(kind, values)
    with catalogue.database.write() as transaction:
        connection = transaction.connection
        # It gets the id that an import would give it, unless that is or was another entry's.
        while not _is_free(connection, entry):
            entry = replace(entry, id=authority_id(kind, entry.id))
        return _save(connection, None, entry)


def change(catalogue: Catalogue, id: str, values: entry_fields.Values, version: str | None = None) -> list[Change]:
    """Give these fields new values, and return what has changed. With `version`, refuse if that is out of date."""
    with catalogue.database.write() as transaction:
        before = _current(transaction.connection, id, version)
        after = entry_fields.entry_of(before.kind, values, before)
        return _save(transaction.connection, before, after) if after != before else []


def remove(catalogue: Catalogue, id: str, version: str | None = None) -> list[Change]:
    """Remove an entry and the links to it. No import brings it back."""
    with catalogue.database.write() as transaction:
        connection = transaction.connection
        before = _current(connection, id, version)
        unlinked = _other_ends(Relations(connection, before.kind), before, None)
        authority_files.put_edited(connection, before, "removed")
        return [Change(id, before, None), *_written(connection, unlinked)]


def _current(connection: Connection, id: str, version: str | None) -> Authority:
    entry = stored(connection, id)
    entry = Relations(connection, entry.kind).complete(entry)
    if version not in (None, entry_fields.version_of(entry)):
        raise StaleError(
            Message(
                "nothing was done, because someone has changed the entry meanwhile. It now has {changes}",
                changes=entry_fields.changes_since(version or "", entry),
            )
        )
    return entry


def _is_free(connection: Connection, entry: Authority) -> bool:
    if edit := authority_edits.get(connection, [entry.id]).get(entry.id):
        return edit.kind == "removed" and name_key(edit.entry.name) == name_key(entry.name)
    return not authorities.get(connection, [entry.id])


def _save(connection: Connection, before: Authority | None, after: Authority) -> list[Change]:
    relations = Relations(connection, after.kind)
    after = _with_preferred_links(relations, before, after)
    if before is None or name_key(before.name) != name_key(after.name):
        _check_namesakes(relations, after)
    changes = _other_ends(relations, before, after)
    authority_files.put_edited(connection, after, "edited")
    changes = _written(connection, changes)
    relations = Relations(connection, after.kind)
    # Other entries may have given one of its names before it had that name.
    if (whole := relations.complete(after)) != after:
        authority_files.put_edited(connection, after := whole, "edited")
    # A loop that a file gave must not keep anyone from correcting a note.
    if before is None or {*after.broader} - {*before.broader} or {*after.narrower} - {*before.narrower}:
        relations.check_for_loops(after)
    return [Change(after.id, before, after), *changes]


def _check_namesakes(relations: Relations, entry: Authority) -> None:
    for other in relations.meant(entry.name):
        if other.id != entry.id and name_key(other.name) == name_key(entry.name) and may_be_one(other, entry):
            raise UsageError(
                Message(
                    "there is already an entry “{name}”. Change that one, or give both something that tells them "
                    "apart: dates, a birthplace, a code or a broader term",
                    name=other.name,
                )
            )


def _with_preferred_links(relations: Relations, before: Authority | None, after: Authority) -> Authority:
    """Return the entry with each new link under the preferred name of the entry that it leads to."""

    def preferred(name: str) -> str:
        found = relations.meant(name)
        others = [each for each in found if each.id != after.id]
        if name_key(name) == name_key(after.name) or (not others and (found or name in after.variants)):
            raise UsageError(Message("“{name}” is this entry itself, so it cannot be linked to", name=name))
        if len(found) > 1:
            raise UsageError(
                Message("several entries are named “{name}”; add a qualifier to the name of the one meant", name=name)
            )
        return found[0].name if found else name

    links: dict[str, Any] = {}
    for link in LINKS:
        known = getattr(before, link, ())
        links[link] = tuple(dict.fromkeys(name if name in known else preferred(name) for name in getattr(after, link)))
    return replace(after, **links)


def _other_ends(relations: Relations, before: Authority | None, after: Authority | None) -> list[Change]:
    """Return the changes that give every neighbour the reverse of the entry's links, and no other link to it."""
    wanted = {link: [relations.target(name) for name in getattr(after, link, ())] for link in LINKS}
    others = {each.id: each for each in (relations.neighbours(before) if before else ())}
    others |= {each.id: each for targets in wanted.values() for each in targets if each}
    ids = {link: {each.id for each in targets if each} for link, targets in wanted.items()}
    # A neighbour that has a namesake cannot be told by its name, so it keeps its link while that name is given.
    keys = {link: set(map(name_key, getattr(after, link, ()))) for link in LINKS}
    own, own_keys = (before.id, set(map(name_key, before.names))) if before else ("", set())
    linked_before = {link: {e.id for e in map(relations.target, getattr(before, link, ())) if e} for link in LINKS}
    changes = []
    for other in (each for each in others.values() if each.id != own):
        links: dict[str, Any] = {}
        for link, reverse in LINKS.items():
            names = list(getattr(other, reverse))
            # Among namesakes, a link is to the one that links back.
            is_linked = other.id in linked_before[link]
            own_names = (name for name in names if name_key(name) in own_keys)
            linked = [name for name in own_names if is_linked or (before and relations.leads_to(name, before))]
            stays = other.id in ids[link] or (linked and name_key(other.name) in keys[link])
            new = [after.name] if after and stays else []
            kept = [each for name in names for each in (new if name in linked else [name])]
            links[reverse] = tuple(dict.fromkeys([*kept, *new]))
        if (changed := replace(other, **links)) != other:
            changes.append(Change(other.id, other, changed))
    return changes


def _written(connection: Connection, changes: list[Change]) -> list[Change]:
    for entry in filter(None, (each.after for each in changes)):
        authority_files.put_edited(connection, entry, "linked")
    return changes
