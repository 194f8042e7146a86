"""Validate a record against its field table, and separate the values that only staff may see."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from unioncat import dates, han
from unioncat.languages import language_code
from unioncat.mappings import calendars
from unioncat.mappings.field_table import FieldRules
from unioncat.mappings.limits import seconds_for
from unioncat.mappings.paths import Path
from unioncat.mappings.tree import Node, dismantle
from unioncat.mappings.value_cleanup import clean_value, date_problem
from unioncat.messages import Message
from unioncat.profile import Codes
from unioncat.record import Issue, Severity, flatten
from unioncat.xmltext import writable

_MOST_SUGGESTIONS = 100  # for one record: finding the nearest code is slow
_NUMBERS = {"integer": re.compile(r"[+-]?\d+"), "number": re.compile(r"[+-]?(\d+\.?\d*|\.\d+)")}
_NOT_A_NUMBER = {"integer": Message("It should be a whole number."), "number": Message("It should be a number.")}
_UNLISTED = Message("The mapping does not list this field, so it is not published.")
_EMPTY = Message("It is required, but is empty.")
_NOT_SENT = Message("It is required, but the record came without this group of staff-only fields.")
_NOT_DERIVED = Message("It is required, but is empty and cannot be derived.")
_TEXT_HIDDEN = Message("This group has staff-only parts, so its plain text is not published.")
_NOT_A_CODE = Message("It is not in its code table.")


def values_in(node: Node, path: str) -> list[tuple[str, str]]:
    return list(flatten([[path, node.entries() if node.children else node.value]]))


class Inspection:
    """Validates one record, and collects its issues and its staff-only values."""

    __slots__ = (
        "_dated", "_read_date", "_suggestions", "_upper_codes", "hidden", "issues", "restricted_parts", "staff",
    )  # fmt: skip

    def __init__(self) -> None:
        self.issues: list[Issue] = []
        self.staff: list[tuple[str, str]] = []
        self.restricted_parts: list[tuple[str, str]] = []
        self.hidden: list[Node] = []  # restricted or unlisted, in the native tree
        self._read_date: Callable[[str], dates.Span] = dates.read
        self._suggestions = 0
        self._dated: list[tuple[Node, FieldRules]] = []  # with `calendars`, to compare once their tree is complete
        self._upper_codes: dict[tuple[Path, Node], list[str]] = {}  # looked up once for all of a field's values

    def note(
        self, rule: str, path: str, message: str, value: str | None = None, severity: Severity = "warning",
        suggestion: str | None = None,
    ) -> None:  # fmt: skip
        field, value = writable(path.replace("/", "-")), value and writable(value[:500])
        self.issues.append(Issue(rule, severity, message, field, value, suggestion))

    def hide(self, node: Node, path: str, *, marked: bool = False) -> None:
        """Keep the node's values for staff. `marked` says that the record itself marks them as restricted."""
        self.hidden.append(node)
        values = [pair for pair in values_in(node, path) if pair[1]]
        self.staff += values
        if marked:
            self.restricted_parts += values

    def unmapped(self, node: Node, path: str, severity: Severity = "warning") -> None:
        self.hide(node, path)
        if node.has_text:
            self.note("unmapped", path, _UNLISTED, None, severity)

    def public_tree(self, native: Node, rows: dict[str, FieldRules], read_date: Callable[[str], dates.Span]) -> Node:
        self._read_date = read_date
        public = Node(native.name)
        self._group(native, public, rows, "")
        self._derive(public, rows)
        if self._dated:
            self._compare_calendars(0)
        return public

    def _group(self, native: Node, public: Node, rows: dict[str, FieldRules], prefix: str) -> None:
        present: dict[str, list[Node]] = {}
        for child in native.children:
            if child.name not in rows:
                self.unmapped(child, prefix + child.name, "info" if child.name[0] == "@" else "warning")
            elif child.is_filled:
                present.setdefault(child.name, []).append(child)
        for name, row in rows.items():
            field = row.field
            if name not in present:
                if row.always and row.is_group and field.default is None:
                    self._absent(public, row, staff=False)
                elif field.default is not None:
                    if not (field.staff or row.derive):
                        public.add(name, field.default)
                elif field.required and not (row.derive or row.derives_below):
                    self.note("required", field.path, _EMPTY)
                continue
            nodes = present[name]
            if len(nodes) > 1 and not field.repeats:
                self.note(
                    "repeated", field.path, Message("It may come once, but comes {count} times.", count=len(nodes))
                )
            for node in nodes:
                restricted = field.staff or (row.public_if and not row.public_if(node))
                if not restricted:
                    self._field(node, public, row)
                else:  # it is checked like any other, into a group that is then thrown away
                    waiting = len(self._dated)
                    self._field(node, unused := Node(""), row)
                    self._compare_calendars(waiting)
                    dismantle([unused])
                    self.hide(node, field.path, marked=not field.staff)

    def _absent(self, public: Node | None, row: FieldRules, *, staff: bool) -> None:
        """Report what is always required of an absent group, or add its defaults unless the group may be restricted."""
        field, staff = row.field, staff or row.field.staff
        if staff or row.public_if:
            public = None
        inside = [below for below in row.rows.values() if below.always]
        if field.default is not None:
            if public and not row.derive:
                public.add(field.name, field.default)
        elif inside:
            group = public and Node(field.name, "", public)
            for below in inside:
                self._absent(group, below, staff=staff)
            if public and group and group.children:
                public.append(group)
        elif staff:  # partners often export only what is public
            self.note("required", field.path, _NOT_SENT, severity="info")
        elif not (public and row.derive):
            self.note("required", field.path, _EMPTY)

    def _field(self, node: Node, public: Node, row: FieldRules) -> None:
        field = row.field
        if row.is_group:
            if row.hides_text and node.own_text:
                self._hide_text(node, row)
                if not node.children:
                    return
            group = public.add(field.name, node.own_text)
            if row.calendars:
                self._dated.append((group, row))
            if group.text:
                self._check(group.text, row, node.parent)
            if not group.text or node.children:
                self._group(node, group, row.rows, f"{field.path}/")
            return
        text = node.own_text
        for value in row.split([text]) if row.split and text else [text]:
            if value:
                value = clean_value(value, row)
                value = row.synonyms.get(value, value)
                self._check(value, row, node.parent)
            leaf = public.add(field.name, value)
            if row.calendars:
                self._dated.append((leaf, row))
            if node.children or row.rows:
                self._group(node, leaf, row.rows, f"{field.path}/")

    def _hide_text(self, group: Node, row: FieldRules) -> None:
        self.hide(Node(group.name, group.own_text), row.field.path)
        self.note("unmapped", row.field.path, _TEXT_HIDDEN)
        group.text = ""
        for child in group.children:
            child.tail = ""

    def _derive(self, public: Node, rows: dict[str, FieldRules]) -> None:
        added = False
        for name, row in rows.items():
            if row.field.staff or not (row.derive or row.derives_below):
                continue
            nodes = [child for child in public.children if child.name == name]
            if row.derive and not nodes:
                for value in (values := row.derive.values(public)):
                    self._check(value, row, public)
                    public.add(name, value)
                if row.field.required and not values:
                    self.note("required", row.field.path, _NOT_DERIVED)
            elif row.derive and row.agrees:
                derived = row.derive.values(public)
                for node in nodes:
                    if derived and not _is_among(node.value, derived):
                        self.note(
                            "pattern",
                            row.field.path,
                            Message("The other fields make it {value}.", value=derived[0]),
                            node.value,
                        )
            elif row.derives_below:
                for group in nodes or ([] if row.public_if else [public.add(name)]):
                    if not row.whole or fits_derivation(group, row.rows, group.children):
                        self._derive(group, row.rows)
                    if row.field.required and not (nodes or group.value or row.always):
                        self.note("required", row.field.path, _EMPTY)
            added = True
        if added:
            order = {name: place for place, name in enumerate(rows)}
            public.children = sorted(public.children, key=lambda child: order[child.name])

    def _compare_calendars(self, start: int) -> None:
        """Check the dates of the groups that have waited since `start`, each group on its own."""
        if len(self._dated) == start:
            return
        reported = {issue.value for issue in self.issues if issue.rule == "date"}
        for group, row in self._dated[start:]:
            for rules in row.calendars:
                local, western = ([self._read_date(text) for text in rule.values(group)] for rule in rules)
                for span in (*local, *western):
                    # A range is not reported again if one of its ends was.
                    if span.problem and reported.isdisjoint([span.text[:500], *span.text.split(" ~ ")]):
                        reported.add(span.text[:500])
                        self.note("date", row.field.path, date_problem(span.text, span.problem), span.text)
                for one, other in calendars.disagreements(local, western):
                    self.note("date", row.field.path, _disagreement(one, other), f"{one.text} ≠ {other.text}")
        del self._dated[start:]

    def _check(self, value: str, row: FieldRules, group: Node | None) -> None:
        field = row.field
        if field.length and len(value) > field.length:
            self.note(
                "length",
                field.path,
                Message("It may have {length} characters, but has more.", length=field.length),
                value,
            )
        if row.pattern and not row.pattern.fullmatch(value, timeout=seconds_for(value)):
            self.note(
                "pattern", field.path, Message("It does not have the form {pattern}.", pattern=field.pattern), value
            )
        elif field.digits and not (value.isdecimal() and len(value) == field.digits):
            self.note(
                "pattern", field.path, Message("It should be a number of {digits} digits.", digits=field.digits), value
            )
        elif field.type in _NUMBERS and not _NUMBERS[field.type].fullmatch(value):
            self.note("pattern", field.path, _NOT_A_NUMBER[field.type], value)
        elif field.type == "date" and (problem := self._read_date(value).problem) and not self._is_month(value, row):
            self.note("date", field.path, date_problem(value, problem), value)
        if field.codes is not None:
            self._check_code(value, row, group or Node(""))

    def _is_month(self, value: str, row: FieldRules) -> bool:
        """Return whether the value may be YYYYMM in a group with `calendars`, whose own rules read and report it."""
        in_group = bool(self._dated) and row.field.path.startswith(f"{self._dated[-1][1].field.path}/")
        return in_group and len(value) == 6 and value.isdecimal()

    def _check_code(self, value: str, row: FieldRules, group: Node) -> None:
        tables: list[Codes] = [row.field.codes or {}]
        if (not row.by and value in tables[0]) or (row.field.open and not tables[0]):  # a list that is yet to be begun
            return
        chosen = []
        for path in row.by:
            if (keys := self._upper_codes.get((path, group))) is None:
                keys = self._upper_codes[path, group] = list(dict.fromkeys(path.values(group)))
            chosen += keys
            # With the upper field empty, any branch will do; with it unknown, the fault is that field's.
            under = [table[key] for table in tables for key in keys or table if key in table]
            if not under:
                return
            tables = [{codes: None} if isinstance(codes, str) else codes or {} for codes in under]
        if any(value in table for table in tables):
            return
        message = (
            Message("It is not in the codes under {codes}.", codes=" / ".join(chosen[:10])) if chosen else _NOT_A_CODE
        )
        severity: Severity = "info" if row.field.open else "warning"
        self._suggestions += 1
        closest = None
        if self._suggestions <= _MOST_SUGGESTIONS:
            closest = nearest(value[:100], tuple(code for table in tables for code in table))
        self.note("vocabulary", row.field.path, message, value, severity, closest)


