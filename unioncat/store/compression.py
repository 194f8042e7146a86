"""Compressing payloads and records with Zstandard.

One record is too short to compress well alone, so each source gets a dictionary for each of the two, trained on its
first ones. A compressed value is one Zstandard frame, whose header names its dictionary, or none.
"""

from __future__ import annotations

import secrets
import threading
from collections.abc import Sequence
from typing import Literal
from weakref import WeakKeyDictionary

import sqlalchemy as sa
import zstandard

from unioncat.errors import UnavailableError
from unioncat.messages import Message
from unioncat.store.schema import dictionaries, natives, records

Kind = Literal["payload", "record"]

_LEVEL = 1
_DICTIONARY_BYTES = 16 << 10
_FEWEST_SAMPLES, _MOST_SAMPLES = 100, 500
_SAMPLE_BYTES = 8 << 10
_FIRST_ID, _LAST_ID = 1 << 15, 1 << 31  # the format reserves the others
_MOST_CACHED = 256

_OWN = sa.bindparam("source", type_=sa.Text)
_CURRENT = sa.select(dictionaries.c.id).where(
    dictionaries.c.source == _OWN, dictionaries.c.kind == sa.bindparam("kind")
)
_STORED = {
    "payload": sa.select(natives.c.payload).where(natives.c.source == _OWN, natives.c.size <= 4 * _SAMPLE_BYTES),
    "record": sa.select(records.c.public).where(records.c.source == _OWN, records.c.status != "deleted"),
}


class Codec(threading.local):
    """Compresses and decompresses with one dictionary, or with none. Each thread gets Zstandard's state for itself."""

    def __init__(self, dictionary: bytes = b"") -> None:
        data = zstandard.ZstdCompressionDict(dictionary) if dictionary else None
        self._compressor = zstandard.ZstdCompressor(_LEVEL, data)
        self._decompressor = zstandard.ZstdDecompressor(data)

    def compress(self, content: bytes) -> bytes:
        return self._compressor.compress(content)

    def decompress(self, value: bytes) -> bytes:
        return self._decompressor.decompress(value)


PLAIN = Codec()

_codecs: WeakKeyDictionary[sa.Engine, dict[int, Codec]] = WeakKeyDictionary()


class Codecs:
    """The codecs of one database. A dictionary never changes, so each is read once."""

    def __init__(self, connection: sa.Connection) -> None:
        self._connection = connection
        self._known = _codecs.setdefault(connection.engine, {})

    def decompress(self, value: bytes) -> bytes:
        return self.of(value).decompress(value)

    def of(self, value: bytes) -> Codec:
        """Return the codec that decompresses this value."""
        id = zstandard.get_frame_parameters(value).dict_id
        return self._known.get(id) or self._load(id)

    def for_writing(self, source: str, kind: Kind, contents: Sequence[bytes]) -> Codec:
        """Return the codec for a source's new contents. If it has no dictionary and enough samples, train one."""
        if not contents:
            return PLAIN
        id = self._connection.scalar(_CURRENT, {"source": source, "kind": kind}) or self._train(source, kind, contents)
        return self._known.get(id) or self._load(id)

    def _load(self, id: int) -> Codec:
        content = (
            self._connection.scalar(sa.select(dictionaries.c.content).where(dictionaries.c.id == id)) if id else b""
        )
        if content is None:
            raise UnavailableError(Message("a source was removed while its records were being read; try again"))
        if len(self._known) >= _MOST_CACHED:
            self._known.clear()
        codec = self._known[id] = Codec(content) if id else PLAIN
        return codec

    def _train(self, source: str, kind: Kind, contents: Sequence[bytes]) -> int:
        """Store a new dictionary and return its id, or 0 if there is too little to train one on."""
        samples = list(contents[:_MOST_SAMPLES])
        if len(samples) < _FEWEST_SAMPLES:
            stored = self._connection.scalars(_STORED[kind].limit(_FEWEST_SAMPLES), {"source": source}).all()
            if len(samples) + len(stored) < _FEWEST_SAMPLES:
                return 0
            samples += map(self.decompress, stored)
        # The id is random because a write may be rolled back, and its id must not come to mean another dictionary.
        taken = {*self._known, *self._connection.scalars(sa.select(dictionaries.c.id))}
        while (id := _FIRST_ID + secrets.randbelow(_LAST_ID - _FIRST_ID)) in taken:
            pass
        try:
            trained = zstandard.train_dictionary(
                _DICTIONARY_BYTES, [each[:_SAMPLE_BYTES] for each in samples], k=200, d=8, dict_id=id, level=_LEVEL
            )
        except zstandard.ZstdError:  # the samples are too short
            return 0
        row = {"id": id, "source": source, "kind": kind, "content": trained.as_bytes()}
        self._connection.execute(dictionaries.insert().values(row))
        return id


def discard_source(connection: sa.Connection, source: str) -> None:
    """Delete a removed source's dictionaries, which hold pieces of its records. Its tombstones use none."""
    remaining = sa.exists().where(records.c.source == source, records.c.status != "deleted")
    connection.execute(dictionaries.delete().where(dictionaries.c.source == source, ~remaining))
