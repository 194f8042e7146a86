"""The sender's names for a source's uploaded files, which are stored under names of our own."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import orjson

from unioncat.catalogue.catalogue import Catalogue
from unioncat.source import Source

MANIFEST = ".files.json"  # the readers pass over hidden files


@dataclass(frozen=True, slots=True)
class File:
    name: str  # the sender's
    stored_as: str  # by which the store knows it
    size: int


def root(catalogue: Catalogue) -> Path:
    return catalogue.settings.home / "uploads"


def is_uploaded(catalogue: Catalogue, source: Source) -> bool:
    return not source.is_endpoint and Path(source.location).parent == root(catalogue).resolve()


def files_in(folder: Path) -> list[File]:
    """Return the files of a folder of uploads, staged or kept. Any other folder has none."""
    try:
        return [File(**file) for file in orjson.loads((folder / MANIFEST).read_bytes())]
    except (FileNotFoundError, NotADirectoryError):
        return []


def files_of(catalogue: Catalogue, source: Source) -> list[File]:
    return files_in(Path(source.location)) if is_uploaded(catalogue, source) else []
