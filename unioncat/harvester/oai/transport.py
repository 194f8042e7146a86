"""One HTTP request to a partner, bounded in time and size."""

from __future__ import annotations

import threading
import time
import zlib
from collections.abc import Mapping, Sequence
from concurrent.futures import Future, wait
from contextlib import closing, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from urllib.parse import quote, unquote, urlencode, urljoin

import httpx

from unioncat import __version__, addresses
from unioncat.harvester.faults import BadAnswerError, HarvestError, NoAnswerError
from unioncat.harvester.oai.access import web_url
from unioncat.harvester.oai.connections import Connector, open_client
from unioncat.messages import Message, text_of

LARGEST_RESPONSE = 256 << 20  # leaves room for an oversized record, which is then passed over
SLOWEST_RATE = 8 << 10  # bytes a second, once the time-out has passed
_MOST_REDIRECTS = 10
_ARGUMENTS = frozenset(name.encode() for name in addresses.OAI_ARGUMENTS)


@dataclass(frozen=True, slots=True)
class Reply:
    status: int
    headers: httpx.Headers
    body: bytes
    charset: str

    @property
    def date(self) -> datetime | None:
        return _http_date(self.headers.get("Date", ""))

    @property
    def retry_after(self) -> float | None:
        """Return the seconds to wait. A date is measured against the server's own clock."""
        value = self.headers.get("Retry-After", "").strip()
        if value.replace(".", "", 1).isdecimal():
            return float(value)
        until = _http_date(value)
        return max((until - (self.date or datetime.now(UTC))).total_seconds(), 0) if until else None


@dataclass(slots=True)
class Download:
    """A request under way, on a thread of its own."""

    timeout: float
    started: float = field(default_factory=time.monotonic)
    size: int = 0
    reply: Future[Reply] = field(default_factory=Future)
    redirects: list[tuple[int, httpx.URL]] = field(default_factory=list)  # as the server sent them, secrets and all

    @property
    def time_left(self) -> float:
        return self.started + self.timeout + self.size / SLOWEST_RATE - time.monotonic()


class Transport:
    """Sends one request at a time. The caller may work between `start` and `finish`."""

    def __init__(self, base_url: str, contact: str, public_only: bool, allowed_networks: Sequence[str]) -> None:
        self.address = base_url
        self._base = web_url(base_url)
        self._connector = Connector(public_only, allowed_networks)
        contact = quote(contact, safe=" @:/<>+,;=?&%")
        self._headers = {
            "User-Agent": f"unioncat/{__version__}" + (f" ({contact})" if contact else ""),
            "Accept-Encoding": "gzip, deflate, identity",
            "Cache-Control": "no-cache",  # a list from a cache hides what has changed since
        }
        self._client: httpx.Client | None = None
        self._latest: Download | None = None

    def request_url(self, arguments: Mapping[str, str]) -> str:
        """Return the URL of a request as it may be shown: with its arguments, and without the address's secrets."""
        return addresses.shown(str(_with_arguments(self._base, arguments)))

    def close(self) -> None:
        if self._client:
            self._client.close()
        self._client = self._latest = None

    def start(self, arguments: Mapping[str, str], timeout: float) -> Download:
        if self._latest:
            with suppress(HarvestError):
                self.finish(self._latest)
        client = self._client = self._client or open_client(self._connector, self._headers)
        download = self._latest = Download(timeout)

        def run() -> None:
            try:
                download.reply.set_result(self._get(client, arguments, download))
            except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
                download.reply.set_exception(self._no_answer(error, timeout))
            except HarvestError as error:
                error.args = (addresses.scrubbed(text_of(error), self.address),)  # it may quote a redirect
                download.reply.set_exception(error)
            except Exception as error:
                download.reply.set_exception(error)

        threading.Thread(target=run, daemon=True).start()
        return download

    def finish(self, download: Download) -> Reply:
        """Wait for the reply. Socket time-outs alone would let a server that drips bytes hold us for ever."""
        self._latest = None
        try:
            while not wait([download.reply], max(download.time_left, 0)).done:
                if download.time_left <= 0:
                    self.close()
                    raise self._no_answer(httpx.ReadTimeout(""), download.timeout)
            return download.reply.result()
        except NoAnswerError:
            self._connector.prefer_next_address()
            raise

    def _get(self, client: httpx.Client, arguments: Mapping[str, str], download: Download) -> Reply:
        url = _with_arguments(self._base, arguments)
        visited = []
        for _ in range(_MOST_REDIRECTS):
            visited.append(url)
            with closing(
                client.send(client.build_request("GET", url, timeout=download.timeout), stream=True)
            ) as response:
                if response.status_code in (401, 403) and not self._is_trusted(url) and self._has_secrets:
                    raise HarvestError(
                        Message(
                            "the address redirects to {origin}, which answers HTTP {status} and is not sent the "
                            "password or key; if the partner has moved there, change the source's address",
                            origin=_origin(url), status=response.status_code,
                        )
                    )  # fmt: skip
                if not response.has_redirect_location:
                    body = bytearray()
                    for chunk in response.iter_raw():
                        body += chunk
                        download.size = len(_within_limit(body))
                    data = bytes(body)
                    del body
                    data = _inflate(data, response.headers.get("Content-Encoding", ""))
                    return Reply(response.status_code, response.headers, data, response.charset_encoding or "")
                target = _redirect_target(url, response.headers["Location"])
                download.redirects.append((response.status_code, target))
            if "verb" not in target.params:  # a rewrite rule that drops the query
                target = _with_arguments(target, arguments)
            if not self._is_trusted(target):
                url = self._without_secrets(target)
            elif visited.count(url := self._with_secrets(target)) > 1:
                # The server keeps taking our query off, as one does that has exchanged the key for a cookie.
                url = url.copy_with(query=target.query or None)
        raise HarvestError(Message("the address redirects more than {limit} times", limit=_MOST_REDIRECTS))

    def _is_trusted(self, url: httpx.URL) -> bool:
        """Return whether the URL may be sent the secrets: it has the address's origin, or is its upgrade to https."""
        base = self._base
        is_upgrade = (base.scheme, url.scheme) == ("http", "https")
        return url.raw_host == base.raw_host and (is_upgrade or (url.scheme, url.port) == (base.scheme, base.port))

    def _with_secrets(self, url: httpx.URL) -> httpx.URL:
        """Return a redirect's target with the password, and with what it has dropped of the address's own query."""
        names = {unquote(pair.partition(b"=")[0]) for pair in _pairs(url)}
        dropped = []
        for pair in _own_pairs(self._base):
            name, _, value = map(unquote, pair.partition(b"="))
            # A rewrite rule may have turned `?page=oai` into `/oai`, where the old argument would be refused.
            is_moved = bool(value) and value in url.path.split("/") and not self._holds_secret(pair)
            if name not in names and not is_moved:
                dropped.append(pair)
        return _with_pairs(url, dropped + _pairs(url)).copy_with(userinfo=self._base.userinfo or url.userinfo)

    def _without_secrets(self, url: httpx.URL) -> httpx.URL:
        """Return a redirect's target without the secrets that it carries. A path cannot do without a part of it."""
        if self._holds_secret(url.raw_path.partition(b"?")[0]):
            raise HarvestError(
                Message(
                    "the address redirects to {origin}, which is not sent what may be a key in the path; "
                    "if the partner has moved there, change the source's address",
                    origin=_origin(url),
                )
            )
        secret = [pair for pair in _own_pairs(url) if self._holds_secret(pair)]
        url = _with_pairs(url, [pair for pair in _pairs(url) if pair not in secret])
        return url.copy_with(userinfo=b"") if self._holds_secret(url.userinfo) else url

    @property
    def _has_secrets(self) -> bool:
        return addresses.holds_secret(self.address, self.address)

    def _holds_secret(self, part: bytes) -> bool:
        return addresses.holds_secret(part.decode(), self.address)

    def _no_answer(self, error: Exception, timeout: float) -> NoAnswerError:
        host, cause = self._base.netloc.decode(), addresses.scrubbed(str(error), self.address)
        if isinstance(error, httpx.TimeoutException):
            return NoAnswerError(
                Message(
                    "{host} did not answer within {timeout:g} seconds, or sent its answer too slowly",
                    host=host,
                    timeout=timeout,
                )
            )
        if isinstance(error, httpx.ConnectError):
            return NoAnswerError(Message("no connection could be made to {host} ({cause})", host=host, cause=cause))
        return NoAnswerError(Message("the exchange with {host} broke off ({cause})", host=host, cause=cause))


