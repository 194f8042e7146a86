"""A text file of any size, in whatever encoding it was saved."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TextIO

from unioncat.harvester.decoding import KEEP_INVALID, declared_in, detect, marked_encoding

_BLOCK = 1 << 16
_CHUNK = 1 << 20
_LONGEST_LINE = 16 << 20


class TextFile:
    """Its text still holds any invalid bytes; `encoding.repair` deals with them record by record."""

    def __init__(self, path: Path, recognise: Callable[[str], int] | None = None) -> None:
        self._path = path
        sample = _sample(path)
        self.encoding = detect(sample, declared_in(sample), recognise)

    def head(self) -> str:
        with self._open() as stream:
            return stream.read(_BLOCK)

    def chunks(self) -> Iterator[str]:
        with self._open() as stream:
            yield from iter(lambda: stream.read(_CHUNK), "")

    def lines(self) -> Iterator[str]:
        with self._open() as stream:
            # Files that were joined end to end keep their byte-order marks.
            yield from (line.lstrip("\ufeff") for line in iter(lambda: stream.readline(_LONGEST_LINE), ""))

    def _open(self) -> TextIO:
        return self._path.open(encoding=self.encoding.name, errors=KEEP_INVALID)


def _sample(path: Path) -> bytes:
    """The file's beginning, and the first blocks that are not plain ASCII, however late they come."""
    with path.open("rb") as stream:
        blocks = iter(lambda: stream.read(_BLOCK) + stream.readline(_BLOCK), b"")
        sample = next(blocks, b"")
        if not marked_encoding(sample):
            for block in blocks:
                if not block.isascii():
                    sample += block
                if len(sample) > _CHUNK:
                    # Never end in the middle of a character.
                    return sample.rstrip(bytes(range(0x30, 0x100)))
        return sample
