"""What to do about each kind of issue."""

from __future__ import annotations

from unioncat.reports import ambiguous_names
from unioncat.reports.wording import Wording

RULE_NAMES = {
    "required": "Missing value", "repeated": "Repeated field", "vocabulary": "Unknown code", "pattern": "Wrong form",
    "length": "Too long", "date": "Unreadable date", "duplicate": "Number used twice", "orphan": "No parent",
    "unmapped": "Unmapped field", "repaired": "Repaired payload", "unreadable": "Unreadable payload",
    "limit": "Limit passed", ambiguous_names.RULE: "Undecided name",
}  # fmt: skip

FIXES = {
    "required": "Fill in the field, or correct the mapping if the value stands elsewhere.",
    "repeated": "Keep one value, or mark the field “repeats” in the mapping.",
    "vocabulary": "Use a code from the field's table, or add this value to the table.",
    "pattern": "Retype the value in the form that the field asks for.",
    "length": "Shorten the value, or raise the field's “length” in the mapping.",
    "date": "Correct the date against the original; it cannot be searched by date until then.",
    "duplicate": "Give each record its own number, or remove the second copy.",
    "orphan": "Supply the parent record, or correct the parent's number.",
    "unmapped": "Add the field to the mapping: to publish it, or with “audience: staff” to keep it private.",
    "repaired": "Correct the export, and check that the repaired text is right.",
    "unreadable": "Correct the export, or choose the mapping that fits it, and harvest again.",
    "limit": "Simplify the mapping's rule or pattern, or shorten the value.",
    ambiguous_names.RULE: "Date the record, or give the people of this name their dates in the authority file.",
}


def fix(rule: str, suggestion: str | None, words: Wording) -> str:
    if suggestion:
        return words("Change it to “{code}” if that is meant, or add this value to the table.", code=suggestion)
    return words(FIXES.get(rule, "Correct the record, and harvest again."))
