"""Choosing one of a source's spreadsheets, and making its marked copy."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from unioncat.account import OPERATOR, Account
from unioncat.catalogue import places, uploaded_files
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.places import Place
from unioncat.errors import ForbiddenError, NotFoundError, UsageError
from unioncat.harvester.faults import UnreadableError
from unioncat.harvester.files import folders
from unioncat.harvester.files.folders import DataFile
from unioncat.messages import Message, joined
from unioncat.native import Layout, Native
from unioncat.reports.field_names import FieldNames
from unioncat.reports.marking.marks import CHANGED, marks_in
from unioncat.reports.positions import Positions
from unioncat.reports.selection import RecordQuery
from unioncat.reports.wording import ENGLISH, Wording
from unioncat.source import Source
from unioncat.store import held_updates, reports
from unioncat.stored import Hold

_NO_TABLES = Message(
    "No spreadsheet has been harvested from this source, so there is none to mark. "
    "The list of records gives each issue's position."
)


@dataclass(frozen=True, slots=True)
class Spreadsheet:
    stored_as: str
    name: str  # the partner's
    faulty_rows: int


@dataclass(frozen=True, slots=True)
class Marked:
    name: str  # for the download
    content: bytes


def has_spreadsheets(catalogue: Catalogue, source: Source, reader: Account = OPERATOR) -> bool:
    """Return whether the source has a spreadsheet that the reader may download."""
    with catalogue.database.read() as connection:
        has_rows = not (source.is_endpoint or source.is_catalogued) and reports.has_rows(connection, source.name)
    return has_rows and not _hides_rows(RecordQuery(catalogue, source.name, reader=reader))


def _hides_rows(query: RecordQuery) -> bool:
    """Return whether the files may hold a record above the reader's rank. Any update that is held may be one."""
    if not query.clearance.hidden:
        return False
    with query.catalogue.database.read() as connection:
        held, _ = held_updates.page(connection, query.source.name, Hold, 0)
    return bool(held) or any(query.hidden(with_issues=False))


def spreadsheets(catalogue: Catalogue, source: Source) -> list[Spreadsheet]:
    """Return the source's files that were harvested as tables, or refuse if there are none."""
    if source.is_catalogued:
        raise UsageError(Message("These records are catalogued here, so open a record to correct it."))

    def tables(found: Iterable[str]) -> Counter[str]:
        return Counter(place.file for place in map(Place.parse, found) if place.unit == "row")

    with catalogue.database.read() as connection:
        every = tables(reports.places(connection, source.name))
        faulty = tables(reports.places(connection, source.name, with_issues=True))
    if not every:
        raise UsageError(_NO_TABLES)
    files = uploaded_files.files_of(catalogue, source)
    return [Spreadsheet(file, places.file_name(file, files), faulty[file]) for file in sorted(every)]


def marked(
    catalogue: Catalogue, name: str, file: str = "", words: Wording = ENGLISH, reader: Account = OPERATOR
) -> Marked:
    """Return a spreadsheet with its issues marked. `file` is needed only if the source has several."""
    query = RecordQuery(catalogue, name, reader=reader)
    chosen = _chosen(spreadsheets(catalogue, query.source), file)
    if _hides_rows(query):
        raise ForbiddenError(Message("the spreadsheet may hold records that your rank cannot open"))
    # A workbook is held in memory while it is marked, so there is only one at a time.
    with (
        catalogue.database.lock("the marking of a spreadsheet", wait=True),
        closing(folders.data_files(Path(query.source.location))) as files,
    ):
        found = next((each for each in files if isinstance(each, DataFile) and each.name == chosen.stored_as), None)
        if found is None:
            raise UsageError(CHANGED)
        try:
            content = _marked(query, found, words)
        except (OSError, UnreadableError):
            raise UsageError(CHANGED) from None
    return Marked(words("{name}-marked", name=PurePosixPath(chosen.name).stem) + ".xlsx", content)


def _chosen(every: list[Spreadsheet], file: str) -> Spreadsheet:
    found = [each for each in every if file in ("", each.name)] or [each for each in every if each.stored_as == file]
    if len(found) == 1:
        return found[0]
    known = joined([each.name for each in every[:20]], Message(", "))
    if file:
        raise NotFoundError(Message("this source has no spreadsheet “{file}”; it has {known}", file=file, known=known))
    raise UsageError(Message("this source has several spreadsheets; name one of {known}", known=known))


def _marked(query: RecordQuery, file: DataFile, words: Wording) -> bytes:
    # openpyxl is slow to import.
    from unioncat.harvester.files.grids import sheets_of
    from unioncat.reports.marking import copies
    from unioncat.reports.marking.painting import Painter

    if file.path.stat().st_size > copies.LARGEST_FILE:
        raise UsageError(copies.TOO_LARGE)
    layout, positions = query.mapping.layout, Positions(query)
    painter = Painter(positions, FieldNames(query.profile, words), words)
    with sheets_of(file, layout) as sheets:
        copies.check_size(sheets)
        rows = _rows(file, layout)
        marks = marks_in(query, positions, file.name, rows)
        if copy := copies.kept(file.path, sheets):
            painter.paint(copy, marks)
            if _reads_as(content := copy.saved(), rows, layout):
                return content
        unreadable = {mark.position.place.number for mark in marks if mark.issue.rule == "unreadable"}
        copy = copies.rebuilt(sheets, unreadable, words("Spreadsheet"))
    painter.paint(copy, marks)
    return copy.saved()


def _rows(file: DataFile, layout: Layout) -> list[Native]:
    rows = []
    for native in folders.read_file(file, layout):
        if Place.parse(native.place).unit == "row":
            native.payload = bytes(memoryview(native.payload))  # orjson leaves some kilobytes spare in each
            rows.append(native)
    return rows


def _reads_as(content: bytes, rows: list[Native], layout: Layout) -> bool:
    """Return whether a workbook gives these payloads, and so has lost nothing that counts to openpyxl."""
    with TemporaryDirectory() as folder:
        (path := Path(folder, "marked.xlsx")).write_bytes(content)
        again = _rows(DataFile(path, path.name, content[:8]), layout)
    return [each.payload for each in again] == [each.payload for each in rows]