def _with_arguments(url: httpx.URL, arguments: Mapping[str, str]) -> httpx.URL:
    """Return the URL with the request's arguments. Its own query is kept, except for any OAI-PMH arguments."""
    return _with_pairs(url, [*_own_pairs(url), urlencode(arguments, quote_via=quote).encode()])


def _origin(url: httpx.URL) -> str:
    return f"{url.scheme}://{url.netloc.decode()}"


def _pairs(url: httpx.URL) -> list[bytes]:
    return [pair for pair in url.query.split(b"&") if pair]


def _own_pairs(url: httpx.URL) -> list[bytes]:
    """Return the pairs of the URL's query that are not OAI-PMH arguments, as they are written."""
    return [pair for pair in _pairs(url) if pair.partition(b"=")[0] not in _ARGUMENTS]


def _with_pairs(url: httpx.URL, pairs: list[bytes]) -> httpx.URL:
    return url.copy_with(query=b"&".join(filter(None, pairs)) or None, fragment=None)


def _redirect_target(url: httpx.URL, location: str) -> httpx.URL:
    """Return where a Location header leads. A relative one does not inherit the password."""
    with suppress(ValueError):  # `web_url` then says what is wrong
        location = urljoin(str(url.copy_with(userinfo=b"")), location)
    return web_url(location)


def _within_limit(body: bytearray) -> bytearray:
    if len(body) > LARGEST_RESPONSE:
        raise HarvestError(
            Message(
                "a response is larger than the limit of {limit} MB; send smaller pages", limit=LARGEST_RESPONSE >> 20
            )
        )
    return body


def _inflate(data: bytes, content_encoding: str) -> bytes:
    """Decompress a body if its bytes show the need. Servers often misdeclare compression, or apply it twice."""
    if "deflate" in content_encoding.lower():
        for window in (zlib.MAX_WBITS, -zlib.MAX_WBITS):
            with suppress(BadAnswerError):
                return _decompress(data, window)
    for _ in range(2):
        if data.startswith(b"\x1f\x8b"):
            data = _decompress(data, 16 + zlib.MAX_WBITS)
    return data


def _decompress(data: bytes, window: int) -> bytes:
    body = bytearray()
    while True:
        stream = zlib.decompressobj(window)
        with suppress(zlib.error):
            body += stream.decompress(data, LARGEST_RESPONSE + 1 - len(body))
        _within_limit(body)
        if not stream.eof:
            raise BadAnswerError(Message("the compressed response is damaged or cut short"))
        data = stream.unused_data
        if not data.startswith(b"\x1f\x8b"):
            return bytes(body)


def _http_date(text: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(text)
        return moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC)
    except (ValueError, OverflowError):
        return None
