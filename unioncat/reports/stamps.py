"""The edits of a catalogued source's records, from their revisions."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from unioncat.catalogue.catalogue import Catalogue
from unioncat.dates import Span
from unioncat.mappings import Mapping
from unioncat.native import Native
from unioncat.record import Mapped
from unioncat.reports.cataloguing import Cataloguing, Edit
from unioncat.reports.people import People
from unioncat.store import history
from unioncat.store.history import Head
from unioncat.stored import Stored

_MOST_HELD = 5000  # records whose revisions are in memory


class Stamps(Cataloguing):
    """Gives an edit for each save. An import is no edit, and brings those that the record's own fields name."""

    def __init__(self, catalogue: Catalogue, mapping: Mapping, people: People) -> None:
        super().__init__(mapping.profile, catalogue.settings.timezone)
        self._database, self._mapping, self._people = catalogue.database, mapping, people
        self._waiting: list[str] = []
        self._heads: dict[str, list[Head]] = {}
        self._last: tuple[Stored, list[Edit]] | None = None

    @property
    def has_dates(self) -> bool:
        return True

    def expect(self, batch: Iterable[Stored]) -> None:
        self._waiting = [each.id for each in batch]

    def edits(self, stored: Stored) -> list[Edit]:
        if not self._last or self._last[0] is not stored:  # a list asks twice in a row: to select, and to print
            self._last = stored, self._edits(stored)
        return self._last[1]

    def _edits(self, stored: Stored) -> list[Edit]:
        heads = self._revisions(stored.id)
        # A number that is entered again after its record was deleted begins anew.
        heads = heads[max((place for place, head in enumerate(heads) if head.action == "added"), default=0) :]
        saved = [self._saved(head) for head in heads if head.action in ("added", "changed", "restored")]
        brought = [list(map(self._attributed, self.stated(each))) for each in self._imported(stored, heads)]
        entered = saved.pop(0) if heads and heads[0].action == "added" else brought[0][0]
        # A record that was exported and imported again repeats the stamps that it got here.
        known = {(edit.day, name) for edit in (entered, *saved) if edit.is_saved for name in _names(edit)}
        stated = (
            edit for edits in brought for edit in edits[1:] if known.isdisjoint((edit.day, n) for n in _names(edit))
        )
        updates = [*dict.fromkeys(stated), *saved]
        return [entered, *sorted(updates, key=lambda edit: edit.when.earliest or "")]

    def _revisions(self, id: str) -> list[Head]:
        if id not in self._heads:
            ids = self._waiting if id in self._waiting else [id]
            with self._database.read() as connection:
                found = history.of_records(connection, ids)
            if len(self._heads) > _MOST_HELD:
                self._heads.clear()
            self._heads |= {each: found.get(each, []) for each in ids}
        return self._heads[id]

    def _imported(self, stored: Stored, heads: list[Head]) -> list[Mapped]:
        """Return the record as each import left it, since a later save overwrites its stamped fields."""
        imports = [head for head in heads if head.action == "imported"]
        if not imports or not self.has_roles:
            return [] if heads and heads[0].action == "added" else [stored.mapped]
        earlier = [head for head in imports if head is not heads[-1]]
        found = []
        if earlier:
            with self._database.read() as connection:
                revisions = history.whole(connection, earlier)
            for _, revision in sorted(revisions.items()):
                native = Native("xml", revision.content, revision.identifier)
                found += self._mapping.apply(native, stored.record.source)[:1]
        return [*found, stored.mapped] if len(earlier) < len(imports) or not found else found

    def _saved(self, head: Head) -> Edit:
        local = datetime.fromisoformat(head.at).astimezone(self._zone)
        day, account = local.date().isoformat(), self._people.account(head.account)
        when = Span(f"{local:%Y-%m-%d %H:%M}", day, day)
        return Edit("new" if head.action == "added" else "updated", when, account.signature, account, is_saved=True)

    def _attributed(self, edit: Edit) -> Edit:
        """Return an edit that a record's fields name, with its account if only one goes by that name."""
        bearers = self._people.called(edit.cataloguer)
        return replace(edit, account=bearers[0]) if len(bearers) == 1 else edit


def _names(edit: Edit) -> list[str]:
    return [edit.cataloguer, *([edit.account.name] if edit.account else [])]
