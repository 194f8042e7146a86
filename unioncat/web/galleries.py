"""What the templates need in order to show images. Each picture is a table of addresses by size, and its measures."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any, get_args

from fastapi import Request

from unioncat.catalogue.images import reading
from unioncat.editing.image_fields import places_on_form
from unioncat.http.access import DESK
from unioncat.http.images import StaffSize
from unioncat.image import ImageFile, Size, cover, image_path, manifest_path
from unioncat.mappings import Mapping
from unioncat.mappings.images import all_named
from unioncat.mappings.levels import LevelRules
from unioncat.profile import Level
from unioncat.record import Record
from unioncat.source import Source

Picture = dict[str, Any]


def for_public(record: Record) -> dict[str, Any]:
    """Return the record's pictures, the place of the one to show first, and the address of their manifest."""
    pictures = [
        {**asdict(image), **{size: image_path(image, size) for size in get_args(Size)}}
        | {"download": image_path(image, "full") if image.download else ""}
        for image in record.images
    ]
    first = record.images.index(cover(record.images))
    return {"pictures": pictures, "first": first, "manifest": manifest_path(record.id)}


def for_staff(file: ImageFile) -> Picture:
    addresses = {size: f"{DESK}/sources/{file.source}/images/{file.id}/{size}" for size in get_args(StaffSize)}
    return {**addresses, "width": file.measures.width, "height": file.measures.height, "caption": file.name}


def staff_pictures(images: list[reading.StaffImage]) -> list[Picture]:
    return [for_staff(each.file) for each in images if each.file]


def _rules(mapping: Mapping, level: str | Level | LevelRules) -> LevelRules | None:
    name = level if isinstance(level, str) else level.name if isinstance(level, Level) else level.level.name
    return next((rules for rules in mapping.levels if rules.level.name == name), None)


def named_in(request: Request, source: Source, mapping: Mapping, level: str, values: Any) -> list[reading.StaffImage]:
    """Return the images that the values name. They are those of the record in the page's address, or of a new one."""
    if (rules := _rules(mapping, level)) is None:
        return []
    catalogue, me, id = request.app.state.catalogue, request.state.account, request.path_params.get("id", "")
    return reading.of_record(catalogue, me, source, rules.level.name, id, all_named(rules, values))


def for_form(request: Request, source: Source, mapping: Mapping, level: str) -> dict[str, Any]:
    """Return the form's places for images, and the preview of each name that has a file."""
    rules = _rules(mapping, level)
    places = places_on_form(mapping, rules) if rules else []
    catalogue, me, id = request.app.state.catalogue, request.state.account, request.path_params.get("id", "")
    files = reading.files_of(catalogue, me, source, id) if places else {}
    return {
        "places": {place.path: {"numbered": place.is_numbered} for place in places},
        "previews": {key: for_staff(each[-1])["thumbnail"] for key, each in files.items() if each},
    }
