"""A manager's take-down, and a reader's report of a problem, as plain data."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

Scope = Literal["record", "branch", "source"]  # a branch is a record with all that lies under it
ProblemKind = Literal["mistake", "privacy", "rights", "other"]


@dataclass(frozen=True, slots=True)
class Takedown:
    source: str
    record: str | None  # None for a whole source
    scope: Scope
    title: str
    reason: str
    account: str
    at: str
    state: Literal["applying", "applied", "lifting"] = "applied"  # a whole source takes several transactions
    id: int = 0


@dataclass(frozen=True, slots=True)
class ProblemReport:
    source: str
    record: str
    title: str
    kind: ProblemKind
    text: str
    contact: str
    at: str
    closed_by: str = ""  # the account that has dealt with it
    note: str = ""
    id: int = 0
