"""Find a table's header, and turn the rows below it into one JSON object for each record."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice, pairwise, tee, zip_longest

import orjson

from unioncat.harvester.faults import UnreadableError, repaired
from unioncat.harvester.files.tables.body import Body
from unioncat.harvester.files.tables.columns import LONGEST_NAME, Columns, cell_at, known_key
from unioncat.harvester.files.tables.coordinates import Corner
from unioncat.harvester.files.tables.rows import Row
from unioncat.harvester.files.tables.sections import restricts, speaks_of_rows_below
from unioncat.messages import Message
from unioncat.native import Layout, Native, column_key

HEADER_WITHIN = 50  # rows that are not empty
_SAMPLE = 20  # rows below the header, with which the first of them are compared
_MOST_BLOCKS = 8
_JOINED_HEADER = Message("A repeated header was joined to the end of this row, and was taken off.")


@dataclass(frozen=True, slots=True)
class Header:
    index: int
    names: list[str]
    known: int  # how many of the names the mapping knows
    sheet: str = ""
    left: int = 0  # the index of its first column


def find_header(rows: Sequence[Row], layout: Layout) -> Header:
    """Return the row that names most of the mapping's columns, or else the first of about the table's width."""
    best = Header(0, [], 0)
    for index, row in enumerate(rows):
        names = _under_groups(row.cells, rows[index - 1].cells if index else [], layout)
        known = len({known_key(name, layout) for name in names} & layout.columns)
        if known > best.known:
            best = Header(index, names, known)
    if best.known or not rows:
        return best
    widths = [sum(map(bool, row.cells)) for row in rows]
    index = next(index for index, width in enumerate(widths) if width >= 0.75 * max(widths))
    while index + 1 < len(rows) and rows[index + 1].merged:  # a header of several rows ends where its merges do
        index += 1
    if index and rows[index].merged:
        return Header(index, [full for _, full in _with_groups(rows[index].cells, rows[index - 1].cells)], 0)
    return Header(index, rows[index].cells, 0)


def read_table(header: Header, rows: Iterable[Row], name: str, layout: Layout) -> Iterator[Native]:
    """Yield the records in `rows`, which start at the top of the table."""
    if layout.columns and not header.known:
        shown = ", ".join(filter(None, header.names))[:120]
        raise UnreadableError(
            Message("No row names a column that the mapping knows. The likeliest header is: {header}", header=shown)
        )
    rows = iter(rows)
    top = list(islice(rows, header.index + 1))
    if not top:
        return
    if not (blocks := _blocks(header.names, layout)):
        yield from _read_block(header, top, rows, name, layout)
        return
    for block, copy in zip(blocks, tee(rows, len(blocks)), strict=True):
        sliced = _within(block, copy, len(header.names), is_first=block is blocks[0])
        part = replace(header, names=header.names[block], left=block.start)
        above = [replace(row, cells=row.cells[block]) for row in top]
        yield from _read_block(part, above, sliced, name, layout)


def _blocks(names: list[str], layout: Layout) -> list[slice]:
    """Return where each copy of the header stands, if a list was printed in several blocks side by side."""
    first = next(filter(None, names), "")
    starts = [index for index, name in enumerate(names) if name == first]
    if not 1 < len(starts) <= _MOST_BLOCKS:
        return []
    blocks = [slice(*ends) for ends in pairwise((*starts, len(names)))]
    columns = Columns(names[blocks[0]], layout)
    are_copies = len({tuple(filter(None, names[block])) for block in blocks}) == 1
    return blocks if are_copies and columns.ids and columns.title is not None else []


def _within(block: slice, rows: Iterable[Row], width: int, *, is_first: bool) -> Iterator[Row]:
    """Yield the rows of one block. A row that is damaged goes whole to the first, and a heading goes to each."""
    for row in rows:
        filled = [cell for cell in row.cells if cell]
        if row.fault or (row.may_shift and any(row.cells[width:])):
            if is_first:
                yield row
        elif len(filled) == 1 and restricts(filled[0]):
            yield replace(row, cells=filled, issues=[], merged=frozenset())
        elif any(cells := row.cells[block]):
            merged = frozenset(index - block.start for index in row.merged if block.start <= index < block.stop)
            yield replace(row, cells=cells, issues=row.issues[:], merged=merged)


def _read_block(header: Header, top: list[Row], rows: Iterator[Row], name: str, layout: Layout) -> Iterator[Native]:
    """Yield the records in `rows`. `top` are the rows above them, down to the header."""
    sample = list(islice(rows, _SAMPLE))
    body = Body(Columns(header.names, layout, Corner(header.sheet, top[-1].number, header.left)), name, sample)
    for row in top[:-1]:
        if _is_as_wide(row, header.names) and not (row is top[-2] and header.names != top[-1].cells):
            body.pass_over_labels(row)
        elif speaks_of_rows_below(row.text):
            body.note_heading(row)
    try:
        yield from _read_body(body, chain(sample, rows), top[-1].cells, layout)
    except Exception:  # the file breaks off, but the record above the break may bring a restriction
        yield from body.finish()
        raise
    yield from body.finish()


def _read_body(body: Body, rows: Iterable[Row], written: list[str], layout: Layout) -> Iterator[Native]:
    """Give the rows to `body`, except dividers and later headers. `written` is the first header as it was typed."""
    first, above = body.columns, written
    words = set(filter(None, written))
    for row, below in _with_next(rows):
        if not (row.fault or row.cells[0].strip("-—=") or "".join(row.cells).strip("-—=")):
            continue
        if row.cells == written:
            body.start(first)
        elif _is_header(row, words, layout):
            # Exports joined end to end may differ in their columns; the old names would put a price in a public field.
            columns = Columns(_under_groups(row.cells, above, layout), layout, first.corner._replace(row=row.number))
            if body.at_top and _only_relabels(columns, body.columns, layout) and body.describes_columns(row):
                body.pass_over_labels(row)
            else:
                body.start(columns)
        else:
            if len(row.cells) > len(written):
                _remove_joined_header(row, written)
            body.take(row, below)
            if body.ready:
                yield from body.ready
                body.ready.clear()
        above = row.cells


def _with_next(rows: Iterable[Row]) -> Iterator[tuple[Row, list[str]]]:
    """Yield each row with the cells of the next. The last is yielded even if the file breaks off after it."""
    last = None
    try:
        for row in rows:
            if last:
                yield last, row.cells or row.loose_cells
            last = row
    except Exception:
        if last:
            yield last, []
        raise
    if last:
        yield last, []


def _is_as_wide(row: Row, names: list[str]) -> bool:
    """Return whether a row above the header fills the table, and so is more than its title."""
    return len(set(filter(None, row.cells))) >= max(2, 0.75 * sum(map(bool, names)))


def _is_header(row: Row, first: set[str], layout: Layout) -> bool:
    """Return whether most of the row's cells name columns, and at least two of them the mapping's."""
    if row.fault or (first.isdisjoint(row.cells) and known_key(row.cells[0][:80], layout) not in layout.columns):
        return False
    keys = [known_key(cell, layout) for cell in row.cells if cell]
    named = layout.columns.union(known_key(cell, layout) for cell in first).intersection(keys)
    return len(named & layout.columns) > 1 and 2 * sum(key in named for key in keys) > len(keys)


def _only_relabels(lower: Columns, upper: Columns, layout: Layout) -> bool:
    """Return whether a header straight below another gives the same columns in other words, as Japanese labels do."""
    changed = [(key, cell_at(upper.keys, i)) for i, key in enumerate(lower.keys) if key != cell_at(upper.keys, i)]
    if not changed or any(key in layout.columns for key, _ in changed):
        return False
    lost = {old for key, old in changed if key and old in layout.columns and old not in key}
    # An unknown name may be a private column of another export, unless that export would have no id or title.
    return not lost or any(cell_at(upper.keys, index) in lost for index in (*upper.ids, upper.title))


def _with_groups(cells: list[str], above: list[str]) -> list[tuple[str, str]]:
    """Return each name alone, and joined to the name of a group in a merged cell above it."""
    columns, group = [], ""
    for cell, over in zip_longest(cells, above, fillvalue=""):
        group = over or group
        columns.append((cell, f"{group}-{cell}" if cell and group and cell != over else cell or over))
    return columns


def _under_groups(cells: list[str], above: list[str], layout: Layout) -> list[str]:
    """Join each name to a group's name in a merged cell above it, where the mapping knows the pair.

    So is a name that stands under several groups: the donor's “Name” is not a second name of the object.
    """
    columns = _with_groups(cells, above)
    meanings = Counter(cell for cell, _ in set(columns) if cell)
    names = [
        full if meanings[cell] > 1 or column_key(full[:LONGEST_NAME]) in layout.columns else cell
        for cell, full in columns
    ]
    while len(names) > len(cells) and not names[-1]:
        names.pop()
    return names


def _remove_joined_header(row: Row, header: list[str]) -> None:
    """Remove a header from the end of a row, which happens where exports were joined without a line break."""
    width = len(header)
    if width > 1 and row.cells[width:] == header[1:] and row.cells[width - 1].endswith(header[0]):
        row.received = row.received or orjson.dumps(row.cells)
        row.cells[width - 1 :] = [row.cells[width - 1].removesuffix(header[0]).rstrip("\ufeff")]
        row.issues.append(repaired(_JOINED_HEADER))
