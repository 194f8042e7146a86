"""DACatalog, the exchange format of Taiwan's national union catalogue. It has no namespace and no schema."""

from unioncat.common_fields import COMMON_FIELDS
from unioncat.formats.crosswalk import labelled
from unioncat.formats.format import Context, Format
from unioncat.formats.markup import leaf, wrap, wrapped
from unioncat.record import ELEMENTS, Record


def _description(record: Record) -> list[str]:
    elements: dict[str, dict[str, str]] = {element: {} for element in ELEMENTS}
    for name, value, label in labelled(record):
        element, _, refinement = name.partition(".")
        # With no label from the partner, ours keeps what the refinement says.
        elements[element].setdefault(value, label or (refinement and COMMON_FIELDS[name].zh))
    for span in record.dates:
        elements["date"].setdefault(span.text, "")
    return [
        leaf(element.capitalize(), value, {"field": label})
        for element, values in elements.items()
        for value, label in values.items()
    ]


def record(record: Record, context: Context) -> bytes:
    project = context.title(record.source)
    holder = next(iter(record.fields.get("rights.metadata_provider") or record.fields.get("rights.repository", [])), "")
    made = record.datestamp and record.datestamp[:19].replace("T", " ")
    administration = [
        leaf("Project", project, {"Creator": holder or project, "GenDate": made}),
        wrap("Catalog", [leaf("Record", ":".join(filter(None, ["典藏機構與計畫", holder, project])))]),
        leaf("DigiArchiveID", record.source_id),
        leaf("Hyperlink", record.link or context.record_url(record.id)),
        leaf("ICON", thumbnail) if (thumbnail := context.thumbnail(record)) else "",
    ]
    return wrap("DACatalog", [wrap("AdminDesc", administration), wrap("MetaDesc", _description(record))]).encode()


FORMAT = Format(
    "dacatalog", "DACatalog", "application/xml", "xml", record, wrapped("<DACatalogs>", record, "</DACatalogs>")
)
