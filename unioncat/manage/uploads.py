"""Uploaded files, and the addresses typed while registering.

Files are stored under names of our own; the sender's name for one is only ever shown.
"""

from __future__ import annotations

import hashlib
import secrets
import shutil
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from time import time
from typing import BinaryIO

import orjson

from unioncat.account import Account
from unioncat.accounts import audit, throttle
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.uploaded_files import MANIFEST, File, is_uploaded, root
from unioncat.errors import UnavailableError, UsageError
from unioncat.messages import Message
from unioncat.source import Source

Upload = tuple[str, BinaryIO]

# Any other file is stored as .dat, and read by its content. As .html it would be passed over, like a folder's pages.
_SUFFIXES = (
    *(".xml", ".csv", ".tsv", ".xlsx", ".xls", ".ods", ".json", ".jsonl", ".ndjson"),
    *(".mrc", ".mrk", ".zip", ".gz", ".ttl", ".rdf", ".nt", ".jsonld"),
)
_STAGED_SECONDS = 24 * 3600
_MOST_ADDRESSES = 10  # for one account, which may be registering in several windows


def _address_folder(catalogue: Catalogue) -> Path:
    return catalogue.settings.home / "staged-addresses"  # apart from the uploads, which go into backups


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:24]


def stored_suffix(name: str) -> str:
    """Return the suffix under which an upload with this name is stored."""
    return next((suffix for suffix in _SUFFIXES if name.lower().endswith(suffix)), ".dat")


def _write(stream: BinaryIO, path: Path) -> int:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("wb") as file:
            shutil.copyfileobj(stream, file)
            return file.tell()
    except OSError as fault:
        raise UnavailableError(Message("an upload cannot be stored: {fault}", fault=fault)) from None


def stage(catalogue: Catalogue, by: Account, uploads: Sequence[Upload]) -> str:
    """Keep the files for a day, in place of those that the account sent before, and return their id."""
    if not uploads:
        raise UsageError(Message("choose at least one file"))
    throttle.attempt(catalogue, {f"upload by {by.name}": 30})
    staging = root(catalogue) / "staged"
    for old in list(staging.glob("*")):
        with suppress(FileNotFoundError):
            if old.name.startswith(_digest(by.name)) or old.stat().st_mtime < time() - _STAGED_SECONDS:
                shutil.rmtree(old, ignore_errors=True)
    folder = staging / (_digest(by.name) + secrets.token_hex(8))
    files = []
    for number, (name, stream) in enumerate(uploads, 1):
        stored_as = f"{number:04}{stored_suffix(name)}"
        files.append(File(audit.one_line(name, 200), stored_as, _write(stream, folder / stored_as)))
    (folder / MANIFEST).write_bytes(orjson.dumps(files))
    return folder.name


def staged(catalogue: Catalogue, by: Account, id: str) -> Path:
    for folder in (root(catalogue) / "staged").glob(f"{_digest(by.name)}*"):
        if folder.name == id:
            return folder
    raise UsageError(Message("those files are no longer held; upload them again"))


def stage_address(catalogue: Catalogue, by: Account, address: str) -> str:
    """Keep an address for a day, so that no page need carry its secrets, and return its id."""
    folder, owner = _address_folder(catalogue), _digest(by.name)
    times = {}
    for old in folder.glob("*"):
        with suppress(FileNotFoundError):
            times[old] = old.stat().st_mtime
    own = sorted((old for old in times if old.name.startswith(owner)), key=times.__getitem__, reverse=True)
    for old, written in times.items():
        if written < time() - _STAGED_SECONDS or old in own[_MOST_ADDRESSES - 1 :]:
            old.unlink(missing_ok=True)
    path = folder / (owner + secrets.token_hex(8))
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        path.write_bytes(address.encode(errors="replace"))
    except OSError as fault:
        raise UnavailableError(Message("an upload cannot be stored: {fault}", fault=fault)) from None
    return path.name


def staged_address(catalogue: Catalogue, by: Account, id: str) -> str:
    """Return the address that the account has staged under the id, or an empty text if it is no longer held."""
    for path in _addresses_of(catalogue, by):
        with suppress(FileNotFoundError):
            if path.name == id and path.stat().st_mtime >= time() - _STAGED_SECONDS:
                return path.read_bytes().decode()
    return ""


def discard_address(catalogue: Catalogue, by: Account, address: str) -> None:
    """Delete the account's staged copies of an address, whatever their queries."""
    for path in _addresses_of(catalogue, by):
        if staged_address(catalogue, by, path.name).partition("?")[0] == address.partition("?")[0]:
            path.unlink(missing_ok=True)


def _addresses_of(catalogue: Catalogue, by: Account) -> list[Path]:
    return list(_address_folder(catalogue).glob(f"{_digest(by.name)}*"))


def keep(catalogue: Catalogue, folder: Path) -> Path:
    try:
        return folder.rename(root(catalogue) / folder.name)
    except FileNotFoundError:  # another request has just taken them
        raise UsageError(Message("those files are no longer held; upload them again")) from None


def discard(catalogue: Catalogue, source: Source) -> None:
    """Delete the source's files if they were uploaded. An operator's own files are left alone."""
    if is_uploaded(catalogue, source):
        shutil.rmtree(source.location, ignore_errors=True)