def fits_derivation(group: Node, rows: dict[str, FieldRules], supplied: Iterable[Node]) -> bool:
    """Return whether all that the partner put in the group is what would be derived, so that the rest may be."""
    return not group.own_text and all(
        _is_among(child.value, rule.values(group)) for child in supplied if (rule := rows[child.name].derive)
    )


def _is_among(value: str, derived: list[str]) -> bool:
    """Return whether the value is a derived one, apart from leading zeros."""
    return value in derived or value.lstrip("0") in [other.lstrip("0") for other in derived]


def _disagreement(local: dates.Span, western: dates.Span) -> Message:
    days = local.earliest if local.earliest == local.latest else f"{local.earliest or ''} ~ {local.latest or ''}"
    return Message(
        "The two calendars disagree: {local} is {days}, and not {western}.",
        local=local.text,
        days=days,
        western=western.text,
    )


@lru_cache(maxsize=1024)
def nearest(value: str, codes: tuple[str, ...]) -> str | None:
    if len(codes) == 1:
        return codes[0]
    language = language_code(value)  # 清文 is another name for 滿文, though it looks as much like 藏文
    if language != value and (same := next((code for code in codes if language_code(code) == language), None)):
        return same
    folded = {han.fold(code): code for code in codes}
    close = difflib.get_close_matches(han.fold(value), folded, n=1, cutoff=0.4)
    return folded[close[0]] if close else None
