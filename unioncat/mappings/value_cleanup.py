"""Undo the changes that input methods and spreadsheets make to numbers, codes and dates."""

from __future__ import annotations

import re
import unicodedata
from datetime import date, timedelta

from unioncat.mappings.field_table import FieldRules
from unioncat.mappings.limits import seconds_for
from unioncat.messages import Message
from unioncat.profile import Codes

_WHOLE = re.compile(r"([0-9]+|[0-9]{1,3}(?:,[0-9]{3})+)(?:\.0+)?")
_GROUPED = re.compile(r"-?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]+)?")
_DAY_NUMBER = re.compile(r"[0-9]{4,5}(\.0+)?")
_SHORT_YEAR = re.compile(r"[0-9]{1,2}-[A-Za-z]{3}-[0-9]{2}|[A-Za-z]{3}-[0-9]{2}")
_CENTURY_CUT = Message(
    "a spreadsheet has cut the century from the year; format the column as text or YYYY-MM-DD, and export it again"
)


def clean_value(value: str, row: FieldRules) -> str:
    """Return a number or code in the plain form that the field's rules ask for. Free text is left alone."""
    field = row.field
    numeric = field.digits or field.type == "integer"
    if not (numeric or field.type == "number" or row.pattern or field.codes):
        return value
    plain = unicodedata.normalize("NFKC", value)
    if numeric and (whole := _WHOLE.fullmatch(plain)):
        return whole[1].replace(",", "").zfill(field.digits or 0)
    if field.type == "number" and _GROUPED.fullmatch(plain):
        return plain.replace(",", "")
    if plain == value or field.type == "number":
        return plain
    if row.pattern:
        fits = [bool(row.pattern.fullmatch(form, timeout=seconds_for(form))) for form in (value, plain)]
    else:
        fits = [in_codes(form, field.codes) for form in (value, plain)]
    return plain if fits == [False, True] else value


def in_codes(code: str, codes: Codes | str | None) -> bool:
    """Return whether the code is in the table at any depth, as a key or as the value paired with one."""
    if not isinstance(codes, dict):
        return code == codes
    return code in codes or any(in_codes(code, under) for under in codes.values() if under)


def date_problem(text: str, problem: str) -> str:
    """Return a message that blames the spreadsheet if the text looks like its work, and otherwise `problem`."""
    if _DAY_NUMBER.fullmatch(text):
        day = date(1899, 12, 30) + timedelta(int(float(text)))
        return Message(
            "it looks like a spreadsheet's day number ({day}, or four years later in the 1904 system); "
            "format the column as text or YYYY-MM-DD, and export it again",
            day=day,
        )
    return _CENTURY_CUT if _SHORT_YEAR.fullmatch(text) else problem
