"""A date as written, and the days that it may mean."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Span:
    """`earliest` and `latest` are proleptic Gregorian ISO days with astronomical years; None is an open end."""

    text: str
    earliest: str | None = None
    latest: str | None = None
    edtf: str | None = None
    problem: str | None = None  # why it could not be read
