"""Keeping a list to the set that was asked for, whatever else the partner sends."""

from __future__ import annotations

import difflib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from unioncat.harvester.faults import FAILURES, BrokenListError, HarvestError
from unioncat.harvester.oai.endpoint import Endpoint, ListRequest, Page
from unioncat.harvester.oai.periods import Period
from unioncat.messages import Message
from unioncat.native import Native

NO_SUCH_SET = "unioncat-no-such-set"


def is_member(native: Native, spec: str) -> bool:
    """Whether the header names the set, or one under it."""
    return any(f"{each.casefold()}:".startswith(f"{spec.casefold()}:") for each in native.sets)


def ignores_set(endpoint: Endpoint, request: ListRequest, other: str = "") -> bool:
    """Whether the partner pays no heed to `set`. `other` is a set that a header in the list names in place of ours."""
    ours = request.set_spec

    def first(spec: str, period: Period) -> Page:
        return endpoint.first_page(replace(request, set_spec=spec, period=period, attempts=2))

    def is_like_ours(made_up: Page, period: Period) -> bool:
        page = first(ours, period)
        identifiers = [{each.identifier for each in found.natives} for found in (made_up, page)]
        return identifiers[0] == identifiers[1] or bool(page.size and page.size == made_up.size)

    for period in dict.fromkeys([request.period, Period()]) if other else ():
        with suppress(*FAILURES):
            if any(is_member(each, ours) and not is_member(each, other) for each in first(other, period).natives):
                return True
    try:
        made_up = first(NO_SUCH_SET, request.period)
    except FAILURES:
        first(ours, request.period)  # if this fails too, the failure says nothing about sets
        return False
    if not made_up.natives or not is_like_ours(made_up, request.period):
        return False
    # A partner may ignore only the sets that it does not know, and all of a period's changes may be in ours.
    with suppress(*FAILURES):
        if request.period.is_dated and (whole := first(NO_SUCH_SET, Period())).natives:
            return is_like_ours(whole, Period())
    return True


def check_exists(endpoint: Endpoint, spec: str) -> None:
    """Raise HarvestError if the partner lists its sets, and this is none of them."""
    try:
        known = [each for each, _ in endpoint.sets()]
    except FAILURES:
        return
    if any(f"{each}:".startswith(f"{spec}:") for each in known):
        return
    if close := difflib.get_close_matches(spec, known, n=1):
        raise HarvestError(Message("the partner has no set “{set}”; did you mean “{close}”?", set=spec, close=close[0]))
    raise HarvestError(Message("the partner has no set “{set}”", set=spec))


class SetFilter:
    """Chooses the members of a set from the pages of one list.

    Headers need not name every set that they are in, so a first page is believed unless the partner ignores `set`.
    """

    def __init__(self, spec: str, is_ignored: Callable[[str], bool]) -> None:
        self._spec, self._is_ignored = spec, is_ignored
        self._first: Page | None = None
        self.names_members = True
        self.has_labels = False
        self.strayed = False  # a token has forgotten the set

    def members(self, page: Page) -> list[Native]:
        """Return the page's members and deleted headers. Raise BrokenListError if they cannot be told."""
        if page.first:
            self._first, self.names_members, self.strayed = page, True, False
        self.has_labels |= any(each.sets for each in page.natives)
        others = [each for each in page.natives if each.kind != "deleted" and not is_member(each, self._spec)]
        if not others:
            return page.natives
        if self._is_ignored(next((each.sets[0] for each in others if each.sets), "")):
            return self._without(page, others)
        if self._first is None:  # a resumed list, whose token may have led anywhere
            self.strayed = True
            return self._without(page, others)
        if page is self._first:
            self.names_members = not any(each.identifier for each in others)
        elif not self.names_members:
            self._check_same_list(self._first, page)
        elif foreign := [each for each in others if each.sets or self._has_grown(self._first, page)]:
            self.strayed = True
            return self._without(page, foreign)
        return page.natives

    def _check_same_list(self, first: Page, page: Page) -> None:
        earlier = {each.identifier for each in first.natives}
        if self._has_grown(first, page) or any(each.identifier in earlier for each in page.natives):
            raise BrokenListError(Message("a resumption token leads out of the set “{set}”", set=self._spec))

    @staticmethod
    def _has_grown(first: Page, page: Page) -> bool:
        return bool(first.size and page.size and page.size > first.size)

    @staticmethod
    def _without(page: Page, others: list[Native]) -> list[Native]:
        left_out = set(map(id, others))
        return [each for each in page.natives if id(each) not in left_out]
