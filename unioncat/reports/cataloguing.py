"""Who entered or updated a record, and when."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import lru_cache
from typing import Literal
from zoneinfo import ZoneInfo

from unioncat import dates
from unioncat.account import Account
from unioncat.dates import Span
from unioncat.profile import Profile
from unioncat.record import Mapped
from unioncat.reports.values import native_values
from unioncat.stored import Stored

Nature = Literal["new", "updated"]


@dataclass(frozen=True, slots=True)
class Edit:
    nature: Nature
    when: Span  # as it was entered, which may be only a year; its text is empty if the record does not say
    cataloguer: str
    account: Account | None = field(default=None, compare=False)  # known only in a catalogued source
    is_saved: bool = False  # made here, and not only named in the record's fields

    @property
    def day(self) -> str:
        """Return the ISO day if the date names exactly one, and otherwise the date as it was entered."""
        return self.when.earliest if self.when.earliest and self.when.earliest == self.when.latest else self.when.text

    def may_be_within(self, since: str | None, until: str | None) -> bool:
        """Return whether any day that the date may mean lies between these ISO days."""
        first, last = self.when.earliest, self.when.latest
        if not (first or last):
            return not (since or until)
        too_early = since and last and dates.day_number(last) < dates.day_number(since)
        return not (too_early or (until and first and dates.day_number(first) > dates.day_number(until)))


class Cataloguing:
    """Reads a record's edits from the fields that have a `role`. A harvest or a remap is no edit."""

    def __init__(self, profile: Profile, timezone: str) -> None:
        self._zone = ZoneInfo(timezone)
        self._order = profile.date_order
        self._roles = {name: level.roles() for name, level in profile.levels.items()}

    @property
    def has_dates(self) -> bool:
        """Whether the mapping names any field for the day of entry or of an update."""
        return any({"created", "updated"} & {*roles.values()} for roles in self._roles.values())

    @property
    def has_roles(self) -> bool:
        return any(self._roles.values())

    def expect(self, batch: Iterable[Stored]) -> None:
        """Note the records whose edits may be asked for next, so that what they need can be read at once."""

    def edits(self, stored: Stored) -> list[Edit]:
        """Return the edit that entered the record, followed by those that updated it."""
        return self.stated(stored.mapped)

    def stated(self, mapped: Mapped) -> list[Edit]:
        """Return the edits that the record's own fields name."""
        roles = self._roles.get(mapped.record.level or "", {})
        values = [(path, text) for path, text in native_values(mapped) if path in roles] if roles else []

        def first(role: str) -> str:
            return next((text for path, text in values if roles[path] == role), "")

        entered_on = first("created")
        # A system that stamps both dates when a record is entered has not updated it.
        changes = [change for change in _changes(values, roles) if change != (entered_on, "")]
        updates = [Edit("updated", _span(text, self._order), name) for text, name in changes]
        return [Edit("new", _span(entered_on, self._order), first("cataloguer")), *updates]

    def today(self) -> str:
        return datetime.now(self._zone).date().isoformat()


def _changes(values: list[tuple[str, str]], roles: dict[str, str]) -> list[tuple[str, str]]:
    """Return the date and the person of each update, as the record writes them. Either may be empty."""
    days, names = ([text for path, text in values if roles[path] == role] for role in ("updated", "modifier"))
    if max(len(days), len(names)) == 1:
        return [("".join(days), "".join(names))]
    if len(days) == len(names):
        return list(zip(days, names, strict=True))
    # Some updates lack a name or a date, so the next one starts wherever the fields start over.
    order = list(dict.fromkeys(role for role in roles.values() if role in ("updated", "modifier")))
    changes: list[dict[str, str]] = []
    for path, text in values:
        if (role := roles[path]) in order:
            if not changes or role == order[0] or order[-1] in changes[-1]:
                changes.append({})
            changes[-1][role] = text
    return [(change.get("updated", ""), change.get("modifier", "")) for change in changes]


@lru_cache(maxsize=8192)
def _span(text: str, order: str) -> Span:
    return replace(dates.read(text, order=order), text=text) if text else Span("")
