"""What a search asks and what it answers, the same for every door and every engine."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

Sort = Literal["relevance", "date", "-date", "title", "-title"]

FACETS = ("collection", "level", "type", "subject", "creator", "place", "language", "period", "has_image")


@dataclass(frozen=True, slots=True)
class Phrase:
    """Text as typed, to be found within one value: of a Dublin Core element, or of any public field."""

    text: str
    element: str | None = None


@dataclass(frozen=True, slots=True)
class Dated:
    """Records with a date that overlaps these ISO days. None leaves that end open."""

    earliest: str | None
    latest: str | None


@dataclass(frozen=True, slots=True)
class All:
    """Every part must match. With no parts, every record does."""

    parts: tuple[Clause, ...] = ()


@dataclass(frozen=True, slots=True)
class AnyOf:
    parts: tuple[Clause, ...]


@dataclass(frozen=True, slots=True)
class Not:
    part: Clause


Clause: TypeAlias = Phrase | Dated | All | AnyOf | Not


@dataclass(frozen=True, slots=True)
class Query:
    clause: Clause = field(default_factory=All)
    filters: dict[str, list[str]] = field(default_factory=dict)  # any of a facet's values, and all of the facets
    sort: Sort = "relevance"
    size: int = 20
    cursor: str | None = None  # from the page before
    offset: int = 0  # for protocols that page by position
    facets: tuple[str, ...] = FACETS
    facet_size: int = 20


@dataclass(frozen=True, slots=True)
class Matches:
    """An engine's answer. A facet is counted without its own filter, so that more values can be added."""

    total: int
    ids: list[str]
    facets: dict[str, list[tuple[str, int]]]
    cursor: str | None  # None on the last page


def quote_phrase(text: str, element: str = "") -> str:
    """Return the text in the search box's syntax, quoted so that nothing in it acts as an operator."""
    words = " ".join(text.translate(dict.fromkeys(map(ord, '"＂“”'), " ")).split())
    quoted = words if not words or (words.isalnum() and words not in ("OR", "ＯＲ")) else f'"{words}"'
    return f"{element}:{quoted}" if element and words else quoted
