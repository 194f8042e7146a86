"""A choice of a project's public fields as a place to search: their paths, and the dates and titles made from them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

from unioncat.catalogue.own_dates import date_rows, every_row
from unioncat.mappings import Mapping
from unioncat.mappings.levels import Branch
from unioncat.mappings.records import DATE_FIELDS
from unioncat.profile import Field
from unioncat.query import LevelFields, OwnFields

Chosen = dict[str, list[str]]  # paths of fields and groups, by level


class PublicFields:
    def __init__(self, mapping: Mapping, source: str) -> None:
        self._source, self._dates = source, date_rows(mapping)
        self._rules = {rules.level.name: rules for rules in mapping.levels}
        self.rows = {name: dict(_public(level.fields)) for name, level in mapping.profile.levels.items()}

    def choose(self, chosen: Chosen) -> OwnFields:
        """Return the public ones among these fields and groups, with all that is inside them."""
        found = [self._of_level(level, paths) for level, paths in chosen.items()]
        levels = tuple(each for each, _ in found if each.paths)
        return OwnFields(levels, is_date=bool(levels) and all(is_date for each, is_date in found if each.paths))

    def _of_level(self, level: str, chosen: list[str]) -> tuple[LevelFields, bool]:
        """Return the fields, and whether they hold nothing but dates."""
        rows, rules = self.rows[level], self._rules.get(level)
        paths = tuple(path for path in rows if _is_under(path, chosen))
        if not (paths and rules):
            return LevelFields(self._source, level), False
        dated = self._dates.get(level, {})
        # One calendar of a date stands for the date, but one part of it, such as the month, does not.
        dates = [path for path in dated if path in paths or any(each.rpartition("/")[0] == path for each in chosen)]
        dates = [path for path in dates if path in paths or dated[path].calendars]
        copies = {path: sources for path, sources in self._copied_dates[level].items() if path in paths}
        dates = list(dict.fromkeys([*dates, *(path for sources in copies.values() for path in sources)]))
        crosswalked = [branch for name in DATE_FIELDS for branch in rules.common.get(name, ())]
        dating = crosswalked if rules.dates is None else rules.dates
        read = {path for branch in dating for path in _ends(branch.reads)}
        others = [path for path in paths if not rows[path].fields and not _is_under(path, [*dates, *copies])]
        dates_record = any(_is_covered(each, paths) for each in dating) or bool(others and read.issuperset(others))
        elements = (name for name in ("title", "identifier") if _makes(rules.common.get(name, ()), paths))
        is_date = all(path in read and dates_record for path in others)
        return LevelFields(self._source, level, paths, tuple(dates), dates_record, tuple(elements)), is_date

    @cached_property
    def _copied_dates(self) -> dict[str, dict[str, list[str]]]:
        """Return by level each field that is derived from dates alone, with the paths of those dates."""
        found: dict[str, dict[str, list[str]]] = defaultdict(dict)
        for level, rules in self._rules.items():
            for row in every_row(rules.rows):
                ends = _ends(path for _, reads in (row.derive.branches if row.derive else ()) for path in reads)
                if ends and all(_is_under(path, self._dates[level]) for path in ends):
                    found[level][row.field.path] = [
                        d for d in self._dates[level] if any(_is_under(e, [d]) for e in ends)
                    ]
        return found


def joined(each: Iterable[OwnFields]) -> OwnFields:
    found = list(each)
    return OwnFields(tuple(level for one in found for level in one.levels), all(one.is_date for one in found))


def _public(table: dict[str, Field]) -> Iterator[tuple[str, Field]]:
    """Yield the fields and groups that can have a public value."""
    for row in table.values():
        inside = [] if row.staff else list(_public(row.fields))
        if not row.staff and (inside or not row.fields or row.codes or all(name[0] == "@" for name in row.fields)):
            yield row.path, row
            yield from inside


def _is_under(path: str, tops: Iterable[str]) -> bool:
    return any(path == top or path.startswith(f"{top}/") for top in tops)


def _ends(reads: Iterable[tuple[str, ...]]) -> list[str]:
    """Return the paths that a rule reads, without the groups on the way to them."""
    paths = {"/".join(steps).removesuffix("/*") for steps in reads}
    return [path for path in paths if not any(other.startswith(f"{path}/") for other in paths)]


def _is_covered(branch: Branch, paths: tuple[str, ...]) -> bool:
    return bool(branch.reads) and all(path in paths for path in _ends(branch.reads))


def _makes(branches: Iterable[Branch], paths: tuple[str, ...]) -> bool:
    return any(_is_covered(branch, paths) for branch in branches)
