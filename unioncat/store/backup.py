"""Every table as lines of JSON, which either engine can load."""

from __future__ import annotations

from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable, Iterator

import orjson
import sqlalchemy as sa

from unioncat.errors import UsageError
from unioncat.messages import Message
from unioncat.source import stamp
from unioncat.store.migrate import REVISIONS, new_id, upgrade
from unioncat.store.schema import abandoned_stamps, attempts, clock, metadata, oai_dc_cache, records, stamps

_BATCH_ROWS = 1000
_BATCH_BYTES = 4_000_000


def dump(connection: sa.Connection) -> Iterator[tuple[str, Iterator[bytes]]]:
    """Yield each table's name and lines: first the columns' names, then the rows, with bytes in base 64."""

    def lines(table: sa.Table) -> Iterator[bytes]:
        yield orjson.dumps([str(column.name) for column in table.columns]) + b"\n"
        for row in connection.execute(sa.select(table).execution_options(yield_per=200)):
            yield orjson.dumps(tuple(row), default=lambda data: b64encode(data).decode()) + b"\n"

    return ((str(table.name), lines(table)) for table in metadata.sorted_tables)


def load(connection: sa.Connection, revision: str, lines_of: Callable[[str], Iterable[bytes]]) -> None:
    """Fill an empty catalogue in the caller's transaction: under the schema of the dump, which is then migrated."""
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql(f"LOCK TABLE {', '.join(metadata.tables)}")
    for table in metadata.sorted_tables:
        if (
            table not in (clock, stamps, abandoned_stamps, attempts)
            and connection.execute(sa.select(table).limit(1)).first()
        ):
            raise UsageError(
                Message(
                    "the catalogue is not empty (it has {table}), so nothing has been changed; "
                    "restore into a new home folder, and a new database if database_url is set",
                    table=table.name,
                )
            )
    before = set(sa.inspect(connection).get_table_names()) - metadata.tables.keys()  # not ours to fill
    metadata.drop_all(connection)
    connection.exec_driver_sql("DELETE FROM alembic_version")
    upgrade(connection, revision)
    then = sa.MetaData()
    then.reflect(connection, only=lambda name, _: name not in before)
    for table in then.sorted_tables:
        _fill(connection, table, iter(lines_of(table.name)))
    upgrade(connection, REVISIONS[-1])
    # Indexes and resumption tokens of the old history must not be taken for this one's.
    lineage = sa.func.coalesce(clock.c.lineage, clock.c.catalogue_id)
    connection.execute(clock.update().values(catalogue_id=new_id(), lineage=lineage))


def _fill(connection: sa.Connection, table: sa.Table, lines: Iterator[bytes]) -> None:
    names = orjson.loads(next(lines, b""))
    binary = [name for name in names if isinstance(table.c[name].type, sa.LargeBinary)]
    for column in table.columns:
        if isinstance(column.type, sa.JSON):
            column.type.none_as_null = True
    batch, size = [], 0
    for line in lines:
        row = dict(zip(names, orjson.loads(line), strict=True))
        batch.append(row | {name: b64decode(row[name]) for name in binary if row[name] is not None})
        size += len(line)
        if len(batch) >= _BATCH_ROWS or size >= _BATCH_BYTES:
            connection.execute(table.insert(), batch)
            batch, size = [], 0
    if batch:
        connection.execute(table.insert(), batch)
    if connection.dialect.name == "postgresql":
        if (serial := table.autoincrement_column) is not None:
            sequence = sa.func.pg_get_serial_sequence(table.name, serial.name)
            connection.execute(sa.select(sa.func.setval(sequence, sa.func.max(serial))))
        connection.exec_driver_sql(f"ANALYZE {table.name}")


def redate(connection: sa.Connection) -> None:
    """Give every record and tombstone the present datestamp, so that any `from` brings them all."""
    now = max(stamp(), connection.execute(sa.select(clock.c.stamp)).scalar_one())
    connection.execute(records.update().where(records.c.seq.is_not(None)).values(datestamp=now))
    connection.execute(oai_dc_cache.update().values(datestamp=now))
    connection.execute(stamps.delete())
    connection.execute(stamps.insert().values(stamp=now, seq=1))
    connection.execute(clock.update().values(stamp=now))
