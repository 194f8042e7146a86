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
from urllib.parse import quote, urlencode, urljoin

import httpx

from unioncat import __version__
from unioncat.harvester.faults import BadAnswerError, HarvestError, NoAnswerError
from unioncat.harvester.oai.access import public_addresses, web_url
from unioncat.messages import Message

LARGEST_RESPONSE = 256 << 20  # leaves room for an oversized record, which is then passed over
SLOWEST_RATE = 8 << 10  # bytes a second, once the time-out has passed
_MOST_REDIRECTS = 10
_ARGUMENTS = frozenset((b"verb", b"metadataPrefix", b"set", b"from", b"until", b"resumptionToken", b"identifier"))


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

    @property
    def time_left(self) -> float:
        return self.started + self.timeout + self.size / SLOWEST_RATE - time.monotonic()


class Transport:
    """Sends one request at a time. The caller may work between `start` and `finish`."""

    def __init__(self, base_url: str, contact: str, public_only: bool, allowed_networks: Sequence[str]) -> None:
        self._base = web_url(base_url)
        self._public_only = public_only
        self._allowed_networks = allowed_networks
        contact = quote(contact, safe=" @:/<>+,;=?&%")
        self._agent = f"unioncat/{__version__}" + (f" ({contact})" if contact else "")
        self._client: httpx.Client | None = None
        self._latest: Download | None = None

    def close(self) -> None:
        if self._client:
            self._client.close()
        self._client = self._latest = None

    def start(self, arguments: Mapping[str, str], timeout: float) -> Download:
        if self._latest:
            with suppress(HarvestError):
                self.finish(self._latest)
        # A proxy would resolve the name again, past the address check.
        client = self._client = self._client or httpx.Client(
            headers={"User-Agent": self._agent, "Accept-Encoding": "gzip, deflate"}, trust_env=not self._public_only
        )
        download = self._latest = Download(timeout)

        def run() -> None:
            try:
                download.reply.set_result(self._get(client, arguments, download))
            except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
                download.reply.set_exception(self._no_answer(error, timeout))
            except Exception as error:
                download.reply.set_exception(error)

        threading.Thread(target=run, daemon=True).start()
        return download

    def finish(self, download: Download) -> Reply:
        """Wait for the reply. Socket time-outs alone would let a server that drips bytes hold us for ever."""
        self._latest = None
        while not wait([download.reply], max(download.time_left, 0)).done:
            if download.time_left <= 0:
                self.close()
                raise self._no_answer(httpx.ReadTimeout(""), download.timeout)
        return download.reply.result()

    def _get(self, client: httpx.Client, arguments: Mapping[str, str], download: Download) -> Reply:
        url = _with_arguments(self._base, arguments)
        for _ in range(_MOST_REDIRECTS):
            with closing(self._send(client, url, download.timeout)) as response:
                if not response.has_redirect_location:
                    body = bytearray()
                    for chunk in response.iter_raw():
                        body += chunk
                        download.size = len(_within_limit(body))
                    data = bytes(body)
                    del body
                    data = _inflate(data, response.headers.get("Content-Encoding", ""))
                    return Reply(response.status_code, response.headers, data, response.charset_encoding or "")
                url = web_url(urljoin(str(url), response.headers["Location"]))
            if "verb" not in url.params:  # a rewrite rule that drops the query
                url = _with_arguments(url, arguments)
        raise HarvestError(Message("the address redirects more than {limit} times", limit=_MOST_REDIRECTS))

    def _send(self, client: httpx.Client, url: httpx.URL, timeout: float) -> httpx.Response:
        request = client.build_request("GET", url, timeout=timeout)
        if self._public_only:
            # Connect to the very address that was checked; the Host header and the certificate keep the name.
            *others, last = public_addresses(url, self._allowed_networks)
            request.extensions = {**request.extensions, "sni_hostname": url.raw_host.decode()}
            request.headers["Connection"] = "close"  # another name at this address needs its own handshake
            for address in others:
                request.url = url.copy_with(host=address)
                with suppress(httpx.ConnectError):
                    return client.send(request, stream=True)
            request.url = url.copy_with(host=last)
        return client.send(request, stream=True)

    def _no_answer(self, error: Exception, timeout: float) -> NoAnswerError:
        host = self._base.netloc.decode()
        if isinstance(error, httpx.TimeoutException):
            return NoAnswerError(
                Message(
                    "{host} did not answer within {timeout:g} seconds, or sent its answer too slowly",
                    host=host,
                    timeout=timeout,
                )
            )
        if isinstance(error, httpx.ConnectError):
            return NoAnswerError(Message("no connection could be made to {host} ({cause})", host=host, cause=error))
        return NoAnswerError(Message("the exchange with {host} broke off ({cause})", host=host, cause=error))


def _with_arguments(url: httpx.URL, arguments: Mapping[str, str]) -> httpx.URL:
    """Return the URL with the request's arguments. Its own query is kept, except for any OAI-PMH arguments."""
    own = [pair for pair in url.query.split(b"&") if pair and pair.partition(b"=")[0] not in _ARGUMENTS]
    return url.copy_with(query=b"&".join([*own, urlencode(arguments, quote_via=quote).encode()]), fragment=None)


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
