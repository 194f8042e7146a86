"""Who may have an image: the public, as the store stands now, and staff, by their rank."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from unioncat.account import Account
from unioncat.catalogue import reading
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import NotFoundError
from unioncat.image import ImageFile, NamedImage, Size, by_name, name_key
from unioncat.mappings import Mapping
from unioncat.mappings.images import fields_to
from unioncat.messages import Message
from unioncat.profile import RANKS
from unioncat.source import Source, stamp
from unioncat.store import images

_WAITS = timedelta(days=7)  # for its record to be saved
_NONE = Message("there is no such image")


def for_public(catalogue: Catalogue, record: str, id: str, size: Size) -> ImageFile:
    """Return the image if the record shows it now, in that size. Raise `NotFoundError` otherwise."""
    shown = [each for each in reading.record(catalogue, record).images if (each.record, each.id) == (record, id)]
    if shown and (size != "full" or shown[0].download):
        with catalogue.database.read() as connection:
            if image := images.get(connection, id):
                return image
    raise NotFoundError(_NONE)


def for_staff(catalogue: Catalogue, by: Account, source: Source, id: str) -> ImageFile:
    """Return one of the source's images, if the account uploaded it or has the rank of the field that names it."""
    with catalogue.database.read() as connection:
        image = images.get(connection, id) if id.isprintable() else None
    if image and image.source == source.name and _may_see(by, catalogue.mapping(source), image):
        return image
    raise NotFoundError(_NONE)


def _may_see(by: Account, mapping: Mapping, image: ImageFile) -> bool:
    return image.account == by.name or (image.attached and by.has_rank(rank_for(mapping, image.level, image.path)))


def rank_for(mapping: Mapping, level: str, path: str) -> str:
    """Return the least rank that sees the images named in a field. If the mapping has lost the level, that is M."""
    rules = next((each for each in mapping.levels if each.level.name == level), None)
    ranks = [rules.level.rank, *(row.rank for row in fields_to(rules, path))] if rules else ["M"]
    return max(ranks, key=RANKS.index)


def waiting_since() -> str:
    """Return the time before which an upload that was never saved with a record is passed over."""
    return stamp(datetime.now(UTC) - _WAITS)


@dataclass(frozen=True, slots=True)
class StaffImage:
    named: NamedImage
    file: ImageFile | None
    replaced: list[ImageFile]  # earlier files of a numbered image


def files_of(catalogue: Catalogue, by: Account, source: Source, record: str) -> dict[str, list[ImageFile]]:
    """Return the files that the record has, or would have if the account saved it now, by `name_key`, latest last.

    A name whose files are above the account's rank has an empty list. `record` is empty for a new one.
    """
    mapping = catalogue.mapping(source)
    with catalogue.database.read() as connection:
        attached = [each for each in images.of_record(connection, record) if each.attached] if record else []
        waiting = images.waiting(connection, source.name, by.name, record, waiting_since())
    found: dict[str, list[ImageFile]] = {}
    for file in (*attached, *waiting):
        if (file.source, file.record) == (source.name, record):
            found.setdefault(name_key(file.name), []).extend([file] if _may_see(by, mapping, file) else [])
    return found


def of_record(
    catalogue: Catalogue, by: Account, source: Source, level: str, record: str, named: list[NamedImage]
) -> list[StaffImage]:
    """Return those of the named images that the account may see, in order, each with its file."""
    if not named:
        return []
    mapping, files = catalogue.mapping(source), files_of(catalogue, by, source, record)
    allowed = {path for path in {each.path for each in named} if by.has_rank(rank_for(mapping, level, path))}
    found = [
        StaffImage(image, own[-1] if (own := files.get(key, [])) else None, own[:-1])
        for key, image in by_name(named).items()
        if image.path in allowed
    ]
    return sorted(found, key=lambda each: (each.named.order is None, each.named.order or 0))
