"""The conditions by which a report chooses records: checking them, and putting them in words."""

from __future__ import annotations

import unicodedata
from dataclasses import asdict, dataclass, replace
from typing import Literal

from unioncat import dates
from unioncat.errors import UsageError
from unioncat.messages import Message
from unioncat.profile import Profile
from unioncat.record import Status
from unioncat.reports import numbers, values
from unioncat.reports.cataloguing import Nature
from unioncat.reports.field_names import FieldNames
from unioncat.reports.fixes import RULE_NAMES
from unioncat.reports.wording import Wording
from unioncat.source import Source


@dataclass(frozen=True, slots=True)
class Selection:
    """Conditions that must all hold; None means no condition. Deleted records are left out unless `status` asks."""

    status: Literal[Status, "described"] | None = None  # described: published or withheld, from a payload of its own
    level: str | None = None
    rule: str | None = None  # these three describe one issue; an empty text asks for no field, or no value
    field: str | None = None
    value: str | None = None
    filled: str | None = None  # a field that has a value
    equals: str | None = None  # and that value
    empty: str | None = None  # a field that has none
    since: str | None = None  # these four describe one edit
    until: str | None = None
    nature: Nature | None = None
    cataloguer: str | None = None
    number_from: str | None = None  # the partner's number
    number_to: str | None = None
    system_from: int | None = None  # the catalogue's own serial number
    system_to: int | None = None
    group: str | None = None  # the name or code of the work group that made the edit

    def conditions(self) -> dict[str, str | int]:
        return {name: value for name, value in asdict(self).items() if value is not None}

    def with_number(self, number: str) -> Selection:
        """Return it narrowed to one number with its parts, or to those from that number to `number_to`."""
        return replace(self, number_from=number, number_to=self.number_to or number) if number.strip() else self


EVERYTHING = Selection()

_CONDITIONS = {
    "status": Message("Status"),
    "level": Message("Level"),
    "rule": Message("Rule"),
    "field": Message("Field"),
    "value": Message("Value"),
    "filled": Message("Filled"),
    "equals": Message("Value"),
    "empty": Message("Empty"),
    "since": Message("Catalogued from"),
    "until": Message("Catalogued until"),
    "nature": Message("New or updated"),
    "cataloguer": Message("Cataloguer"),
    "group": Message("Work group"),
    "number_from": Message("First number"),
    "number_to": Message("Last number"),
    "system_from": Message("First system number"),
    "system_to": Message("Last system number"),
}


def checked(asked: Selection, source: Source, profile: Profile) -> Selection:
    """Return the selection with its dates as ISO days and its fields resolved, or refuse it."""
    if any("\x00" in str(value) for value in asked.conditions().values()):
        raise UsageError(Message("a condition cannot hold a null character"))
    if asked.rule is not None and asked.rule not in RULE_NAMES:
        raise UsageError(
            Message("there is no rule “{rule}”; there are {known}", rule=asked.rule, known=", ".join(RULE_NAMES))
        )
    if asked.level and asked.level not in profile.levels:
        if known := ", ".join(filter(None, profile.levels)):
            raise UsageError(
                Message("the mapping has no level “{level}”; it has {known}", level=asked.level, known=known)
            )
        raise UsageError(Message("the mapping has no level “{level}”; it has none", level=asked.level))
    if not all(0 <= number < 1 << 62 for number in (asked.system_from or 0, asked.system_to or 0)):
        raise UsageError(Message("there is no such system number"))
    if asked.equals is not None and not asked.filled:
        raise UsageError(Message("`equals` needs `filled`, the field that has the value"))
    if asked.group and not source.is_catalogued:
        raise UsageError(Message("{name} is harvested, so its work groups are not known", name=source.name))
    since, until = _bound(asked.since, "earliest"), _bound(asked.until, "latest")
    if since and until and dates.day_number(since) > dates.day_number(until):
        raise UsageError(Message("the dates end ({until}) before they begin ({since})", until=until, since=since))
    filled, empty = (field and values.resolve(profile, field) for field in (asked.filled, asked.empty))
    first, last = _number(asked.number_from), _number(asked.number_to)
    if first and last and not numbers.is_within(first, None, last):
        raise UsageError(Message("the numbers end ({last}) before they begin ({first})", last=last, first=first))
    return replace(asked, since=since, until=until, filled=filled, empty=empty, number_from=first, number_to=last)


def described(asked: Selection, typed: Selection, profile: Profile, words: Wording) -> list[tuple[str, str]]:
    """Return each condition's name and value, to print at the head of a list. `asked` is `typed` once checked."""
    given = asked.conditions().items()
    shown = {name: str(value) for name, value in given if value != "" and (name, value) != ("status", "described")}
    for name, text in shown.items():
        if name in ("filled", "empty"):
            shown[name] = values.label_of(profile, text, words)
        elif name in ("since", "until"):  # a year is not printed as its first day
            shown[name] = getattr(typed, name).strip()
        elif name == "field":
            shown[name] = FieldNames(profile, words)(text, asked.rule) or text
        elif name == "rule":
            shown[name] = words(RULE_NAMES.get(text, text))
        elif name == "level":
            shown[name] = profile.level(text).label.in_language(words.language)
        elif name in ("status", "nature"):
            shown[name] = words.term(text)
    return [(words(_CONDITIONS[name]), text) for name, text in shown.items()]


def _number(text: str | None) -> str | None:
    """Return an end of a range of numbers, trimmed and in ordinary width."""
    number = unicodedata.normalize("NFKC", text or "").strip()
    if number and not numbers.number_key(number):
        raise UsageError(Message("“{text}” has no digit or letter, so it is no number", text=number))
    return number or None


def _bound(text: str | None, end: str) -> str | None:
    if not text:
        return None
    span = dates.read(text)
    day: str | None = getattr(span, end)
    if day is None:
        problem = span.problem or Message("It names no time.")
        raise UsageError(Message("“{text}” cannot be read as a date. {problem}", text=text, problem=problem))
    return day
