"""A backup is a ZIP file: a manifest, each table as JSON Lines, and the uploaded files."""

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
from unioncat.errors import UnioncatError, UsageError
from unioncat.source import stamp
from unioncat.store import backup, sources
from unioncat.store.migrate import REVISIONS, check_revision

UPLOADS = "uploads"
_MANIFEST = "unioncat-backup.json"


@dataclass(frozen=True, slots=True)
class Manifest:
    revision: str  # of the schema
    release: str
    made: str
    home: str
    repository_id: str
    files: list[str]


def save(catalogue: Catalogue, path: Path) -> None:
    """The catalogue at one moment, while runs go on. The file appears only when whole, for its owner's eyes only."""
    if path.exists() and not _replaceable(path):
        raise UsageError(f"{path} exists and is not a backup, so it is left alone; name another file")
    try:
        handle, partial = tempfile.mkstemp(prefix=f".{path.name}.", suffix=".partial", dir=path.parent)
        try:
            with os.fdopen(handle, "wb") as file:
                _write(catalogue, file)
                file.flush()
                os.fsync(handle)
            Path(partial).replace(path)
        finally:
            Path(partial).unlink(missing_ok=True)
    except OSError as fault:
        raise UnioncatError(f"the backup {path} could not be written: {fault.strerror or fault}") from None


def _replaceable(path: Path) -> bool:
    with suppress(zipfile.BadZipFile):
        return path.is_file() and (not path.stat().st_size or zipfile.Path(path, _MANIFEST).exists())
    return False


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


def restore(catalogue: Catalogue, path: Path, *, redate: bool = False) -> Manifest:
    """Fill an empty catalogue, wholly or not at all. The index is then to be rebuilt."""
    home = catalogue.settings.home
    if not path.is_file():
        raise UsageError(f"there is no file {path}")
    with _opened(path) as archive, tempfile.TemporaryDirectory(prefix=".restoring-", dir=home) as staging:
        described = orjson.loads(archive.read(_MANIFEST))
        check_revision(described["revision"], f"the backup {path}")
        manifest = Manifest(**{name: described[name] for name in Manifest.__dataclass_fields__})

        def lines_of(table: str) -> Iterator[bytes]:
            with archive.open(f"tables/{table}.jsonl") as member:
                yield from io.BufferedReader(member)  # type: ignore[type-var]

        with catalogue.database.atomic() as connection:
            backup.load(connection, manifest.revision, lines_of)
            if redate:
                backup.redate(connection)
            for name in manifest.files:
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
    """Each member's checksum is checked before anything is believed."""
    damage = (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        NotImplementedError,
        RuntimeError,
        KeyError,
        ValueError,
        TypeError,
    )
    with path.open("rb") as file:
        try:
            try:
                archive = zipfile.ZipFile(file)
                if member := archive.testzip():
                    raise ValueError(f"{member} fails its checksum")
            except OSError as fault:  # a damaged offset
                raise ValueError(fault) from None
            with archive:
                yield archive
        except damage as fault:
            raise UnioncatError(
                f"{path} is damaged, or is not a unioncat backup ({fault}); nothing has been changed"
            ) from None
