"""What the reports ask of the store. For staff: it covers records of every status."""

from __future__ import annotations

import sqlite3
from array import array
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

import sqlalchemy as sa

from unioncat.store import records as stored_records
from unioncat.store.bulk import chunks
from unioncat.store.compression import Codecs
from unioncat.store.schema import authorities, authority_names, issues, natives, records, runs
from unioncat.stored import Stored

_STREAM = {"yield_per": 1000}


def _issues_of(source: str, without: Sequence[int]) -> sa.ColumnElement[bool]:
    """Select a source's issues, less those of the records with these system numbers."""
    if not without:
        return issues.c.source == source
    # The numbers are written into the statement, since there may be more than it can have parameters.
    numbers = sa.bindparam(None, list(without), sa.Integer(), expanding=True, literal_execute=True)
    hidden = records.alias()
    left_out = sa.select(hidden.c.id).where(hidden.c.n.in_(numbers))
    kept = sa.select(issues.c.record).where(issues.c.source == source).correlate(None).except_(left_out)
    return sa.and_(issues.c.source == source, issues.c.record.in_(kept))


def issue_groups(
    connection: sa.Connection, source: str, limit: int | None, without: Sequence[int]
) -> Iterable[sa.Row[Any]]:
    """Return issues by rule, field and value, the most frequent first, each with one record's id as an example."""
    group = issues.c.rule, issues.c.field, issues.c.value
    count = sa.func.count(issues.c.record.distinct()).label("records")
    # Under a cascading code table, the same value may have a different nearest code in each record.
    suggestion = sa.func.min(issues.c.suggestion)
    agreed = sa.case((suggestion == sa.func.max(issues.c.suggestion), suggestion)).label("suggestion")
    worst = sa.func.min(sa.case({"error": 0, "warning": 1}, value=issues.c.severity, else_=2)).label("rank")
    first = sa.func.min(issues.c.message).label("message"), sa.func.min(issues.c.record).label("record")
    query = sa.select(*group, count, agreed, worst, *first).where(_issues_of(source, without)).group_by(*group)
    top = query.order_by(count.desc(), worst, *group).limit(limit).subquery()
    example = sa.select(records.c.source_id).where(records.c.id == top.c.record).scalar_subquery().label("example")
    order = top.c.records.desc(), top.c.rank, top.c.rule, top.c.field, top.c.value
    return connection.execute(sa.select(top, example).order_by(*order), execution_options=_STREAM)


def by_rule(connection: sa.Connection, source: str, without: Sequence[int]) -> dict[str, int]:
    query = sa.select(issues.c.rule, sa.func.count(issues.c.record.distinct())).where(_issues_of(source, without))
    return {row[0]: row[1] for row in connection.execute(query.group_by(issues.c.rule))}


def unmapped(connection: sa.Connection, source: str, limit: int, without: Sequence[int]) -> list[tuple[str, int]]:
    count = sa.func.count(issues.c.record.distinct())
    query = sa.select(issues.c.field, count).where(_issues_of(source, without), issues.c.rule == "unmapped")
    query = query.group_by(issues.c.field).order_by(count.desc(), issues.c.field).limit(limit)
    return [(row[0], row[1]) for row in connection.execute(query)]


def issue_counts(connection: sa.Connection, source: str) -> list[list[list[Any]]]:
    """Return `[rule, field, value, records]` as the last run left them, and as the one before did."""
    query = sa.select(runs.c.issue_counts).where(runs.c.source == source, runs.c.issue_counts.is_not(None))
    return list(connection.scalars(query.order_by(runs.c.id.desc()).limit(2)))


def field_statistics(connection: sa.Connection, source: str) -> Any:
    cached = runs.c.source == source, runs.c.field_statistics.is_not(None)
    return connection.scalar(sa.select(runs.c.field_statistics).where(*cached))


def save_field_statistics(connection: sa.Connection, source: str, content: object) -> None:
    """Keep them with the source's latest run, in place of any earlier ones."""
    older = runs.c.source == source, runs.c.field_statistics.is_not(None)
    connection.execute(runs.update().where(*older).values(field_statistics=sa.null()))
    latest = connection.scalar(sa.select(sa.func.max(runs.c.id)).where(runs.c.source == source))
    connection.execute(runs.update().where(runs.c.id == latest).values(field_statistics=content))


def namesakes(connection: sa.Connection) -> Iterable[str]:
    """Return the JSON of each authority entry that shares a name with another."""
    names = authority_names.c
    shared = sa.select(names.folded).group_by(names.folded).having(sa.func.count() > 1)
    bearers = sa.select(names.authority).where(names.folded.in_(shared.correlate(None)))
    query = sa.select(sa.cast(authorities.c.entry, sa.Text)).where(authorities.c.id.in_(bearers))
    return connection.scalars(query.order_by(authorities.c.id), execution_options=_STREAM)


