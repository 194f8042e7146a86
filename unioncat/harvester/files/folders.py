"""A file or a folder as a source: which files count, and which reader takes each."""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Iterator
from pathlib import Path

from unioncat.harvester.faults import UnreadableError, unreadable
from unioncat.harvester.files.delimited import read_delimited
from unioncat.harvester.files.jsonfile import read_json
from unioncat.harvester.files.textfile import TextFile
from unioncat.harvester.files.xmlfile import read_xml
from unioncat.messages import Message, text_of
from unioncat.native import Layout, Native, column_key

_UNRELATED = re.compile(
    r"""(?ix) ^(?: [.\#] | ~\$ | __MACOSX$ | thumbs\.db$ | desktop\.ini$ )
    | ^(?: read_?me | licen[cs]e | changelog | notes? | 說明 | 说明 | 讀我 ) (?:\.txt)?$
    | ~$
    | \.(?: jpe?g | jp2 | png | gif | tiff? | bmp | webp | heic | svg | ico | psd | mp[34] | wav | mov | avi
          | pdf | docx? | pptx? | odt | rtf | md | html? | css | js | dtd | ent | mod | xsd | xslt? | rn[gc] | sch
          | ya?ml | toml | ini | log | md5 | sha\d* | py | sh | bat | exe | lnk | url | lock | lck | tmp | bak | swp )$
    """
)
_UNSUPPORTED = {
    b"\xd0\xcf\x11\xe0": Message("The file is an old or password-protected Office file; save it as XLSX or CSV."),
    **dict.fromkeys((b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!"), Message("The file is compressed; unpack it.")),
    b"%PDF-": Message("The file is a PDF document."),
}
_KEPT = 1 << 20  # bytes of an unreadable file that are set aside


def read_path(path: Path, layout: Layout) -> Iterator[Native]:
    """Yield every record of a file, or of a folder's files in sorted order. Faults come as `unreadable` payloads."""
    if not os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises where a parent may not be entered
        yield from _read_file(path, _display_name(Path(path.name)), layout)
        return
    empty = True
    for found in _walk(path):
        empty = False
        if isinstance(found, OSError):
            place = _display_name(Path(found.filename).relative_to(path))
            yield unreadable(Message("The folder cannot be read: {cause}.", cause=found.strerror), place=place)
        else:
            yield from _read_file(found, _display_name(found.relative_to(path)), layout)
    if empty:
        yield unreadable(Message("The folder holds no data files."), place=_display_name(Path(path.name)))


def digest_of(path: Path) -> bytes | None:
    """Return a digest of the names and bytes of all the files that `read_path` would read; None if one cannot be."""
    digest = hashlib.sha256()
    folder = path if os.path.isdir(path) else path.parent  # noqa: PTH112
    try:
        for found in _walk(path) if folder is path else [path]:
            if isinstance(found, OSError) or not found.is_file():
                return None
            with found.open("rb") as file:
                digest.update(
                    os.fsencode(found.relative_to(folder)) + b"\0" + hashlib.file_digest(file, "sha256").digest()
                )
    except OSError:
        return None
    return digest.digest()


def _walk(root: Path) -> Iterator[Path | OSError]:
    """Yield the data files below a folder in sorted order, and the error for each folder that cannot be listed."""
    visited: set[Path] = set()
    pending = [(root, True)]
    while pending:
        path, is_folder = pending.pop()
        if not is_folder:
            if not _UNRELATED.search(path.name):
                yield path
        elif (path is root or not path.name.startswith((".", "__MACOSX"))) and (real := path.resolve()) not in visited:
            visited.add(real)
            try:
                pending += [(entry, entry.is_dir()) for entry in sorted(path.iterdir(), reverse=True)]
            except OSError as error:
                yield error


def _display_name(path: Path) -> str:
    """Return a path as text that can be stored. File names from an old archive need not be valid UTF-8."""
    return os.fsencode(path.as_posix()).decode(errors="replace")


def _read_file(path: Path, name: str, layout: Layout) -> Iterator[Native]:
    head = b""
    try:
        if path.exists() and not path.is_file():
            raise UnreadableError(Message("This is not an ordinary file."))
        with path.open("rb") as stream:
            head = stream.read(_KEPT)
        empty = True
        for native in _reader(path, head, name, layout):
            empty = False
            yield native
        if empty:
            raise UnreadableError(Message("The file holds no records."))
    except OSError as error:
        yield unreadable(Message("The file cannot be read: {cause}.", cause=error.strerror or error), place=name)
    except UnreadableError as error:
        yield unreadable(text_of(error), head, place=name)
    except MemoryError:
        yield unreadable(Message("The file has a record that is too large for the memory of this run."), place=name)


def _reader(path: Path, head: bytes, name: str, layout: Layout) -> Iterator[Native]:
    """Read the file in the format that its content shows. The extension comes second: exports are often misnamed."""
    if head.startswith(b"PK\x03\x04"):
        from unioncat.harvester.files.workbook import read_workbook

        return read_workbook(path, name, layout)
    for magic, cause in _UNSUPPORTED.items():
        if head.startswith(magic):
            raise UnreadableError(cause)

    def recognise(text: str) -> int:
        words = {column_key(word) for word in re.split(r"""[,;|\t\r\n"<>/]""", text[:20_000]) if not word.isascii()}
        return len(words & (layout.columns | {column_key(name) for name in layout.record_names}))

    file = TextFile(path, recognise)
    start = file.head().lstrip("\ufeff \t\n\0")
    suffix = path.suffix.lower()
    if not start:
        raise UnreadableError(Message("The file is empty."))
    if re.match(r"\{\s*\"|\[\s*\{", start):
        return read_json(file, name, layout)
    if suffix == ".xml" or re.match(r"<[?!]|<[^<>]+>\s*<", start):
        return read_xml(file, name, layout)
    if suffix in (".json", ".jsonl", ".ndjson"):
        return read_json(file, name, layout)
    if len(re.findall("[\0-\x08\x0e-\x1f]", start)) > max(len(start) / 20, 20):
        raise UnreadableError(Message("The file is not XML, CSV, TSV, XLSX, JSON or JSON Lines."))
    return read_delimited(file, name, layout)
