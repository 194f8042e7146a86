"""Choose a file's reader by its content. The extension comes second, because exports are often misnamed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from unioncat.harvester.faults import UnreadableError
from unioncat.harvester.files.archives import ZIP
from unioncat.harvester.files.jsonfile import read_json
from unioncat.harvester.files.marc.iso2709 import is_iso2709, read_iso2709
from unioncat.harvester.files.marc.marcjson import is_marc_json, read_marc_json
from unioncat.harvester.files.marc.text import marc_text_style, read_marc_text, resembles_marc
from unioncat.harvester.files.markup_table import is_table_markup, read_table_markup
from unioncat.harvester.files.textfile import TextFile
from unioncat.harvester.files.xmlfile import read_xml
from unioncat.messages import Message
from unioncat.native import Layout, Native, column_key

_OLE2 = b"\xd0\xcf\x11\xe0"
_BARE_BIFF = (b"\x09\x08", b"\x09\x04\x06\x00", b"\x09\x02\x06\x00")  # Excel without its wrapper, as PHP writes it
_OTHER_ARCHIVES = {
    b"7z\xbc\xaf": "7z",
    b"Rar!\x1a": "RAR",
    b"\xfd7zXZ": "XZ",
    b"BZh91AY": "bzip2",
    b"\x28\xb5\x2f\xfd": "Zstandard",
}
_DATABASES = re.compile(rb"SQLite format 3\0|\0\x01\0\0Standard (?:Jet|ACE) DB")
_IMAGES = (b"\xff\xd8\xff", b"\x89PNG", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*")
_TABLE_ELEMENTS = frozenset(("html", "table", "tr", "Workbook", "Worksheet", "Table", "Row"))
_CONTROLS = re.compile("[\0-\x08\x0e-\x1f]")


def read_content(path: Path, head: bytes, name: str, layout: Layout) -> Iterator[Native]:
    """Return the records of one file that is not an archive. `head` is its first bytes."""
    if is_workbook(head):
        from unioncat.harvester.files.workbook import read_workbook

        return read_workbook(path, name, layout)
    if refusal := _refusal(head):
        raise UnreadableError(refusal)
    if is_iso2709(head):
        return read_iso2709(path, name)
    return _read_text(text_file(path, layout), path.suffix.lower(), name, layout)


def is_workbook(head: bytes) -> bool:
    return head.startswith((*ZIP, _OLE2, *_BARE_BIFF))


def text_file(path: Path, layout: Layout) -> TextFile:
    """Open a text file. Where its encoding is in doubt, the one that shows most of the mapping's names is taken."""

    def recognise(text: str) -> int:
        words = {column_key(word) for word in re.split(r"""[,;|\t\r\n"<>/]""", text[:20_000]) if not word.isascii()}
        return len(words & (layout.columns | {column_key(name) for name in layout.record_names}))

    return TextFile(path, recognise)


def _refusal(head: bytes) -> Message | None:
    """Return what to tell the sender of a file whose kind is known, and cannot be read."""
    for magic, kind in _OTHER_ARCHIVES.items():
        if head.startswith(magic):
            return Message("The file is compressed as {kind}. Unpack it, or send it as a zip archive.", kind=kind)
    if head.startswith(b"%PDF-"):
        return Message("The file is a PDF document.")
    if head.startswith(b"{\\rtf"):
        return Message("The file is a document ({kind}), not a data file. Save its table as XLSX or CSV.", kind="RTF")
    if head.startswith(_IMAGES):
        return Message("The file is an image.")
    if _DATABASES.match(head):
        return Message("The file is a database. Export its table as XLSX, CSV or XML.")
    return None


def _read_text(file: TextFile, suffix: str, name: str, layout: Layout) -> Iterator[Native]:
    start = file.head().lstrip("\ufeff \t\n\0")
    if not start:
        raise UnreadableError(Message("The file is empty."))
    if re.match(r"\{\s*\"|\[\s*\{", start):
        return _read_json(file, start, name, layout)
    # A mapping that names a table's own elements reads it as XML.
    if layout.record_names.isdisjoint(_TABLE_ELEMENTS) and is_table_markup(start):
        return read_table_markup(file, name, layout)
    if suffix == ".xml" or re.match(r"<[?!]|<[^<>]+>\s*<", start):
        return read_xml(file, name, layout)
    if style := marc_text_style(start):
        return read_marc_text(file, name, style)
    if resembles_marc(start):
        raise UnreadableError(
            Message("The file is MARC as text, in a style that cannot be read. Export it as ISO 2709 or MARCXML.")
        )
    if suffix in (".json", ".jsonl", ".ndjson"):
        return _read_json(file, start, name, layout)
    if len(_CONTROLS.findall(start)) > max(len(start) / 20, 20):
        raise UnreadableError(Message("The file is not XML, JSON, MARC, a table, a workbook or a zip archive."))
    from unioncat.harvester.files.delimited import read_delimited  # its many patterns are slow to compile

    return read_delimited(file, name, layout)


def _read_json(file: TextFile, start: str, name: str, layout: Layout) -> Iterator[Native]:
    return read_marc_json(file, name) if is_marc_json(start, layout) else read_json(file, name, layout)
