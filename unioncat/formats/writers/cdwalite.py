"""CDWA Lite 1.1. Where the schema requires what a record lacks, the value is `unknown`, as the standard advises."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from unioncat.formats.cdwa_resources import resource_sets
from unioncat.formats.cdwa_values import CURRENT_REPOSITORY, Position, Values
from unioncat.formats.format import Context, Format
from unioncat.formats.markup import DECLARATION, leaf, schema_location, wrap, wrapped
from unioncat.formats.values import iso_ends
from unioncat.record import Record

NAMESPACE = "http://www.getty.edu/CDWA/CDWALite"
SCHEMA = "http://www.getty.edu/CDWA/CDWALite/CDWALite-xsd-public-v1-1.xsd"

_UNKNOWN = "unknown"
_NAMESPACES = f'xmlns="{NAMESPACE}" xmlns:cdwalite="{NAMESPACE}" {schema_location(NAMESPACE, SCHEMA)}'
_START, _END = f"<cdwaliteWrap {_NAMESPACES}>", "</cdwaliteWrap>"
# A `cdwaliteWrap` must hold a work, so an export of none uses the schema's one list of works that may be empty.
_NO_WORKS = f"<relatedWorksWrap {_NAMESPACES}/>\n"
_UNIT = re.compile(r"(?<=\d)\D+$")


def _each(values: Values, name: str) -> list[str]:
    return [leaf(name, text, {"cdwalite:type": kind}) for text, kind in values.typed(name)]


def _display(values: Values, name: str, otherwise: list[str]) -> str:
    return leaf(name, "; ".join(values.texts(name) or otherwise) or _UNKNOWN)


def _titles(values: Values) -> Iterator[str]:
    for number, (text, kind) in enumerate(values.typed("title")):
        preference = "alternate" if number else "preferred"
        yield wrap("titleSet", leaf("title", text, {"cdwalite:pref": preference, "cdwalite:type": kind}))


def _creators(values: Values) -> Iterator[str]:
    """Yield the creators for display and for indexing, each with the roles that stand in the same native group."""
    roles: dict[Position, list[str]] = {}
    for role in values["roleCreator"]:
        roles.setdefault(role.group, []).append(role.text)
    named = {name.group for name in values["nameCreator"]}
    people = [(name.text, tuple(roles.get(name.group, ()))) for name in values["nameCreator"]]
    people += [(_UNKNOWN, tuple(own)) for group, own in roles.items() if group not in named]
    people = list(dict.fromkeys(people)) or [(_UNKNOWN, ())]
    yield _display(values, "displayCreator", [f"{name} ({', '.join(own)})" if own else name for name, own in people])
    sets = (
        [wrap("nameCreatorSet", leaf("nameCreator", name)), *(leaf("roleCreator", role) for role in own or ["creator"])]
        for name, own in people
    )
    yield wrap("indexingCreatorWrap", (wrap("indexingCreatorSet", each) for each in sets))


def _measurements(values: Values) -> Iterator[str]:
    for value in values["measurementsSet"]:
        unit = found[0] if (found := _UNIT.search(value.text)) else ""
        number = value.text.removesuffix(unit)
        pairs = {"cdwalite:value": number, "cdwalite:unit": unit.strip() or None, "cdwalite:type": value.label}
        yield wrap("indexingMeasurementsSet", leaf("measurementsSet", "", pairs))


def _locations(values: Values) -> Iterator[str]:
    """Yield the current repository with the work's numbers, and then each other place."""
    places = values.typed("locationName")
    holders = dict.fromkeys(text for text, kind in places if kind in (None, CURRENT_REPOSITORY))
    holder = leaf("locationName", "; ".join(holders) or _UNKNOWN, {"cdwalite:type": CURRENT_REPOSITORY})
    yield holder + "".join(_each(values, "workID"))
    for text, kind in places:
        if kind not in (None, CURRENT_REPOSITORY):
            yield leaf("locationName", text, {"cdwalite:type": kind})


def _notes(values: Values) -> Iterator[str]:
    """Yield each note with the sources that stand in the same occurrence of a repeating group."""
    sources: dict[Position, list[str]] = {}
    for source in values["sourceDescriptiveNote"]:
        sources.setdefault(source.occurrence, []).append(leaf("sourceDescriptiveNote", source.labelled))
    for occurrence, text in values.passages("descriptiveNote"):
        yield leaf("descriptiveNote", text) + "".join(sources.pop(occurrence, ()) if occurrence else ())
    yield from map("".join, sources.values())


