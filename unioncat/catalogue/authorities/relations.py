"""The broader, narrower and related terms of entries. A link gives a name, and joins entries of one kind."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from unioncat.authority import LINKS, Authority, name_key
from unioncat.errors import UsageError
from unioncat.messages import Message
from unioncat.store import authorities

if TYPE_CHECKING:
    from sqlalchemy import Connection


class Relations:
    """Follows the links among the entries of one kind as they stand. Make a new one after a change."""

    def __init__(self, connection: Connection, kind: str) -> None:
        self._connection, self._kind = connection, kind
        self._meant: dict[str, list[Authority]] = {}

    def meant(self, name: str) -> list[Authority]:
        """Return the entries that have this preferred name, or else those that have it as a variant."""
        if (key := name_key(name)) not in self._meant:
            found = [e for e in authorities.by_key(self._connection, [key]).get(key, []) if e.kind == self._kind]
            self._meant[key] = [entry for entry in found if name_key(entry.name) == key] or found
        return self._meant[key]

    def target(self, name: str) -> Authority | None:
        """Return the entry that a link leads to, if exactly one can be meant."""
        found = self.meant(name)
        return found[0] if len(found) == 1 else None

    def leads_to(self, name: str, entry: Authority) -> bool:
        """Return whether a link by this name is to the entry. Among namesakes, it is to none."""
        return name_key(name) in map(name_key, entry.names) and [each.id for each in self.meant(name)] == [entry.id]

    def neighbours(self, entry: Authority) -> list[Authority]:
        """Return the other entries that link to this one, or that it links to."""
        linking = authorities.linking_to(self._connection, self._kind, set(map(name_key, entry.names)))
        found = [each for each in linking if any(self.leads_to(name, entry) for name in each.linked_names)]
        found += filter(None, map(self.target, entry.linked_names))
        return [each for each in {each.id: each for each in found}.values() if each.id != entry.id]

    def complete(self, entry: Authority) -> Authority:
        """Return the entry with the reverse of each link to it, because a file may give a link at one end only."""
        links: dict[str, Any] = {link: getattr(entry, link) for link in LINKS}
        for other in self.neighbours(entry):
            for link, reverse in LINKS.items():
                known = set(map(name_key, other.names)).intersection(map(name_key, links[link]))
                if not known and any(self.leads_to(name, entry) for name in getattr(other, reverse)):
                    links[link] += (other.name,)
        return replace(entry, **links)

    def check_for_loops(self, entry: Authority) -> None:
        """Raise UsageError if the entry is among its own broader terms, however far up."""
        waiting, seen = deque([[entry.name]]), set[str]()
        while waiting:
            chain = waiting.popleft()
            for name in self._above(chain[-1], entry if len(chain) == 1 else self.target(chain[-1])):
                if self.leads_to(name, entry):
                    names = " → ".join([*chain, name])
                    raise UsageError(Message("a term cannot be broader than itself: {names}", names=names))
                if name_key(name) not in seen:
                    seen.add(name_key(name))
                    waiting.append([*chain, name])

    def _above(self, name: str, entry: Authority | None) -> Iterator[str]:
        """Yield the names directly above a name, which may have no entry of its own."""
        if entry is None and self.meant(name):
            return
        keys = set(map(name_key, entry.names if entry else [name]))
        yield from entry.broader if entry else ()
        for other in authorities.linking_to(self._connection, self._kind, keys):
            below = (each for each in other.narrower if name_key(each) in keys)
            if any(entry is None or self.leads_to(each, entry) for each in below):
                yield other.name
