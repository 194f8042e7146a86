"""A payload's place in the partner's files, said in the reader's language and with the sender's name for the file.

A stored place is English text such as `0001.xlsx, sheet 甲, row 12`, and some ids are made from it.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from unioncat.catalogue.uploaded_files import File
from unioncat.messages import Message, joined

_ROW = re.compile(r"(.*?)(?:, sheet (.*))?, row ([0-9]+)", re.DOTALL)
_OTHER = re.compile(r"(.*), (line|record) ([0-9]+)", re.DOTALL)
_STORED_NAME = re.compile(r"(?<![0-9A-Za-z_.-])[0-9]{4,}\.[a-z]+\b")


@dataclass(frozen=True, slots=True)
class Place:
    file: str  # as it is stored; inside an archive, `0001.zip/a.csv`
    sheet: str = ""
    unit: str = ""  # row, line or record
    number: int = 0

    @classmethod
    def parse(cls, stored: str) -> Place:
        if found := _ROW.fullmatch(stored):
            return cls(found[1], found[2] or "", "row", int(found[3]))
        if found := _OTHER.fullmatch(stored):
            return cls(found[1], "", found[2], int(found[3]))
        return cls(stored)


def file_name(stored: str, files: Sequence[File]) -> str:
    """Return the sender's name for a stored file, or for a file inside a stored archive."""
    found = _STORED_NAME.match(stored)
    return _names(files).get(found[0], found[0]) + stored[found.end() :] if found else stored


def described(place: str | Place, files: Sequence[File], *further: str) -> Message:
    """Return a place for people. `files` are the source's uploads, and `further` parts, such as a column, follow it."""
    at = Place.parse(place) if isinstance(place, str) else place
    units = {
        "row": Message("row {number}", number=at.number),
        "line": Message("line {number}", number=at.number),
        "record": Message("record {number}", number=at.number),
    }
    sheet = at.sheet and Message("sheet {title}", title=at.sheet)
    whole, *parts = [part for part in (file_name(at.file, files), sheet, units.get(at.unit), *further) if part] or [""]
    for part in parts:
        whole = Message("{whole}, {part}", whole=whole, part=part)
    return joined([whole])


def with_own_places(text: str, files: Sequence[File]) -> str:
    """Return a message, such as a run's cause, with each `place` in it described, and the sender's names for files."""
    if not isinstance(text, Message):
        names = _names(files)
        return _STORED_NAME.sub(lambda found: names.get(found[0], found[0]), text)

    def own(name: str, value: str) -> str:
        is_place = name == "place" and not isinstance(value, Message)
        return described(value, files) if is_place else with_own_places(value, files)

    return text.with_texts(own)


def _names(files: Sequence[File]) -> dict[str, str]:
    """Return the sender's name by the stored one. A name that was sent twice is numbered."""
    seen, names = Counter[str](), {}
    for file in files:
        seen[file.name] += 1
        names[file.stored_as] = file.name + (f" ({seen[file.name]})" if seen[file.name] > 1 else "") or file.stored_as
    return names
