"""The DCMI term for each common field."""

from unioncat.dates import Span
from unioncat.record import Record

NAMESPACE = "http://purl.org/dc/terms/"

_REFINEMENTS = {
    "title.alternative": "alternative",
    "title.translated": "alternative",
    "title.subtitle": "alternative",
    "description.abstract": "abstract",
    "description.table_of_contents": "tableOfContents",
    "description.provenance": "provenance",
    "date.created": "created",
    "date.issued": "issued",
    "date.available": "available",
    "date.modified": "modified",
    "date.valid": "valid",
    "date.acquired": "dateAccepted",
    "date.accepted": "dateAccepted",
    "date.copyrighted": "dateCopyrighted",
    "date.submitted": "dateSubmitted",
    "format.extent": "extent",
    "format.dimensions": "extent",
    "format.medium": "medium",
    "identifier.bibliographic_citation": "bibliographicCitation",
    "relation.is_part_of": "isPartOf",
    "relation.has_part": "hasPart",
    "relation.references": "references",
    "relation.is_referenced_by": "isReferencedBy",
    "relation.is_version_of": "isVersionOf",
    "relation.has_version": "hasVersion",
    "relation.is_format_of": "isFormatOf",
    "relation.has_format": "hasFormat",
    "relation.replaces": "replaces",
    "relation.is_replaced_by": "isReplacedBy",
    "relation.requires": "requires",
    "relation.is_required_by": "isRequiredBy",
    "relation.conforms_to": "conformsTo",
    "coverage.spatial": "spatial",
    "coverage.administrative_unit": "spatial",
    "coverage.lat_long": "spatial",
    "coverage.temporal": "temporal",
    "rights.holder": "rightsHolder",
    "rights.access_rights": "accessRights",
    "rights.license": "license",
}


def term(field: str) -> str:
    """Return the DCMI term for a common field. A refinement that DCMI lacks gets its element's term."""
    return _REFINEMENTS.get(field) or field.partition(".")[0]


def statements(record: Record) -> list[tuple[str, str]]:
    """Return the record's distinct pairs of term and text, its own title first."""
    # Written as a plain `date`, the day of cataloguing would be mistaken for the item's own date.
    fields = {name: values for name, values in record.fields.items() if name != "date.catalogued"}
    pairs = [(term(name), value) for name, values in fields.items() for value in values]
    return list(dict.fromkeys([("title", record.title), *pairs]))


def date_term(record: Record, span: Span) -> str:
    """Return the term of the field that the span was read from: `created`, `issued` or `date`."""
    return next(
        (term(name) for name in ("date.created", "date.issued") if span.text in record.fields.get(name, ())), "date"
    )
