"""The `provenance` block that tells a harvester where an aggregator got a record."""

from __future__ import annotations

import re
from functools import lru_cache
from urllib.parse import quote, unquote_to_bytes, urlsplit

from lxml import etree

from unioncat import addresses, xmltext
from unioncat.harvester import utc_stamp
from unioncat.record import Origin
from unioncat.xmltext import escape

_NAMESPACE = "http://www.openarchives.org/OAI/2.0/provenance"
_OPENING = f'<about><provenance xmlns="{_NAMESPACE}" xsi:schemaLocation="{_NAMESPACE} {_NAMESPACE}.xsd">'
_PLAIN_URI = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:(//[\w.-]+(:[0-9]+)?(/|$)|(?!//))[\w:/.~=;,@!*()+-]*", re.ASCII)


def about(origin: Origin) -> str:
    earlier = _earlier(xmltext.parse(origin.earlier.encode())) if origin.earlier else ""
    return f"{_OPENING}{_description(origin, 'true', earlier)}</provenance></about>"


def _description(origin: Origin, altered: str, earlier: str) -> str:
    harvested = _datestamp(origin.harvested)
    return (
        f'<originDescription harvestDate="{harvested}" altered="{altered}"><baseURL>{_base(origin.base_url)}</baseURL>'
        f"<identifier>{_uri(origin.identifier)}</identifier>"
        f"<datestamp>{_datestamp(origin.datestamp) or harvested}</datestamp>"
        f"<metadataNamespace>{_namespace(origin.namespace)}</metadataNamespace>{earlier}</originDescription>"
    )


def _earlier(element: etree._Element | None) -> str:
    """Write the partner's own originDescription afresh, so that a faulty one cannot make our response invalid."""
    if element is None or not _datestamp(harvested := element.get("harvestDate", "")):
        return ""
    names = ("baseURL", "identifier", "datestamp", "metadataNamespace")
    base_url, identifier, datestamp, namespace = ((element.findtext(f"{{*}}{name}") or "").strip() for name in names)
    altered = "false" if element.get("altered") in ("false", "0") else "true"
    origin = Origin(base_url, identifier, datestamp, namespace, harvested)
    return _description(origin, altered, _earlier(element.find("{*}originDescription")))


def _uri(text: str) -> str:
    return text if _PLAIN_URI.fullmatch(text) else quote(text, safe="")


_namespace = lru_cache(maxsize=256)(lambda text: escape(text) if text.endswith("#") else _uri(text))


@lru_cache(maxsize=256)
def _base(url: str) -> str:
    """Return the base URL without its password and query, and with any key in its path masked."""
    try:
        parts = urlsplit(addresses.shown_mistyped(url))
    except ValueError:
        return ""
    origin = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}"
    path = quote(unquote_to_bytes(parts.path.replace(f";{addresses.MASK}", "")), safe="/=,:@*")
    return origin + path if _PLAIN_URI.fullmatch(origin) and path.startswith("/") else _uri(origin + path)


@lru_cache(maxsize=4096)
def _datestamp(text: str) -> str:
    """Return a valid datestamp at the partner's granularity, or nothing."""
    stamp = utc_stamp(text) or ""
    return stamp[:10] if len(text) <= 10 else stamp
