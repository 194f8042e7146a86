"""Statements for a page of records, sent straight to the driver: SQLAlchemy's binding takes as long as they do."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from operator import itemgetter
from typing import Any, TypeVar

import sqlalchemy as sa

T = TypeVar("T")

_ROWS_A_STATEMENT = 25


def chunks(items: Iterable[T], size: int = 1000) -> Iterator[list[T]]:
    remaining = iter(items)
    while chunk := list(islice(remaining, size)):
        yield chunk


def insert(connection: sa.Connection, table: sa.Table, rows: list[dict[str, Any]], *, missing: bool = False) -> None:
    """Insert rows of plain values. With `missing`, a row that is there already is passed over."""
    if not rows:
        return
    # SQLite's driver is slow to bind None, so columns that are empty throughout are left out.
    names = [name for name, first in rows[0].items() if first is not None or _is_used(rows, name)]
    columns, marks = ", ".join(f'"{name}"' for name in names), f"({_marks(connection, len(names))})"
    # OR FAIL spares SQLite a journal for each statement. A failure rolls back the whole transaction in any case.
    verb = "INSERT OR FAIL" if connection.dialect.name == "sqlite" else "INSERT"
    values = list(map(itemgetter(*names), rows))
    whole = len(values) - len(values) % _ROWS_A_STATEMENT
    grouped = [tuple(chain.from_iterable(group)) for group in chunks(values[:whole], _ROWS_A_STATEMENT)]
    for count, parameters in ((_ROWS_A_STATEMENT, grouped), (1, values[whole:])):
        if parameters:
            statement = f"{verb} INTO {table.name} ({columns}) VALUES {','.join([marks] * count)}"
            connection.exec_driver_sql(statement + " ON CONFLICT DO NOTHING" * missing, parameters)


def among(
    connection: sa.Connection, wanted: Iterable[sa.Column[Any]], column: sa.Column[T], values: Iterable[T]
) -> Iterator[Any]:
    """Yield the wanted columns of the rows in which `column` has one of the values."""
    names = ", ".join(f'"{each.name}"' for each in wanted)
    for chunk in chunks(values):
        query = f'SELECT {names} FROM {column.table.name} WHERE "{column.name}" IN ({_marks(connection, len(chunk))})'
        yield from connection.exec_driver_sql(query, tuple(chunk)).all()


def has_any_of(connection: sa.Connection, column: sa.Column[str], source: str) -> bool:
    """Whether an indexed column holds any id of this source. One probe often saves looking up a page of ids."""
    mark, name = _marks(connection, 1), f'"{column.name}"'
    query = f"SELECT {name} FROM {column.table.name} WHERE {name} > {mark} AND {name} < {mark} LIMIT 1"
    return connection.exec_driver_sql(query, (f"{source}.", f"{source}/")).first() is not None


def _is_used(rows: list[dict[str, Any]], name: str) -> bool:
    return list(map(itemgetter(name), rows)).count(None) < len(rows)


def _marks(connection: sa.Connection, count: int) -> str:
    return ",".join(["?" if connection.dialect.name == "sqlite" else "%s"] * count)
