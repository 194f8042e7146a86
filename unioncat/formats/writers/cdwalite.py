"""CDWA Lite 1.1. Where the schema requires what a record lacks, the value is `unknown`, as the standard advises."""

from __future__ import annotations

from collections.abc import Iterator

from unioncat.formats.crosswalk import Placed, by_column, by_common_field, table
from unioncat.formats.format import Context, Format
from unioncat.formats.markup import leaf, schema_location, wrap, wrapped
from unioncat.formats.values import iso_ends
from unioncat.record import Record

NAMESPACE = "http://www.getty.edu/CDWA/CDWALite"
SCHEMA = "http://www.getty.edu/CDWA/CDWALite/CDWALite-xsd-public-v1-1.xsd"

GENERAL = table("""
objectWorkType type
title title
nameCreator creator
displayMeasurements format.dimensions format.extent
termMaterialsTech format.medium format.vessel_body subject.technique
displayEdition description.edition
style subject.style
culture subject.ethnic_group
displayCreationDate date date.created date.issued date.chinese date.western
locationName rights.repository
workID identifier
subjectTerm subject coverage
classification subject.classification
descriptiveNote description publisher contributor format language source rights.country
descriptiveNote date.acquired date.available date.modified date.valid date.accepted date.copyrighted date.submitted
descriptiveNote date.catalogued type.aggregation_level type.original_surrogate type.cultural_natural
descriptiveNote identifier.bibliographic_citation
inscriptions description.inscription description.seal description.transcription
labelRelatedWork relation
rightsWork rights
recordSource rights.metadata_provider
""")

# In the schema's order, and whether each may repeat.
_RESOURCE = {
    "linkResource": False,
    "resourceID": False,
    "resourceRelType": True,
    "resourceType": True,
    "rightsResource": True,
    "resourceViewDescription": False,
    "resourceViewType": True,
    "resourceViewSubjectTerm": True,
    "resourceViewDate": False,
    "resourceSource": True,
}
LEAVES = {*GENERAL.values(), *_RESOURCE, "displayCreator", "roleCreator", "displayMaterialsTech", "displayState"}
_UNKNOWN = "unknown"
_START = f'<cdwaliteWrap xmlns="{NAMESPACE}" xmlns:cdwalite="{NAMESPACE}" {schema_location(NAMESPACE, SCHEMA)}>'


class _Leaves:
    """A record's values by leaf element. The general crosswalk fills the elements that no column does."""

    def __init__(self, record: Record, context: Context) -> None:
        self.values: dict[str, list[Placed]] = {}
        for value in by_column(record, context.profile(record.source).level(record.level), "cdwa"):
            self.values.setdefault(value.target if value.target in LEAVES else "descriptiveNote", []).append(value)
        by_columns = set(self.values)
        for value in by_common_field(record, GENERAL):
            if value.target not in by_columns:
                self.values.setdefault(value.target, []).append(value)

    def texts(self, name: str) -> list[str]:
        return list(dict.fromkeys(value.text for value in self.values.get(name, ())))

    def each(self, name: str) -> list[str]:
        return [leaf(name, text) for text in self.texts(name)]

    def labelled(self, name: str) -> list[str]:
        """Return the element's texts, each after its label, for an element that several different fields share."""
        values = self.values.get(name, ())
        return [v.text if v.text.startswith(v.label) else f"{v.label}：{v.text}" for v in values]

    def display(self, name: str, otherwise: list[str]) -> str:
        return leaf(name, "; ".join(self.texts(name) or otherwise) or _UNKNOWN)


def _creators(leaves: _Leaves) -> Iterator[str]:
    roles = leaves.values.get("roleCreator", ())
    for name in leaves.values.get("nameCreator") or [Placed("nameCreator", _UNKNOWN)]:
        own = [role.text for role in roles if role.position[:-1] == name.position[:-1]] or ["creator"]
        parts = [wrap("nameCreatorSet", leaf("nameCreator", name.text)), *(leaf("roleCreator", role) for role in own)]
        yield wrap("indexingCreatorSet", parts)


def _related(record: Record, leaves: _Leaves, context: Context) -> Iterator[str]:
    for parent in context.ancestors(record)[-1:] if record.parent else ():
        link = leaf("linkRelatedWork", context.record_url(parent.id))
        yield link + leaf("relatedWorkRelType", "part of") + leaf("labelRelatedWork", parent.title)
    yield from leaves.each("labelRelatedWork")


