"""Importing an authority file and removing an entry, each with its line in the audit log."""

from __future__ import annotations

from pathlib import Path

from unioncat.account import Account
from unioncat.accounts import audit
from unioncat.catalogue import authorities
from unioncat.catalogue.catalogue import Catalogue


def import_file(
    catalogue: Catalogue, by: Account, path: Path, kind: str | None = None, *, name: str = ""
) -> authorities.Imported:
    """Import the file and return what changed. The log calls it `name`, if that is given."""
    imported = authorities.import_file(catalogue, path, kind)
    audit.log(catalogue, by, "authority.import", name or path.name, str(imported))
    return imported


def remove(catalogue: Catalogue, by: Account, id: str) -> None:
    entry = authorities.get(catalogue, id)
    authorities.remove(catalogue, id)
    audit.log(catalogue, by, "authority.remove", id, entry.name)
