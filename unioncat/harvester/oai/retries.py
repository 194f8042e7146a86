"""Send one OAI-PMH request with retries and pauses, and turn its errors into exceptions."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from time import monotonic, sleep

import httpx

from unioncat import addresses
from unioncat.harvester.faults import (
    BadAnswerError,
    HarvestError,
    NoAnswerError,
    RefusalError,
    RetryLaterError,
    repaired,
)
from unioncat.harvester.oai.response import Response, read_response, utc_stamp
from unioncat.harvester.oai.transport import Download, Reply, Transport
from unioncat.messages import Message, text_of
from unioncat.native import Native

ATTEMPTS = 4
LONGEST_SLEEP = 60  # seconds of Retry-After for one request, in all
_MOST_PAUSES = 10
_LONGEST_ABSENCE = 7 * 86400
_ADVICE = {
    "cannotDisseminateFormat": Message("the partner does not offer this metadata prefix"),
    "noSetHierarchy": Message("the partner has no sets"),
    "badResumptionToken": Message("the partner does not accept its own resumption token"),
}
_REFUSED = Message("the partner refused the request")
_ECHOED = Message("The record repeated the key or password in the source's address, which was taken out.")


def ask(
    transport: Transport,
    arguments: Mapping[str, str],
    timeout: float,
    *,
    started: Download | None = None,
    attempts: int = ATTEMPTS,
) -> Response:
    """Return the response to a request, which may be `started` already. Give up after about two time-outs."""
    failures = pauses = 0
    slept = 0.0
    deadline = monotonic() + 1.5 * timeout
    while True:
        download, started = started or transport.start(arguments, timeout), None
        try:
            reply = transport.finish(download)
            if reply.status == 200 or (pause := reply.retry_after) is None:
                return _without_secrets(reply, arguments, transport.address)
        except (NoAnswerError, BadAnswerError) as error:
            failures += 1
            if failures >= attempts or monotonic() > deadline:
                raise type(error)(Message("{verb} failed: {cause}", verb=arguments["verb"], cause=error)) from None
            sleep(timeout / 30 * 2 ** (failures - 1))
            continue
        pauses, slept, deadline = pauses + 1, slept + pause, deadline + pause
        if slept > LONGEST_SLEEP or pauses > _MOST_PAUSES:
            raise RetryLaterError(datetime.now(UTC) + timedelta(seconds=min(pause, _LONGEST_ABSENCE)))
        sleep(max(pause, timeout / 30))


def _without_secrets(reply: Reply, arguments: Mapping[str, str], address: str) -> Response:
    """Read the reply, and take our key and password out of any error or record in which the partner repeats them."""
    try:
        response = _read_reply(reply, arguments)
    except HarvestError as fault:
        fault.args = (addresses.scrubbed(text_of(fault), address),)
        raise
    for secret in addresses.certain_secrets(address):
        _mask(secret.encode(), response.natives)
    for key in addresses.long_path_keys(address):
        # It is only guessed to be a key, and what the partner builds its identifiers from is none.
        _mask(key.encode(), [each for each in response.natives if key not in each.identifier])
    return response


def _mask(secret: bytes, natives: list[Native]) -> None:
    for native in (each for each in natives if secret in each.payload):
        native.payload, native.tree = native.payload.replace(secret, b"***"), None
        native.issues = [*native.issues, repaired(_ECHOED)]


def _read_reply(reply: Reply, arguments: Mapping[str, str]) -> Response:
    """Return the reply as an OAI-PMH response, or raise its error. An OAI-PMH error overrides the HTTP status."""
    verb = arguments["verb"]
    try:
        response = read_response(reply.body, reply.charset, arguments.get("metadataPrefix", ""))
    except BadAnswerError:
        if reply.status == 200:
            raise
        raise _http_error(reply.status) from None
    response.date = utc_stamp(response.text("{*}responseDate") or response.text(".//{*}responseDate"))
    if not response.date and reply.date:
        # The web server's clock may not be the one that stamps the records.
        response.date = utc_stamp(reply.date.isoformat(), earlier=timedelta(days=1))
    if response.is_static and reply.status == 200:
        return _static(response, arguments)
    if verb == "ListIdentifiers":
        response.natives = response.headers()
    if (error := response.error) is not None and not response.natives:
        code = error.get("code", "").strip()
        words = " ".join((error.text or "").split())[:200]
        message = Message(
            "{meaning} ({code}: {words})", meaning=_ADVICE.get(code, _REFUSED), code=code or "error", words=words
        )
        if code.startswith(("bad", "no", "cannot", "id")):
            raise RefusalError(message, code, response.date, reply.status)
        raise BadAnswerError(message)  # not one of the protocol's: the server's own trouble
    if reply.status >= 500:  # a script that failed part-way may still have closed its tags
        raise _http_error(reply.status)
    if not response.natives and response.root.find(f".//{{*}}{verb}") is None:
        raise BadAnswerError(Message("the response holds neither {verb} nor an error", verb=verb))
    return response


def _static(response: Response, arguments: Mapping[str, str]) -> Response:
    """Return a static repository's file as the answer to any request, or refuse as a gateway to it would."""
    if "set" in arguments:
        raise RefusalError(Message("it is a static repository, which has no sets"), "noSetHierarchy")
    formats = [each.get("metadataPrefix", "") for each in response.root.iterfind("{*}ListRecords")]
    if not formats:
        raise BadAnswerError(Message("the response holds neither {verb} nor an error", verb="ListRecords"))
    if arguments.get("metadataPrefix", formats[0]) not in formats:
        raise HarvestError(
            Message("it is a static repository, with records only as {formats}", formats=", ".join(formats)[:200])
        )
    return response


def _http_error(status: int) -> HarvestError:
    answer = f"{status} {httpx.codes.get_reason_phrase(status)}".rstrip()
    if status in (401, 403, 407):
        return HarvestError(Message("the server answered HTTP {answer}; it must let this harvester in", answer=answer))
    if status == 404:
        return BadAnswerError(
            Message("the server answered HTTP {answer}; is this the OAI-PMH base URL?", answer=answer)
        )
    message = Message("the server answered HTTP {answer}", answer=answer)
    if 400 <= status < 500 and status not in (408, 425, 429):
        return RefusalError(message, status=status)
    return BadAnswerError(message)
