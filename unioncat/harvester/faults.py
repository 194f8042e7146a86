"""The errors that stop a harvest, and the issues that concern one record."""

from __future__ import annotations

from datetime import datetime

from unioncat.errors import UnioncatError
from unioncat.messages import Message
from unioncat.native import Native
from unioncat.record import Issue
from unioncat.xmltext import FORBIDDEN, writable


class HarvestError(UnioncatError):
    """The partner could not be read; the message is one that it could act on."""


class RetryLaterError(HarvestError):
    """The partner asks for a longer pause than a run should sleep through."""

    def __init__(self, until: datetime) -> None:
        time = f"{until:%Y-%m-%d %H:%M:%S}"
        super().__init__(Message("the partner is busy and asks not to be contacted before {time} UTC", time=time))
        self.until = until


class NoAnswerError(HarvestError):
    """The server could not be reached, or stopped answering. Worth another try."""


class BadAnswerError(HarvestError):
    """The server answered with an error page or half a document. Worth another try."""


class RefusalError(HarvestError):
    """The server understood the request and refused it. `code` is the OAI-PMH error code, if it gave one."""

    def __init__(self, message: str, code: str = "", response_date: str | None = None, status: int = 200) -> None:
        super().__init__(message)
        self.code = code
        self.response_date = response_date
        self.status = status

    @property
    def is_too_large(self) -> bool:
        return self.status == 413


class BrokenListError(HarvestError):
    """A list cannot be followed to its end. The records may still be had in another way."""


# What may be the fault of one request alone, unlike a refusal to let us in or a plea to come back later.
FAILURES = (NoAnswerError, BadAnswerError, RefusalError, BrokenListError)


class UnreadableError(HarvestError):
    """A document or record that no repair makes readable."""


class RepairNotes(list[str]):
    """The first distinct messages about one record's repairs. A long record may need the same one a million times."""

    MOST = 50

    def append(self, note: str) -> None:
        if len(self) < self.MOST and note not in self:
            super().append(note)


def repaired(message: str) -> Issue:
    return Issue("repaired", "warning", message)


def unreadable(cause: str, payload: bytes = b"", *, identifier: str = "", place: str = "") -> Native:
    """Return an unreadable payload. One without an identifier may have held any records, so it sets `cuts_list`."""
    issues = [Issue("unreadable", "error", cause)]
    identifier = FORBIDDEN.sub("", identifier)  # as repair does, so that it still names its record
    return Native("unreadable", payload, identifier, place=writable(place), issues=issues, cuts_list=not identifier)
