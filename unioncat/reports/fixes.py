"""What to do about each kind of issue."""

from __future__ import annotations

from unioncat.messages import Message
from unioncat.reports import ambiguous_names
from unioncat.reports.field_names import OTHER_SHEET
from unioncat.reports.tables import Term
from unioncat.reports.wording import Wording

RULE_NAMES = {
    "required": Message("Missing value"),
    "repeated": Message("Repeated field"),
    "vocabulary": Message("Unknown code"),
    "pattern": Message("Wrong form"),
    "length": Message("Too long"),
    "date": Message("Wrong or unreadable date"),
    "duplicate": Message("Number used twice"),
    "orphan": Message("No parent"),
    "unmapped": Message("Unmapped field"),
    "repaired": Message("Repaired payload"),
    "unreadable": Message("Unreadable payload"),
    "limit": Message("Limit passed"),
    ambiguous_names.RULE: Message("Ambiguous name"),
}

FIXES = {
    "required": Message("Fill in the field, or correct the mapping if the value stands elsewhere."),
    "repeated": Message("Keep one value, or allow several for this field in the mapping."),
    "vocabulary": Message("Use one of the field's codes, or give this code its meaning in the mapping."),
    "pattern": Message("Retype the value in the form that the field asks for."),
    "length": Message("Shorten the value, or allow longer ones for this field in the mapping."),
    "date": Message("Correct the date against the original; a search by date may miss the record until then."),
    "duplicate": Message("Give each record its own number, or remove the second copy."),
    "orphan": Message("Supply the parent record, or correct the parent's number."),
    "unmapped": Message("Open the mapping, and choose whether this field is public or for staff only."),
    "repaired": Message("Correct the export, and check that the repaired text is right."),
    "unreadable": Message("Correct the export, or choose the mapping that fits it, and harvest again."),
    "limit": Message("Simplify the mapping's rule or pattern, or shorten the value."),
    ambiguous_names.RULE: Message(
        "Date the record, or give the people of this name their dates in the authority file."
    ),
}

# For a catalogued source, whose records are corrected on their forms.
FIXES_HERE = FIXES | {
    "required": Message("Open the record here, and fill in the field."),
    "repeated": Message("Open the record here, and keep one value."),
    "vocabulary": Message("Open the record here and choose a code, or have this one added to the code table."),
    "pattern": Message("Open the record here, and retype the value in the form that the field asks for."),
    "length": Message("Open the record here, and shorten the value."),
    "date": Message("Open the record here, and correct the date against the original."),
    "duplicate": Message("Open the record here, and give it a number of its own or delete it."),
    "orphan": Message("Add the parent record here, or open this record and correct the parent's number."),
    "repaired": Message("Open the record here, and check that the repaired text is right."),
    "unreadable": Message("Enter the record here, or correct its file and import that again."),
}


def rule_name(rule: str, words: Wording) -> Term:
    return Term(words(RULE_NAMES.get(rule, rule)), rule)


def fix(rule: str, field: str | None, suggestion: str | None, words: Wording, *, here: bool = False) -> str:
    """Return the advice for an issue. `here` is for a record that is catalogued here, and not harvested."""
    if OTHER_SHEET.fullmatch(field or ""):
        return words("If the sheet holds no records to publish, nothing needs to be done.")
    if here and suggestion:
        return words("Open the record here, and change it to “{code}” if that is meant.", code=suggestion)
    if here:
        return words(FIXES_HERE.get(rule, Message("Open the record here, and correct it.")))
    if suggestion:
        return words(
            "Change it to “{code}” if that is meant, or give this code its meaning in the mapping.", code=suggestion
        )
    return words(FIXES[rule]) if rule in FIXES else words("Correct the record, and harvest again.")
