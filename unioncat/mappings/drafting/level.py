"""Write one kind of record's part of a mapping, as plain data."""

from __future__ import annotations

import re
from typing import Any

from unioncat.mappings.drafting import audience, dating, identity, names, restrictions, signs
from unioncat.mappings.drafting.audience import TITLES, Meanings
from unioncat.mappings.drafting.survey import SEPARATORS, Column, Extent, Kind

_EVERYWHERE = "**/text()"
_LESSER_TITLES = {"title:object": "type", "title:file": "title.series", "title:inner": ""}
_LISTS = ("subject", "creator", "contributor", "type", "language", "coverage.spatial", "format.medium")
_COMMA_IN_CJK = re.compile(r"[぀-鿿], ?[぀-鿿]")


class Inline(dict[str, Any]):
    """A table that is written as YAML on one line."""


class Level:
    """What the draft makes of one kind of record."""

    def __init__(self, kind: Kind, extent: Extent) -> None:
        self._kind, self._is_cut_short = kind, extent == "start"
        self._restrictions = restrictions.find(kind)
        found = audience.public_fields(kind, self._restrictions)
        self.public: Meanings = {
            column: meaning
            for column, meaning in found.items()
            if not identity.is_counter(column, meaning)
            # Running text is where personal data hides, and not all of it was read.
            and not (self._is_cut_short and meaning.startswith("description"))
        }
        # A field inside public text, such as a word in italics, is part of that text and feeds nothing itself.
        self._feeding = {c: meaning for c, meaning in self.public.items() if self.public.keys().isdisjoint(c.groups())}
        self._parent: Column | None = None
        self.titles = self._titles()
        self.numbers = identity.permanent_numbers(kind, self._feeding)

    @property
    def restricts(self) -> bool:
        return bool(self._public_if(None))

    def follow_parent(self) -> None:
        """Publish a record only with the one that it says it belongs to, whose restriction may cover it."""
        for column in self._kind.root.fields.values():
            is_number = names.may_number(column.header) and not column.alarms
            if is_number and column.filled and names.holds(column.header, r"^所屬 ^上層 ^parent"):
                self._parent = self._parent or column
        if self._parent:
            self.public[self._parent] = "relation.is_part_of"  # a rule cannot read a staff field

    def staff_paths(self) -> list[str]:
        """Return the fields that are for staff, naming a group in place of all its fields."""
        hidden = [column for column in self._kind.root.walk() if not self._is_shown(column)]
        return [column.path for column in hidden if all(map(self._is_shown, column.groups()))]

    def document(self) -> dict[str, Any]:
        level: dict[str, Any] = {}
        level["id"] = _rule(self.numbers) or identity.derived_id(self._kind, self._feeding, self.titles)
        if self._parent:
            level |= {"parent": _hole(self._parent), "follows_parent": True}
        if allowed := self._public_if(None):
            level["public_if"] = allowed
        if self._kind.root.fields:
            level["fields"] = self._table(self._kind.root)
        else:  # with no field table, a record would be public whole
            level["fields"] = {"title": Inline(audience="staff")}
        dated = dating.choose(self._kind, self._feeding)
        if dated.templates != list(map(_hole, dated.shown)):
            level["dates"] = {"first": dated.templates} if len(dated.templates) > 1 else dated.templates[0]
        level |= self._addresses()
        if withheld := self._withheld_if():
            level["withheld_if"] = withheld
        return level | {"common": self._common(dated.shown)}

    def _titles(self) -> list[Column]:
        """Return the best title, and behind it the others if it is empty in some records."""
        found = [column for column, meaning in self._feeding.items() if meaning in TITLES]

        def rank(column: Column) -> tuple[int, ...]:
            is_translation = names.holds(column.header, names.TRANSLATION)
            is_shared = self._kind.distinct(column) * 2 < min(
                column.filled, self._kind.compared_count
            )  # as a series is
            is_plain = names.holds(column.header, "title 題名 標題 品名 件名 タイトル")
            place = TITLES.index(self.public[column])
            return not column.filled, is_translation, place, len(column.groups()), is_shared, not is_plain

        found.sort(key=rank)
        return found[:1] if found and found[0].filled >= self._kind.count else [each for each in found if each.filled]

    def _common(self, dates: list[Column]) -> dict[str, Any]:
        common = {"title": self.titles[:]}
        for column, meaning in self._feeding.items():
            if column in dates:
                meaning = "date"
            elif meaning in TITLES:
                meaning = "" if column in self.titles else _LESSER_TITLES.get(meaning, "title.alternative")
            elif meaning.startswith("id:"):
                meaning = "identifier"
            elif meaning in ("date:period", "date:reign"):
                meaning = "coverage.temporal"
            elif meaning == "format.dimensions" and column.share(lambda v: re.fullmatch(r"[\d.]+", v)) > 0.5:
                meaning = ""  # a bare number says nothing away from its column's name
            if meaning and ":" not in meaning:
                common.setdefault(meaning, []).insert(0 if column in self.numbers else len(self.public), column)
        return {name: _rule(columns) for name, columns in common.items()}

    def _addresses(self) -> dict[str, str]:
        found: dict[str, str] = {}
        order = ("address:thumbnail", "address:image", "address:link", "id:reference", "identifier")
        chosen = [column for meaning in order for column, each in self._feeding.items() if each == meaning]
        for column in sorted(chosen, key=lambda column: not column.addresses):
            is_named = self.public[column].startswith("address:")
            if is_named or column.addresses:
                is_image = self.public[column] in order[:2] or column.share(signs.IMAGE.fullmatch) > 0.5
                found.setdefault("thumbnail" if is_image else "link", _hole(column))
        return dict(sorted(found.items()))

    def _public_if(self, group: Column | None) -> Inline:
        allowed = self._restrictions.open_values.items()
        return Inline(
            {c.name if group else c.path: values for c, values in allowed if restrictions.scope_of(c) is group}
        )

    def _withheld_if(self) -> str:
        """Return a template that gives something if a record says that it is restricted, or has a personal title."""
        watched = {column.path: set(patterns) for column, patterns in self._restrictions.watched.items()}
        for column, meaning in self.public.items():
            if meaning in TITLES:
                watched.setdefault(column.path, set()).update(column.traces)
            if self._is_cut_short and not meaning.startswith(("id", "address:", "date:")):
                watched.setdefault(column.path, set()).update(signs.UNREAD)
        if self._is_cut_short or self._kind.unlisted.restricting:
            watched[_EVERYWHERE] = {signs.PHRASE, signs.MARK}
        paths: dict[str, list[str]] = {}
        for path, patterns in watched.items():
            if patterns:
                paths.setdefault("|".join(sorted(each.removeprefix("(?i)") for each in patterns)), []).append(path)
        holes: list[str] = []
        for pattern, every in paths.items():
            selections = [",".join(path for path in every if "/" not in path), *(path for path in every if "/" in path)]
            holes += [f"{{{path}|match '(?i){pattern}'}}" for path in selections if path]
        if len(holes) < 2:
            return "".join(holes)
        # A template in a condition must begin with a part that is always there. This one gives only a space.
        anything = ",".join([".", *(name for name in self._kind.root.fields if name[0] == "@")])
        return f"{{{anything}|first|replace .+ ' '}}" + "".join(f"[{hole}]" for hole in holes)

    def _is_shown(self, column: Column) -> bool:
        return column in self.public or any(below in self.public for below in column.walk())

    def _table(self, group: Column) -> dict[str, Any]:
        table: dict[str, Any] = {}
        for name, column in group.fields.items():
            row: dict[str, Any] = {"repeats": True} if column.repeats else {}
            if not self._is_shown(column):
                row["audience"] = "staff"
            elif column in self.public and column.fields:
                row["audience"] = "public"  # or a staff field inside it would hide its own text
            if separators := self._separators(column):
                row["split"] = separators
            if column not in self.public and (role := names.role_of(column.header)):
                row["role"] = role
            if allowed := self._public_if(column):
                row["public_if"] = allowed
            table[name] = row | {"fields": self._table(column)} if column.fields else Inline(row)
        return table

    def _separators(self, column: Column) -> str:
        """Return the marks between the values in a cell, for a field that lists terms or names."""
        meaning = self.public.get(column, "")
        if column.fields or not meaning.startswith(_LISTS):
            return ""
        found = [mark for mark in SEPARATORS if mark in column.marks]
        if meaning == "format.medium":  # “oil on canvas; framed” is one statement
            return "".join(mark for mark in found if mark in "|、")
        with_comma = [value for value in column.values if "," in value]
        # In Latin script a comma may stand inside a name, as in “Lin, Mei”.
        if with_comma and ((meaning == "subject.keyword" and not found) or all(map(_COMMA_IN_CJK.search, with_comma))):
            found.append(",")
        return "".join(found)


def _rule(columns: list[Column]) -> str | list[str]:
    holes = list(map(_hole, columns))
    return holes if len(holes) > 1 else "".join(holes)


def _hole(column: Column) -> str:
    return f"{{{column.path}}}"