def _descriptive(record: Record, leaves: _Leaves, context: Context) -> Iterator[str]:
    yield wrap("objectWorkTypeWrap", leaves.each("objectWorkType") or leaf("objectWorkType", record.level or _UNKNOWN))
    titles = (
        leaf("title", text, {"cdwalite:pref": "alternate" if number else "preferred"})
        for number, text in enumerate(leaves.texts("title"))
    )
    yield wrap("titleWrap", (wrap("titleSet", title) for title in titles))
    yield leaves.display("displayCreator", leaves.texts("nameCreator"))
    yield wrap("indexingCreatorWrap", _creators(leaves))
    if measurements := leaves.labelled("displayMeasurements"):
        yield leaf("displayMeasurements", "; ".join(measurements))
    yield leaves.display("displayMaterialsTech", leaves.texts("termMaterialsTech"))
    yield wrap("indexingMaterialsTechWrap", wrap("indexingMaterialsTechSet", leaves.each("termMaterialsTech")))
    yield wrap("displayStateEditionWrap", leaves.each("displayState") + leaves.each("displayEdition"))
    yield wrap("styleWrap", leaves.each("style"))
    yield wrap("cultureWrap", leaves.each("culture"))
    yield leaves.display("displayCreationDate", [span.text for span in record.dates])
    ends = (
        leaf("earliestDate", first or "") + leaf("latestDate", last or "")
        for first, last in list(dict.fromkeys(map(iso_ends, record.dates))) or [(None, None)]
    )
    yield wrap("indexingDatesWrap", (wrap("indexingDatesSet", each) for each in ends))
    holder = "; ".join(leaves.texts("locationName")) or _UNKNOWN
    location = [leaf("locationName", holder, {"cdwalite:type": "currentRepository"}), *leaves.each("workID")]
    yield wrap("locationWrap", wrap("locationSet", location))
    yield wrap("indexingSubjectWrap", wrap("indexingSubjectSet", leaves.each("subjectTerm")))
    yield wrap("classWrap", leaves.each("classification"))
    notes = (leaf("descriptiveNote", text) for text in leaves.labelled("descriptiveNote"))
    yield wrap("descriptiveNoteWrap", (wrap("descriptiveNoteSet", note) for note in notes))
    yield wrap("inscriptionsWrap", (leaf("inscriptions", text) for text in leaves.labelled("inscriptions")))
    yield wrap("relatedWorksWrap", (wrap("relatedWorkSet", work) for work in _related(record, leaves, context)))


def _resources(record: Record, leaves: _Leaves) -> Iterator[str]:
    """Yield a resource set for each group at the top of the native record, such as each of a book's images."""
    sets: dict[tuple[int, ...], dict[str, list[str]]] = {}
    for name in _RESOURCE:
        for value in leaves.values.get(name, ()):
            sets.setdefault(value.position[:-1][:1], {}).setdefault(name, []).append(value.text)
    for found in sets.values():
        yield "".join(
            leaf(name, text)
            for name, texts in found.items()
            for text in (texts if _RESOURCE[name] else ["; ".join(texts)])
        )
    if record.thumbnail:
        yield leaf("linkResource", record.thumbnail, {"cdwalite:type": "thumbnail"})


def _administrative(record: Record, leaves: _Leaves, context: Context) -> Iterator[str]:
    yield from leaves.each("rightsWork")
    links = (leaf("recordInfoLink", link) for link in (record.link, context.record_url(record.id)) if link)
    about = [
        leaf("recordID", record.source_id),
        leaf("recordType", "item"),
        *(leaves.each("recordSource") or [leaf("recordSource", context.title(record.source))]),
        wrap("recordInfoWrap", links),
    ]
    yield wrap("recordWrap", about)
    yield wrap("resourceWrap", (wrap("resourceSet", each) for each in _resources(record, leaves)))


def _work(record: Record, context: Context) -> bytes:
    leaves = _Leaves(record, context)
    descriptive = wrap("descriptiveMetadata", _descriptive(record, leaves, context))
    return wrap(
        "cdwalite", [descriptive, wrap("administrativeMetadata", _administrative(record, leaves, context))]
    ).encode()


def record(record: Record, context: Context) -> bytes:
    return _START.encode() + _work(record, context) + b"</cdwaliteWrap>"


FORMAT = Format(
    "cdwalite",
    "CDWA Lite",
    "application/xml",
    "xml",
    record,
    wrapped(_START, _work, "</cdwaliteWrap>"),
    NAMESPACE,
    SCHEMA,
)
