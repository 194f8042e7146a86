"""Passwords, kept as Argon2id hashes."""

from __future__ import annotations

import secrets
import threading
import unicodedata
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError

from unioncat.errors import UsageError
from unioncat.messages import Message

SHORTEST, LONGEST = 10, 200

_hasher = PasswordHasher()
_hashing = threading.Semaphore(2)  # each hash takes 64 MB


def random() -> str:
    return secrets.token_urlsafe(15)


def hashed(password: str) -> str:
    if not SHORTEST <= len(password) <= LONGEST:
        raise UsageError(Message("a password must have from 10 to 200 characters"))
    with _hashing:
        return _hasher.hash(_normal(password))


def matches(known: str | None, password: str) -> bool:
    """Return whether the password fits the hash. With no hash it takes as long, so timing reveals no names."""
    known = known or _dummy_hash()
    try:
        with _hashing:
            return _hasher.verify(known, _normal(password))
    except VerificationError:
        return False


@cache
def _dummy_hash() -> str:
    return hashed(random())


def _normal(password: str) -> bytes:
    """Return the bytes to hash. NFKC makes a password typed in full-width mode the same password."""
    return unicodedata.normalize("NFKC", password).encode(errors="surrogatepass")
