"""Authority entries: the preferred form of a person, subject, place or period, and its other names."""

from __future__ import annotations

from dataclasses import dataclass

from unioncat.dates import Span

KINDS = ("person", "subject", "place", "time")


@dataclass(frozen=True, slots=True)
class Authority:
    id: str
    kind: str
    name: str
    variants: tuple[str, ...] = ()
    broader: tuple[str, ...] = ()
    narrower: tuple[str, ...] = ()
    related: tuple[str, ...] = ()
    dates: Span | None = None  # a person's life, or a period's extent
    note: str = ""


@dataclass(frozen=True, slots=True)
class AuthorityLink:
    """A value in a record, and the entry that it names."""

    value: str
    authority_id: str
    name: str
    kind: str
