"""Attaching a folder of images to the records that already name them."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from unioncat.account import Account
from unioncat.accounts import audit
from unioncat.catalogue import indexing, runs
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.images import copies, files
from unioncat.editing.images import attach, new_id
from unioncat.errors import UsageError
from unioncat.image import ImageFile, NamedImage, by_name, name_key
from unioncat.ingest import remap
from unioncat.ingest.writer import Writer
from unioncat.mappings.images import places_of
from unioncat.messages import Message, text_of
from unioncat.source import Source, stamp
from unioncat.store import chunks, images, records

_FILES_A_WRITE = 50
_CLUTTER = ("thumbs.db", "desktop.ini")


class Naming(NamedTuple):
    """One record's naming of an image."""

    record: str
    level: str
    image: NamedImage
    is_public: bool


@dataclass(slots=True)
class Attached:
    new: int = 0
    unchanged: int = 0
    unnamed: list[Path] = field(default_factory=list)  # by any record
    refused: list[tuple[Path, str]] = field(default_factory=list)  # each with the reason
    lacking: int = 0  # images that records name, and that still have no file


def attach_folder(
    catalogue: Catalogue,
    by: Account,
    source: Source,
    path: Path,
    *,
    replace: bool = False,
    watch: Callable[[int, int], None] = lambda done, total: None,
) -> Attached:
    """Attach a file, or each file under a folder, to the records that name it. Doing so again changes nothing.

    With `replace`, a numbered scan that has a file takes the new one. `watch` is told how many files are done.
    """
    if not path.exists():
        raise UsageError(Message("there is no file {path}", path=path))
    namings, result = list(namings_in(catalogue, source)), Attached()
    matches = _match(namings, path, result)
    places = ((rules.level.name, each) for rules in catalogue.mapping(source).levels for each in places_of(rules))
    replaceable = {(level, place.path) for level, place in places if replace and place.is_numbered}
    with indexing.following(catalogue):
        for page in chunks(enumerate(matches.items()), _FILES_A_WRITE):
            found = []
            for done, (file, naming) in page:
                watch(done, len(matches))
                try:
                    found += _take(catalogue, by, source, file, naming, replaceable, result)
                except (UsageError, PermissionError, FileNotFoundError) as fault:
                    result.refused.append((file, text_of(fault)))
            with catalogue.database.write() as transaction:
                attach(transaction, source, found)
    with catalogue.database.read() as connection:
        held = images.attached(connection, {each.record for each in namings})
    result.lacking = sum(name_key(each.image.name) not in held.get(each.record, {}) for each in namings)
    if result.new:
        audit.log(catalogue, by, "image.upload", source.name, Message("{count:,} files", count=result.new))
    return result


def namings_in(catalogue: Catalogue, source: Source) -> Iterator[Naming]:
    """Yield every image that a live record of the source names."""
    with runs.locked(catalogue, source.name) as source:  # an earlier release or mapping may have noted none
        remap.bring_up_to_date(Writer(catalogue, source), lambda run: None)
    after = 0
    with catalogue.database.snapshot() as connection:
        while page := records.page(connection, source.name, after):
            for each in page:
                for image in by_name(each.mapped.images).values() if each.is_live and each.mapped.images else ():
                    is_public = bool(image.access) and each.record.status == "published"
                    yield Naming(each.id, each.record.level or "", image, is_public)
            after = page[-1].row.n


def folder_for(record: str) -> str:
    """Return the name of a folder whose files are for this record alone."""
    return f"@{record.partition('.')[2]}"


def _files_under(path: Path) -> Iterator[Path]:
    if path.is_file():
        yield path
    for folder, inner, names in os.walk(path):
        inner[:] = sorted(name for name in inner if not name.startswith((".", "__MACOSX")))
        seen = (Path(folder, name) for name in sorted(names) if name[0] != "." and name.lower() not in _CLUTTER)
        yield from filter(Path.is_file, seen)


def _match(namings: list[Naming], path: Path, result: Attached) -> dict[Path, list[Naming]]:
    """Return the records that name each file: by its path under the folder, its name, or that less its extension."""
    every = list(_files_under(path))
    index: dict[tuple[str, str, str], list[Path]] = {}
    owned = {folder_for(each.record) for each in namings}
    for file in every:
        owner = file.parent.name if file.parent.name in owned else ""
        for kind, name in {"path": file.relative_to(path).as_posix(), "name": file.name, "stem": file.stem}.items():
            index.setdefault((owner, kind, name_key(name)), []).append(file)
    matches: dict[Path, list[Naming]] = {}
    doubtful: dict[Path, str] = {}
    for naming in namings:
        name = name_key(naming.image.number or naming.image.name).replace("\\", "/")
        last = name.rpartition("/")[2]
        ways = [("path", name), ("name", last), ("stem", last)][last == name :]
        keys = ((owner, *way) for owner in (folder_for(naming.record), "") for way in ways)
        found = next((index[key] for key in keys if key in index), [])
        if len(found) == 1:
            matches.setdefault(found[0], []).append(naming)
        elif found:
            reason = Message("{count:,} files answer to the name {name}", count=len(found), name=naming.image.name)
            doubtful |= dict.fromkeys(found, reason)
    result.refused += doubtful.items()
    result.unnamed = [file for file in every if file not in matches and file not in doubtful]
    return dict(sorted(matches.items()))


def _take(
    catalogue: Catalogue,
    by: Account,
    source: Source,
    file: Path,
    namings: list[Naming],
    replaceable: set[tuple[str, str]],
    result: Attached,
) -> list[ImageFile]:
    """Keep the file if a record is to have it, and return it as each of those will."""
    with file.open("rb") as content:
        digest = hashlib.file_digest(content, "sha256").hexdigest()
    with catalogue.database.read() as connection:
        held = images.attached(connection, {each.record for each in namings})
    present = [(each, held.get(each.record, {}).get(name_key(each.image.name))) for each in namings]
    private = [each.record for each, has in present if not each.is_public and (not has or has.digest == digest)]
    wanting, is_kept = [], False
    for each, has in present:
        if has and has.digest == digest:
            is_kept = True
        elif has and (each.level, each.image.path) not in replaceable:
            result.refused.append((file, Message("{id} has another file of this name, and keeps it", id=each.record)))
        elif private and each.is_public:
            reason = Message("it is private in {other}, so {id} is not given it", other=private[0], id=each.record)
            result.refused.append((file, reason))
        else:
            wanting.append(each)
    if not wanting and (not is_kept or files.exists(catalogue, files.original(source.name, digest))):
        result.unchanged += is_kept
        return []
    with file.open("rb") as content:
        digest, measures = copies.keep(catalogue, source.name, content)
    result.new += 1
    return [
        ImageFile(new_id(), source.name, id, True, image.name, level, image.path, digest, measures, by.name, stamp())
        for id, level, image, _ in wanting
    ]
