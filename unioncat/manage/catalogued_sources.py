"""Making and filling a catalogued source from what is uploaded at the desk."""

from __future__ import annotations

import shutil
from collections.abc import Sequence
from typing import BinaryIO

from unioncat.account import Account
from unioncat.catalogue.catalogue import Catalogue
from unioncat.editing import sources
from unioncat.errors import UsageError
from unioncat.ingest.dtd_files import draft_from_dtd, is_dtd
from unioncat.manage import previews, uploads, versions
from unioncat.mappings.dtd.reading import LARGEST
from unioncat.messages import Message
from unioncat.source import Run, Source


def create(
    catalogue: Catalogue, by: Account, name: str, title: str, builtin: str, files: Sequence[uploads.Upload]
) -> Source:
    """Make the source with a built-in mapping, or with an uploaded mapping or DTD."""
    text = _mapping_in(catalogue, by, *files[0]) if files else versions.builtin(builtin) if builtin else ""
    return sources.create(catalogue, by, name, versions.version_of(text, by), title)


def _mapping_in(catalogue: Catalogue, by: Account, name: str, stream: BinaryIO) -> str:
    content = stream.read(LARGEST + 1)
    if name.lower().endswith(".dtd") or is_dtd(content):
        return previews.run(catalogue, by, _drafted, content, name)
    try:
        return content.decode("utf-8-sig")
    except UnicodeError:
        raise UsageError(Message("{name}: a mapping must be saved as UTF-8", name=name)) from None


def _drafted(_: Catalogue, content: bytes, name: str) -> str:
    return draft_from_dtd(content, name).text


def import_files(
    catalogue: Catalogue, by: Account, source: Source, files: Sequence[uploads.Upload], *, replace_edited: bool
) -> Run:
    folder = uploads.staged(catalogue, by, uploads.stage(catalogue, by, files))
    try:
        return sources.import_path(catalogue, by, source.name, folder, replace_edited=replace_edited)
    finally:
        shutil.rmtree(folder, ignore_errors=True)
