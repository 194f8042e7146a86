"""A record as OAI-PMH's `oai_dc`, written once when it changes, because every downstream harvester asks for it."""

from __future__ import annotations

from unioncat.catalogue.provenance import about
from unioncat.formats.format import record_url
from unioncat.formats.writers import oai_dc
from unioncat.native import Native
from unioncat.record import Origin, Record
from unioncat.xmltext import escape

PREFIX = "oai_dc"

# Our own address is known only when a request comes. No value holds this character, which XML forbids.
_BASE_URL = "\x03"


def body(metadata: bytes, origin: Origin | None) -> bytes:
    """Return all that follows the header in an OAI-PMH record."""
    return b"<metadata>%b</metadata>%b" % (metadata, about(origin).encode() if origin else b"")


def render(base_url: str | None, native: Native, record: Record) -> bytes:
    """Return the record as it is cached. `base_url` is that of the endpoint that it came from, if any."""
    origin = None
    if base_url:
        origin = Origin(
            base_url, native.identifier, native.datestamp, native.namespace, native.harvested, native.provenance
        )
    return body(oai_dc.written(record, _record_url), origin)


def _record_url(id: str) -> str:
    return record_url(_BASE_URL, id)


def addressed(cached: bytes, base_url: str) -> bytes:
    return cached.replace(_BASE_URL.encode(), escape(base_url).encode())