def shelf_order(
    connection: sa.Connection,
    source: str,
    statuses: Sequence[str],
    issue: dict[str, str],
    between: tuple[int | None, int | None],
    *,
    by_parent: bool,
    start: int,
    limit: int | None,
) -> Sequence[int]:
    """Return a source's system numbers in shelf order. `issue` gives columns that one issue must match."""
    query = sa.select(records.c.n).where(records.c.source == source, records.c.status.in_(statuses))
    if issue:
        alike = (
            issues.c.rule == text if name == "rule" else sa.func.coalesce(issues.c[name], "") == text
            for name, text in issue.items()
        )
        query = query.where(records.c.id.in_(sa.select(issues.c.record).where(issues.c.source == source, *alike)))
    if between[0] is not None:
        query = query.where(records.c.n >= between[0])
    if between[1] is not None:
        query = query.where(records.c.n <= between[1])
    if by_parent:
        query = query.order_by(sa.func.coalesce(records.c.parent, ""))
    query = query.order_by(records.c.shelf, records.c.n).offset(start).limit(limit)
    return array("q", connection.scalars(query, execution_options=_STREAM))


def serials(connection: sa.Connection, source: str, statuses: Sequence[str], *, with_issues: bool) -> Sequence[int]:
    """Return the system numbers of a source's records of these statuses, or only of those that have an issue."""
    query = sa.select(records.c.n).where(records.c.source == source, records.c.status.in_(statuses))
    if with_issues:
        query = query.where(records.c.id.in_(sa.select(issues.c.record).where(issues.c.source == source)))
    return array("q", connection.scalars(query, execution_options=_STREAM))


def numbered(connection: sa.Connection, serials: Sequence[int]) -> dict[int, Stored]:
    found = stored_records.select(connection, records.c.n.in_(list(serials)))
    return {each.row.n: each for each in found if each.row}


def rejected_as(connection: sa.Connection, source: str, source_ids: Iterable[str], limit: int) -> list[Stored]:
    wanted = records.c.source == source, records.c.status == "rejected", records.c.source_id.in_(source_ids)
    return stored_records.select(connection, *wanted, limit=limit)


def mentioning(connection: sa.Connection, source: str, is_in: Callable[[str], bool]) -> Generator[tuple[Stored, str]]:
    """Yield the records whose stored text passes the test. A rejected one's payload is tested and given too."""
    decompress = Codecs(connection).decompress
    unusable = sa.and_(records.c.status == "rejected", natives.c.id == records.c.native, natives.c.records == 1)
    query = sa.select(records.c.id, records.c.public, records.c.private, natives.c.payload).outerjoin(natives, unusable)
    with connection.execute(query.where(records.c.source == source), execution_options=_STREAM) as rows:
        texts = (
            (id, (decompress(public) + decompress(private)).decode(), payload and decompress(payload))
            for id, public, private, payload in rows
        )
        read = ((id, text, (payload or b"").decode(errors="replace")) for id, text, payload in texts)
        for batch in chunks((id, payload) for id, text, payload in read if is_in(text + payload)):
            found = stored_records.get(connection, [id for id, _ in batch])
            yield from ((found[id], payload) for id, payload in batch if id in found)


def has_rows(connection: sa.Connection, source: str) -> bool:
    """Return whether any of the source's first payloads is a row of a table."""
    first = sa.select(natives.c.place).where(natives.c.source == source).order_by(natives.c.n).limit(10_000).subquery()
    return connection.scalar(sa.select(first.c.place).where(first.c.place.contains(", row ")).limit(1)) is not None


def places(connection: sa.Connection, source: str, *, with_issues: bool = False) -> Iterable[str]:
    """Return the places of the source's payloads, or only of those that gave a record with an issue."""
    query = sa.select(natives.c.place).where(natives.c.source == source)
    if with_issues:
        faulty = records.c.id.in_(sa.select(issues.c.record).where(issues.c.source == source))
        query = query.where(natives.c.id.in_(sa.select(records.c.native).where(faulty)))
    return connection.scalars(query, execution_options=_STREAM)


def from_file(connection: sa.Connection, source: str, file: str) -> Sequence[int]:
    """Return the system numbers of the records, other than deleted ones, whose places begin with the file's name."""
    query = sa.select(records.c.n).join(natives, natives.c.id == records.c.native).where(natives.c.source == source)
    query = query.where(records.c.status != "deleted", natives.c.place.startswith(f"{file}, ", autoescape=True))
    return array("q", connection.scalars(query, execution_options=_STREAM))


@contextmanager
def tally(values: Iterable[tuple[str, str, int]]) -> Iterator[Iterable[tuple[str, str, int, int]]]:
    """Sum each record's `(level, value, times)` into `(level, value, records, times)`, the most frequent first.

    A field may have as many values as there are records, so they are counted in a temporary database on disk.
    """
    with closing(sqlite3.connect("", check_same_thread=False)) as scratch:
        scratch.execute("CREATE TABLE tally (level, value, times)")
        scratch.executemany("INSERT INTO tally VALUES (?, ?, ?)", values)
        yield scratch.execute(
            "SELECT level, value, count(*), sum(times) FROM tally GROUP BY 1, 2 ORDER BY 1, 3 DESC, 2"
        )
