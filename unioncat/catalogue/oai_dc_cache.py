"""A record as OAI-PMH's `oai_dc`, written once when it changes, because every downstream harvester asks for it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from unioncat import formats
from unioncat.catalogue import reading
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.provenance import about
from unioncat.native import Native
from unioncat.record import Origin, Record
from unioncat.source import Source
from unioncat.xmltext import escape

PREFIX = "oai_dc"

# Our own address is known only when a request comes. No value holds this character, which XML forbids.
_BASE_URL = "\x03"


def body(metadata: bytes, origin: Origin | None) -> bytes:
    """Return all that follows the header in an OAI-PMH record."""
    return b"<metadata>%b</metadata>%b" % (metadata, about(origin).encode() if origin else b"")


def renderer(catalogue: Catalogue, source: Source) -> Callable[[Native, Record], bytes]:
    return partial(_render, source, replace(reading.context(catalogue), base_url=_BASE_URL))


def _render(source: Source, context: formats.Context, native: Native, record: Record) -> bytes:
    origin = None
    if source.is_endpoint:
        origin = Origin(
            source.location, native.identifier, native.datestamp, native.namespace, native.harvested, native.provenance
        )
    return body(formats.get(PREFIX).record(record, context), origin)


def addressed(cached: bytes, base_url: str) -> bytes:
    return cached.replace(_BASE_URL.encode(), escape(base_url).encode())
