"""A backup is a ZIP file: a manifest, each table as JSON Lines, the uploaded files and the originals of images."""

from __future__ import annotations

import io
import os
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import IO

import orjson

from unioncat import __version__
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.images import files as image_files
from unioncat.errors import UnioncatError, UsageError
from unioncat.messages import Message
from unioncat.partial_files import partial_file
from unioncat.source import stamp
from unioncat.store import backup, natives, sources
from unioncat.store.migrate import REVISIONS, check_revision

UPLOADS = "uploads"
_MANIFEST = "unioncat-backup.json"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, KeyError, ValueError, TypeError)


@dataclass(frozen=True, slots=True)
class Manifest:
    revision: str  # of the schema
    release: str
    made: str
    home: str
    repository_id: str
    files: list[str]


def save(catalogue: Catalogue, path: Path, *, force: bool = False) -> None:
    """Write the catalogue as it stands at one moment, while runs go on. Only the file's owner can read it.

    The file appears only when it is whole. Without `force`, it never replaces a backup that holds what it would not.
    """
    if path.exists() and not _is_backup(path):
        raise UsageError(
            Message("{path} exists and is not a backup, so it is left alone; name another file", path=path)
        )
    if path.exists() and not force and (reason := _why_worse(catalogue, path)):
        raise UnioncatError(
            Message("{path} is left as it is: {reason}. Name another file, or add --force.", path=path, reason=reason)
        )
    try:
        with partial_file(path) as file:
            _write(catalogue, file)
    except OSError as fault:
        raise UnioncatError(
            Message("the backup {path} could not be written: {cause}", path=path, cause=fault.strerror or fault)
        ) from None


def _is_backup(path: Path) -> bool:
    with suppress(zipfile.BadZipFile):
        return path.is_file() and (not path.stat().st_size or zipfile.Path(path, _MANIFEST).exists())
    return False


def _why_worse(catalogue: Catalogue, path: Path) -> Message | None:
    """Return why a backup of the catalogue would be worse than the one at `path`, if it would."""
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = orjson.loads(archive.read(_MANIFEST))
            then = dict(zip(*map(orjson.loads, archive.read("tables/clock.jsonl").splitlines()), strict=True))
            with archive.open("tables/natives.jsonl") as payloads:
                had_records = bool(payloads.readline() and payloads.read(1))
    except _DAMAGE:  # anything is better than a damaged backup
        return None
    now = catalogue.database.clock()
    # Release 0.1 noted no lineage, so after a restore only the day and second of the catalogue's making show it.
    restored_by_0_1 = "lineage" not in then and then["created"] == now.created and now.seq >= then["seq"] > 0
    if (then.get("lineage") or then["catalogue_id"]) != (now.lineage or now.catalogue_id) and not restored_by_0_1:
        return (
            Message("it is a backup of another catalogue, whose home was {home}", home=manifest["home"])
            if had_records
            else None
        )
    if then["seq"] > now.seq:
        return Message("it holds later changes than this catalogue has")
    with catalogue.database.read() as connection:
        current = [each for each in sources.every(connection) if each.state != "removed"]
        if had_records and not any(natives.page(connection, each.name, 0, 1)[0] for each in current):
            return Message("it holds records, and this catalogue has none")
    for source in current:
        folder = Path(source.location)
        saved = any(name.startswith(f"{UPLOADS}/{folder.name}/") for name in manifest["files"])
        if saved and not source.is_endpoint and not folder.exists():
            return Message("it holds the uploaded files of {name}, which are missing here", name=source.name)
    names = {source.name for source in current}
    for key in filter(image_files.is_original, manifest["files"]):
        if (name := image_files.source_of(key)) in names and not image_files.exists(catalogue, key):
            return Message("it holds images of {name} that are missing here", name=name)
    return None


