"""A record as OAI-PMH's `oai_dc`, written once when it changes, because every downstream harvester asks for it."""

from __future__ import annotations

from unioncat.catalogue.provenance import about
from unioncat.formats.format import record_url
from unioncat.formats.writers import oai_dc
from unioncat.native import Native
from unioncat.record import Origin, Record
from unioncat.store.oai_dc_blocks import BASE_URL, DATESTAMP

PREFIX = "oai_dc"


def body(metadata: bytes, origin: Origin | None) -> bytes:
    """Return all that follows the header in an OAI-PMH record."""
    return b"<metadata>%b</metadata>%b" % (metadata, about(origin).encode() if origin else b"")


def render(base_url: str | None, native: Native, record: Record) -> bytes:
    """Return the `record` element from its id on: what precedes that depends on the settings.

    `base_url` is that of the endpoint that the record came from, if any.
    """
    origin = None
    if base_url:
        origin = Origin(
            base_url, native.identifier, native.datestamp, native.namespace, native.harvested, native.provenance
        )
    rest = f"{record.id}</identifier><datestamp>{DATESTAMP}</datestamp><setSpec>{record.source}</setSpec></header>"
    return b"%b%b</record>" % (rest.encode(), body(oai_dc.written(record, _record_url), origin))


def _record_url(id: str) -> str:
    return record_url(BASE_URL, id)


def opening(scheme: str) -> bytes:
    """Return what precedes each cached record. `scheme` begins every OAI identifier."""
    return f"<record><header><identifier>{scheme}".encode()
