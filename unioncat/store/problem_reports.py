"""What readers have reported about records."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import asdict

import sqlalchemy as sa

from unioncat.store.schema import problem_reports, sources
from unioncat.takedown import ProblemReport

_OPEN = problem_reports.c.closed_by == ""


def add(connection: sa.Connection, report: ProblemReport) -> None:
    connection.execute(problem_reports.insert().values({k: v for k, v in asdict(report).items() if k != "id"}))


def get(connection: sa.Connection, id: int) -> ProblemReport | None:
    row = connection.execute(sa.select(problem_reports).where(problem_reports.c.id == id)).mappings().first()
    return ProblemReport(**row) if row else None


def page(connection: sa.Connection, names: Collection[str], start: int, limit: int) -> list[ProblemReport]:
    """Return reports on these sources: first the open ones, and within each kind the newest first."""
    query = sa.select(problem_reports).where(problem_reports.c.source.in_(names))
    query = query.order_by(_OPEN.desc(), problem_reports.c.id.desc()).offset(start).limit(limit)
    return [ProblemReport(**row) for row in connection.execute(query).mappings()]


def count_open(connection: sa.Connection, owner: str | None) -> int:
    """Count the open reports on one partner's sources, or with None on all."""
    query = sa.select(sa.func.count()).select_from(problem_reports).where(_OPEN)
    if owner is not None:
        query = query.where(problem_reports.c.source.in_(sa.select(sources.c.name).where(sources.c.owner == owner)))
    return connection.scalar(query) or 0


def close(connection: sa.Connection, id: int, account: str, note: str) -> None:
    """Close the report, and forget how to reach the reader."""
    closing = problem_reports.update().where(problem_reports.c.id == id)
    connection.execute(closing.values(closed_by=account, note=note, contact=""))


def discard_source(connection: sa.Connection, name: str) -> None:
    connection.execute(problem_reports.delete().where(problem_reports.c.source == name))
