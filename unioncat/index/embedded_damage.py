"""Damage that tantivy does not notice on opening an index: a lost file, or one changed in the middle."""

from __future__ import annotations

import mmap
import zlib
from functools import lru_cache
from pathlib import Path

import orjson

_SEGMENT_FILES = ("fast", "fieldnorm", "idx", "pos", "store", "term")


def verify(generation: Path, since: float) -> None:
    """Raise `OSError` or `ValueError` if a file is missing, or was written after `since` and fails its checksum."""
    meta = generation / "meta.json"
    while True:
        listed = meta.read_bytes()
        try:
            for segment in orjson.loads(listed)["segments"]:
                for kind in _SEGMENT_FILES:
                    path = generation / f"{segment['segment_id'].replace('-', '')}.{kind}"
                    if (status := path.stat()).st_mtime >= since:
                        _verify_checksum(path, status.st_mtime_ns, status.st_size)
        except FileNotFoundError:
            if meta.read_bytes() == listed:  # otherwise a merge has just replaced the segment
                raise
        else:
            return


@lru_cache(maxsize=1024)  # a server asks every second, and a merge may end after the last commit
def _verify_checksum(path: Path, modified: int, size: int) -> None:
    """Raise `ValueError` if the file fails its checksum. One that passes is not read again until it changes."""
    # A file ends with a JSON footer, the footer's length in four bytes, and four more of magic number.
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        end = len(content) - 8 - int.from_bytes(content[-8:-4], "little")
        with memoryview(content)[:end] as body:
            if zlib.crc32(body) != orjson.loads(content[end:-8])["crc"]:
                raise ValueError(f"{path.name} fails its checksum")
