"""Importing and removing authority files, and editing entries, each with its lines in the audit log."""

from __future__ import annotations

import shutil
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from unioncat.account import Account
from unioncat.accounts import audit
from unioncat.catalogue import authorities
from unioncat.catalogue.authorities import editing
from unioncat.catalogue.authorities.entry_fields import Values, differences
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import UnavailableError, UnioncatError, UsageError
from unioncat.manage.uploads import stored_suffix
from unioncat.messages import Message, text_of


def import_file(catalogue: Catalogue, by: Account, path: Path, kind: str | None = None) -> authorities.Imported:
    """Import a file on the server, and return what changed."""
    imported = authorities.import_file(catalogue, path, kind)
    audit.log(catalogue, by, "authority.import", path.name, imported.summary)
    return imported


def import_upload(
    catalogue: Catalogue, by: Account, upload: tuple[str, BinaryIO], kind: str = ""
) -> authorities.Imported:
    """Import an uploaded file, given as its name and content. It replaces an earlier upload with the same name."""
    if not (name := audit.one_line(upload[0], 200)):
        raise UsageError(Message("choose at least one file"))
    suffix = stored_suffix(name)
    try:
        with TemporaryDirectory(prefix="unioncat-") as folder:
            path = Path(folder, Path(folder).name + suffix).resolve()  # a name that no text in the file can hold
            with path.open("wb") as file:
                shutil.copyfileobj(upload[1], file)
            imported = authorities.import_file(catalogue, path, kind or None, sent_as=name)
    except OSError as fault:
        raise UnavailableError(Message("an upload cannot be stored: {fault}", fault=fault)) from None
    except UnavailableError:
        raise
    except UnioncatError as fault:
        raise UsageError(_renamed(text_of(fault), path, name)) from None
    audit.log(catalogue, by, "authority.import", name, imported.summary)
    return replace(imported, warnings=[_renamed(warning, path, name) for warning in imported.warnings])


def _renamed(text: str, path: Path, name: str) -> str:
    """Return the text with the sender's name for the file in place of ours."""
    if not isinstance(text, Message):
        return text.replace(str(path), path.name).replace(path.name, name)
    return text.with_texts(lambda _, each: _renamed(each, path, name))


def remove_file(catalogue: Catalogue, by: Account, id: str, seen: str | None = None) -> authorities.Removed:
    """Remove a file, and return what became of its entries. `seen` is the version of it that was shown."""
    removed = authorities.remove_file(catalogue, id, seen)
    audit.log(catalogue, by, "authority.remove-file", removed.name or id, removed.summary)
    return removed


def remove(catalogue: Catalogue, by: Account, id: str) -> None:
    entry = authorities.get(catalogue, id)
    authorities.remove(catalogue, id)
    audit.log(catalogue, by, "authority.remove", id, entry.name)


def add_entry(catalogue: Catalogue, by: Account, kind: str, values: Values) -> str:
    """Add an entry, and return its id."""
    changes = editing.add(catalogue, kind, values)
    _log(catalogue, by, changes)
    return changes[0].id


def change_entry(catalogue: Catalogue, by: Account, id: str, values: Values, version: str | None = None) -> None:
    _log(catalogue, by, editing.change(catalogue, id, values, version))


def remove_entry(catalogue: Catalogue, by: Account, id: str, version: str | None = None) -> None:
    """Remove an entry for good, where `remove` lets the next import of its file bring it back."""
    _log(catalogue, by, editing.remove(catalogue, id, version))


def _log(catalogue: Catalogue, by: Account, changes: list[editing.Change]) -> None:
    for each in reversed(changes):
        action = "authority.add" if not each.before else "authority.change" if each.after else "authority.remove"
        name = next(entry.name for entry in (each.after, each.before) if entry)
        detail = Message("{name} ({changes})", name=name, changes=differences(each.before, each.after))
        audit.log(catalogue, by, action, each.id, detail)
