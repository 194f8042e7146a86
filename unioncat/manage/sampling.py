"""A source's first payloads, for a probe or a preview, and a survey of all or many of them, for a draft."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path
from time import monotonic

from unioncat.catalogue.catalogue import Catalogue
from unioncat.datestamps import moment
from unioncat.harvester import Endpoint
from unioncat.harvester.faults import FAILURES
from unioncat.harvester.oai.endpoint import Page
from unioncat.harvester.oai.lists import Lists
from unioncat.harvester.oai.periods import Period
from unioncat.ingest.endpoints import endpoint_of
from unioncat.ingest.fitting import MOST, first_payloads
from unioncat.ingest.surveying import survey_files
from unioncat.mappings.drafting.survey import Survey
from unioncat.native import Layout, Native
from unioncat.source import Source
from unioncat.store import natives

_SECONDS = 120  # the desk's limit on a draft
_SHARE_FOR_FILES, _SHARE_FOR_AN_ENDPOINT = 0.7, 0.4  # of that time; a partner's last answer may be slow
_MOST_SETS, _MOST_PAGES, _LATER_PAGES = 20, 60, 10
_STORED_PAGES, _STORED_PAGE = 100, 200


def sample(catalogue: Catalogue, source: Source, layout: Layout | None = None) -> tuple[list[Native], int | None]:
    """Return the source's first payloads, and how many the partner says it has.

    An endpoint's stored payloads are used if there are any, which saves a request to the partner. Files are read again
    while they are there, because their stored payloads were cut out by the mapping in use, which may be the wrong one.
    """
    if _prefers_stored(source):
        with catalogue.database.read() as connection:
            ids = [version.id for version in natives.page(connection, source.name, 0, MOST)[0]]
            if stored := natives.get(connection, ids):
                return [stored[id].native for id in ids if id in stored], None
    if not source.is_endpoint:
        return first_payloads(Path(source.location), layout), None
    found: list[Native] = []
    size = None
    with endpoint_of(catalogue, source) as endpoint:
        lists = Lists(endpoint, source.prefix or "oai_dc")
        for page in islice(chain.from_iterable(map(lists.whole, source.sets or [""])), 5):
            size = page.size
            if found := [native for native in page.natives if native.kind != "deleted"]:
                break
    return found[:MOST], size


def _prefers_stored(source: Source) -> bool:
    return source.state == "active" and (source.is_endpoint or not Path(source.location).exists())


def survey(catalogue: Catalogue, source: Source) -> Survey:
    """Return a survey of all the source's files, or of a sample that is spread over its stored or offered records."""
    seconds = min(_SECONDS, catalogue.settings.partner_run_seconds)
    if _prefers_stored(source) and (stored := _survey_stored(catalogue, source, seconds * _SHARE_FOR_FILES)).kinds:
        return stored
    if not source.is_endpoint:
        return survey_files(Path(source.location), seconds * _SHARE_FOR_FILES)
    with endpoint_of(catalogue, source) as endpoint:
        return _survey_endpoint(endpoint, source, seconds * _SHARE_FOR_AN_ENDPOINT)


def _survey_stored(catalogue: Catalogue, source: Source, seconds: float) -> Survey:
    found, deadline = Survey(), monotonic() + seconds
    with catalogue.database.read() as connection:
        starts = natives.spread(connection, source.name, _STORED_PAGES, _STORED_PAGE)
        # In this order, the pages that fit into the time are spread over the source too.
        for number in sorted(range(len(starts)), key=lambda number: number % 10):
            versions, last = natives.page(connection, source.name, starts[number], _STORED_PAGE)
            for stored in natives.get(connection, [version.id for version in versions]).values():
                found.take(stored.native)
            following = natives.page(connection, source.name, last, 1)
            if (is_late := monotonic() > deadline) or (following[0] and following[1] - 1 not in starts):
                found.extent = "sample"
            if is_late:
                break
    return found


def _survey_endpoint(endpoint: Endpoint, source: Source, seconds: float) -> Survey:
    """Survey the start of each set's list, and of a long list also some pages from later periods."""
    found, seen = Survey(), set[str]()
    every = source.sets or [""]
    specs = every[:: -(-len(every) // _MOST_SETS)]
    found.extent = "whole" if specs == every else "sample"
    lists, start = Lists(endpoint, source.prefix or "oai_dc"), monotonic()
    for number, spec in enumerate(specs, 1):
        if found.kinds and monotonic() > start + seconds:
            found.extent = "sample"
            break
        deadline = start + seconds * number / len(specs)
        try:
            for page in _spread_pages(endpoint, lists, spec, _MOST_PAGES // len(specs), deadline, found):
                for native in page.natives:
                    if native.identifier not in seen:
                        seen.update(filter(None, [native.identifier]))
                        found.take(native)
        except FAILURES:
            if not found.kinds:
                raise
            found.extent = "sample"
    return found


def _spread_pages(
    endpoint: Endpoint, lists: Lists, spec: str, most: int, deadline: float, found: Survey
) -> Iterator[Page]:
    """Yield a whole list if it is short. Otherwise note in `found` that it is a sample, and skip ahead by datestamp."""
    halfway = (monotonic() + deadline) / 2
    for number, page in enumerate(lists.whole(spec), 1):
        yield page
        if (number >= most or monotonic() > halfway) and (page.token or number > most):
            break
    else:
        return
    found.extent = "sample"
    stamps = list(filter(None, (moment(native.datestamp) for native in page.natives)))
    if not stamps:
        return
    # A list may run from old to new or from new to old, so the periods cover all the repository's time.
    first = min(stamps)
    with suppress(*FAILURES):
        first = min(first, moment(endpoint.identify().earliest_datestamp) or first)
    count = min(_LATER_PAGES, most)
    step = (endpoint.now() - first) / count
    for part in reversed(range(count)):
        if monotonic() < deadline:
            period = Period(first + step * part, first + step * (part + 1))
            yield from islice(lists.passes.read(lists.passes.reading(spec, period)), 1)
