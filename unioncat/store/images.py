"""The uploaded images, each under the name by which its record knows it. A row that is attached never changes."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

import sqlalchemy as sa

from unioncat.image import ImageFile, Measures, name_key
from unioncat.store.bulk import chunks, has_any_of
from unioncat.store.schema import images, records


def add(connection: sa.Connection, image: ImageFile) -> None:
    connection.execute(images.insert().values(asdict(image)))


def _select(connection: sa.Connection, *conditions: sa.ColumnElement[bool]) -> list[ImageFile]:
    rows = connection.execute(sa.select(images).where(*conditions).order_by(images.c.n))
    return [_image(row._asdict()) for row in rows]


def _image(columns: dict[str, Any]) -> ImageFile:
    del columns["n"]
    return ImageFile(**{**columns, "measures": Measures(**columns["measures"])})


def get(connection: sa.Connection, id: str) -> ImageFile | None:
    return next(iter(_select(connection, images.c.id == id)), None)


def has_any(connection: sa.Connection, source: str) -> bool:
    """Whether any image has been uploaded for one of the source's records."""
    return has_any_of(connection, images.c.record, source)


def of_record(connection: sa.Connection, id: str) -> list[ImageFile]:
    """Return all that was uploaded for the record, attached or not, oldest first."""
    return _select(connection, images.c.record == id)


def attached(connection: sa.Connection, ids: Iterable[str]) -> dict[str, dict[str, ImageFile]]:
    """Return the present files of each of these records that has some, by `name_key`."""
    found: dict[str, dict[str, ImageFile]] = {}
    for chunk in chunks(ids):
        for image in _select(connection, images.c.record.in_(chunk), images.c.attached):
            found.setdefault(image.record, {})[name_key(image.name)] = image
    return found


def waiting(connection: sa.Connection, source: str, account: str, record: str, since: str) -> list[ImageFile]:
    """Return the account's recent uploads that are meant for this record or for a new one, oldest first."""
    mine = images.c.source == source, images.c.account == account, ~images.c.attached, images.c.at >= since
    return _select(connection, images.c.record.in_([record, ""]), *mine)


def attach(connection: sa.Connection, image: ImageFile) -> None:
    """Store the image as attached to its record, as the latest of its name."""
    forget(connection, image.id)
    add(connection, image)


def forget(connection: sa.Connection, id: str) -> None:
    connection.execute(images.delete().where(images.c.id == id, ~images.c.attached))


def published_members(connection: sa.Connection, source: str, parent: str) -> list[str]:
    """Return the ids of the published records directly under this one, in shelf order."""
    under = records.c.source == source, records.c.status == "published", records.c.parent == parent
    return list(connection.scalars(sa.select(records.c.id).where(*under).order_by(records.c.shelf, records.c.n)))


def discard_source(connection: sa.Connection, source: str) -> None:
    connection.execute(images.delete().where(images.c.source == source))
