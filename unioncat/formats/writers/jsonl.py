"""JSON Lines: the record as the API gives it."""

from collections.abc import Iterable, Iterator

import orjson

from unioncat.formats.format import Context, Format
from unioncat.record import Record

# JSON allows these in a string, but many readers take them for line ends.
_LINE_ENDS = {character.encode(): f"\\u{ord(character):04x}".encode() for character in "\x85\u2028\u2029"}


def record(record: Record, context: Context) -> bytes:
    line = orjson.dumps(record.as_published(context.base_url), option=orjson.OPT_APPEND_NEWLINE)
    for raw, escaped in _LINE_ENDS.items():
        line = line.replace(raw, escaped)
    return line


def stream(sources: list[str], records: Iterable[Record], context: Context) -> Iterator[bytes]:
    return (record(each, context) for each in records)


FORMAT = Format("jsonl", "JSON Lines", "application/x-ndjson", "jsonl", record, stream)
