"""The OAI-PMH client: a partner's description, its records, and its lists page by page, as the partner gives them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Self

from unioncat.datestamps import is_day, moment, written
from unioncat.endpoint_state import EndpointState, Workaround
from unioncat.harvester.faults import BadAnswerError, BrokenListError, HarvestError, RefusalError, RetryLaterError
from unioncat.harvester.oai.periods import OVERLAP, Period
from unioncat.harvester.oai.progress import Progress
from unioncat.harvester.oai.response import Response
from unioncat.harvester.oai.retries import ATTEMPTS, ask
from unioncat.harvester.oai.transport import Download, Transport
from unioncat.messages import Message, text_of
from unioncat.native import Native

MOST_RESTARTS = 2
DAYS, SECONDS = "YYYY-MM-DD", "YYYY-MM-DDThh:mm:ssZ"
# Sent as `until`, because some partners' default lags behind the present. It also keeps a cache from answering.
_FAR_AHEAD = timedelta(days=3650)
_LATEST = datetime(9000, 1, 1, tzinfo=UTC)
_NOT_ABOUT_DATES = ("noRecordsMatch", "cannotDisseminateFormat", "noSetHierarchy")
_TOKEN_FORMS = (Workaround.PREFIX_WITH_TOKEN, Workaround.ARGUMENTS_WITH_TOKEN)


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
    cursor: int | None = None
    error: str = ""  # the code of an error that came after its records, or in place of a later page


@dataclass(frozen=True, slots=True)
class ListRequest:
    prefix: str
    set_spec: str = ""
    period: Period = field(default_factory=Period)
    verb: str = "ListRecords"  # or ListIdentifiers, whose natives have no payload
    attempts: int = ATTEMPTS  # at each page

    def arguments(self) -> dict[str, str]:
        return {"verb": self.verb, "metadataPrefix": self.prefix} | ({"set": self.set_spec} if self.set_spec else {})


class _RefusedTokenError(HarvestError):
    """The partner refuses its resumption token, so the list has to be started again."""


class Endpoint:
    """One partner. It notes in `state` the forms of request that the partner needs, and uses them from then on."""

    def __init__(
        self,
        base_url: str,
        *,
        contact: str,
        timeout: float = 30,
        public_only: bool = False,
        allowed_networks: Sequence[str] = (),
        state: EndpointState | None = None,
    ) -> None:
        self.transport = Transport(base_url, contact, public_only, allowed_networks)
        self.timeout = timeout
        self.state = state or EndpointState()
        self._response_date: str | None = None
        # What this run has shown to work as it is sent, so that a failure is not blamed on its form.
        self._takes_tokens = self._takes_open_periods = self._takes_closed_periods = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.transport.close()

    def now(self) -> datetime:
        """Return the partner's latest responseDate, or else our own time."""
        return moment(self._response_date or "") or datetime.now(UTC).replace(microsecond=0)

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

    def record(self, identifier: str, prefix: str) -> Native | None:
        """Return the record or its deleted header, or None if the partner says that it has no such record."""
        try:
            response = self._ask({"verb": "GetRecord", "identifier": identifier, "metadataPrefix": prefix}, attempts=2)
        except RefusalError as refusal:
            if refusal.code in ("idDoesNotExist", "noRecordsMatch", "cannotDisseminateFormat"):
                return None
            raise
        for native in response.natives:
            if native.identifier == identifier:
                native.harvested = response.date or ""
                return native
        if response.natives and all(native.identifier for native in response.natives):
            return None  # the partner knows the record by another identifier now
        raise BadAnswerError(Message("the response to GetRecord does not hold the record"))

    def pages(
        self, prefix: str, set_spec: str | None = None, since: str | None = None, token: str | None = None
    ) -> Iterator[Page]:
        """Yield the records changed `since` one of the partner's response dates. Resume from `token` if it is valid."""
        start = moment(since or "")
        return self.listing(ListRequest(prefix, set_spec or "", Period(start and start - OVERLAP)), token)

    def first_page(self, request: ListRequest) -> Page:
        try:
            return _page(self._open(request)[0], None, first=True)
        except RefusalError as refusal:
            return _empty(refusal)

    def listing(self, request: ListRequest, token: str | None = None) -> Iterator[Page]:
        """Yield a list's pages, going on from `token` if that is valid. Start again if a token is refused."""
        if token:
            try:
                resumed = self._ask(self._resuming(request.arguments(), token))
            except (RefusalError, BadAnswerError):
                pass  # servers answer a stale token with every kind of error, noRecordsMatch included
            else:
                with suppress(_RefusedTokenError):
                    yield from self._follow(request, resumed, request.arguments(), first=False)
                    return
        for restarts in range(MOST_RESTARTS + 1):
            try:
                opening, arguments = self._open(request)
            except RefusalError as refusal:
                yield _empty(refusal)
                return
            try:
                yield from self._follow(request, opening, arguments, first=True, restarted=restarts > 0)
                return
            except _RefusedTokenError as error:
                if restarts == MOST_RESTARTS:
                    raise BrokenListError(
                        Message("the list broke off each of {count} times: {cause}", count=restarts + 1, cause=error)
                    ) from None

    def _open(self, request: ListRequest) -> tuple[Response, dict[str, str]]:
        """Start a list, and return its arguments too. If dates are refused, try their other forms; at last, none."""
        arguments, period = request.arguments(), request.period
        if not period.is_dated:
            return self._ask(arguments, attempts=request.attempts), arguments
        forms = self._date_forms(period)
        for form in forms:
            dated = arguments | self._dates(period, *form)
            try:
                response = self._ask(dated, attempts=request.attempts if form == forms[0] else 1)
            except (RefusalError, BadAnswerError) as fault:
                refusal = fault if isinstance(fault, RefusalError) else None
                if refusal and refusal.code in _NOT_ABOUT_DATES:
                    self._adopt(period, forms[0], form)
                    raise
                last = form == forms[-1] and (period.end or not refusal)
                proven = self._takes_closed_periods if period.end else self._takes_open_periods
                if last or proven or (refusal and refusal.is_too_large):
                    raise
            else:
                self._adopt(period, forms[0], form)
                return response, dated
        return self._ask(arguments, attempts=request.attempts), arguments

    def _date_forms(self, period: Period) -> list[tuple[bool, bool]]:
        """Return, likeliest first, whether to send days and whether to send `until`."""
        if self.state.by_day is None:
            self.state.by_day = self._declares_days()
        by_day = self.state.by_day or self.state.uses(Workaround.EARLY_FROM)
        without = self.state.uses(Workaround.NO_UNTIL) or self.state.uses(Workaround.EARLY_FROM)
        ends = [True] if period.end else [not without, without]
        return [(days, until) for until in ends for days in (by_day, not by_day)]

    def _dates(self, period: Period, by_day: bool, until: bool) -> dict[str, str]:
        end = period.end or min(max(self.now(), datetime.now(UTC)), _LATEST) + _FAR_AHEAD
        bounds = {"from": period.start, "until": end if until else None}
        return {name: written(time, by_day=by_day) for name, time in bounds.items() if time}

    def _adopt(self, period: Period, expected: tuple[bool, bool], accepted: tuple[bool, bool]) -> None:
        self._takes_closed_periods |= accepted[1]
        self._takes_open_periods |= period.end is None
        state, (by_day, until) = self.state, accepted
        if accepted != expected:
            state.forget(Workaround.EARLY_FROM)
        if by_day != expected[0]:
            state.by_day = by_day
            (state.remember if by_day else state.forget)(Workaround.DAYS)
        if until != expected[1]:
            (state.forget if until else state.remember)(Workaround.NO_UNTIL)

    def _declares_days(self) -> bool:
        """Whether Identify gives days as the granularity. If it fails, use days, which every repository must accept."""
        try:
            response = ask(self.transport, {"verb": "Identify"}, self.timeout / 3, attempts=1)
            return _identity(response).granularity == DAYS
        except RetryLaterError:
            raise
        except HarvestError:
            return True

    def _follow(
        self, request: ListRequest, response: Response, arguments: dict[str, str], first: bool, restarted: bool = False
    ) -> Iterator[Page]:
        progress = Progress()
        from_start, size = first, None
        while True:
            page = _page(response, size, first)
            if self.state.by_day is None and page.natives and moment(page.natives[0].datestamp):
                self.state.by_day = is_day(page.natives[0].datestamp)
            if page.token is None:
                # A list should end with an empty token. If it has none and is too short, it may have been cut.
                too_short = (page.size or 0) > progress.count + len(page.natives)
                page.doubtful |= response.resumption is None and from_start and too_short
                yield page
                return
            progress.check([native.identifier for native in page.natives], page.token)
            token, size, first = page.token, page.size, False
            download = self.transport.start(self._resuming(arguments, token), self.timeout)
            yield page
            try:
                response = self._next(request, arguments, token, download, restarted)
            except RefusalError as refusal:
                if refusal.code != "noRecordsMatch":
                    raise _RefusedTokenError(text_of(refusal)) from None
                yield Page([], None, page.response_date, size, first=False, doubtful=True, error=refusal.code)
                return

    def _next(
        self, request: ListRequest, arguments: dict[str, str], token: str, started: Download, restarted: bool
    ) -> Response:
        """Return the page that a token leads to. If no token has worked yet, try sending other arguments with it."""
        resuming = self._resuming(arguments, token)
        try:
            response = self._ask(resuming, started, request.attempts)
        except (RefusalError, BadAnswerError) as fault:
            code = fault.code if isinstance(fault, RefusalError) else ""
            if code == "noRecordsMatch":  # the partner's database may have faltered
                return self._ask(resuming, attempts=request.attempts)
            if self._takes_tokens or (code == "badResumptionToken" and not restarted):
                raise
            if (other := self._in_another_form(arguments, token, resuming)) is None:
                raise
            response = other
        self._takes_tokens = True
        return response

    def _in_another_form(self, arguments: dict[str, str], token: str, failed: dict[str, str]) -> Response | None:
        tried = [failed]
        for form in (None, *_TOKEN_FORMS):
            if (resuming := _with_token(arguments, token, form)) not in tried:
                tried.append(resuming)
                with suppress(RefusalError, BadAnswerError):
                    response = self._ask(resuming, attempts=1)
                    self.state.forget(*_TOKEN_FORMS)
                    if form:
                        self.state.remember(form)
                    return response
        return None

    def _resuming(self, arguments: dict[str, str], token: str) -> dict[str, str]:
        return _with_token(arguments, token, next(filter(self.state.uses, _TOKEN_FORMS), None))

    def _ask(self, arguments: dict[str, str], started: Download | None = None, attempts: int = ATTEMPTS) -> Response:
        try:
            response = ask(self.transport, arguments, self.timeout, started=started, attempts=attempts)
        except RefusalError as refusal:
            self._response_date = refusal.response_date or self._response_date
            raise
        self._response_date = response.date or self._response_date
        (self.state.remember if response.is_static else self.state.forget)(Workaround.STATIC)
        return response


def _empty(refusal: RefusalError) -> Page:
    """Return the page that a refusal stands for if it means that the list is empty; otherwise raise it."""
    if refusal.code != "noRecordsMatch":
        raise refusal
    return Page([], None, refusal.response_date, 0, first=True)


def _with_token(arguments: dict[str, str], token: str, form: Workaround | None) -> dict[str, str]:
    kept = {None: ["verb"], Workaround.PREFIX_WITH_TOKEN: ["verb", "metadataPrefix"]}.get(form, arguments)
    return {name: arguments[name] for name in kept} | {"resumptionToken": token}


def _page(response: Response, earlier_size: int | None, first: bool) -> Page:
    size = _number(response, "completeListSize")
    error = "" if response.error is None else response.error.get("code", "").strip() or "error"
    size, cursor = earlier_size if size is None else size, _number(response, "cursor")
    return Page(response.natives, _token(response), response.date, size, first, bool(error), cursor, error)


def _number(response: Response, attribute: str) -> int | None:
    stated = "" if response.resumption is None else response.resumption.get(attribute, "").strip()
    return int(stated) if stated.isdecimal() and len(stated) < 16 else None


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
