"""The parameters of the staff's search, which the desk's page and the signed-in API both take."""

from __future__ import annotations

from itertools import zip_longest
from typing import Annotated, Literal

from fastapi import Depends, Query

from unioncat.catalogue.staff_search import Condition, Match, Search, Status
from unioncat.errors import UsageError
from unioncat.messages import Message

_MOST = 1000


async def _search(
    q: Annotated[str, Query(max_length=_MOST, description="Words, each of which must be in some field.")] = "",
    simple: Annotated[bool, Query(description="Seek the words only in the `simple_search` fields.")] = False,
    level: Annotated[str, Query(max_length=_MOST)] = "",
    status: Status | Literal[""] = "",
    field: Annotated[
        list[str] | None, Query(description="A condition's field: `path`, `path,path` or `level|path`.")
    ] = None,
    match: Annotated[list[Match] | None, Query(description="How the condition at the same place matches.")] = None,
    text: Annotated[list[str] | None, Query(description="What the condition at the same place seeks.")] = None,
) -> Search:
    if any(len(each) > _MOST for each in text or ()):
        raise UsageError(Message("a condition may have up to {most:,} characters", most=_MOST))
    rows = zip_longest(field or (), match or (), text or ())
    given = (Condition(key or "", how or "contains", (words or "").strip()) for key, how, words in rows)
    conditions = tuple(each for each in given if each.text or each.match == "blank")
    return Search(q.strip(), simple, level or None, status or None, conditions)


StaffSearch = Annotated[Search, Depends(_search)]


def parameters(search: Search) -> list[tuple[str, str]]:
    """Return the query string's pairs that give this search again."""
    plain = {"q": search.words, "simple": "1" * search.simple, "level": search.level, "status": search.status}
    pairs = [(name, value) for name, value in plain.items() if value]
    for each in search.conditions:
        pairs += [("field", each.field), ("match", each.match), ("text", each.text)]
    return pairs
