"""Telling glibc when to return freed memory to the system. With another C library, these functions do nothing."""

from __future__ import annotations

import ctypes
import platform

_M_TRIM_THRESHOLD, _M_TOP_PAD, _M_MMAP_THRESHOLD = -1, -2, -3


def give_back_memory() -> None:
    """Return all that has been freed."""
    if _is_glibc():
        ctypes.CDLL(None).malloc_trim(0)


def keep_spare_memory() -> None:
    """Keep a few megabytes for reuse. ListRecords otherwise spends a sixth of its time on getting fresh pages."""
    if _is_glibc():
        for option, megabytes in ((_M_TRIM_THRESHOLD, 16), (_M_TOP_PAD, 4), (_M_MMAP_THRESHOLD, 4)):
            ctypes.CDLL(None).mallopt(option, megabytes << 20)


def _is_glibc() -> bool:
    return platform.system() == "Linux" and platform.libc_ver()[0] == "glibc"
