"""Making a source's past, so that no test has to wait for the night."""

from datetime import UTC, datetime, timedelta

from unioncat.source import Run, stamp
from unioncat.store import sources


def ago(**span):
    return stamp(datetime.now(UTC) - timedelta(**span))


def change(catalogue, name, **changes):
    with catalogue.database.atomic() as connection:
        sources.update(connection, catalogue.source(name), **changes)


def backdate(catalogue, name, **span):
    change(catalogue, name, created=ago(**span))


def ran(catalogue, name, moment, outcome="ok", kind="harvest", full=False):
    finished = None if outcome == "running" else moment
    with catalogue.database.atomic() as connection:
        sources.start_run(connection, Run(name, kind, moment, full, finished=finished, outcome=outcome))
