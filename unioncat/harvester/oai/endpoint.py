"""The OAI-PMH client: a partner's description, and its lists page by page."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from typing import Self

from unioncat.harvester.faults import BadAnswerError, HarvestError, RefusalError, RetryLaterError
from unioncat.harvester.oai.progress import Progress
from unioncat.harvester.oai.response import Response, utc_stamp
from unioncat.harvester.oai.retries import ask
from unioncat.harvester.oai.transport import Download, Transport
from unioncat.messages import Message, text_of
from unioncat.native import Native

OVERLAP = timedelta(minutes=1)
MOST_RESTARTS = 2
DAYS, SECONDS = "YYYY-MM-DD", "YYYY-MM-DDThh:mm:ssZ"


@dataclass(frozen=True, slots=True)
class Identity:
    name: str
    granularity: str  # DAYS or SECONDS
    deleted_record: str  # no, transient or persistent
    earliest_datestamp: str
    admin_emails: tuple[str, ...]


@dataclass(slots=True)
class Page:
    natives: list[Native]
    token: str | None  # None only where the list is complete
    response_date: str | None
    size: int | None  # completeListSize, which is often wrong
    first: bool  # this page starts a list, perhaps once again
    doubtful: bool = False  # the list ended oddly: infer no deletions from it


class _RefusedTokenError(HarvestError):
    """The partner refuses its resumption token, so the list has to be started again."""


class Endpoint:
    def __init__(
        self,
        base_url: str,
        *,
        contact: str,
        timeout: float = 30,
        public_only: bool = False,
        allowed_networks: Sequence[str] = (),
    ) -> None:
        self._transport = Transport(base_url, contact, public_only, allowed_networks)
        self._timeout = timeout

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._transport.close()

    def identify(self) -> Identity:
        return _identity(self._ask({"verb": "Identify"}))

    def formats(self) -> list[str]:
        root = self._ask({"verb": "ListMetadataFormats"}).root
        prefixes = ((prefix.text or "").strip() for prefix in root.iter("{*}metadataPrefix"))
        return list(dict.fromkeys(filter(None, prefixes)))

    def sets(self) -> list[tuple[str, str]]:
        """Return each set's spec and name."""
        sets: dict[str, str] = {}
        progress = Progress()
        arguments = {"verb": "ListSets"}
        while True:
            try:
                response = self._ask(arguments)
            except RefusalError as refusal:
                if refusal.code in ("noSetHierarchy", "noRecordsMatch"):
                    break
                raise
            found = {
                spec: (entry.findtext("{*}setName") or "").strip() or spec
                for entry in response.root.iter("{*}set")
                if (spec := (entry.findtext("{*}setSpec") or "").strip())
            }
            sets |= found
            if not (token := _token(response)):
                break
            progress.check(list(found), token)
            arguments = {"verb": "ListSets", "resumptionToken": token}
        return list(sets.items())

    def pages(
        self, prefix: str, set_spec: str | None = None, since: str | None = None, token: str | None = None
    ) -> Iterator[Page]:
        """Yield the records changed `since` one of the partner's response dates. Resume from `token` if it is valid."""
        arguments = {"verb": "ListRecords", "metadataPrefix": prefix} | ({"set": set_spec} if set_spec else {})
        if token:
            try:
                resumed = self._ask(_resuming(token))
            except (RefusalError, BadAnswerError):
                pass  # servers answer a stale token with every kind of error, noRecordsMatch included
            else:
                with suppress(_RefusedTokenError):
                    yield from self._follow(resumed, first=False)
                    return
        for restarts in range(MOST_RESTARTS + 1):
            try:
                opening = self._open(arguments, since)
            except RefusalError as refusal:
                if refusal.code != "noRecordsMatch":
                    raise
                yield Page([], None, refusal.response_date, 0, first=True)
                return
            try:
                yield from self._follow(opening, first=True)
                return
            except _RefusedTokenError as error:
                if restarts == MOST_RESTARTS:
                    raise HarvestError(
                        Message("the list broke off each of {count} times: {cause}", count=restarts + 1, cause=error)
                    ) from None

    def _open(self, arguments: dict[str, str], since: str | None) -> Response:
        """Start a list. If `from` is refused, try the other granularity, and at last do without."""
        if stamp := utc_stamp(since or "", earlier=OVERLAP):
            starts = [stamp, stamp[:10]] if self._granularity() == SECONDS else [stamp[:10], stamp]
            for start in starts:
                try:
                    return self._ask(arguments | {"from": start})
                except RefusalError as refusal:
                    if refusal.code in ("noRecordsMatch", "cannotDisseminateFormat", "noSetHierarchy"):
                        raise
                except BadAnswerError:
                    if start == starts[-1]:
                        raise
        return self._ask(arguments)

    def _granularity(self) -> str:
        """Return the partner's granularity. If Identify fails, return days, which every repository must accept."""
        try:
            return _identity(ask(self._transport, {"verb": "Identify"}, self._timeout / 3, attempts=1)).granularity
        except RetryLaterError:
            raise
        except HarvestError:
            return DAYS

    def _follow(self, response: Response, *, first: bool) -> Iterator[Page]:
        progress = Progress()
        from_start, size = first, None
        while True:
            token, resumption = _token(response), response.resumption
            stated = resumption.get("completeListSize", "").strip() if resumption is not None else ""
            size = int(stated) if stated.isdecimal() and len(stated) < 16 else size
            page = Page(response.natives, token, response.date, size, first)
            if token is None:
                # A list should end with an empty token. If it has none and is too short, it may have been cut.
                too_short = (size or 0) > progress.count + len(page.natives)
                page.doubtful = resumption is None and from_start and too_short
                yield page
                return
            progress.check([native.identifier for native in page.natives], token)
            download = self._transport.start(_resuming(token), self._timeout)
            yield page
            first = False
            try:
                response = self._ask(_resuming(token), download)
            except RefusalError as refusal:
                if refusal.code != "noRecordsMatch":
                    raise _RefusedTokenError(text_of(refusal)) from None
                yield Page([], None, page.response_date, size, first=False, doubtful=True)
                return

    def _ask(self, arguments: dict[str, str], started: Download | None = None) -> Response:
        return ask(self._transport, arguments, self._timeout, started=started)


def _resuming(token: str) -> dict[str, str]:
    return {"verb": "ListRecords", "resumptionToken": token}


def _token(response: Response) -> str | None:
    resumption = response.resumption
    return None if resumption is None else (resumption.text or "").strip() or None


def _identity(response: Response) -> Identity:
    deleted_record = response.text(".//{*}deletedRecord").lower()
    return Identity(
        name=response.text(".//{*}repositoryName"),
        granularity=SECONDS if "hh" in response.text(".//{*}granularity").lower() else DAYS,
        deleted_record=deleted_record if deleted_record in ("transient", "persistent") else "no",
        earliest_datestamp=response.text(".//{*}earliestDatestamp"),
        admin_emails=tuple(email.text.strip() for email in response.root.iter("{*}adminEmail") if email.text),
    )
