"""A transport that keeps a check within its limits, and notes each request with what came back."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from time import monotonic
from typing import NoReturn

from lxml import etree

from unioncat import addresses, xmltext
from unioncat.harvester.decoding import declared_in, detect
from unioncat.harvester.faults import HarvestError, NoAnswerError
from unioncat.harvester.oai.checks.findings import Exchange, Limits, UntriedError
from unioncat.harvester.oai.transport import Download, Reply, Transport
from unioncat.messages import Message, text_of

_HEAD, _TAIL = 480, 240  # characters; the end of a page has its token or error
_SCRUBBED = 100_000  # characters at each end, so that no secret is cut anywhere near what is shown
_MOST_PAUSES, _LONGEST_PAUSE = 5, 20
_TAG = r"<(?:[\w.-]{1,40}:)?"
_ROOT = re.compile(rf"({_TAG}OAI-PMH)(?:\s[^<>]{{0,2000}})?>")
_RESPONSE_DATE = re.compile(rf"{_TAG}responseDate>([^<]*)")
_ERROR = re.compile(rf"""{_TAG}error\s+code\s*=\s*["'](\w{{1,40}})""")


@dataclass(slots=True)
class _Unsent(Download):
    arguments: Mapping[str, str] = field(default_factory=dict)


class Recorder(Transport):
    """Sends a request only once its answer is wanted, so that a list which is put down costs no further page."""

    def __init__(
        self, base_url: str, contact: str, public_only: bool, allowed_networks: Sequence[str], limits: Limits
    ) -> None:
        super().__init__(base_url, contact, public_only, allowed_networks)
        self.limits = limits
        self.exchanges: list[Exchange] = []
        self.stopped = ""  # why nothing more is sent
        self._deadline = monotonic() + limits.seconds
        self._allowed = limits.requests
        self._timed_out: dict[str, str] = {}

    @contextmanager
    def allowing(self, requests: int) -> Iterator[None]:
        """Raise UntriedError within the block in place of any request beyond this many."""
        self._allowed = len(self.exchanges) + requests
        try:
            yield
        finally:
            self._allowed = self.limits.requests

    def quoted(self, text: str, length: int = 200) -> str:
        """Return the start of a partner's text, without the address's secrets."""
        clean = addresses.scrubbed(text[:_SCRUBBED], self.address)
        return _printable(clean[:length]) + ("…" if len(clean) > length else "")

    def start(self, arguments: Mapping[str, str], timeout: float) -> Download:
        return _Unsent(timeout, arguments=arguments)

    def finish(self, download: Download) -> Reply:
        assert isinstance(download, _Unsent)
        url = self.request_url(download.arguments)
        if url in self._timed_out:  # waiting for it twice would use up the time for everything else
            raise NoAnswerError(self._timed_out[url])
        self._check_limits()
        exchange = Exchange(len(self.exchanges) + 1, self.quoted(url, 2000), tuple(download.arguments))
        self.exchanges.append(exchange)
        sent = super().start(download.arguments, download.timeout)
        try:
            reply = self._await(sent)
        except (HarvestError, UntriedError) as error:
            exchange.problem = text_of(error)
            if monotonic() - sent.started >= sent.timeout:
                self._timed_out[url] = exchange.problem
            raise
        finally:
            hops = list(sent.redirects)
            exchange.redirects = [(status, self.quoted(addresses.shown(str(to)), 500)) for status, to in hops]
            exchange.lost_query = any("verb" not in to.params for _, to in hops)
        self._note(exchange, reply)
        if reply.status != 200 and (pause := reply.retry_after) is not None:
            exchange.asks_for_pause = True
            pauses = sum(each.asks_for_pause for each in self.exchanges)
            if pauses > _MOST_PAUSES or pause > min(_LONGEST_PAUSE, self._deadline - monotonic()):
                self._stop(Message("The server asked for a longer pause than the check can wait."))
        return reply

    def _check_limits(self) -> None:
        if self.stopped:
            raise UntriedError(self.stopped)
        if monotonic() >= self._deadline:
            self._time_is_up()
        if len(self.exchanges) >= self.limits.requests:
            self._stop(Message("The check reached its limit of {count} requests.", count=self.limits.requests))
        if len(self.exchanges) >= self._allowed:
            raise UntriedError(Message("It would take more requests than the check allows."))

    def _await(self, sent: Download) -> Reply:
        """Wait for the reply, but not beyond the deadline: a steady download has no time-out of its own."""
        while sent.time_left > 0 and not sent.reply.done():
            if (left := self._deadline - monotonic()) <= 0:
                self.close()
                self._time_is_up()
            wait([sent.reply], max(min(sent.time_left, left), 0))
        return super().finish(sent)

    def _time_is_up(self) -> NoReturn:
        self._stop(Message("The check reached its limit of {count} seconds.", count=self.limits.seconds))

    def _stop(self, reason: str) -> NoReturn:
        self.stopped = reason
        raise UntriedError(reason)

    def _note(self, exchange: Exchange, reply: Reply) -> None:
        exchange.status, exchange.received = reply.status, datetime.now(UTC)
        try:
            text = reply.body.decode()
        except UnicodeError:
            text = detect(reply.body, declared_in(reply.body) or reply.charset).decode(reply.body)
            exchange.is_utf8 = False
        head, tail = (addresses.scrubbed(part, self.address) for part in (text[:_SCRUBBED], text[-_SCRUBBED:]))
        if _ROOT.search(head):
            exchange.response_date = self.quoted(found[1].strip()) if (found := _RESPONSE_DATE.search(head)) else ""
            exchange.code = found[1] if (found := _ERROR.search(head[:4000]) or _ERROR.search(tail[-2000:])) else ""
            exchange.is_well_formed = _is_well_formed(reply.body)
        head = _ROOT.sub(r"\1 …>", head, count=1)  # its namespaces would fill the excerpt
        exchange.excerpt = _printable(head if len(head) <= _HEAD + _TAIL else f"{head[:_HEAD]} […] {tail[-_TAIL:]}")


def _is_well_formed(body: bytes) -> bool:
    try:
        xmltext.check(body)
    except etree.XMLSyntaxError:
        return False
    return True


def _printable(text: str) -> str:
    """Return the text on one line, with each control character written as an escape."""
    one_line = re.sub(r"[ \t\r\n]+", " ", text).strip()
    return "".join(c if c.isprintable() or c == "\u3000" else ascii(c)[1:-1] for c in one_line)
