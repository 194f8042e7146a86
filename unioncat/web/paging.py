"""Numbered pages of a long list."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated
from urllib.parse import urlencode

from fastapi import Query

from unioncat.errors import NotFoundError
from unioncat.messages import Message

PageNumber = Annotated[int, Query(ge=1, le=10**9)]


@dataclass(frozen=True, slots=True)
class Paging:
    number: int
    total: int
    size: int
    kept: Sequence[tuple[str, str]] = ()  # the rest of the query string
    reach: int = 10**9  # the last page that a number alone can open
    own_cursor: str | None = None  # opens this page, however deep
    cursor: str | None = None  # and the next

    def __post_init__(self) -> None:
        if self.number > self.last:
            raise NotFoundError(Message("the last page is {last}", last=self.last))

    @property
    def last(self) -> int:
        return max(1, -(-self.total // self.size))

    @property
    def offset(self) -> int:
        return (self.number - 1) * self.size

    def near(self) -> list[int | None]:
        """Return the page numbers to link to, with None for each gap between them."""
        wanted = {1, self.number - 1, self.number + 1, self.last}
        numbers = sorted({n for n in wanted if 1 <= n <= min(self.last, self.reach)} | {self.number})
        offered: list[int | None] = []
        for before, number in zip([0, *numbers], numbers, strict=False):
            offered += [None, number] if number - before > 1 else [number]
        return offered

    def address(self, number: int) -> str:
        cursor = self.own_cursor if number == self.number else self.cursor
        deep = [("cursor", cursor)] if number > self.reach and cursor else []
        return "?" + urlencode([*self.kept, ("page", number), *deep])
