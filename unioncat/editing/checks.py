"""What is wrong with an entered record, each at its place on the form. An error stops the save; a warning does not."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from unioncat.editing.entry import Entry
from unioncat.errors import UsageError
from unioncat.mappings.field_table import walk
from unioncat.mappings.levels import LevelRules
from unioncat.mappings.rules import Rule
from unioncat.messages import Message, joined
from unioncat.record import Issue, Mapped

_BLANK = Message("It is required, but is empty.")
_NOT_YET = Message("The record is not yet in the state that this value needs.")


@dataclass(frozen=True, slots=True)
class Finding:
    issue: Issue
    address: str = ""  # of its control; empty if it is about the whole record
    other: str = ""  # the id of a record that it is about too
    is_new: bool = True  # the stored record did not have it
    only_warns: bool = False  # a blank that does not stop the save


class InvalidError(UsageError):
    """A record cannot be saved: HTTP 422."""

    def __init__(self, findings: list[Finding]) -> None:
        self.issues = [each.issue for each in findings]
        causes = (
            Message("{name}: {value}", name=each.field, value=each.message) if each.field else each.message
            for each in self.issues
            if each.severity == "error"
        )
        super().__init__(Message("the record cannot be saved. {causes}", causes=joined(causes)))


def issue_at(entry: Entry, rule: str, message: str, other: str = "") -> Finding:
    issue = Issue(rule, "warning", message, entry.field.path.replace("/", "-"), entry.text or None)
    return Finding(issue, entry.address, other)


def own_findings(group: Entry) -> Iterator[Finding]:
    """Yield the required fields that are blank, and the values whose `needs` are not met."""
    for name in dict.fromkeys(part.name for part in group.parts()):
        parts = group.parts(name)
        filled = [part for part in parts if (part.has_values if part.row.is_group else part.text)]
        if not filled and _must_be_filled(parts[0]):
            inside = list(own_findings(parts[0])) if parts[0].row.is_group else []
            # The specifications' own examples lack whole groups, unless both a group and its field are required.
            only_warns = parts[0].row.is_optional_group or (parts[0].row.is_group and not inside)
            for each in inside or _blanks(parts[0]):
                yield replace(each, only_warns=each.only_warns or only_warns)
        for part in filled:
            if (needed := part.row.control.needs.get(part.text)) and not needed(group):
                yield issue_at(part, "vocabulary", _NOT_YET)
            is_plain_text = part.row.is_group and part.text and not any(each.has_values for each in part.parts())
            if not is_plain_text:
                yield from own_findings(part)


def _blanks(entry: Entry) -> list[Finding]:
    """Return the finding for a blank field. If nobody can type in it, that is at the blanks which it is made from."""
    paths = _reads(entry.row.derive) if entry.row.control.fixed else []
    sources = [each for path in paths for each in entry.group_of.at(path)[:1] if not each.has_values]
    message = Message("{name} is made from this, so it cannot be empty.", name=entry.field.label.zh)
    return [issue_at(each, "required", message) for each in sources] or [issue_at(entry, "required", _BLANK)]


def _must_be_filled(entry: Entry) -> bool:
    """Whether a blank is the cataloguer's to fill. A stamp, a default and what can be derived are not."""
    field = entry.field
    if not field.required or field.role or field.default or entry.is_hidden:
        return False
    if entry.row.derive and entry.row.derive.values(entry.group_of):
        return False
    if entry.row.is_group:
        required = [part for part in entry.parts() if part.field.required]
        typed = any(not (row.field.role or row.derive or row.is_group) for row in walk(entry.row.rows))
        return any(map(_must_be_filled, required)) if required else typed
    return True


def id_entries(root: Entry, rules: LevelRules) -> list[Entry]:
    """Return the fields that the record's id is made from, in the order that it names them."""
    paths = _reads(rules.rules.get("id"))
    for row in walk(root.row.rows):
        if row.field.path in paths:
            paths += _reads(row.control.fill or row.derive)
    titles = {"/".join(path) for branch in rules.common["title"] for path in branch.reads}
    titles -= {row.field.path for row in walk(root.row.rows) if row.field.digits or row.pattern or row.control.unique}
    paths = [path for path in paths if path not in titles] or paths
    return sorted((e for e in root.every() if e.field.path in paths), key=lambda each: paths.index(each.field.path))


def _reads(rule: Rule | None) -> list[str]:
    return ["/".join(path) for path in rule.reads] if rule else []


def located(root: Entry, rules: LevelRules, mapped: Mapped) -> Iterator[Finding]:
    """Yield the mapping's issues. Blank fields are left to `own_findings`, which knows what the form hides."""
    entries: dict[str, list[Entry]] = {}
    for entry in root.every():
        entries.setdefault(entry.field.path.replace("/", "-"), []).append(entry)
    for issue in mapped.issues:
        if issue.rule == "required" and issue.severity != "error":
            continue
        places = entries.get(issue.field or "", [])
        if issue.field == "id" and issue.rule == "duplicate":
            places = [each for each in id_entries(root, rules) if each.text][::-1]
        elif issue.field == "id":
            places = sorted(id_entries(root, rules), key=lambda each: bool(each.text or each.row.derive))
        same = (each for each in places if issue.value and issue.value in " ".join(each.text.split()))
        place = next(same, places[0] if places else None)
        if issue.field == "id" and issue.rule == "required" and place:
            issue = replace(issue, message=Message("The record's number is made from this, so it cannot be empty."))
        elif place and place.field.note and "pattern" in getattr(issue.message, "arguments", ()):
            # A cataloguer reads the field's note, and cannot read its regular expression.
            issue = replace(issue, message=Message("It is not written as it should be: {note}", note=place.field.note))
        yield Finding(issue, place.address if place else "")


def graded(findings: list[Finding], earlier: list[Finding], numbering: list[Entry]) -> list[Finding]:
    """Make errors of the new blanks and of a new malformed number. What the record had before stays a warning."""
    had = [(each.issue.rule, each.issue.field, each.issue.value) for each in earlier]
    addresses = {each.address for each in numbering}
    found: dict[tuple[str, str, str | None], Finding] = {}
    for each in findings:
        issue = each.issue
        if (key := (issue.rule, issue.field, issue.value)) in had and issue.severity != "error":
            had.remove(key)
            each = replace(each, is_new=False)
        elif (issue.rule == "required" and not each.only_warns) or (
            issue.rule == "pattern" and each.address in addresses
        ):
            each = replace(each, issue=replace(issue, severity="error"))
        place = each.address or str(issue.message), issue.rule, issue.value
        if place not in found or not found[place].is_new:
            found[place] = each
    return list(found.values())
