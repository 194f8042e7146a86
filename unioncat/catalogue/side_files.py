"""The records of side files as the public reaches them: from their parent, or from a value that names one."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

from unioncat.catalogue import reading
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.own_dates import every_row
from unioncat.catalogue.own_search import own_search
from unioncat.catalogue.search import browsed
from unioncat.errors import UnavailableError
from unioncat.query import AnyOf, Phrase, Query
from unioncat.record import Record
from unioncat.store import public

PAGE_SIZE = 100
_MOST_LINKS = 100  # on a page
_MOST_READ = 500


@dataclass(frozen=True, slots=True)
class SideRecords:
    records: list[Record]
    offset: int
    total: int

    @property
    def earlier(self) -> int:
        """Return where the page before this one starts."""
        return max(0, self.offset - PAGE_SIZE)

    @property
    def later(self) -> int:
        return max(0, self.total - self.offset - len(self.records))


def of(catalogue: Catalogue, record: Record, offset: int = 0) -> SideRecords:
    """Return a page of the public side-file records that belong to this one."""
    if not any(level.side_file for level in reading.profile(catalogue, record.source).levels.values()):
        return SideRecords([], 0, 0)
    with catalogue.database.read() as connection:
        total = public.count_children(connection, record.source, record.id, side_files=True)
        found = public.children(connection, record.source, record.id, PAGE_SIZE, offset, side_files=True)
    return SideRecords(found, min(offset, total), total)


def named_by(catalogue: Catalogue, source: str, records: list[Record]) -> dict[tuple[str, str, str], str]:
    """Return the id of the public record that each value of a `menu_from` field names, by level, path and value."""
    menus = {
        (rules.level.name, row.field.path): row.control.menu_from
        for rules in catalogue.mapping(catalogue.source(source)).levels
        for row in every_row(rules.rows)
        if row.control.menu_from
    }
    values = [(each.level or "", *pair) for each in records for pair in each.native_values()] if menus else []
    values = [each for each in dict.fromkeys(values) if each[:2] in menus][:_MOST_LINKS]
    links: dict[tuple[str, str, str], str] = {}
    for level, path in {menus[each[:2]] for each in values}:
        naming = [each for each in values if menus[each[:2]] == (level, path)]
        fields = replace(own_search(catalogue, source).fields({level: [path]}), whole=True)
        query = Query(AnyOf(tuple(Phrase(each[2], fields) for each in naming)), {}, "title", _MOST_READ, facets=())
        with suppress(UnavailableError):  # the page is read from the store, and is shown without these links
            found = reading.published(catalogue, browsed(catalogue, query).ids)[::-1]
            ids = {value: each.id for each in found for own, value in each.native_values() if own == path}
            links |= {each: ids[each[2]] for each in naming if each[2] in ids}
    return links
