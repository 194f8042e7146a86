"""Sources, the versions of their mappings, and their runs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, fields
from typing import Any

import orjson
import sqlalchemy as sa

from unioncat import messages
from unioncat.endpoint_state import EndpointState
from unioncat.messages import Message
from unioncat.source import MappingVersion, Run, Source, stamp
from unioncat.store.schema import issues, mapping_versions, runs, sources, takedowns

_RUN = [runs.c[field.name] for field in fields(Run)]
_VERSION = [mapping_versions.c[field.name] for field in fields(MappingVersion)]
# Built once, because every page of a run needs them.
_UPDATE_SOURCE = sources.update().where(sources.c.name == sa.bindparam("known"))
_COUNT_REVISION = _UPDATE_SOURCE.values(revision=sources.c.revision + 1)
_UPDATE_RUN = runs.update().where(runs.c.id == sa.bindparam("known"))

ISSUE_GROUPS_KEPT = 5000
DIED = Message("The process ended before the run did.")


def every(connection: sa.Connection) -> list[Source]:
    return list(map(_source, connection.execute(sa.select(sources).order_by(sources.c.name)).mappings()))


def names(connection: sa.Connection, states: Sequence[str]) -> Sequence[str]:
    return connection.scalars(
        sa.select(sources.c.name).where(sources.c.state.in_(states)).order_by(sources.c.name)
    ).all()


def get(connection: sa.Connection, name: str) -> Source | None:
    row = connection.execute(sa.select(sources).where(sources.c.name == name)).mappings().first()
    return _source(row) if row else None


def _source(row: sa.RowMapping) -> Source:
    state, held = orjson.loads(row["endpoint"] or "{}"), orjson.loads(row["held_mapping"] or "null")
    return Source(**{**row, "endpoint": EndpointState(**state), "held_mapping": held and MappingVersion(**held)})


def _columns(values: dict[str, Any]) -> dict[str, Any]:
    return values | {
        name: orjson.dumps(values[name]).decode() for name in ("endpoint", "held_mapping") if name in values
    }


def put(connection: sa.Connection, source: Source) -> None:
    connection.execute(sources.delete().where(sources.c.name == source.name))
    connection.execute(sources.insert().values(_columns(asdict(source))))


def update(connection: sa.Connection, source: Source, **changes: Any) -> None:
    """Change only these columns, so that a run and an editor do not undo each other."""
    if changes:
        connection.execute(_UPDATE_SOURCE, {"known": source.name, **_columns(changes)})
    for name, value in changes.items():
        setattr(source, name, value)


def count_revision(connection: sa.Connection, source: Source) -> None:
    connection.execute(_COUNT_REVISION, {"known": source.name})
    source.revision += 1


def labelled(connection: sa.Connection, only: str | None, having: str = "") -> Sequence[Any]:
    """Return each active source's name, title and labels, with its mapping's name and, if it has no labels, text.

    A source that has been taken down is left out. `having` names a list that must not be empty in the labels.
    """
    gone = sa.select(takedowns.c.source).where(takedowns.c.scope == "source", takedowns.c.state == "applied")
    version = mapping_versions.c
    text = sa.case((version.labels.is_(None), version.text))
    query = sa.select(sources.c.name, sources.c.title, version.labels, version.name, text).order_by(sources.c.name)
    query = query.where(
        sources.c.state == "active", version.source == sources.c.name, version.number == sources.c.version
    ).where(sources.c.name.not_in(gone))
    if having:
        query = query.where(version.labels.contains(f'"{having}":["', autoescape=True))
    return connection.execute(query if only is None else query.where(sources.c.name == only)).all()


def save_labels(connection: sa.Connection, source: Source, labels: str) -> None:
    current = mapping_versions.c.source == source.name, mapping_versions.c.number == source.version
    connection.execute(mapping_versions.update().where(*current).values(labels=labels))


def add_version(connection: sa.Connection, source: Source, version: MappingVersion, labels: str) -> None:
    """Store the version and make it the source's current one."""
    last = sa.select(sa.func.max(mapping_versions.c.number)).where(mapping_versions.c.source == source.name)
    number = (connection.scalar(last) or 0) + 1
    row = asdict(version) | {"source": source.name, "number": number, "created": stamp(), "labels": labels}
    connection.execute(mapping_versions.insert().values(row))
    update(connection, source, version=number)


def versions(connection: sa.Connection, name: str, number: int | None = None) -> list[MappingVersion]:
    query = sa.select(*_VERSION).where(mapping_versions.c.source == name).order_by(mapping_versions.c.number.desc())
    if number is not None:
        query = query.where(mapping_versions.c.number == number)
    return [MappingVersion(**row) for row in connection.execute(query).mappings()]


def forget_history(connection: sa.Connection, name: str) -> None:
    for table in (mapping_versions, runs):
        connection.execute(table.delete().where(table.c.source == name))


def start_run(connection: sa.Connection, run: Run) -> None:
    """Store a new run. The caller holds the source's lock, so an earlier run that still says "running" has died."""
    dead = runs.update().where(runs.c.source == run.source, runs.c.outcome == "running")
    connection.execute(dead.values(outcome="failed", cause=messages.dumps(DIED)))
    values = _run_row(run)
    del values["id"]
    run.id = (connection.execute(runs.insert().values(values)).inserted_primary_key or [0])[0]


def with_unfinished_run(connection: sa.Connection) -> list[str]:
    """Return the names of the sources whose latest run says "running"."""
    latest = sa.select(sa.func.max(runs.c.id)).where(runs.c.source == sources.c.name).correlate(sources)
    ids = sa.select(latest.scalar_subquery()).select_from(sources)
    return list(connection.scalars(sa.select(runs.c.source).where(runs.c.id.in_(ids), runs.c.outcome == "running")))


def save_run(connection: sa.Connection, run: Run) -> None:
    connection.execute(_UPDATE_RUN, {"known": run.id, **_run_row(run)})


def _run_row(run: Run) -> dict[str, Any]:
    return {field.name: getattr(run, field.name) for field in fields(Run)} | {"cause": messages.dumps(run.cause)}


def save_issue_counts(connection: sa.Connection, run: Run) -> None:
    """Keep the most frequent issues as they stand, and as they stood before the last harvest or remap.

    A release, a discard or an undo only completes that run, and a run that broke off without effect is none.
    """
    count = sa.func.count(issues.c.record.distinct())
    group = issues.c.rule, issues.c.field, issues.c.value
    query = sa.select(*group, count).where(issues.c.source == run.source).group_by(*group)
    rows = [list(row) for row in connection.execute(query.order_by(count.desc(), *group).limit(ISSUE_GROUPS_KEPT))]
    earlier = sa.select(runs.c.id, runs.c.issue_counts).order_by(runs.c.id.desc())
    kept = connection.execute(earlier.where(runs.c.source == run.source, runs.c.issue_counts.is_not(None))).all()
    if run.outcome not in ("ok", "held") and rows == (kept[0].issue_counts if kept else []):
        return
    outdated = kept[1:] if run.kind in ("harvest", "remap") else kept[:1]
    connection.execute(runs.update().where(runs.c.id.in_([row.id for row in outdated])).values(issue_counts=sa.null()))
    connection.execute(runs.update().where(runs.c.id == run.id).values(issue_counts=rows))


def latest_runs(connection: sa.Connection, name: str, limit: int = 1, **having: Any) -> list[Run]:
    query = sa.select(*_RUN).filter_by(source=name, **having).order_by(runs.c.id.desc()).limit(limit)
    return [Run(**{**row, "cause": messages.loads(row["cause"])}) for row in connection.execute(query).mappings()]
