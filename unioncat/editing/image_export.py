"""Writing a source's originals into a folder, under the names by which `attach_folder` would take them in again."""

from __future__ import annotations

import re
import shutil
from pathlib import Path

from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.images import copies
from unioncat.editing.image_folders import folder_for, namings_in
from unioncat.errors import UsageError
from unioncat.image import ImageFile, name_key
from unioncat.messages import Message
from unioncat.source import Source
from unioncat.store import images

_EXTENSIONS = {"TIFF": "tif", "JPEG": "jpg", "JPEG 2000": "jp2"}
_HAS_EXTENSION = re.compile(r"\.[a-z][a-z0-9]{1,3}\Z", re.IGNORECASE)


def export_folder(catalogue: Catalogue, source: Source, folder: Path) -> int:
    """Write the file of each image that a record names now, and return how many files that is.

    Where records have different files of one name, or only some name it without having it, each gets a folder.
    """
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise UsageError(Message("{path} is not empty; name a new folder", path=folder))
    namings = list(namings_in(catalogue, source))
    with catalogue.database.read() as connection:
        held = images.attached(connection, {each.record for each in namings})
    named: dict[str, list[tuple[str, ImageFile | None]]] = {}
    for each in namings:
        name = (each.image.number or each.image.name).replace("\\", "/").rpartition("/")[2]
        file = held.get(each.record, {}).get(name_key(each.image.name))
        named.setdefault(name_key(_HAS_EXTENSION.sub("", name)), []).append((name, file))
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)  # it holds restricted images
    written = set()
    for alike in named.values():
        is_shared = len({file and file.digest for _, file in alike}) > 1
        for name, file in alike:
            if file:
                path = _path(folder / folder_for(file.record) if is_shared else folder, name, file)
                path.parent.mkdir(exist_ok=True)
                with copies.open_original(catalogue, file) as original, path.open("wb") as copy:
                    shutil.copyfileobj(original, copy)
                written.add(path)
    return len(written)


def _path(folder: Path, name: str, file: ImageFile) -> Path:
    extension = _EXTENSIONS.get(file.measures.format, file.measures.format.lower())
    name = name if _HAS_EXTENSION.search(name) else f"{name}.{extension}"
    return folder / name.encode()[-250:].decode(errors="ignore")  # the most that a file system takes
