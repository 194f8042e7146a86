"""The stored clock, which keeps datestamps in the order of the change sequence whatever the machine's clock does.

It holds the latest time that was given out, as a datestamp or as a `responseDate`. If the machine's clock falls a
little behind that, datestamps wait for it. If it is far behind, the stored time was wrong, and is taken back.
"""

from __future__ import annotations

from datetime import datetime, timedelta
from typing import NamedTuple

import sqlalchemy as sa

from unioncat.source import CLOCK_TOLERANCE, stamp
from unioncat.store.schema import abandoned_stamps, clock, oai_dc_cache, records, stamps

_DAY = timedelta(days=1)

# Built once, because every write and every OAI-PMH request needs them.
_TAKE = {wait: sa.select(clock).with_for_update(nowait=not wait) for wait in (True, False)}
_SET, _LAST = clock.update(), sa.select(clock.c.stamp)


class Reading(NamedTuple):
    """The clock at the start of a write."""

    seq: int
    last: str  # the latest time given out
    now: str  # the write's datestamp


def take(connection: sa.Connection, *, wait: bool = True) -> Reading:
    """Lock the clock until the transaction ends, and read it."""
    row = connection.execute(_TAKE[wait]).one()
    now = stamp()
    if not _is_future(row.stamp, now):
        return Reading(row.seq, row.stamp, max(now, row.stamp))
    _take_back(connection, row.seq, row.stamp, now)
    connection.execute(clock.update().values(created=min(row.created, now)))
    return Reading(row.seq, row.stamp, now)


def advance(connection: sa.Connection, before: Reading, seq: int) -> None:
    """Store the end of a write. Each day in use gets a row in `stamps`, so that `first_seq` can recognise it later."""
    if seq > before.seq or before.now[:10] != before.last[:10]:
        _mark(connection, before.now, before.seq + 1)
    connection.execute(_SET, {"seq": seq, "stamp": before.now})


def promised(connection: sa.Connection) -> tuple[str, bool]:
    """Return a time that no later datestamp will precede, and whether the machine's clock has passed it."""
    last, now = connection.execute(_LAST).scalar_one(), stamp()
    if _is_future(last, now):  # the next write takes it back
        sound = connection.scalar(sa.select(sa.func.max(stamps.c.stamp)).where(stamps.c.stamp <= now))
        return sound or _shifted(now, -CLOCK_TOLERANCE), False
    return last, last < now


def first_seq(connection: sa.Connection, start: str) -> int | None:
    """Return where a list `from` this time begins, or None if nothing is that late.

    A harvester may have been given the time by a wrong clock. Its list then begins where it would have on that clock.
    """
    found = [_first(connection, stamps, stamps.c.stamp >= start)]
    if connection.execute(sa.select(abandoned_stamps).limit(1)).first():
        time = abandoned_stamps.c.stamp
        near = sa.and_(time >= _shifted(start, -_DAY), time <= _shifted(start, 2 * _DAY))
        if _first(connection, abandoned_stamps, near):
            later = sa.select(sa.func.min(abandoned_stamps.c.seq)).where(time >= start)
            found.append(connection.scalar(later))
    return min(filter(None, found), default=None)


def first_seq_after(connection: sa.Connection, end: str) -> int | None:
    """Return the first sequence number with a later datestamp, if there is one yet."""
    return _first(connection, stamps, stamps.c.stamp > end)


def _first(connection: sa.Connection, table: sa.Table, condition: sa.ColumnElement[bool]) -> int | None:
    seq: int | None = connection.scalar(sa.select(table.c.seq).where(condition).order_by(table.c.stamp).limit(1))
    return seq


def _take_back(connection: sa.Connection, seq: int, last: str, now: str) -> None:
    """Give the present datestamp to whatever is dated in the future, and remember the times that were given out."""
    future = stamps.c.stamp > now
    given = {(last, seq + 1), *map(tuple, connection.execute(sa.select(stamps).where(future)))}
    first = min(number for _, number in given)
    if new := given - set(map(tuple, connection.execute(sa.select(abandoned_stamps)))):
        connection.execute(abandoned_stamps.insert(), [{"stamp": time, "seq": number} for time, number in new])
    connection.execute(stamps.delete().where(future))
    connection.execute(records.update().where(records.c.seq >= first).values(datestamp=now))
    connection.execute(oai_dc_cache.update().where(oai_dc_cache.c.first >= first).values(datestamp=now))
    _mark(connection, now, first)


def _mark(connection: sa.Connection, time: str, seq: int) -> None:
    if not _first(connection, stamps, stamps.c.stamp == time):
        connection.execute(stamps.insert().values(stamp=time, seq=seq))


def _is_future(time: str, now: str) -> bool:
    return time > now and time > _shifted(now, CLOCK_TOLERANCE)


def _shifted(time: str, by: timedelta) -> str:
    try:
        return stamp(datetime.fromisoformat(time) + by)
    except OverflowError:  # a request may name the year 1 or 9999
        return time
