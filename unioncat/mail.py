"""Sending e-mail. A mail that cannot be delivered is logged, and never stops the work that it is about."""

from __future__ import annotations

import logging
import re
import smtplib
import ssl
from collections.abc import Sequence
from email.message import EmailMessage
from email.utils import formatdate, make_msgid
from urllib.parse import unquote, urlsplit

from tenacity import Retrying, retry_if_exception, stop_after_attempt, wait_exponential

from unioncat import addresses
from unioncat.advice import for_reader
from unioncat.errors import UsageError
from unioncat.messages import CHINESE, ENGLISH, Message, joined
from unioncat.settings import Settings

log = logging.getLogger(__name__)

_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}
# It has nothing that a header reads as a list, a comment, a route or an encoded word.
_ADDRESS = re.compile(r"[\w#$&'*+/=^`{|}~-]+(\.[\w#$&'*+/=^`{|}~-]*)*@[\w-]{1,63}(\.[\w-]{1,63})+")


def is_configured(settings: Settings) -> bool:
    return bool(settings.smtp_url)


def is_address(text: str) -> bool:
    """Return whether the text is one e-mail address, and nothing more."""
    return bool(_ADDRESS.fullmatch(text))


def check_server(settings: Settings, name: str, schemes: Sequence[str]) -> None:
    """Refuse a setting that does not name a server. The message leaves out the address, which may hold a password."""
    try:
        address = urlsplit(getattr(settings, name))
        valid = address.scheme in schemes and address.hostname and address.port != 0
    except ValueError:
        valid = False
    if getattr(settings, name) and not valid:
        starts = joined((f"{scheme}://" for scheme in schemes), Message(" or "))
        raise UsageError(Message("the setting {name} must name a host after {schemes}", name=name, schemes=starts))


def check(settings: Settings) -> None:
    """Refuse a wrong `smtp_url`."""
    check_server(settings, "smtp_url", tuple(_PORTS))
    if settings.smtp_url.lower().startswith("smtp:") and urlsplit(settings.smtp_url).username:
        raise UsageError(
            Message("smtp:// would send the password in the clear; begin smtp_url with smtp+starttls:// or smtps://")
        )


def send(settings: Settings, to: str, subject: Message, body: Message) -> bool:
    """Write to one person, in Chinese and then in English, and return whether the mail server took the mail."""
    if not is_configured(settings):
        return False
    if not is_address(to):
        log.error("The mail “%s” was not sent, because %r is not one e-mail address.", _header(subject), to)
        return False
    subjects, bodies = ([for_reader(text, each) for each in (CHINESE, ENGLISH)] for text in (subject, body))
    return send_text(settings, [to], " / ".join(subjects), "\n\n* * *\n\n".join(bodies))


def send_text(settings: Settings, recipients: Sequence[str], subject: str, text: str) -> bool:
    """Send the text as it is, to recipients that the caller trusts, and return whether the mail server took it."""
    try:
        check(settings)
        message = _composed(settings, recipients, subject, text)
        retrying = Retrying(
            stop=stop_after_attempt(3), wait=wait_exponential(0.5), retry=retry_if_exception(_may_pass), reraise=True
        )
        retrying(_deliver, settings, message)
    except (OSError, ValueError, UsageError) as fault:
        # A server that refuses a mail may quote a one-time link in it.
        log.error("The mail “%s” could not be sent: %s", _header(subject), addresses.shown_within(str(fault)))
        return False
    return True


def _may_pass(fault: BaseException) -> bool:
    """Return whether another try may succeed. A reply of 500 or more is the server's last word."""
    if isinstance(fault, smtplib.SMTPRecipientsRefused):
        return any(code < 500 for code, _ in fault.recipients.values())
    return getattr(fault, "smtp_code", 0) < 500


def _header(text: str) -> str:
    """Return the text as one line, with nothing in it that a header would decode into another."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split()).replace("=?", "= ?")


def _composed(settings: Settings, recipients: Sequence[str], subject: str, text: str) -> EmailMessage:
    message = EmailMessage()
    message["Subject"] = _header(f"[{settings.name}] {subject}")
    message["From"], message["To"] = settings.contact, ", ".join(map(_with_ascii_domain, recipients))
    message["Date"], message["Message-ID"] = formatdate(), make_msgid(domain=settings.repository_id)
    message["Auto-Submitted"] = "auto-generated"
    message.set_content(text.encode(errors="replace").decode(), cte="quoted-printable")
    return message


def _with_ascii_domain(address: str) -> str:
    local, at, domain = address.rpartition("@")
    return address if domain.isascii() else f"{local}{at}{domain.encode('idna').decode()}"


def _deliver(settings: Settings, message: EmailMessage) -> None:
    address = urlsplit(settings.smtp_url)
    place = address.hostname or "", address.port or _PORTS[address.scheme], settings.repository_id
    with (
        smtplib.SMTP_SSL(*place, timeout=settings.timeout, context=ssl.create_default_context())
        if address.scheme == "smtps"
        else smtplib.SMTP(*place, timeout=settings.timeout)
    ) as server:
        if address.scheme == "smtp+starttls":
            server.starttls(context=ssl.create_default_context())
        if address.username:
            server.login(unquote(address.username), unquote(address.password or ""))
        server.send_message(message)
