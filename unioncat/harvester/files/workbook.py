"""XLSX, XLS and ODS workbooks, told apart by their content."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from zipfile import ZipFile

from unioncat.errors import UnioncatError
from unioncat.harvester.faults import UnreadableError
from unioncat.harvester.files.sheets.cells import Sheet, damaged_error
from unioncat.harvester.files.sheets.ods import is_opendocument, ods_sheets
from unioncat.harvester.files.sheets.records import read_sheets
from unioncat.harvester.files.sheets.xlsx import xlsx_sheets
from unioncat.messages import Message
from unioncat.native import Layout, Native


def read_workbook(path: Path, name: str, layout: Layout) -> Iterator[Native]:
    """Yield the records of a zip file, an OLE2 file or a bare Excel stream that should be a workbook."""
    with opened_workbook(path) as sheets:
        yield from read_sheets(sheets, name, layout)


@contextmanager
def opened_workbook(path: Path) -> Iterator[list[Sheet]]:
    """Open a workbook's sheets. Any error while they are being read is put down to a damaged file."""
    kind = "XLSX"
    try:
        with ExitStack() as stack:
            file = stack.enter_context(path.open("rb"))
            if file.read(2) != b"PK":
                from unioncat.harvester.files.sheets.xls import xls_sheets

                kind = "XLS"
                sheets = xls_sheets(path)
            elif is_opendocument(archive := stack.enter_context(ZipFile(file))):
                kind = "ODS"
                sheets = ods_sheets(archive)
            else:
                sheets = _office_sheets(archive)
            yield sheets
    except (UnreadableError, UnioncatError, PermissionError, MemoryError):
        raise
    except Exception as error:  # zipfile, olefile and xlrd raise errors of every kind for a damaged file
        raise damaged_error(kind, error) from None


def _office_sheets(archive: ZipFile) -> list[Sheet]:
    names = archive.namelist()
    if "xl/workbook.bin" in names:
        raise UnreadableError(Message("The file is a binary (XLSB) workbook; save it as XLSX or CSV."))
    for part, program in {"word/document.xml": "Word", "ppt/presentation.xml": "PowerPoint"}.items():
        if part in names:
            raise UnreadableError(Message("The file is a {program} document, not a workbook.", program=program))
    return xlsx_sheets(archive)
