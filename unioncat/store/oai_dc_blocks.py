"""The `oai_dc` cache: each published record's XML under its sequence number, compressed in blocks of neighbours.

A page of ListRecords then takes a few blocks in place of 500 rows. A block has what one write put into one stretch of
the sequence, with an empty entry for each number that is not, or is no longer, a cached record's.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from itertools import groupby
from typing import Any

import sqlalchemy as sa

from unioncat.store.bulk import among, insert
from unioncat.store.compression import PLAIN
from unioncat.store.schema import oai_dc_cache
from unioncat.xmltext import escape

# XML forbids these characters, so they can stand for what is filled in on reading.
BASE_URL = "\x03"  # our own, which is known only when a request comes
DATESTAMP = "\x04"  # the block's, which changes if the clock is put right

_STRETCH = 125  # sequence numbers; stored, so it cannot change
_BETWEEN = b"\0"
_BLOCK = oai_dc_cache.c["stretch", "first", "last", "datestamp", "xml"]
_THIS = oai_dc_cache.c.stretch == sa.bindparam("its_stretch"), oai_dc_cache.c.first == sa.bindparam("its_first")


def add(connection: sa.Connection, datestamp: str, entries: Mapping[int, bytes]) -> None:
    """Cache the XML of changes that the current write has just numbered, in rising order."""
    rows = []
    for stretch, group in groupby(entries, _stretch):
        numbers = list(group)
        first, last = numbers[0], numbers[-1]
        xml = PLAIN.compress(_BETWEEN.join([entries.get(seq, b"") for seq in range(first, last + 1)]))
        rows.append({"stretch": stretch, "first": first, "last": last, "datestamp": datestamp, "xml": xml})
    insert(connection, oai_dc_cache, rows)


def get(connection: sa.Connection, numbers: Collection[int], base_url: str) -> dict[int, memoryview]:
    """Return the XML for these sequence numbers, and for some others. It is empty or missing where none is cached."""
    found = {}
    for block in _blocks(connection, set(numbers)):
        xml = PLAIN.decompress(block.xml).replace(DATESTAMP.encode(), block.datestamp.encode())
        xml = xml.replace(BASE_URL.encode(), escape(base_url).encode())
        whole, start = memoryview(xml), 0
        for seq in range(block.first, block.last):  # `split` is slower, and copies each entry
            end = xml.find(0, start)
            found[seq], start = whole[start:end], end + 1
        found[block.last] = whole[start:]
    return found


def take(connection: sa.Connection, numbers: Iterable[int]) -> dict[int, bytes]:
    """Take the XML for these sequence numbers out of the cache, and return it."""
    leaving = set(numbers)
    taken: dict[int, bytes] = {}
    for block in _blocks(connection, leaving):
        entries = dict(enumerate(PLAIN.decompress(block.xml).split(_BETWEEN), block.first))
        taken |= {seq: xml for seq, xml in entries.items() if xml and seq in leaving}
        kept = [b"" if seq in leaving else xml for seq, xml in entries.items()]
        change = (
            oai_dc_cache.update().values(xml=PLAIN.compress(_BETWEEN.join(kept)))
            if any(kept)
            else oai_dc_cache.delete()
        )
        connection.execute(change.where(*_THIS), {"its_stretch": block.stretch, "its_first": block.first})
    return taken


def _stretch(seq: int) -> int:
    return (seq - 1) // _STRETCH


def _blocks(connection: sa.Connection, numbers: set[int]) -> list[Any]:
    found = among(connection, _BLOCK, oai_dc_cache.c.stretch, set(map(_stretch, numbers)))
    return [block for block in found if not numbers.isdisjoint(range(block.first, block.last + 1))]
