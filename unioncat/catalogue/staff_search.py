"""The staff's search: all the values of one source's records, restricted or not. The public index has no part in it.

Each function first reads the records that have changed, so none can be called inside a transaction.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import sqlalchemy as sa

from unioncat.account import Account
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.staff_fields import Sight
from unioncat.catalogue.staff_reading import catch_up, fold, values_by_id
from unioncat.errors import UsageError
from unioncat.messages import Message
from unioncat.source import Source
from unioncat.store import staff_index, staff_queries, takedowns
from unioncat.stored import Stored

Match = Literal["contains", "is", "blank"]
Status = Literal["published", "withheld", "taken-down", "rejected"]

PAGE = 50
MOST_TERMS = 20

_WORD = re.compile(r'"([^"]+)"|“([^”]+)”|「([^」]+)」|(\S+)')


@dataclass(frozen=True, slots=True)
class Condition:
    field: str  # as `Sight.chosen` reads it; empty for any field
    match: Match
    text: str = ""


@dataclass(frozen=True, slots=True)
class Search:
    """What a record must meet, all of it. With nothing, every record is found."""

    words: str = ""
    simple: bool = False  # the words are sought only in the `simple_search` fields of the levels that list some
    level: str | None = None
    status: Status | None = None  # those that are taken down are among the withheld
    conditions: tuple[Condition, ...] = ()


@dataclass(frozen=True, slots=True)
class Hit:
    id: str
    number: str
    title: str
    level: str
    status: str
    updated: str
    implied: bool  # an ancestor that only its members describe, and that has no form
    brief: dict[str, list[str]]  # the values of the level's `brief` fields, by path


@dataclass(frozen=True, slots=True)
class Found:
    total: int
    records: list[Hit]
    next: int | None  # the start of the next page


def sight(catalogue: Catalogue, by: Account, source: Source) -> Sight:
    """Return the levels and fields of the source that the account's rank may see."""
    catch_up(catalogue, source.name)
    profile = catalogue.mapping(source).profile
    with catalogue.database.read() as connection:
        return Sight(profile, by, staff_index.fields(connection, source.name))


def find(catalogue: Catalogue, by: Account, source: Source, search: Search, start: int = 0, limit: int = PAGE) -> Found:
    """Return a page of the records that meet the search, the latest changed first."""
    catch_up(catalogue, source.name)
    mapping = catalogue.mapping(source)
    with catalogue.database.snapshot() as connection:
        seen = Sight(mapping.profile, by, staff_index.fields(connection, source.name))
        tests = list(_tests(connection, source, seen, search))
        total, found = staff_queries.page(connection, source.name, tests, start, limit)
        found = [each for each in found if (each.record.level or "") in seen.levels]  # one may have just changed
        values = values_by_id(connection, mapping, [each for each in found if seen.level_of(each.record).brief])
        down = _taken_down(connection, source, [each.id for each in found])
    hits = []
    for each in found:
        record, level = each.record, seen.level_of(each.record)
        status = "taken-down" if record.status == "withheld" and each.id in down else record.status
        brief = seen.gathered(level, level.brief, values.get(each.id, []))
        hits.append(
            Hit(each.id, record.source_id, record.title, level.name, status, each.row.updated, each.implied, brief)
        )
    return Found(total, hits, start + limit if start + limit < total else None)


def ids_by_level(catalogue: Catalogue, by: Account, source: Source, search: Search) -> dict[str, list[str]]:
    """Return the ids of all the records that meet the search, in shelf order."""
    seen = sight(catalogue, by, source)
    with catalogue.database.read() as connection:
        return staff_queries.ids_by_level(connection, source.name, list(_tests(connection, source, seen, search)))


def _taken_down(connection: sa.Connection, source: Source, ids: list[str]) -> set[str]:
    """Return those of the records that a take-down covers."""
    scopes = takedowns.scopes(connection, source.name)
    if "source" in scopes.values():
        return set(ids)
    return {id for id, marking in takedowns.marking(connection, ids).items() if marking & scopes.keys()}


def _tests(connection: sa.Connection, source: Source, seen: Sight, search: Search) -> Iterator[staff_queries.Test]:
    yield staff_queries.of_levels(list(seen.levels) if search.level is None else [seen.level(search.level).name])
    if search.status:
        is_down = search.status == "taken-down"
        yield staff_queries.is_taken_down(source.name) if is_down else staff_queries.has_status(search.status)
    words = dict.fromkeys(filter(None, (fold("".join(parts)) for parts in _WORD.findall(search.words))))
    if len(words) + len(search.conditions) > MOST_TERMS:
        raise UsageError(Message("a search may have up to {most} words and conditions", most=MOST_TERMS))
    for each in search.conditions:
        levels, fields = seen.chosen(each.field)
        if each.match == "blank" and not each.field:
            raise UsageError(Message("choose the field that should be blank"))
        if each.match == "blank":
            yield staff_queries.is_blank(levels, fields)
        elif each.match == "is":
            yield staff_queries.equals(fields, fold(each.text))
        else:
            yield staff_queries.contains(connection, fields, fold(each.text))
    fields = seen.simple_fields() if search.simple else seen.chosen("")[1]
    for word in words:
        yield staff_queries.contains(connection, fields, word)


def with_value(
    catalogue: Catalogue, source: Source, level: str, path: str, value: str, limit: int = 20
) -> list[Stored]:
    """Return the level's live records that have exactly this value, once folded, at the path. No rank is applied."""
    catch_up(catalogue, source.name)
    with catalogue.database.read() as connection:
        field = staff_index.fields(connection, source.name).get((level, path))
        return [] if field is None else staff_queries.with_value(connection, field, fold(value), limit)


def values_of(catalogue: Catalogue, source: Source, level: str, path: str, limit: int = 2000) -> list[str]:
    """Return, sorted, the distinct values that the level's live records have at the path. No rank is applied."""
    catch_up(catalogue, source.name)
    with catalogue.database.read() as connection:
        field = staff_index.fields(connection, source.name).get((level, path))
        return [] if field is None else staff_queries.values_of(connection, field, limit)
