"""A file, a folder or an archive as a source: which files count, and in what order they are read."""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Generator, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from unioncat.harvester.faults import UnreadableError, unreadable
from unioncat.harvester.files import archives
from unioncat.harvester.files.archives import Allowance
from unioncat.harvester.limits import DEEPEST_ARCHIVE
from unioncat.messages import Message, text_of
from unioncat.native import Layout, Native
from unioncat.xmltext import writable

_UNRELATED = re.compile(
    r"""(?ix) ^(?: [.\#] | ~\$ | __MACOSX$ | thumbs\.db$ | desktop\.ini$ )
    | ^(?: read_?me | licen[cs]e | changelog | notes? | 說明 | 说明 | 讀我 ) (?:\.txt)?$
    | ^(?: bagit | bag-info | package-info | fetch | (?:tag)?manifest-(?:md|sha|blake)[\w-]+ ) \.txt$
    | ^(?: (?:md5|sha\d+)(?:sums?)? | checksums? ) (?:\.txt)?$
    | ^(?: datapackage\.json | ro-crate-metadata\.json(?:ld)? | .*\.csv-metadata\.json | manifest\.mf )$
    | ^(?: contents | handle | collections | 0=ocfl.* )$
    | ~$
    | \.(?: jpe?g | jp2 | png | gif | tiff? | bmp | webp | heic | svg | ico | psd | mp[34] | wav | mov | avi
          | pdf | docx? | pptx? | odt | rtf | md | html? | css | js | dtd | ent | mod | xsd | xslt? | rn[gc] | sch
          | ya?ml | toml | ini | log | md5 | sha\d* | py | sh | bat | exe | lnk | url | lock | lck | tmp | bak | swp )$
    """
)
_HIDDEN_FOLDERS = (".", "__MACOSX")
_KEPT = 1 << 20  # bytes of an unreadable file that are set aside


class DataFile(NamedTuple):
    path: Path
    name: str  # for people
    head: bytes


def read_path(path: Path, layout: Layout) -> Iterator[Native]:
    """Yield every record of a file, or of a folder's files in sorted order. Faults come as `unreadable` payloads."""
    for found in data_files(path):
        if isinstance(found, Native):
            yield found
        else:
            yield from read_file(found, layout)


def file_heads(path: Path) -> Iterator[bytes]:
    """Yield the first bytes of each file that `read_path` would read, those inside archives among them."""
    return (found.head for found in data_files(path) if isinstance(found, DataFile))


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
        elif (path is root or not path.name.startswith(_HIDDEN_FOLDERS)) and (real := path.resolve()) not in visited:
            visited.add(real)
            try:
                pending += [(entry, entry.is_dir()) for entry in sorted(path.iterdir(), reverse=True)]
            except OSError as error:
                yield error


def _display_name(path: Path) -> str:
    """Return a path as text that can be stored. File names from an old archive need not be valid UTF-8."""
    return os.fsencode(path.as_posix()).decode(errors="replace")


def data_files(path: Path) -> Generator[DataFile | Native]:
    """Yield each data file at the path, and an unreadable payload for each that cannot be reached."""
    if not os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises where a parent may not be entered
        yield from _opened(path, _display_name(Path(path.name)))
        return
    empty = True
    for found in _walk(path):
        empty = False
        if isinstance(found, OSError):
            place = _display_name(Path(found.filename).relative_to(path))
            yield unreadable(Message("The folder cannot be read: {cause}.", cause=found.strerror), place=place)
        else:
            yield from _opened(found, _display_name(found.relative_to(path)))
    if empty:
        yield unreadable(Message("The folder holds no data files."), place=_display_name(Path(path.name)))


def _opened(path: Path, name: str, allowance: Allowance | None = None, depth: int = 0) -> Iterator[DataFile | Native]:
    """Yield the file, or the files in it if it is an archive. `depth` counts the archives around it."""
    try:
        if path.exists() and not path.is_file():
            raise UnreadableError(archives.NOT_ORDINARY)
        with path.open("rb") as stream:
            file = DataFile(path, name, stream.read(_KEPT))
        if archives.is_archive(path, file.head):
            yield from _unpacked(file, allowance or Allowance(path.stat().st_size), depth + 1)
        else:
            yield file
    except (OSError, UnreadableError) as error:
        if depth and isinstance(error, archives.OverLimitError):
            raise
        yield unreadable(_cause(error), place=name)


def _unpacked(archive: DataFile, allowance: Allowance, depth: int) -> Iterator[DataFile | Native]:
    """Yield an archive's data files. Each is on disk only until the next is asked for."""
    if depth > DEEPEST_ARCHIVE:
        raise UnreadableError(Message("Archives are nested deeper than the limit of {limit}.", limit=DEEPEST_ARCHIVE))
    with archives.members_of(archive.path, archive.head, allowance) as members, TemporaryDirectory() as folder:
        if not (wanted := [member for member in members if _is_data(member.name)]):
            raise UnreadableError(Message("The archive holds no data files."))
        for member in wanted:
            name = writable(f"{archive.name}/{member.name}") if member.name else archive.name
            name += f" ({member.copy_number})" if member.copy_number > 1 else ""
            suffix = re.search(r"(?:\.[a-z0-9]{1,6})?\Z", (member.name or archive.path.stem).lower())
            target = Path(folder, f"member{suffix[0] if suffix else ''}")
            try:
                archives.unpack(member, target, allowance)
            except archives.OverLimitError:
                raise
            except UnreadableError as error:
                yield unreadable(text_of(error), place=name)
            else:
                yield from _opened(target, name, allowance, depth)
            target.unlink()


def _is_data(member_name: str) -> bool:
    *folders, name = member_name.split("/")
    return not _UNRELATED.search(name) and not any(folder.startswith(_HIDDEN_FOLDERS) for folder in folders)


def read_file(file: DataFile, layout: Layout) -> Iterator[Native]:
    from unioncat.harvester.files.content import read_content  # an endpoint's harvest needs none of the readers

    try:
        empty = True
        for native in read_content(file.path, file.head, file.name, layout):
            empty = False
            yield native
        if empty:
            raise UnreadableError(Message("The file holds no records."))
    except (OSError, UnreadableError) as error:
        yield unreadable(_cause(error), file.head, place=file.name)
    except MemoryError:
        cause = Message("The file has a record that is too large for the memory of this run.")
        yield unreadable(cause, place=file.name)


def _cause(error: OSError | UnreadableError) -> str:
    if isinstance(error, OSError):
        return Message("The file cannot be read: {cause}.", cause=error.strerror or error)
    return text_of(error)
