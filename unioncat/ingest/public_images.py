"""Giving each published record the images that it names, that have a file, and that the public may see.

They become part of its public form, so a change to them takes a sequence number like any other.
"""

from __future__ import annotations

from dataclasses import replace

import sqlalchemy as sa

from unioncat.image import Access, ImageFile, PublicImage, by_name
from unioncat.packed import unpacked
from unioncat.store import images, records
from unioncat.stored import Stored


def with_public_images(connection: sa.Connection, batch: list[Stored]) -> list[Stored]:
    """Return the records, whose status has been decided, each with the images that it now shows."""
    files = images.attached(connection, (each.id for each in batch if each.mapped.images))
    return [
        _showing(each, _shown(connection, each, files.get(each.id, {})))
        if each.id in files or each.mapped.shows_members_images
        else each
        for each in batch
    ]


def _shown(connection: sa.Connection, stored: Stored, files: dict[str, ImageFile]) -> list[PublicImage]:
    if stored.record.status != "published":
        return []
    shown = [
        PublicImage(
            id=file.id,
            record=stored.id,
            width=file.measures.width,
            height=file.measures.height,
            caption=named.caption,
            download=named.access == Access.DOWNLOAD,
            order=named.order,
            priority=named.priority,
        )
        for key, named in by_name(stored.mapped.images).items()
        if named.access and (file := files.get(key))
    ]
    if stored.mapped.shows_members_images:
        ids = images.published_members(connection, stored.record.source, stored.id)
        members = records.get(connection, ids)
        shown += [image for id in ids for image in members[id].record.images]
    return sorted(shown, key=lambda image: (image.order is None, image.order or 0))


def _showing(stored: Stored, shown: list[PublicImage]) -> Stored:
    record = unpacked(stored.record)
    if record.images == shown:
        return stored
    return replace(stored, mapped=replace(stored.mapped, record=replace(record, images=shown)))


def showing_members(connection: sa.Connection, ids: set[str]) -> set[str]:
    """Return the ids of those of the records that show their members' images."""
    return {id for id, each in records.get(connection, ids).items() if each.mapped.shows_members_images}
