"""The published records in numbered parts, for sitemaps.

A part is a fixed range of the change sequence, so reading one costs the same however large the catalogue is.
"""

from __future__ import annotations

from collections.abc import Iterator

from unioncat.catalogue import listing
from unioncat.catalogue.catalogue import Catalogue

_BATCH = 500


def parts(catalogue: Catalogue, size: int) -> Iterator[int]:
    """Yield the number of each part that holds a published record."""
    after = 0
    while first := listing.page(catalogue, listing.Window(after, only_published=True), 1):
        part = (first[0].seq - 1) // size
        yield part
        after = (part + 1) * size


def records(catalogue: Catalogue, part: int, size: int) -> Iterator[listing.Listed]:
    """Yield the published records in one part."""
    after, before = part * size, (part + 1) * size + 1
    while batch := listing.page(catalogue, listing.Window(after, before, only_published=True), _BATCH):
        yield from batch
        after = batch[-1].seq