def _related(record: Record, values: Values, context: Context) -> Iterator[str]:
    for parent in context.ancestors(record)[-1:] if record.parent else ():
        link = leaf("linkRelatedWork", context.record_url(parent.id))
        yield link + leaf("relatedWorkRelType", "part of") + leaf("labelRelatedWork", parent.title)
    for text, kind in values.typed("labelRelatedWork"):
        yield (leaf("relatedWorkRelType", kind) if kind else "") + leaf("labelRelatedWork", text)


def _descriptive(record: Record, values: Values, context: Context) -> Iterator[str]:
    kinds = _each(values, "objectWorkType") or leaf("objectWorkType", record.level or _UNKNOWN)
    yield wrap("objectWorkTypeWrap", kinds)
    yield wrap("titleWrap", _titles(values))
    yield from _creators(values)
    if measurements := values.passages("displayMeasurements"):
        yield leaf("displayMeasurements", "; ".join(text for _, text in measurements))
    yield wrap("indexingMeasurementsWrap", _measurements(values))
    yield _display(values, "displayMaterialsTech", values.texts("termMaterialsTech"))
    yield wrap("indexingMaterialsTechWrap", wrap("indexingMaterialsTechSet", _each(values, "termMaterialsTech")))
    yield wrap("displayStateEditionWrap", _each(values, "displayState") + _each(values, "displayEdition"))
    yield wrap("styleWrap", _each(values, "style"))
    yield wrap("cultureWrap", _each(values, "culture"))
    yield _display(values, "displayCreationDate", [span.text for span in record.dates])
    ends = (
        leaf("earliestDate", first or "") + leaf("latestDate", last or "")
        for first, last in list(dict.fromkeys(map(iso_ends, record.dates))) or [(None, None)]
    )
    yield wrap("indexingDatesWrap", (wrap("indexingDatesSet", each) for each in ends))
    yield wrap("locationWrap", (wrap("locationSet", each) for each in _locations(values)))
    yield wrap("indexingSubjectWrap", wrap("indexingSubjectSet", _each(values, "subjectTerm")))
    yield wrap("classWrap", _each(values, "classification"))
    yield wrap("descriptiveNoteWrap", (wrap("descriptiveNoteSet", note) for note in _notes(values)))
    yield wrap("inscriptionsWrap", (leaf("inscriptions", text) for _, text in values.passages("inscriptions")))
    yield wrap("relatedWorksWrap", (wrap("relatedWorkSet", work) for work in _related(record, values, context)))


def _administrative(record: Record, values: Values, context: Context) -> Iterator[str]:
    yield from _each(values, "rightsWork")
    links = (leaf("recordInfoLink", link) for link in (record.link, context.record_url(record.id)) if link)
    about = [
        leaf("recordID", record.source_id),
        leaf("recordType", "item"),
        *(_each(values, "recordSource") or [leaf("recordSource", context.title(record.source))]),
        wrap("recordInfoWrap", links),
    ]
    yield wrap("recordWrap", about)
    resources = resource_sets(values)
    if thumbnail := context.thumbnail(record):
        resources.append(leaf("linkResource", thumbnail, {"cdwalite:type": "thumbnail"}))
    yield wrap("resourceWrap", (wrap("resourceSet", each) for each in resources))


def _work(record: Record, context: Context) -> bytes:
    values = Values(record, context.profile(record.source).level(record.level))
    descriptive = wrap("descriptiveMetadata", _descriptive(record, values, context))
    administrative = wrap("administrativeMetadata", _administrative(record, values, context))
    return wrap("cdwalite", [descriptive, administrative]).encode()


def record(record: Record, context: Context) -> bytes:
    return _START.encode() + _work(record, context) + _END.encode()


def stream(sources: list[str], records: Iterable[Record], context: Context) -> Iterator[bytes]:
    remaining = iter(records)
    if (first := next(remaining, None)) is None:
        yield DECLARATION + _NO_WORKS.encode()
    else:
        yield from wrapped(_START, _work, _END)(sources, chain([first], remaining), context)


FORMAT = Format("cdwalite", "CDWA Lite", "application/xml", "xml", record, stream, NAMESPACE, SCHEMA)
