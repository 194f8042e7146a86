"""The name under which a reader sees an issue's field."""

from __future__ import annotations

import re

from unioncat.common_fields import COMMON_FIELDS
from unioncat.harvester.files.tables.coordinates import UNNAMED_COLUMN
from unioncat.messages import ENGLISH, Message
from unioncat.profile import Profile
from unioncat.reports import values
from unioncat.reports.tables import Term
from unioncat.reports.wording import Wording

OTHER_SHEET = re.compile(r"\(sheet (.*)\)", re.DOTALL)  # the field of an issue about a sheet that was not read
_OUR_OWN = {"id": Message("Number"), "parent": Message("Parent record")}


class FieldNames:
    """Gives a partner's field under its own name, and translates the names that the catalogue gives."""

    def __init__(self, profile: Profile, words: Wording) -> None:
        self._words = words
        labels = values.labels(profile, words.language).items()
        self._listed = {path.replace("/", "-"): label for path, label in labels}

    def __call__(self, field: str | None, rule: str | None = None) -> Term | None:
        return Term(self._name(field, rule), field) if field else None

    def _name(self, field: str, rule: str | None) -> str:
        words = self._words
        if sheet := OTHER_SHEET.fullmatch(field):
            return words("sheet {title}", title=sheet[1])
        if UNNAMED_COLUMN.fullmatch(field):
            return words("A column without a heading")
        if rule == "unmapped":
            return field
        if field in self._listed:
            return self._listed[field] if field.isascii() and words.language != ENGLISH else field
        if field in COMMON_FIELDS:
            return COMMON_FIELDS[field].in_language(words.language)
        return words(_OUR_OWN[field]) if field in _OUR_OWN else field
