"""A record as OAI-PMH's `oai_dc`, written once when it changes, because every downstream harvester asks for it."""

from __future__ import annotations

from unioncat.catalogue.provenance import about
from unioncat.formats.format import record_url
from unioncat.formats.writers import oai_dc
from unioncat.native import Native
from unioncat.record import Origin, Record
from unioncat.store.oai_dc_blocks import BASE_URL, DATESTAMP

PREFIX = "oai_dc"
_BEFORE_IDENTIFIER = b"<header><identifier>"


def header(identifier: str, source: str, datestamp: str, published: bool) -> bytes:
    """Return the header of an OAI-PMH record."""
    status = "" if published else ' status="deleted"'
    return (
        f"<header{status}><identifier>{identifier}</identifier><datestamp>{datestamp}</datestamp>"
        f"<setSpec>{source}</setSpec></header>"
    ).encode()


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
    rest = header(record.id, record.source, DATESTAMP, True).removeprefix(_BEFORE_IDENTIFIER)
    return b"%b%b</record>" % (rest, body(oai_dc.written(record, _record_url), origin))


def _record_url(id: str) -> str:
    return record_url(BASE_URL, id)


def opening(scheme: str) -> bytes:
    """Return what precedes each cached record. `scheme` begins every OAI identifier."""
    return b"<record>" + _BEFORE_IDENTIFIER + scheme.encode()
