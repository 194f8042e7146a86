"""A record's fields as the controls of a form, and a sent form as a record's fields.

A field's control is named `v/` and its address. `t/` is what was typed in place of a menu's code, and `a/` what the
form generated, by which a value that nobody has typed over is known. `changed` lists, in order, the menus that have
been changed since the form last caught up with them.
"""

from __future__ import annotations

from collections.abc import Iterable

from unioncat.editing import filling, lookups
from unioncat.editing.checks import Finding
from unioncat.editing.drafts import Drafter
from unioncat.editing.entry import Entry, from_addresses, starting_value, tidy
from unioncat.editing.table import form_table
from unioncat.mappings.levels import LevelRules
from unioncat.profile import Codes

OTHER = "\u2026"  # the value of the menu's entry that asks for a typed value
OTHER_CODES = ("其他", "其它")
NEW = "9" * 6  # in a template for another occurrence, with the depth after it; the script puts in a free number
_LONG = 60  # characters


def read_entry(drafter: Drafter, rules: LevelRules, sent: dict[str, list[str]]) -> Entry:
    texts = {name[2:]: values[-1] for name, values in sent.items() if name.startswith("v/")}
    for address, text in texts.items():
        typed = sent.get(f"t/{address}", [""])[-1].strip()
        if text == OTHER or (text in OTHER_CODES and typed):
            texts[address] = typed
    entry = from_addresses(texts, form_table(drafter.mapping, rules.level.name))
    for each in entry.every():
        each.is_generated = bool(each.text) and each.text == tidy(sent.get(f"a/{each.address}", [""])[-1])
    by_address = {each.address: each for each in entry.fill_out().every()}
    changed = [by_address[address] for address in dict.fromkeys(sent.get("changed", ())) if address in by_address]
    for place, each in enumerate(changed, 1):
        filling.follow(entry, each, changed[place:])
    return entry


def _every_code(codes: Codes | str | None) -> list[str]:
    return (
        [each for code, under in codes.items() for each in (code, *_every_code(under))]
        if isinstance(codes, dict)
        else []
    )


