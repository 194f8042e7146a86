"""Telling the operator of a failure, a held run or a jump in rejected or withheld records, by e-mail and by webhook."""

from __future__ import annotations

import logging
import smtplib
import ssl
from dataclasses import asdict, dataclass
from email.message import EmailMessage
from email.utils import formatdate, make_msgid
from itertools import takewhile
from urllib.parse import unquote, urlsplit

import httpx
from tenacity import Retrying, stop_after_attempt, wait_exponential

from unioncat.errors import UsageError
from unioncat.ingest.intake.screening import is_too_many
from unioncat.messages import Message, joined
from unioncat.settings import Settings
from unioncat.source import Run

log = logging.getLogger(__name__)

JUMP_RECORDS = 10
JUMP_SHARE = 0.25
_SMTP_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}


@dataclass(frozen=True, slots=True)
class Alert:
    event: str  # failed, held, rejections or withheld
    headline: str
    detail: str
    run: Run


def about(run: Run, earlier: list[Run]) -> Alert | None:
    """Return the alert that a run calls for, if any, given the source's earlier runs, newest first."""
    if run.outcome == "failed":
        # Retries would repeat the news, so one cause is told once a day (UTC).
        streak = takewhile(lambda each: (each.outcome, each.cause) == (run.outcome, run.cause), earlier)
        if any(each.started[:10] == run.started[:10] for each in streak):
            return None
        return Alert("failed", f"the {run.kind} of {run.source} failed", run.cause, run)
    if run.outcome == "held":
        return Alert("held", f"the {run.kind} of {run.source} is held", run.cause, run)
    totals = next((each.totals for each in earlier if each.outcome == "ok"), {})
    hidden, public = run.totals.get("withheld", 0) - totals.get("withheld", 0), totals.get("published", 0)
    if run.outcome == "ok" and public and is_too_many(min(hidden, public - run.totals.get("published", 0)), public):
        # A restriction is never held back, but a changed code for "open" looks just like this.
        detail = (
            f"{hidden:,} of {public:,} public records are now withheld. See `unioncat source changes {run.source}`."
        )
        return Alert("withheld", f"much of {run.source} has been withheld", detail, run)
    before, now = totals.get("rejected", 0), run.totals.get("rejected", 0)
    if run.outcome == "ok" and now - before >= max(JUMP_RECORDS, before * JUMP_SHARE):
        detail = f"{now:,} records are rejected, up from {before:,}. `unioncat report {run.source}` says why."
        return Alert("rejections", f"rejections in {run.source} have jumped", detail, run)
    return None


def check(settings: Settings) -> None:
    """Refuse wrong alert settings. The messages leave out the addresses, which may hold passwords."""
    for name, schemes in (("smtp_url", tuple(_SMTP_PORTS)), ("webhook_url", ("https", "http"))):
        try:
            address = urlsplit(getattr(settings, name))
            valid = address.scheme in schemes and address.hostname and address.port != 0
        except ValueError:
            valid = False
        if getattr(settings, name) and not valid:
            raise UsageError(
                Message(
                    "the setting {name} must name a host after {schemes}",
                    name=name,
                    schemes=joined((f"{s}://" for s in schemes), Message(" or ")),
                )
            )
    if bool(settings.smtp_url) != bool(settings.alert_to):
        raise UsageError(Message("alerts by e-mail need both of the settings smtp_url and alert_to"))
    if settings.smtp_url.lower().startswith("smtp:") and urlsplit(settings.smtp_url).username:
        raise UsageError(
            Message("smtp:// would send the password in the clear; begin smtp_url with smtp+starttls:// or smtps://")
        )


def send(settings: Settings, alert: Alert) -> None:
    """Send the alert by each channel that is set. One channel's failure is logged, and does not stop the other."""
    for channel, address, deliver in (("e-mail", settings.smtp_url, _mail), ("webhook", settings.webhook_url, _post)):
        if address:
            try:
                check(settings)
                Retrying(stop=stop_after_attempt(3), wait=wait_exponential(0.5), reraise=True)(deliver, settings, alert)
            except (OSError, ValueError, UsageError, httpx.HTTPError, httpx.InvalidURL) as fault:
                log.error("The alert that %s could not be sent by %s: %s", alert.headline, channel, fault)


def _text(settings: Settings, alert: Alert) -> str:
    link = f"\n\n{settings.public_url}/manage/" if settings.public_url else ""
    return f"{settings.name}: {alert.headline}.\n\n{alert.detail}{link}"


def _mail(settings: Settings, alert: Alert) -> None:
    message = EmailMessage()
    message["Subject"] = " ".join(f"[{settings.name}] {alert.headline}".split())
    message["From"], message["To"] = settings.contact, ", ".join(settings.alert_to)
    message["Date"], message["Message-ID"] = formatdate(), make_msgid(domain=settings.repository_id)
    message["Auto-Submitted"] = "auto-generated"
    message.set_content(_text(settings, alert), cte="quoted-printable")
    address = urlsplit(settings.smtp_url)
    place = address.hostname or "", address.port or _SMTP_PORTS[address.scheme], settings.repository_id
    tls = ssl.create_default_context()
    with (
        smtplib.SMTP_SSL(*place, timeout=settings.timeout, context=tls)
        if address.scheme == "smtps"
        else smtplib.SMTP(*place, timeout=settings.timeout)
    ) as server:
        if address.scheme == "smtp+starttls":
            server.starttls(context=tls)
        if address.username:
            server.login(unquote(address.username), unquote(address.password or ""))
        server.send_message(message)


def _post(settings: Settings, alert: Alert) -> None:
    # Chat services read < and > as mentions and links, and a cause can quote a partner.
    text = _text(settings, alert).replace("<", "‹").replace(">", "›")
    body = {"text": text, "event": alert.event, "run": asdict(alert.run)}
    answer = httpx.post(settings.webhook_url, json=body, timeout=settings.timeout)
    if not answer.is_success:  # httpx's own message would give away the address, which is the secret
        raise OSError(f"the server answered HTTP {answer.status_code}")
