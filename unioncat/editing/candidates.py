"""How records use a source's lists: how many have a code, and which typed values a table or an authority file lacks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from unioncat import messages
from unioncat.account import Account
from unioncat.catalogue import staff_reading
from unioncat.catalogue.authorities.checking import could_be_entry
from unioncat.catalogue.authorities.linking import keys_of
from unioncat.catalogue.catalogue import Catalogue
from unioncat.mappings.field_table import FieldRules
from unioncat.mappings.form.code_tables import CodeTable, Use, branch, paths_in
from unioncat.profile import Field, Level
from unioncat.source import Source
from unioncat.store import authorities, staff_index, value_counts

if TYPE_CHECKING:
    from sqlalchemy import Connection


@dataclass(frozen=True, slots=True)
class Candidate:
    value: str
    count: int  # of records
    fields: tuple[Field, ...]
    kind: str = ""  # of the authority file that lacks it
    table: CodeTable | None = None  # or the table that does
    under: tuple[str, ...] | None = ()  # its place in a cascade; None if its records do not say, or it is a pair
    example: int | None = None  # the number of a published record that has it
    is_public: bool = False


def records_with(catalogue: Catalogue, source: Source, table: CodeTable, path: Sequence[str]) -> int:
    """Count the records that have the code at the end of the path, and the codes above it where they have fields."""
    staff_reading.catch_up(catalogue, source.name)
    found: set[int] = set()
    with catalogue.database.read() as connection:
        numbers = staff_index.fields(connection, source.name)
        for use in (each for each in table.uses if each.depth == len(path) - 1):
            steps = *_upper_fields(table, use), use.field
            asked = [
                (numbers.get((use.level.name, row.path)), code) for row, code in zip(steps, path, strict=True) if row
            ]
            values = [(number, code, staff_reading.fold(code)) for number, code in asked if number is not None]
            if len(values) == len(asked):
                found |= value_counts.having(connection, values)
    return len(found)


def _upper_fields(table: CodeTable, use: Use) -> Iterator[Field | None]:
    for path in use.field.by:
        name = path.rpartition("/")[2]
        named = [each.field for each in table.uses if each.level is use.level and each.field.name == name]
        yield named[0] if len(named) == 1 else None


def candidates(catalogue: Catalogue, by: Account, source: Source, tables: list[CodeTable]) -> list[Candidate]:
    """Return the candidates in the fields that the account may see, the most used first."""
    staff_reading.catch_up(catalogue, source.name)
    picked: dict[str, list[tuple[Level, Field]]] = defaultdict(list)
    for level in catalogue.mapping(source).levels:
        for rules in _rows(level.rows or {}):
            if rules.control.authority and _may_see(by, level.level, rules.field):
                picked[rules.control.authority].append((level.level, rules.field))
    menus = [(t, use) for t in tables for use in t.uses if use.takes_typed and _may_see(by, use.level, use.field)]
    with catalogue.database.read() as connection:
        found = list(_for_cascades(connection, source, menus))
        for table in tables:
            tops = [(use.level, use.field) for each, use in menus if each is table and not use.depth]
            found += (replace(e, table=table) for e in _values(connection, source, tops) if e.value not in table.codes)
        for kind, fields in picked.items():
            found += _for_file(connection, kind, _values(connection, source, fields))
    return sorted(found, key=lambda each: (-each.count, each.value))


def with_audience(catalogue: Catalogue, source: Source, found: list[Candidate]) -> list[Candidate]:
    """Return the candidates, each marked as public only if a published record is seen to show it."""
    with catalogue.database.read() as connection:
        examples = value_counts.numbered(connection, {each.example for each in found if each.example is not None})
    shown = {(n, value) for n, stored in examples.items() for _, value in stored.record.native_values()}
    return [replace(each, is_public=source.state == "active" and (each.example, each.value) in shown) for each in found]


def _rows(rows: dict[str, FieldRules]) -> Iterator[FieldRules]:
    for rules in rows.values():
        yield rules
        yield from _rows(rules.rows)


def _may_see(by: Account, level: Level, row: Field) -> bool:
    around = (each for each in level.walk() if f"{row.path}/".startswith(f"{each.path}/"))
    return by.has_rank(level.rank) and all(by.has_rank(each.rank) for each in around)


def _values(connection: Connection, source: Source, fields: list[tuple[Level, Field]]) -> list[Candidate]:
    """Return every value that these fields have."""
    numbers = staff_index.fields(connection, source.name)
    used = {number: row for level, row in fields if (number := numbers.get((level.name, row.path))) is not None}
    values = value_counts.of_fields(connection, used) if used else []
    where = defaultdict(list)
    for number, row in used.items():
        for value, *_ in value_counts.of_fields(connection, [number]) if len(used) > 1 else values:
            where[value].append(row)
    return [Candidate(value, count, tuple(where[value]), example=example) for value, count, example in values]


def _for_file(connection: Connection, kind: str, values: list[Candidate]) -> Iterator[Candidate]:
    known = authorities.by_key(connection, {key for each in values for key in keys_of(each.value)})
    for each in values:
        entries = (entry for key in keys_of(each.value) for entry in known.get(key, ()))
        if could_be_entry(each.value) and not any(entry.kind == kind for entry in entries):
            yield replace(each, kind=kind)


def _for_cascades(connection: Connection, source: Source, menus: list[tuple[CodeTable, Use]]) -> Iterator[Candidate]:
    """Yield the candidates for the lower steps of tables. Only a record's issue tells under which codes one is."""
    uses = {(use.level.name, use.field.path.replace("/", "-")): (table, use) for table, use in menus if use.depth}
    tables = {table.ids[0]: table for table, _ in uses.values()}
    branches = {id: {(len(path), " / ".join(path)): path for path in paths_in(t.codes)} for id, t in tables.items()}
    groups: dict[tuple[str, tuple[str, ...] | None, str], dict[int, Field]] = defaultdict(dict)
    for level, name, value, message, record in value_counts.unknown_codes(connection, source.name) if uses else ():
        if value and (level, name) in uses:
            table, use = uses[level, name]
            named = str(getattr(messages.loads(message), "arguments", {}).get("codes"))
            under = branches[table.ids[0]].get((use.depth, named))
            if under and isinstance((branch(table.codes, under[:-1]) or {})[under[-1]], str):
                under = None
            groups[table.ids[0], under, value][record] = use.field
    for (id, under, value), records in groups.items():
        fields = {row.path: row for row in records.values()}
        yield Candidate(value, len(records), tuple(fields.values()), table=tables[id], under=under)
