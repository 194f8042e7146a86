"""Writing a file so that it appears whole or not at all, and an interrupted write leaves nothing for good."""

from __future__ import annotations

import os
import secrets
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

_SUFFIX = ".unioncat-partial"


@contextmanager
def partial_file(path: Path) -> Iterator[BinaryIO]:
    """Give a file, for its owner only, that becomes `path` if the block ends well.

    Whatever killed writers have left in the same folder is removed first.
    """
    for left in [*path.parent.glob(f".*{_SUFFIX}")]:
        with suppress(OSError), left.open("rb") as abandoned:
            _lock(abandoned)
            left.unlink()
    partial = path.with_name(f".{secrets.token_hex(8)}{_SUFFIX}")
    try:
        with os.fdopen(os.open(partial, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
            with suppress(OSError):  # a file system without locks; nobody can lock it to remove it, either
                _lock(file)
            yield file
            file.flush()
            os.fsync(file.fileno())
            if sys.platform == "win32":
                file.close()
            partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _lock(file: BinaryIO) -> None:
    """Raise `OSError` if a live process is writing the file. Windows refuses to remove such a file anyway."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
