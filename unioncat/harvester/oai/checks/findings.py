"""What a check of an endpoint brings, as plain data. None of it holds the address's secrets."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum


class Verdict(StrEnum):
    FAULT = "fault"
    NOTE = "note"
    UNTRIED = "not-tried"
    FINE = "fine"


@dataclass(frozen=True, slots=True)
class Limits:
    requests: int = 120
    pages: int = 10  # of one list
    seconds: int = 75


@dataclass(slots=True)
class Exchange:
    """One request, and what came back."""

    number: int  # from 1
    url: str
    arguments: tuple[str, ...]  # their names
    status: int | None = None  # None if nothing came back
    problem: str = ""  # why nothing did
    excerpt: str = ""
    code: str = ""  # of the OAI-PMH error in it
    redirects: list[tuple[int, str]] = field(default_factory=list)
    lost_query: bool = False  # in a redirect
    response_date: str | None = None  # as it was written; None if the answer is not OAI-PMH
    received: datetime | None = None
    is_well_formed: bool = False
    is_utf8: bool = True
    asks_for_pause: bool = False

    @property
    def has_token(self) -> bool:
        return "resumptionToken" in self.arguments

    @property
    def is_workaround(self) -> bool:
        """Whether a token was sent with other arguments, which a sound partner refuses."""
        return self.has_token and "metadataPrefix" in self.arguments

    @property
    def is_sound(self) -> bool:
        return self.status == 200 and self.is_well_formed and self.response_date is not None and not self.code


@dataclass(frozen=True, slots=True)
class Finding:
    verdict: Verdict
    text: str
    requests: Sequence[int] | None = None  # those that show it; by default, those made since the last finding
    record: str = ""  # an excerpt of the record that it is about


@dataclass(slots=True)
class Result:
    address: str
    prefix: str
    sets: list[str]
    began: datetime
    limits: Limits
    findings: dict[str, list[Finding]]  # by the name of their topic
    exchanges: list[Exchange]
    stopped: str = ""  # why the check ended before its last step

    @property
    def has_fault(self) -> bool:
        return any(each.verdict is Verdict.FAULT for found in self.findings.values() for each in found)


def fine(text: str, requests: Sequence[int] | None = None) -> Finding:
    return Finding(Verdict.FINE, text, requests)


def note(text: str, requests: Sequence[int] | None = None) -> Finding:
    return Finding(Verdict.NOTE, text, requests)


def fault(text: str, requests: Sequence[int] | None = None) -> Finding:
    return Finding(Verdict.FAULT, text, requests)


class UntriedError(Exception):
    """A step cannot be taken. It is no HarvestError, so that the client neither retries it nor works round it."""