def _write(catalogue: Catalogue, file: IO[bytes]) -> None:
    home, made = catalogue.settings.home, stamp()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
        # Before and after, so that the files which the snapshot names are there even if a partner replaces them.
        files = _add_uploads(archive, home)
        with catalogue.database.snapshot() as connection:
            for table, lines in backup.dump(connection):
                with archive.open(f"tables/{table}.jsonl", "w", force_zip64=True) as member:
                    member.writelines(lines)
        files += _add_uploads(archive, home)
        files += _add_images(archive, catalogue)  # each is kept before any row names it
        manifest = Manifest(REVISIONS[-1], __version__, made, str(home), catalogue.settings.repository_id, files)
        archive.writestr(_MANIFEST, orjson.dumps(asdict(manifest), option=orjson.OPT_INDENT_2))


def _add_uploads(archive: zipfile.ZipFile, home: Path) -> list[str]:
    known, added = set(archive.namelist()), []
    for folder, _, files in os.walk(home / UPLOADS):  # which passes over a folder that vanishes
        for name in sorted({Path(folder, file).relative_to(home).as_posix() for file in files} - known):
            with suppress(FileNotFoundError):
                archive.write(home / name, name)
                added.append(name)
    return added


def _add_images(archive: zipfile.ZipFile, catalogue: Catalogue) -> list[str]:
    added = []
    for key in image_files.originals(catalogue):
        with suppress(FileNotFoundError), image_files.read(catalogue, key) as original:  # its source is being removed
            # Stored as it is: scans are large, and deflating gains little on them.
            with archive.open(zipfile.ZipInfo(key), "w", force_zip64=True) as member:
                shutil.copyfileobj(original, member)
            added.append(key)
    return added


def restore(catalogue: Catalogue, path: Path, *, redate: bool = False) -> Manifest:
    """Fill an empty catalogue, wholly or not at all. The index is then to be rebuilt."""
    home = catalogue.settings.home
    if not path.is_file():
        raise UsageError(Message("there is no file {path}", path=path))
    with catalogue.database.lock("the restore"):
        for left in home.glob(".restoring-*"):  # by a restore that was killed
            shutil.rmtree(left, ignore_errors=True)
        return _restore(catalogue, path, redate)


def _restore(catalogue: Catalogue, path: Path, redate: bool) -> Manifest:
    home = catalogue.settings.home
    with _opened(path) as archive, tempfile.TemporaryDirectory(prefix=".restoring-", dir=home) as staging:
        described = orjson.loads(archive.read(_MANIFEST))
        check_revision(described["revision"], Message("the backup {path}", path=path))
        manifest = Manifest(**{name: described[name] for name in Manifest.__dataclass_fields__})

        def lines_of(table: str) -> Iterator[bytes]:
            with archive.open(f"tables/{table}.jsonl") as member:
                yield from io.BufferedReader(member)  # type: ignore[type-var]

        with catalogue.database.atomic() as connection:
            backup.load(connection, manifest.revision, lines_of)
            if redate:
                backup.redate(connection)
            for name in manifest.files:
                if image_files.is_original(name):
                    with archive.open(name) as original:
                        image_files.put(catalogue, name, original)
                else:
                    archive.extract(name, staging)  # which keeps a member's path inside the folder
            for source in sources.every(connection):
                if (location := Path(source.location)).is_relative_to(Path(manifest.home, UPLOADS)):
                    sources.update(connection, source, location=str(home / location.relative_to(manifest.home)))
            # Before the commit: files without sources do no harm, and a second attempt replaces them.
            if (uploads := Path(staging, UPLOADS)).is_dir():
                shutil.copytree(uploads, home / UPLOADS, copy_function=shutil.move, dirs_exist_ok=True)
    return manifest


@contextmanager
def _opened(path: Path) -> Iterator[zipfile.ZipFile]:
    """Open a backup, having checked every member's checksum."""
    with path.open("rb") as file:
        try:
            try:
                archive = zipfile.ZipFile(file)
                if member := archive.testzip():
                    raise ValueError(f"{member!r} fails its checksum")
            except OSError as fault:  # a damaged offset
                raise ValueError(fault) from None
            with archive:
                yield archive
        except _DAMAGE as fault:
            raise UnioncatError(
                Message(
                    "{path} is damaged, or is not a unioncat backup ({cause}); nothing has been changed",
                    path=path,
                    cause=fault,
                )
            ) from None
