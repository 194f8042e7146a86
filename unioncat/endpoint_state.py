"""What harvests remember about an endpoint from one night to the next: how far they came, and what worked."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum

from unioncat.messages import Message


class Workaround(StrEnum):
    PREFIX_WITH_TOKEN = "prefix-with-token"
    ARGUMENTS_WITH_TOKEN = "arguments-with-token"
    ALWAYS_DATED = "always-dated"
    PERIODS = "periods"
    ONE_BY_ONE = "one-by-one"
    DAYS = "days"
    NO_UNTIL = "no-until"
    EARLY_FROM = "early-from"
    WRONG_FORMAT_IS_EMPTY = "wrong-format-is-empty"
    SET_FILTER = "set-filter"
    STATIC = "static"

    @property
    def description(self) -> Message:
        return _DESCRIPTIONS[self]


_DESCRIPTIONS = {
    Workaround.PREFIX_WITH_TOKEN: Message("A resumption token is sent together with the metadata prefix."),
    Workaround.ARGUMENTS_WITH_TOKEN: Message("A resumption token is sent together with all its list's arguments."),
    Workaround.ALWAYS_DATED: Message("The whole list is asked for with dates, because it has been wrong without them."),
    Workaround.PERIODS: Message("Lists are asked for in shorter periods, because long ones do not arrive whole."),
    Workaround.ONE_BY_ONE: Message("Records that the list does not bring are fetched one by one."),
    Workaround.DAYS: Message("Dates are sent as days, because times are refused."),
    Workaround.NO_UNTIL: Message("No `until` is sent, because one in the future is refused."),
    Workaround.EARLY_FROM: Message("Changes are asked for from two days earlier, because an exact `from` misses some."),
    Workaround.WRONG_FORMAT_IS_EMPTY: Message("cannotDisseminateFormat for a period is taken to mean “no changes”."),
    Workaround.SET_FILTER: Message("Records of other sets are left out, because the partner sends them too."),
    Workaround.STATIC: Message("It is a static repository, so the whole file is read each time."),
}


@dataclass(slots=True)
class EndpointState:
    workarounds: list[str] = field(default_factory=list)
    by_day: bool | None = None  # whether `from` and `until` are sent as days; None until that is known
    page_size: int = 0  # of the largest page that was not the end of its list
    longest_single_page: int = 0  # of the lists that came without a token, and were whole
    proved_whole: str = ""  # the set, length and latest datestamp of the last list that looked cut short, and was not
    newest: dict[str, str] = field(default_factory=dict)  # by set, the latest datestamp of its complete lists
    starts: dict[str, str] = field(default_factory=dict)  # by set, the next run's `from`
    token_set: str = ""  # the set that the source's saved token belongs to
    checked_set: str = ""  # the set whose turn it last was to have its newest record asked for
    denied: str = ""  # one of the identifiers that the last full list lacked and GetRecord denied
    unfetched: list[str] = field(default_factory=list)  # identifiers that are listed, but could not be had
    empty_sets: list[str] = field(default_factory=list)  # in the last full list; "" stands for the whole repository

    def uses(self, workaround: Workaround) -> bool:
        return workaround in self.workarounds

    def remember(self, workaround: Workaround) -> None:
        if workaround not in self.workarounds:
            self.workarounds.append(workaround.value)

    def forget(self, *workarounds: Workaround) -> None:
        self.workarounds = [each for each in self.workarounds if each not in workarounds]

    def descriptions(self) -> list[str]:
        return [each.description for each in Workaround if self.uses(each)]
