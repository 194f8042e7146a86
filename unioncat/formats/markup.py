"""XML written as escaped strings, which is several times faster than building a tree."""

from collections.abc import Iterable, Iterator

from unioncat.formats.format import Context, RecordWriter, StreamWriter
from unioncat.record import Record
from unioncat.xmltext import attributes, escape

DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>\n'


def leaf(name: str, text: str, pairs: dict[str, str | None] | None = None) -> str:
    return f"<{name}{attributes(pairs) if pairs else ''}>{escape(text)}</{name}>"


def wrap(name: str, parts: str | Iterable[str]) -> str:
    """Return an element around finished markup, or an empty text if there is no markup."""
    inner = parts if isinstance(parts, str) else "".join(parts)
    return inner and f"<{name}>{inner}</{name}>"


def schema_location(namespace: str, schema: str) -> str:
    return f'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="{namespace} {schema}"'


def wrapped(start: str, record: RecordWriter, end: str) -> StreamWriter:
    """Return a stream writer that puts one record on each line between two tags."""

    def stream(sources: list[str], records: Iterable[Record], context: Context) -> Iterator[bytes]:
        yield DECLARATION + f"{start}\n".encode()
        for each in records:
            yield record(each, context) + b"\n"
        yield f"{end}\n".encode()

    return stream