class Controls:
    """Tells the form's template how to draw each field."""

    other, other_codes = OTHER, OTHER_CODES

    def __init__(self, drafter: Drafter, rules: LevelRules, findings: Iterable[Finding] = (), focus: str = "") -> None:
        self._drafter, self._rules, self.focus = drafter, rules, focus
        self._menus: dict[tuple[str, str], list[str]] = {}
        self.findings: dict[str, list[Finding]] = {}
        for each in findings:
            if each.issue.severity != "info":
                self.findings.setdefault(each.address, []).append(each)
        self._titles = {"/".join(path) for branch in rules.common["title"] for path in branch.reads[:1]}
        self._described = {
            "/".join(path)
            for name, branches in rules.common.items()
            if name in ("description", "description.abstract", "description.note", "description.transcription")
            for branch in branches
            for path in branch.reads
        }

    @staticmethod
    def names(group: Entry) -> list[str]:
        return list(dict.fromkeys([*group.row.rows, *(part.name for part in group.parts())]))

    @staticmethod
    def another(group: Entry, name: str) -> Entry:
        """Return a new occurrence, which the group does not hold, for the template that its Add button copies."""
        held = group.parts()
        part = group.add_part(name, f"{NEW}{group.address.count('/') + bool(group.address)}").start(presets=True)
        if not part.row.is_group:
            part.text = ""  # the preset is in the first
        group.keep_only(held)
        return part

    @staticmethod
    def is_addable(entry: Entry) -> bool:
        """Whether another occurrence would have anything to type in."""
        return any(
            not (each.row.is_group or each.field.role or each.row.control.fixed) for each in (entry, *entry.every())
        )

    def kind(self, entry: Entry) -> str:
        """Return which control the field gets for its own text, or nothing if it is only a group."""
        field, control = entry.field, entry.row.control
        if field.role:
            return "stamp"
        if (entry.row.is_group or (not entry.is_listed and entry.parts())) and not (
            entry.text or field.codes or field.length
        ):
            return ""
        if control.fixed and entry.row.rows and not (entry.text or starting_value(field) or filling.rule_of(entry)):
            return ""  # an element that has only attributes
        if control.tick:
            return "tick"
        if "\n" in entry.text:
            return "lines"
        if control.fixed or control.authority:
            return "text"
        if field.codes or control.menu_from:
            return "menu"
        is_free = not (field.length or field.pattern or field.digits or field.type != "text")
        is_prose = is_free and (field.path in self._described or (field.rank != "PT" and entry.group_of.parent is None))
        is_long = max(field.length or 0, len(entry.text)) > _LONG
        return "lines" if (is_prose or is_long) and not filling.rule_of(entry) else "text"

    def size(self, entry: Entry) -> str:
        field, kind = entry.field, self.kind(entry)
        most = max(field.digits or field.length or (10 if field.type != "text" else 0), len(entry.text))
        if kind == "menu":
            return (
                "wide" if max(map(len, self.labels(entry, _every_code(field.codes)).values()), default=0) > 11 else ""
            )
        if kind == "lines" or (kind == "text" and not field.digits and (most > 18 or field.path in self._titles)):
            return "wide" if kind == "text" and field.repeats else "long"
        return "short" if kind == "tick" or (kind == "text" and (field.digits or field.length) and most <= 6) else ""

    def choices(self, entry: Entry) -> list[str]:
        """Return a menu's entries, with the present value among them."""
        if source := entry.row.control.menu_from:
            if source not in self._menus:
                self._menus[source] = lookups.menu_from(self._drafter, *source)
            codes = [*self._menus[source], *(entry.field.codes or ())]
        else:
            codes = filling.choices(entry)
        if meanings := self._meanings(entry):  # of several codes for one meaning, the first is offered
            codes = list({meanings.get(code, code): code for code in reversed(codes)}.values())[::-1]
        return list(dict.fromkeys(filter(None, [*codes, entry.text])))

    def labels(self, entry: Entry, codes: list[str]) -> dict[str, str]:
        """Return each code with what the menu shows for it."""
        meanings = self._meanings(entry)
        return {code: meanings.get(code, code) for code in codes}

    def _meanings(self, entry: Entry) -> dict[str, str]:
        """Return the Chinese words that a table gives for codes in Latin letters."""
        codes = {} if entry.row.by else entry.field.codes or {}
        words = {code: word for code, word in codes.items() if isinstance(word, str) and not word.isascii()}
        return words if any(map(str.isascii, words)) else {}

    def opening_value(self, entry: Entry) -> str:
        """Return what to type in a field that has no menu, and without which the record is withheld."""
        for key, values in self._rules.open_values.items():
            is_its_own = "/".join(self._rules.columns.get(key, ())) == entry.field.path
            if is_its_own and "" not in values and self.kind(entry) in ("text", "lines"):
                return next(iter(values), "")
        return ""

    def takes_typing(self, entry: Entry) -> bool:
        return entry.field.open or self._rules.form.typed_menus or bool(entry.row.control.menu_from)

    @staticmethod
    def is_ticked(entry: Entry) -> bool:
        """Whether the value means yes. A code table may pair a way of saying no with an empty text."""
        codes = entry.field.codes or {}
        return bool(entry.text) and not (entry.text in codes and not codes[entry.text] and any(codes.values()))

    @staticmethod
    def is_generated(entry: Entry) -> bool:
        return filling.rule_of(entry) is not None

    @staticmethod
    def is_required(entry: Entry) -> bool:
        return entry.field.required and not (entry.field.role or entry.field.default or entry.row.derive)

    def state(self, root: Entry) -> dict[str, dict[str, object]]:
        """Return what the script keeps up to date while the cataloguer types."""
        found: dict[str, dict[str, object]] = {}
        groups = (root, *root.every())
        closed = (
            self.another(g, name)
            for g in groups
            for name, row in g.row.rows.items()
            if row.field.repeats and row.control.shown_if
        )
        for entry in closed:
            parts = entry.group_of.parts(entry.name)
            found[entry.address] = {"hidden": entry.is_hidden and all(each.is_hidden for each in parts)}
        for entry in root.every():
            own: dict[str, object] = {}
            if entry.row.control.shown_if:
                own["hidden"] = entry.is_hidden
            if entry.row.by and self.kind(entry) == "menu":
                own["choices"] = self.choices(entry)
            if entry.field.codes or self.is_generated(entry):
                own |= {"value": entry.text, "generated": entry.text if entry.is_generated else ""}
            if own:
                found[entry.address] = own
        return found
