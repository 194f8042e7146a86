"""RIS, for reference managers, with the tags as Zotero and EndNote read them."""

from collections.abc import Iterable, Iterator

from unioncat.formats.citation import citation
from unioncat.formats.format import Context, Format
from unioncat.record import Record

_TYPES = {
    "article": "JOUR", "thesis": "THES", "map": "MAP", "sound": "SOUND", "video": "VIDEO", "artwork": "ART",
    "book": "BOOK", "manuscript": "MANSCPT", "other": "GEN",
}  # fmt: skip


def record(record: Record, context: Context) -> bytes:
    cited = citation(record, context)
    journal, above = (cited.part_of[:1], cited.part_of[1:]) if cited.kind == "article" else ([], cited.part_of)
    tags = {
        "TY": [_TYPES[cited.kind]],
        "TI": [cited.title],
        "AU": cited.authors,
        "T2": journal,
        "PY": [cited.issued[:4]],
        "DA": [cited.issued.replace("-", "/") if "-" in cited.issued else "" if cited.issued else cited.date],
        "ET": [cited.edition],
        "CY": [cited.place],
        "PB": [cited.publisher],
        "DB": [cited.holder or cited.collection],
        "AN": [", ".join(filter(None, [*above, cited.container]))],
        "CN": [cited.call_number],
        "DP": [cited.collection],
        "DO": [cited.doi],
        "SN": [cited.isbn],
        "LA": [cited.language],
        "AB": [cited.abstract],
        "KW": cited.keywords,
        "N1": [cited.date if cited.issued and cited.date != cited.issued else "", *cited.rights],
        "UR": [cited.url],
    }
    # A value stays on one line, so that no text of a partner's can begin a tag.
    lines = (f"{tag}  - {' '.join(value.split())}" for tag, values in tags.items() for value in values if value.strip())
    return "\r\n".join([*lines, "ER  - ", "", ""]).encode(errors="replace")


def stream(sources: list[str], records: Iterable[Record], context: Context) -> Iterator[bytes]:
    return (record(each, context) for each in records)


FORMAT = Format("ris", "RIS", "application/x-research-info-systems; charset=utf-8", "ris", record, stream)
