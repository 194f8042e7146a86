"""The dates that an ambiguous text may mean, each written so that it is no longer ambiguous."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from unioncat.dates.days import day_number
from unioncat.dates.reigns import reigns
from unioncat.dates.span import Span
from unioncat.dates.spelling import normalise
from unioncat.messages import Message

_ERAS = ("民國", "明治", "大正", "昭和", "西元")  # for a year with none


def candidates(unread: Span, read: Callable[[str], Span]) -> list[Span]:
    """Return the readings of a date that was refused, earliest first. There are none if it is no date at all."""
    text = unread.text.strip()
    plain = normalise(text)
    states = [reign.states[0] for reign in reigns() if reign.names and plain.startswith(reign.names)]
    eras = _ERAS if plain[:1].isalnum() and "年" in plain[:5] and not states else ()
    found: dict[tuple[str | None, str | None], Span] = {}
    for other in (*(f"{before}{text}" for before in (*states, *eras)), *_readings(unread.problem)):
        if (span := read(other)).earliest:
            found.setdefault((span.earliest, span.latest), span)
    return sorted(found.values(), key=lambda span: day_number(span.earliest or ""))


def _readings(problem: object) -> Iterator[str]:
    """Yield the dates in EDTF that the reader names when it calls a text ambiguous."""
    if isinstance(problem, Message) and problem.id.startswith("ambiguous"):
        for argument in problem.arguments.values():
            yield from str(argument).split(" or ")
