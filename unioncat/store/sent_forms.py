"""The forms that have been sent lately, each by a digest, with the page that it led to."""

from __future__ import annotations

import sqlalchemy as sa

from unioncat.source import stamp
from unioncat.store.schema import sent_forms


def forget_before(connection: sa.Connection, done: str, unfinished: str) -> None:
    old = sa.or_(sent_forms.c.at < done, sent_forms.c.led_to.is_(None))
    connection.execute(sent_forms.delete().where(sent_forms.c.at < unfinished, old))


def get(connection: sa.Connection, digest: str) -> sa.Row[str | None] | None:
    return connection.execute(sa.select(sent_forms.c.led_to).where(sent_forms.c.digest == digest)).first()


def add(connection: sa.Connection, digest: str) -> None:
    connection.execute(sent_forms.insert().values(digest=digest, at=stamp()))


def finish(connection: sa.Connection, digest: str, led_to: str) -> None:
    connection.execute(sent_forms.update().where(sent_forms.c.digest == digest).values(led_to=led_to))


def delete(connection: sa.Connection, digest: str) -> None:
    connection.execute(sent_forms.delete().where(sent_forms.c.digest == digest))
