"""Write one kind of record's part of a mapping from its declarations, where there are no values to judge by."""

from __future__ import annotations

from typing import Any

from unioncat.common_fields import COMMON_FIELDS
from unioncat.mappings.drafting import audience, identity, mici, names, restrictions, vocabulary
from unioncat.mappings.drafting.audience import TITLES
from unioncat.mappings.drafting.declared import Outline
from unioncat.mappings.drafting.level import Inline, Level
from unioncat.mappings.drafting.survey import Column
from unioncat.mappings.dtd.model import TICK, Attribute, Dtd, Element, local

_NAME = r"[\p{L}_:][\w.:-]*"
_PATTERNS = {"ID": _NAME, "IDREF": _NAME, "IDREFS": f"{_NAME}( {_NAME})*", "NMTOKEN": r"[\w.:-]+"}
_PATTERNS["NMTOKENS"] = r"[\w.:-]+( [\w.:-]+)*"
_LONGEST_TEXT = 100_000
_WIDEST_CHOICE = 100  # elements; each side of a choice names all the others
_GATHERED = ("title", "creator", "subject", "contributor", "date", "type", "identifier", "relation", "rights")


class DeclaredLevel(Level):
    def __init__(self, dtd: Dtd, outline: Outline) -> None:
        self._dtd, self.outline, self._declared = dtd, outline, outline.declared
        self._known = mici.recognised(outline)
        self.marks: list[str] = []  # paths for the mapping's `staff`
        self._find_marks()
        super().__init__(outline.kind, "whole")
        self.public = self._public()
        self._feeding = {
            column: meaning
            for column, meaning in self.public.items()
            if meaning and self._declared[column].holds_text and self.public.keys().isdisjoint(column.groups())
        }
        self.titles = self._chosen_titles()
        self.numbers = identity.declared_numbers(self._feeding)

    def _find_marks(self) -> None:
        """Judge each enumeration by its values. An optional one, as EAD's `audience` is, marks only what is closed."""
        coded = {c: each.source for c, each in self._declared.items() if isinstance(each.source, Attribute)}
        for column, attribute in coded.items():
            for code in attribute.codes:
                column.add(code)
        for column, values in restrictions.find(self.outline.kind).open_values.items():
            if column in coded and coded[column].codes and coded[column].need == "#IMPLIED":
                opened = [value for value in values if value in coded[column].codes] or values
                self.marks.append(f"**[{column.name}!={','.join(opened)}]")
                column.values.clear()
                column.filled, column.header = 0, "internal"  # for staff, and no restriction of its own

    def _public(self) -> audience.Meanings:
        found = {c: meaning for c, meaning in self.public.items() if self._declared[c].holds_text}
        # Without values, the survey's rules take text with markup for a mere group, and a title for an empty column.
        for column, meaning in audience.by_name_alone(self._kind, self._restrictions).items():
            if self._declared[column].holds_text and not column.filled and meaning != "id:counter":
                found.setdefault(column, meaning)
        if any(meaning == "title:main" for meaning in found.values()):  # beside it, a bare “Name” may be anyone's
            found = {column: meaning for column, meaning in found.items() if meaning != "title:name"}
        if audience.may_be_of_people(self._kind, found):
            found = {}
        found = {c: meaning for c, meaning in found.items() if not (c.name == "@id" and c.groups())}
        for column, known in self._known.items():
            inside = (each for each in column.walk() if each in self._known)
            is_text = self._declared[column].holds_text and column not in self._restrictions.deciding
            if known.is_public and is_text and (known.meaning or not any(inside)):
                found[column] = known.meaning
            else:
                found.pop(column, None)
        hidden = {column for column, known in self._known.items() if not known.is_public}
        hidden |= {c for c, each in self._declared.items() if each.holds_text and c not in found}
        return {c: found[c] for c in self._kind.root.walk() if c in found and hidden.isdisjoint(c.groups())}

    def _chosen_titles(self) -> list[Column]:
        """Return the best title and those that may stand in its place, if the DTD lets it be left out for another."""
        others = [c for c, meaning in self._feeding.items() if meaning in TITLES]
        others.sort(key=lambda column: len(column.groups()))

        def rank(column: Column) -> tuple[int, ...]:
            is_translation = names.holds(column.header, names.TRANSLATION)
            optional = sum(not self._declared[group].required for group in column.groups())
            place = TITLES.index(self.public[column])
            return is_translation, place, column.name[0] == "@", optional, not self._declared[column].required

        best = sorted(others, key=rank)[:1]
        return best + [c for c in others if best and c.parent is best[0].parent and c.name in self._rivals(best[0])]

    def _element_of(self, group: Column | None) -> Element:
        source = self._declared[group].source if group in self._declared else self.outline.element
        assert isinstance(source, Element)
        return source

    def _rivals(self, column: Column) -> list[str]:
        """Return the fields of its group that can never stand beside it."""
        source, group = self._declared[column].source, self._element_of(column.parent)
        if isinstance(source, Attribute) or group.holds_text or not column.parent:
            return []
        if len(every := group.model.names()) > _WIDEST_CHOICE:
            return []
        beside = group.model.beside(source.name)
        rivals = (local(name) for name in every if name not in beside)
        return [name for name in rivals if name in column.parent.fields and name != column.name]

    def _is_certain(self, column: Column) -> bool:
        return all(self._declared[each].required for each in (column, *column.groups()))

    def conditions(self) -> list[str]:
        """Return the fields that must say that a record is open."""
        return list(self._public_if(None))

    def document(self) -> dict[str, Any]:
        level = super().document()
        level.pop("id")
        if self.titles:
            level = {"id": identity.declared_id(self._feeding, self.titles, self.numbers, self._is_certain)} | level
        else:  # so that records can be entered all the same
            level = {"audience": "staff"} | level
            level["common"]["title"] = self.outline.element.label or local(self.outline.element.name)
        if not self._kind.root.fields:
            level.pop("fields")
        elif points := self._access_points():
            level["advanced_search"] = points
        return level

    def _access_points(self) -> list[Inline]:
        points: dict[str, list[str]] = {}
        for name, rule in self._common([c for c, each in self._feeding.items() if each.startswith("date:")]).items():
            family = name.partition(".")[0]
            if name not in ("date.catalogued", "date.modified"):
                paths = [hole[1:-1] for hole in ([rule] if isinstance(rule, str) else rule) if hole]
                points.setdefault(family if family in _GATHERED else name, []).extend(paths)
        return [
            Inline(zh="作者" if name == "creator" else label.zh, en=label.en, fields=points[name])
            for name, label in COMMON_FIELDS.items()
            if points.get(name)
        ]

    def _table(self, group: Column) -> dict[str, Any]:
        table = super()._table(group)
        for name, column in group.fields.items():
            row, fields = table[name], table[name].pop("fields", None)
            row.pop("role", None)
            row = self._labels(column) | self._rules(column) | row
            table[name] = row | {"fields": fields} if fields else Inline(row)
        return table

    def _labels(self, column: Column) -> dict[str, Any]:
        known = self._known.get(column)
        labels = {"zh": self._declared[column].label or (known and known.field.label.zh)}
        labels["en"] = known and known.field.label.en
        return {key: label for key, label in labels.items() if label and label != column.name}

    def _rules(self, column: Column) -> dict[str, Any]:
        declared, known = self._declared[column], self._known.get(column)
        row: dict[str, Any] = {}
        if isinstance(declared.source, Attribute):
            row = self._attribute(column, declared.source)
        elif declared.holds_text and any(name[0] != "@" for name in column.fields):
            row = {"length": _LONGEST_TEXT}  # the form gives a group with a length a box for its own text
        elif not (declared.holds_text or column.fields):
            row = {"tick": TICK}
        elif not declared.holds_text and all(name[0] == "@" for name in column.fields):
            row = {"fixed": True, "preset": ""}  # only its attributes can be typed
        if self.titles == [column] or (self.numbers == [column] and self._is_certain(column)):
            row["required"] = "always" if column.groups() else True
        if rivals := self._rivals(column):  # while none of those is filled, it has a blank place on the form
            row["shown_if"] = Inline({f".[!{','.join(rivals)}]/{column.name}/first()[!.]": ""})
        if declared.holds_text and not row.keys() & {"codes", "pattern", "preset"}:
            role = known.field.role if known else "" if column in self.public else names.role_of(column.header)
            if role and not (column.repeats or rivals or self._is_guarded(column)):
                row["role"] = role
            elif kind := self._authority(column):
                row["authority"] = kind
        return row

    def _attribute(self, column: Column, attribute: Attribute) -> dict[str, Any]:
        row: dict[str, Any] = {}
        if attribute.need == "#REQUIRED" and attribute.type != "ID":  # the export makes up a missing ID
            row["required"] = True
        if codes := self._dtd.codes_of(attribute):
            row["codes"] = list(codes)
        elif attribute.type in _PATTERNS:
            row["pattern"] = _PATTERNS[attribute.type]
        if attribute.type == "ID":
            row["unique"] = True
        if attribute.default and not self._is_guarded(column):
            row |= {"preset": attribute.default} | ({"fixed": True} if attribute.need == "#FIXED" else {})
        elif attribute.default and attribute.need == "#FIXED":
            row["codes"] = [attribute.default]
        return row

    def _is_guarded(self, column: Column) -> bool:
        """Return whether a value put there by the form would bring in a group that asks for more, or bars another."""
        is_asking = False
        for group in column.groups():
            inside = (each for each in group.fields.values() if each.name[0] == "@")
            is_asking |= any(self._declared[each].required for each in inside)
            is_in_text = self._element_of(group.parent).holds_text
            if not self._declared[group].required and (is_asking or is_in_text or self._rivals(group)):
                return True
        return False

    def _authority(self, column: Column) -> str:
        meaning = self._feeding.get(column, "")
        if meaning.endswith(".corporate") or column.name[0] == "@":
            return ""
        by_meaning = (kind for kind, meanings in vocabulary.AUTHORITY_MEANINGS.items() if meaning in meanings.split())
        words = f"{column.header} {self._labels(column).get('zh', '')}".split()
        by_name = (
            kind
            for kind, usual in vocabulary.AUTHORITY_NAMES.items()
            if any(names.holds(each, usual) for each in words)
        )
        return next(by_meaning, "") or ("" if meaning.startswith(("title", "id")) else next(by_name, ""))
