"""Images as plain data: those that a record names, the files that are kept, and what the public is given."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Literal

Size = Literal["thumbnail", "screen", "large", "full"]

_NUMBERED = re.compile(r"(.*?)([0-9]{1,30})([^0-9]*)", re.DOTALL)


class Access(IntEnum):
    """What the public may do with an image while its record is published."""

    NONE = 0
    VIEW = 1
    DOWNLOAD = 2


@dataclass(frozen=True, slots=True)
class NamedImage:
    """An image as a record names it, whether or not there is a file. For staff only."""

    name: str
    path: str  # of the field that names it
    access: int = Access.NONE
    caption: str = ""
    order: float | None = None
    priority: float | None = None  # the lowest gives the thumbnail
    count: int = 1  # of a run of numbered images, which this one begins
    number: str = ""  # what its file is called, where the record has only a short form of that


@dataclass(frozen=True, slots=True)
class PublicImage:
    """An image that anyone may see. It has no file name, since that may be for staff only."""

    id: str
    record: str  # the one whose restrictions it follows, which may be a member of the one that shows it
    width: int
    height: int
    caption: str
    download: bool
    order: float | None
    priority: float | None


@dataclass(frozen=True, slots=True)
class Measures:
    """What is read from a file. Width and height are as it is seen, once it is turned the right way up."""

    format: str
    width: int
    height: int
    dpi: int | None
    pages: int
    size: int  # in bytes

    @property
    def megabytes(self) -> str:
        return f"{max(self.size / 2**20, 0.01):.2f}".rstrip("0").rstrip(".")


@dataclass(frozen=True, slots=True)
class ImageFile:
    """An uploaded file, under the name by which one record knows it."""

    id: str  # random, so that it says nothing of the file
    source: str
    record: str  # empty while it waits for a record that has not been added yet
    attached: bool  # otherwise it waits for its uploader to save the record
    name: str
    level: str
    path: str
    digest: str
    measures: Measures
    account: str
    at: str


def name_key(name: str) -> str:
    """Return a file's name without the case, width and spacing that typists and file systems vary."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def counted_on(name: str, steps: int) -> str:
    """Return the name with its last number raised, as 0057 becomes 0058."""
    found = _NUMBERED.fullmatch(name)
    return f"{found[1]}{int(found[2]) + steps:0{len(found[2])}}{found[3]}" if found else name


def last_number(name: str) -> str:
    found = _NUMBERED.fullmatch(name)
    return found[2] if found else ""


def one_by_one(images: Sequence[NamedImage]) -> Iterator[NamedImage]:
    """Yield the images, with each run of numbered ones written out."""
    for image in images:
        if image.count == 1:
            yield image
        for step in range(image.count if image.count > 1 else 0):
            yield replace(image, name=counted_on(image.name, step), number=counted_on(image.number, step), count=1)


def by_name(images: Sequence[NamedImage]) -> dict[str, NamedImage]:
    """Return each image under its `name_key`. One that is named twice has the lesser access."""
    found: dict[str, NamedImage] = {}
    for image in one_by_one(images):
        first = found.setdefault(key := name_key(image.name), image)
        if image.access < first.access:
            found[key] = image
    return found


def cover(images: Sequence[PublicImage]) -> PublicImage:
    """Return the image that stands for the record: the first of those with the best priority."""
    return min(images, key=lambda image: (image.priority is None, image.priority or 0))


def image_path(image: PublicImage, size: Size) -> str:
    return f"/records/{image.record}/images/{image.id}/{size}.jpg"


def manifest_path(record: str) -> str:
    return f"/records/{record}/manifest"


# The longest side, and the most pixels. The limit on pixels lets a long scroll keep its height.
_BOUNDS: dict[Size, tuple[int, int]] = {
    "thumbnail": (400, 400**2),
    "screen": (1600, 1600**2),
    "large": (16_000, 16_000_000),
    "full": (65_500, 65_500**2),  # all that JPEG can hold
}


def scaled(width: int, height: int, size: Size) -> tuple[int, int]:
    """Return the width and height of an image's copy, which is never larger than the image."""
    side, pixels = _BOUNDS[size]
    scale = min(1, side / max(width, height), (pixels / (width * height)) ** 0.5)
    return max(1, round(width * scale)), max(1, round(height * scale))
