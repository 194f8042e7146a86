"""What a column's use does to its cells: dates in a date column, addresses in a link column, every digit in an id."""

from __future__ import annotations

import re
from dataclasses import dataclass
from urllib.parse import unquote

from unioncat.harvester.files.sheets.cells import Cell, SheetRow
from unioncat.harvester.files.sheets.day_numbers import DateColumn
from unioncat.harvester.files.sheets.shown_numbers import plain
from unioncat.harvester.files.sheets.values import Note, Shown
from unioncat.messages import Message
from unioncat.xmltext import writable

_WEB_ADDRESS = re.compile(r"(?i)(?:https?|ftp)://")
_NO_RESULT = Message("The formula has no saved result; open the workbook and save it again.")
_UNKNOWN_LINK = Message("The address of the HYPERLINK formula cannot be worked out; put it in a cell of its own.")
_HIDDEN_TEXT = Message("The cell has hidden text, which was not read.")
_COMMENT = Message("The cell has a comment, which was not read.")


@dataclass(frozen=True, slots=True)
class Column:
    name: str = ""
    is_id: bool = False
    is_link: bool = False
    dates: DateColumn | None = None

    def read(self, cell: Cell, shown: Shown, row: SheetRow) -> tuple[str, list[Note]]:
        """Return the cell's text for the mapping, and what the partner should be told about it."""
        text = shown.text
        notes: list[Note] = [(shown.doubt, "warning")] if shown.doubt else []
        if shown.rounded and isinstance(cell.value, int | float):
            number = plain(cell.value)
            if self.is_id:  # rounding could give two records one id
                message = Message("The cell shows {text}, but its whole number was read.", text=writable(text))
                text, shown = number, Shown(number)
            else:
                message = Message("The cell holds {number}, and was read as it is shown.", number=number)
            notes.append((message, "warning"))
        if self.dates:
            text, note = self.dates.read(cell, shown)
            notes += [note] if note else []
        if cell.links or cell.link_formula is not None:
            text = self._follow_links(text, cell, row, notes)
        if cell.lacks_result and not text:
            notes.append((_NO_RESULT, "warning"))
        if cell.has_hidden_text:
            notes.append((_HIDDEN_TEXT, "warning"))
        if cell.commented:
            notes.append((_COMMENT, "info"))
        return text, notes

    def _follow_links(self, text: str, cell: Cell, row: SheetRow, notes: list[Note]) -> str:
        if cell.link_formula == () and not _WEB_ADDRESS.match(text):
            notes.append((_UNKNOWN_LINK, "warning"))
        addresses = addresses_of(cell, row)
        if self.is_link and (address := next(filter(_WEB_ADDRESS.match, addresses), "")):
            if _WEB_ADDRESS.match(text.strip()) and _essence(text) != _essence(address):
                message = Message(
                    "The cell shows {text}, but links to another address, which was read.", text=writable(text)
                )
                notes.append((message, "warning"))
            text = address
        for address in addresses:
            if _essence(address) != _essence(text):
                message = Message("The cell's text was read, and not its link to {address}.", address=address)
                notes.append((message, "warning"))
        return text


def addresses_of(cell: Cell, row: SheetRow) -> list[str]:
    """Return the addresses that a cell links to, that of its formula first."""
    addresses = ["".join(_operand(part, row) for part in cell.link_formula or ()), *cell.links]
    # A link that starts with # leads to another cell.
    return [writable(each.strip()) for each in dict.fromkeys(addresses) if each.strip()[:1] not in ("", "#")]


def _operand(part: str | int, row: SheetRow) -> str:
    """Return a part of a concatenation. A formula takes a cell's value without its format."""
    if isinstance(part, str) or part not in row.cells:
        return part if isinstance(part, str) else ""
    value = row.cells[part].value
    return plain(value) if isinstance(value, int | float) else str(value)


def _essence(address: str) -> str:
    """Return an address without what a spreadsheet adds when it makes a link of typed text."""
    return unquote(re.sub(r"(?i)^(?:https?://|mailto:)", "", address.strip())).rstrip("/")
