"""A source, its mapping's versions and its runs, as plain data."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Literal
from urllib.parse import parse_qs, urlsplit

from unioncat.endpoint_state import EndpointState
from unioncat.errors import UsageError
from unioncat.messages import Message

State = Literal["pending", "declined", "active", "removed"]
Outcome = Literal["running", "ok", "held", "postponed", "failed"]

COUNTS = ("new", "changed", "unchanged", "deleted", "withheld", "rejected", "repaired")
NIGHTLY = "0 2 * * *"
CATALOGUED = "unioncat:catalogued"  # the location of a source whose records are entered here
CLOCK_TOLERANCE = timedelta(hours=1)  # a stored time that is further ahead of the clock was written by a wrong one
_LONGEST_POSTPONEMENT = timedelta(days=8)  # the harvester grants a week


def stamp(moment: datetime | None = None) -> str:
    """Write a moment, by default now, as OAI-PMH does. Every stored time has this form, which sorts as text."""
    return (moment or datetime.now(UTC)).astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


@dataclass(slots=True)
class Source:
    name: str
    location: str
    title: str = ""
    prefix: str = ""  # empty: the one that the mapping names
    set_spec: str = ""  # one a line
    schedule: str = NIGHTLY  # empty: never
    state: State = "active"
    owner: str = ""  # the partner's account
    note: str = ""  # the manager's, on approving or declining
    proposed: str = ""  # a new address that waits for approval, while the old one is still harvested
    public_only: bool = False  # entered through the web, so it may reach public addresses only
    created: str = ""
    version: int = 0  # of its mapping
    mapped_with: str = ""  # the digest of the mapping that made all its stored records; empty during a remap
    checkpoint: str | None = None  # the partner's responseDate at the start of the last complete list
    token: str | None = None  # where an unfinished list goes on
    list_started: str | None = None
    list_full: bool = False
    not_before: str | None = None  # the partner's Retry-After
    requested: Literal["changes", "full"] | None = None  # a harvest that was asked for at the desk and has not begun
    revision: int = 0  # rises with every change to its records, public or not
    fingerprint: str | None = None  # of its files and all else that its last good harvest depended on
    paused: bool = False  # by an undo; it is not harvested until a person resumes it
    endpoint: EndpointState = field(default_factory=EndpointState)
    held_mapping: MappingVersion | None = None  # one that would flatten the records, and waits for a decision

    @property
    def sets(self) -> list[str]:
        """Return the sets to harvest: those given, or else those in a request that was pasted as the address."""
        pasted = parse_qs(urlsplit(self.location).query).get("set", []) if self.is_endpoint else []
        return list(dict.fromkeys(self.set_spec.splitlines() or pasted))

    @property
    def is_remapping(self) -> bool:
        """Whether a remap has begun and not ended, so that the records come from two mappings."""
        return not self.mapped_with

    def postponed_until(self) -> str | None:
        """Return the end of the partner's Retry-After if it is still to come, unless a fast clock dated it."""
        now = datetime.now(UTC)
        return self.not_before if stamp(now) < (self.not_before or "") <= stamp(now + _LONGEST_POSTPONEMENT) else None

    @property
    def is_endpoint(self) -> bool:
        return self.location.lower().startswith(("http://", "https://"))

    @property
    def is_catalogued(self) -> bool:
        """Whether its records are entered here, and not harvested."""
        return self.location == CATALOGUED

    def require_catalogued(self) -> None:
        if not self.is_catalogued:
            raise UsageError(
                Message("{name} is harvested, so its records are changed where they come from", name=self.name)
            )

    def require_harvested(self) -> None:
        if self.is_catalogued:
            raise UsageError(
                Message(
                    "{name} is catalogued here: it is not harvested, and each record has its own history",
                    name=self.name,
                )
            )

    @property
    def host(self) -> str:
        return (urlsplit(self.location).hostname or "") if self.is_endpoint else ""


@dataclass(frozen=True, slots=True)
class MappingVersion:
    name: str  # a built-in mapping's, or a file's
    text: str | None = None  # None for a built-in mapping
    path: str | None = None  # where the operator keeps the file
    author: str = ""
    number: int = 0
    created: str = ""


@dataclass(slots=True)
class Run:
    source: str
    kind: str  # harvest, remap, release, undo or import
    started: str
    full: bool = False
    id: int = 0
    finished: str | None = None
    outcome: Outcome = "running"
    cause: str = ""
    done: int = 0  # payloads so far
    expected: int | None = None
    counts: dict[str, int] = field(default_factory=lambda: dict.fromkeys(COUNTS, 0))
    totals: dict[str, int] = field(default_factory=dict)  # the source's records by status, at the end
