"""All access to the files of images. An original is kept under its digest, and never changed."""

from __future__ import annotations

import os
import re
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from unioncat.catalogue.catalogue import Catalogue
from unioncat.image import Size
from unioncat.partial_files import partial_file

_ROOT = "images"
_ORIGINAL = re.compile(rf"{_ROOT}/[a-z0-9-]+/originals/[0-9a-f]{{2}}/[0-9a-f]{{64}}")
_ONE_WRITER = threading.Lock()  # of two in one folder, each could take the other's new file for an abandoned one


def original(source: str, digest: str) -> str:
    """Return the key of an original, which is also its name in a backup."""
    return f"{_ROOT}/{source}/originals/{digest[:2]}/{digest}"


def copy(source: str, digest: str, size: Size) -> str:
    return f"{_ROOT}/{source}/copies/{digest[:2]}/{digest}-{size}.jpg"


def is_original(key: str) -> bool:
    return bool(_ORIGINAL.fullmatch(key))


def source_of(key: str) -> str:
    return key.split("/")[1]


def exists(catalogue: Catalogue, key: str) -> bool:
    return (catalogue.settings.home / key).is_file()


def put(catalogue: Catalogue, key: str, content: IO[bytes]) -> None:
    """Keep the content under the key. It appears whole or not at all."""
    path = catalogue.settings.home / key
    path.parent.mkdir(parents=True, exist_ok=True)
    with _ONE_WRITER, partial_file(path) as file:
        shutil.copyfileobj(content, file)


def read(catalogue: Catalogue, key: str) -> IO[bytes]:
    """Open the content, or raise `FileNotFoundError`."""
    return (catalogue.settings.home / key).open("rb")


@contextmanager
def on_disk(catalogue: Catalogue, key: str) -> Iterator[Path]:
    """Give the path of the content for as long as the block runs."""
    yield catalogue.settings.home / key


def originals(catalogue: Catalogue) -> Iterator[str]:
    """Yield the key of every original."""
    home = catalogue.settings.home
    for folder, inner, names in os.walk(home / _ROOT):  # which passes over a folder that vanishes
        if Path(folder).parent == home / _ROOT:
            inner[:] = ["originals"]
        yield from filter(is_original, (Path(folder, name).relative_to(home).as_posix() for name in sorted(names)))


def discard_source(catalogue: Catalogue, source: str) -> None:
    shutil.rmtree(catalogue.settings.home / _ROOT / source, ignore_errors=True)
