"""Finding aids in EAD 2002: a source's whole hierarchy, or one record inside its ancestors."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from unioncat.formats.ead_description import describe, repository_codes
from unioncat.formats.ead_header import eadheader
from unioncat.formats.format import Context, Format
from unioncat.formats.markup import DECLARATION, leaf, schema_location, wrap
from unioncat.profile import Profile
from unioncat.record import Record
from unioncat.xmltext import attributes

NAMESPACE = "urn:isbn:1-931666-22-9"
SCHEMA = "http://www.loc.gov/ead/ead.xsd"

_LEVELS = ("class", "collection", "file", "fonds", "item", "recordgrp", "series", "subfonds", "subgrp", "subseries")
_FONDS = ("collection", "fonds", "recordgrp")
_MOST_TITLES = 50  # a source with more units than this at its top is named after itself
_START = (
    f'<ead xmlns="{NAMESPACE}" xmlns:xlink="http://www.w3.org/1999/xlink" {schema_location(NAMESPACE, SCHEMA)} '
    'relatedencoding="MARC21">'
)


def _head(eadid: str, title: str, tops: list[Record], profile: Profile) -> str:
    """Return the start of a finding aid. With an `ead_header` it is named after its fonds, and otherwise `title`."""
    fonds = [top.title for top in tops if profile.ead_header and profile.level(top.level).targets.get("ead") in _FONDS]
    return _START + eadheader(eadid, fonds or [title], profile.ead_header)


def _open(element: str, record: Record, context: Context, xml_id: str | None = None) -> str:
    profile = context.profile(record.source)
    level = profile.level(record.level)
    name = level.targets.get("ead") or re.sub(r"[^A-Za-z0-9\u3041-\u30ff\u4e00-\u9fa5-]+", "-", level.name) or "item"
    kind = {"level": name} if name in _LEVELS else {"level": "otherlevel", "otherlevel": re.sub(r"[^\w-]", "-", name)}
    description = describe(record, level, context, profile.ead_header)
    return f"<{element}{attributes({'id': xml_id, **kind})}>{description}"


def _open_collection(element: str, unitid: str, title: str, header: dict[str, str]) -> str:
    did = [leaf("unittitle", title), leaf("unitid", unitid, repository_codes(header))]
    return f'<{element} level="collection">' + wrap("did", did)


def _is_part(record: Record, context: Context) -> bool:
    return not context.profile(record.source).level(record.level).side_file


def _parts(source: str, parent: str | None, context: Context) -> Iterator[Record]:
    return (each for each in context.children(source, parent) if _is_part(each, context))


def record(record: Record, context: Context) -> bytes:
    # No `id` attributes here: siblings share ancestors, and an id may come only once in an OAI-PMH response.
    top, *below = [*(context.ancestors(record) if record.parent and _is_part(record, context) else []), record]
    components = wrap("dsc", [*(_open("c", each, context) for each in below), "</c>" * len(below)])
    head = _head(record.id, record.title, [top], context.profile(record.source))
    return f"{head}{_open('archdesc', top, context)}{components}</archdesc></ead>".encode()


def _components(source: str, records: Iterator[Record], context: Context) -> Iterator[str]:
    """Yield the nested `c` elements depth first, keeping only the current record's ancestors in memory."""
    way = [records]
    while way:
        if each := next(way[-1], None):
            # An XML id cannot start with a digit or hold a tilde.
            yield "\n" + _open("c", each, context, "r-" + each.id.replace("~", "·"))
            way.append(_parts(source, each.id, context))
        else:
            way.pop()
            yield "</c>" * bool(way)


def _finding_aid(sources: list[str], context: Context) -> Iterator[str]:
    if len(sources) == 1:
        (source,) = sources
        tops = _parts(source, None, context)
        first, profile = list(islice(tops, _MOST_TITLES + 1)), context.profile(source)
        yield _head(source, context.title(source), first if len(first) <= _MOST_TITLES else [], profile)
        if len(first) == 1:  # a source with one top unit is that unit's finding aid
            yield _open("archdesc", first[0], context) + "<dsc>"
            yield from _components(source, _parts(source, first[0].id, context), context)
        else:
            yield _open_collection("archdesc", source, context.title(source), profile.ead_header) + "<dsc>"
            yield from _components(source, chain(first, tops), context)
    else:
        yield _START + eadheader("unioncat", ["Union catalogue"], {})
        yield _open_collection("archdesc", "unioncat", "Union catalogue", {}) + "<dsc>"
        for source in sources:
            yield "\n" + _open_collection("c", source, context.title(source), context.profile(source).ead_header)
            yield from _components(source, _parts(source, None, context), context)
            yield "</c>"
    yield "\n</dsc></archdesc></ead>\n"


def stream(sources: list[str], records: Iterable[Record], context: Context) -> Iterator[bytes]:
    """Yield a finding aid. It reads `context.children` and not `records`, because nesting needs their order."""
    yield DECLARATION
    yield from (text.encode() for text in _finding_aid(sources, context) if text)


FORMAT = Format("ead", "EAD 2002", "application/xml", "xml", record, stream, NAMESPACE, SCHEMA)
