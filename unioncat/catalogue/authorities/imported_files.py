"""The authority files that have been imported: listing them, and removing one."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass

from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import NotFoundError, StaleError, UsageError
from unioncat.messages import Message
from unioncat.store import authority_files


@dataclass(frozen=True, slots=True)
class ImportedFile:
    id: str
    name: str  # the sender's, without a folder; empty if an earlier release did not log it
    uploaded: bool  # or else the operator imported it
    imported: str | None  # None if an earlier release did not log it
    version: str  # different after each import; empty if an earlier release made the last one
    kinds: dict[str, int]
    entries: int
    shared: int  # of the entries, those that another file gives too, or that have been edited


@dataclass(frozen=True, slots=True)
class Removed:
    name: str
    removed: int
    kept: int  # because another file gives them too, or they have been edited

    @property
    def summary(self) -> Message:
        return Message("{removed:,} removed, {kept:,} kept by other files", removed=self.removed, kept=self.kept)

    def __str__(self) -> str:
        return str(self.summary)


def list_files(catalogue: Catalogue) -> list[ImportedFile]:
    """Return the files, the latest import first."""
    kinds: dict[str, dict[str, int]] = defaultdict(dict)
    shared = Counter[str]()
    with catalogue.database.snapshot() as connection:
        rows = authority_files.every(connection)
        for file, kind, count, also_elsewhere in authority_files.sizes(connection):
            kinds[file][kind] = count
            shared[file] += also_elsewhere
    return [
        ImportedFile(
            row.id, row.name, row.path is None, row.imported, row.version,
            kinds[row.id], sum(kinds[row.id].values()), shared[row.id],
        )
        for row in rows
    ]  # fmt: skip


def file_paths(catalogue: Catalogue) -> dict[str, str]:
    """Return by id where the operator's files were imported from. For the operator only."""
    with catalogue.database.read() as connection:
        return {row.id: row.path for row in authority_files.every(connection) if row.path}


def find_file(catalogue: Catalogue, text: str) -> ImportedFile:
    """Return the file with this id, or the only one with this name."""
    files = list_files(catalogue)
    found = [each for each in files if each.id == text] or [each for each in files if text and each.name == text]
    if len(found) > 1:
        ids = ", ".join(each.id for each in found)
        raise UsageError(Message("several authority files are named “{name}”; choose one of {ids}", name=text, ids=ids))
    if not found:
        raise _no_such_file()
    return found[0]


def remove_file(catalogue: Catalogue, id: str, seen: str | None = None) -> Removed:
    """Remove the entries that only this file gives. The others take the version of the latest file that gives them.

    With `seen`, refuse unless that is still the file's `version`.
    """
    with catalogue.database.write() as transaction:
        connection = transaction.connection
        file = next((row for row in authority_files.every(connection) if row.id == id), None)
        if file is None:
            raise _no_such_file()
        if seen not in (None, file.version):
            raise StaleError(Message("“{name}” has been imported again meanwhile; look at it again", name=file.name))
        given = authority_files.entries(connection, id)
        kept = authority_files.withdraw(connection, id, given)
        authority_files.forget(connection, id)
    return Removed(file.name, len(given) - kept, kept)


def _no_such_file() -> NotFoundError:
    return NotFoundError(Message("there is no such authority file; it may have been removed already"))
