"""The changes that a person can make in a code table, on plain data."""

from __future__ import annotations

import copy
import unicodedata
from dataclasses import dataclass
from typing import Literal

from unioncat.errors import StaleError, UsageError
from unioncat.mappings.form.code_tables import branch
from unioncat.messages import Message
from unioncat.profile import Codes
from unioncat.xmltext import FORBIDDEN

EditKind = Literal["add", "change", "remove", "up", "down"]

LONGEST_CODE = 200


@dataclass(frozen=True, slots=True)
class CodeEdit:
    """One change among the codes that stand `under` some others. It names codes, so it outlasts others' changes."""

    kind: EditKind
    under: tuple[str, ...] = ()
    code: str = ""  # the one to change, remove or move
    written: tuple[tuple[str, str | None], ...] = ()  # each new code with its paired text; None leaves that as it is
    position: int | None = None  # counted from 1; by default new codes come last, and a changed one stays


def with_edit(codes: Codes, edit: CodeEdit) -> Codes:
    """Return a copy of the table with the edit made."""
    found = branch(codes, edit.under)
    if found is None or (edit.kind != "add" and edit.code not in found):
        name = " › ".join(filter(None, (*edit.under, edit.code)))
        raise StaleError(Message("“{code}” is no longer in the table, so nothing was done", code=name))
    rows = _edited(list(found.items()), edit)
    if not edit.under:
        return dict(rows)
    codes = above = copy.deepcopy(codes)
    for code in edit.under[:-1]:
        above[code] = below = branch(above, [code]) or {}
        above = below
    above[edit.under[-1]] = dict(rows)
    return codes


def _edited(rows: list[tuple[str, Codes | str | None]], edit: CodeEdit) -> list[tuple[str, Codes | str | None]]:
    known = dict(rows)
    written = {code if code == edit.code else _cleaned(code): pair and _cleaned(pair) for code, pair in edit.written}
    if edit.kind in ("add", "change") and (not written or "" in written):
        raise UsageError(Message("a code cannot be empty"))
    new: list[tuple[str, Codes | str | None]]
    if edit.kind == "add":
        place = len(rows)
        # A pasted list may well repeat codes that are there. Only one that says something else is a mistake.
        new = [(code, pair or None) for code, pair in written.items() if code not in known]
        taken = [
            code for code, pair in written.items() if code in known and (not new or (pair and pair != known[code]))
        ]
    else:
        place = list(known).index(edit.code)
        under = rows.pop(place)[1]
        place += {"up": -1, "down": 1}.get(edit.kind, 0)
        code, pair = next(iter(written.items()), (edit.code, None))
        new = (
            []
            if edit.kind == "remove"
            else [(code, under if pair is None or isinstance(under, dict) else pair or None)]
        )
        taken = [code] if code != edit.code and code in known else []
    if taken:
        raise UsageError(Message("“{code}” is in the table already", code=taken[0]))
    place = max(0, place if edit.position is None else edit.position - 1)
    return [*rows[:place], *new, *rows[place:]]


def _cleaned(text: str) -> str:
    text = unicodedata.normalize("NFC", text.strip().strip("\ufeff"))
    if text == "<<":  # YAML takes it for an instruction, even in quotes
        raise UsageError(Message("“{text}” cannot be a code", text=text))
    has_controls = any(unicodedata.category(character) == "Cc" for character in text)
    if len(text) > LONGEST_CODE or FORBIDDEN.search(text) or len(text.splitlines()) > 1 or has_controls:
        raise UsageError(
            Message(
                "“{start}” cannot be a code: use one line of up to {most} characters, without control characters",
                start=FORBIDDEN.sub("\ufffd", text[:20]), most=LONGEST_CODE,
            )
        )  # fmt: skip
    return text
