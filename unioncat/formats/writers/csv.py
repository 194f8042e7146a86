"""One row a record and one column a Dublin Core element, for a spreadsheet."""

from collections.abc import Iterable, Iterator
from itertools import chain

from unioncat.formats.format import Context, Format
from unioncat.formats.spreadsheet import csv_chunks
from unioncat.record import ELEMENTS, Record

# `source` is a Dublin Core element, so the record's own source is headed `collection`.
_HEADER = ["id", "collection", "source_id", "level", "parent", *ELEMENTS, "earliest", "latest", "link", "url"]
_SEPARATOR = " | "


def _row(record: Record, context: Context) -> list[str]:
    titles = dict.fromkeys([record.title, *record.element("title")])
    return [
        *(record.id, record.source, record.source_id, record.level or "", record.parent or ""),
        *(_SEPARATOR.join(titles if name == "title" else record.element(name)) for name in ELEMENTS),
        _SEPARATOR.join(span.earliest or ".." for span in record.dates),
        _SEPARATOR.join(span.latest or ".." for span in record.dates),
        record.link or "",
        context.record_url(record.id),
    ]


def stream(sources: list[str], records: Iterable[Record], context: Context) -> Iterator[bytes]:
    return csv_chunks(chain([_HEADER], (_row(each, context) for each in records)))


def record(record: Record, context: Context) -> bytes:
    return b"".join(stream([record.source], [record], context))


FORMAT = Format("csv", "CSV", "text/csv; charset=utf-8", "csv", record, stream)
