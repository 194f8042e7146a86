"""Taking an image file in, and making the copies that are shown. Files are decoded in a process with limits."""

from __future__ import annotations

import hashlib
import logging
import tempfile
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import IO

from unioncat import isolation
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.images import files
from unioncat.errors import NotFoundError, UsageError
from unioncat.image import ImageFile, Measures, Size
from unioncat.messages import Message

log = logging.getLogger(__name__)

_MEGABYTE = 1 << 20
_USUAL_SIZES: tuple[Size, ...] = ("thumbnail", "screen", "large")  # `full` is made when it is first asked for
_SECONDS = 300
_BYTES_A_PIXEL = 20  # JPEG 2000 takes the most
_AT_ONCE = threading.BoundedSemaphore(2)
_REMAKING = threading.Lock()  # so that readers never take both turns from the cataloguers


def keep(catalogue: Catalogue, source: str, content: IO[bytes]) -> tuple[str, Measures]:
    """Keep the file with its copies, and return its digest and measures. Raise `UsageError` if it is unusable."""
    most = catalogue.settings.image_megabytes
    with tempfile.TemporaryDirectory(prefix="unioncat-") as folder:
        received, digest = Path(folder, "received"), hashlib.sha256()
        with received.open("wb") as file:
            while chunk := content.read(_MEGABYTE):
                digest.update(chunk)
                if file.write(chunk) and file.tell() > most * _MEGABYTE:
                    raise UsageError(Message("That is too large: the limit is {limit} MB.", limit=most))
        name, megapixels = digest.hexdigest(), catalogue.settings.image_megapixels
        measures = _make(catalogue, source, name, received, _USUAL_SIZES, megapixels)
        with received.open("rb") as whole:  # which also mends an original that has been damaged
            files.put(catalogue, files.original(source, name), whole)
    return name, measures


def _make(
    catalogue: Catalogue, source: str, digest: str, original: Path, sizes: Sequence[Size], megapixels: int
) -> Measures:
    from unioncat import imaging

    limits = isolation.Limits(_SECONDS, 300 + megapixels * _BYTES_A_PIXEL)
    with tempfile.TemporaryDirectory(prefix="unioncat-") as folder:
        try:
            with _AT_ONCE:
                measures = isolation.call(imaging.make_copies, (original, sizes, Path(folder), megapixels), limits)
        except isolation.DiedError as fault:
            log.warning("An image for %s could not be read: %s", source, fault)
            raise UsageError(
                Message("the image could not be read within the limits on time and memory; it may be damaged")
            ) from None
        for size in sizes:
            with Path(folder, size).open("rb") as made:
                files.put(catalogue, files.copy(source, digest, size), made)
    return measures


def open_copy(catalogue: Catalogue, image: ImageFile, size: Size) -> IO[bytes]:
    """Open a copy, which is made first if it is not there, as after a restore."""
    key = files.copy(image.source, image.digest, size)
    if not files.exists(catalogue, key):
        with _REMAKING:
            if not files.exists(catalogue, key):
                _make_again(catalogue, image, ("full",) if size == "full" else _USUAL_SIZES)
    return files.read(catalogue, key)


def _make_again(catalogue: Catalogue, image: ImageFile, sizes: Sequence[Size]) -> None:
    megapixels = image.measures.width * image.measures.height // 1_000_000 + 1  # the setting may be lower by now
    with files.on_disk(catalogue, _original(catalogue, image)) as original:
        _make(catalogue, image.source, image.digest, original, sizes, megapixels)


def open_original(catalogue: Catalogue, image: ImageFile) -> IO[bytes]:
    return files.read(catalogue, _original(catalogue, image))


def _original(catalogue: Catalogue, image: ImageFile) -> str:
    if not files.exists(catalogue, key := files.original(image.source, image.digest)):
        log.error("The original of an image is missing: %s", key)
        raise NotFoundError(Message("there is no such image"))
    return key
