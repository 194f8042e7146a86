"""One-time links, which verify an e-mail address or set a forgotten password. Only a digest of the key is stored."""

from __future__ import annotations

import logging
import re
import secrets
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import partial

from unioncat import addresses, mail
from unioncat.account import Account
from unioncat.accounts import audit, throttle, users
from unioncat.accounts.credentials import digest_of
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import UnioncatError, UsageError
from unioncat.messages import Message
from unioncat.source import stamp
from unioncat.store import accounts

MAILED_RESET = timedelta(hours=1)
LASTS = timedelta(days=3)  # every other link
MOST_MAILS = 3  # of one kind, for one account or to one address
MOST_REQUESTS = 10  # for forgotten passwords, from one network

_KEY = re.compile(r"once[0-9a-f]{48}")  # no sign that a mail reader could take for the link's end
_PART_OF_KEY = re.compile(r"once[0-9a-f]{8,}")  # the rest of one that was cut short could be guessed


@dataclass(frozen=True, slots=True)
class Kind:
    stored_as: str
    page: str  # of the desk


EMAIL = Kind(accounts.EMAIL_LINK, "verify-email")
PASSWORD = Kind(accounts.PASSWORD_LINK, "reset-password")


def mask_keys(record: logging.LogRecord) -> bool:
    """Mask every link's key in an entry of a log. It is a filter that lets each entry through."""
    if isinstance(record.args, tuple):
        masked = partial(_PART_OF_KEY.sub, addresses.MASK)
        record.args = tuple(masked(each) if isinstance(each, str) else each for each in record.args)
    return True


def holder(catalogue: Catalogue, kind: Kind, key: str) -> Account:
    """Return the account that a link is for, without using the link up."""
    found = _KEY.match(key.strip())  # a link may be copied with the full stop after it
    with catalogue.database.read() as connection:
        account = accounts.holder(connection, digest_of(found[0]), [kind.stored_as]) if found else None
    if account is None:
        raise UsageError(Message("this link has been used, has expired or is incomplete"))
    return account


def _make(catalogue: Catalogue, account: Account, kind: Kind, lasts: timedelta, base: str) -> str:
    """Return a new link, unless the account has been disabled or given another address since it was read."""
    key, expires = f"once{secrets.token_hex(24)}", stamp(datetime.now(UTC) + lasts)
    with catalogue.database.lock("accounts", wait=True):
        now = users.get(catalogue, account.name)
        if now.state != "active":
            raise UsageError(Message("a disabled account cannot have a link; enable it first"))
        if now.email != account.email:
            raise UsageError(Message("the account's e-mail address is now {email}", email=now.email))
        with catalogue.database.atomic() as connection:
            accounts.add_credential(connection, digest_of(key), account.name, kind.stored_as, "", expires)
    return f"{base}/manage/{kind.page}?key={key}"


def _require_mail(catalogue: Catalogue) -> None:
    if not mail.is_configured(catalogue.settings):
        raise UsageError(Message("this catalogue sends no mail; ask one of its supervisors"))


def send_verification(catalogue: Catalogue, account: Account, base: str) -> None:
    """Mail the account a link that verifies its address. `base` is the catalogue's own address."""
    _require_mail(catalogue)
    if not account.email:
        raise UsageError(Message("this account has no e-mail address"))
    if account.email_verified:
        raise UsageError(Message("your e-mail address is verified already"))
    keys = (f"verify {account.name}", f"verify at {account.email.lower()}")
    throttle.attempt(catalogue, dict.fromkeys(keys, MOST_MAILS))
    # It may go to a stranger, so it has none of the applicant's own words.
    body = Message(
        "This e-mail address was given for the account “{name}”. To verify it, open this link within three days:\n\n"
        "{link}\n\nIf the account is not yours, ignore this mail.",
        name=account.name,
        link=_make(catalogue, account, EMAIL, LASTS, base),
    )
    if not mail.send(catalogue.settings, account.email, Message("Verify your e-mail address"), body):
        raise UsageError(Message("the mail could not be sent; check the address, try later, or ask a supervisor"))


def offer_verification(catalogue: Catalogue, account: Account, base: str) -> None:
    """Mail a new address its link, if it needs one and can be sent one. Otherwise its holder can ask again."""
    with suppress(UnioncatError):
        send_verification(catalogue, account, base)


def verify_email(catalogue: Catalogue, key: str) -> Account:
    account = holder(catalogue, EMAIL, key)
    return users.mark_verified(catalogue, account, account.name, account.email)


def hand_out(catalogue: Catalogue, by: Account, name: str, base: str) -> str:
    """Return a link that sets the account's password. It voids earlier ones, which may have gone astray."""
    account = users.get(catalogue, name)
    with catalogue.database.atomic() as connection:
        accounts.drop_credentials(connection, name, [PASSWORD.stored_as])
    link = _make(catalogue, account, PASSWORD, LASTS, base)
    audit.log(catalogue, by, "account.link", name)
    return link


def ask_for_reset(catalogue: Catalogue, client: str, name_or_email: str, base: str) -> Callable[[], None]:
    """Count a request for a password link, and return the work of sending it, to be done after the answer.

    Nothing here depends on the account, so neither the answer nor its time tells whether there is one.
    """
    _require_mail(catalogue)
    if not (wanted := unicodedata.normalize("NFKC", name_or_email).strip().lower()):
        raise UsageError(Message("give your account's name or its e-mail address"))
    throttle.attempt(catalogue, {f"reset from {throttle.network_of(client)}": MOST_REQUESTS})
    return partial(_send_resets, catalogue, wanted, base)


def _send_resets(catalogue: Catalogue, wanted: str, base: str) -> None:
    for account in users.every(catalogue):
        if wanted in (account.name, account.email.lower()) and account.takes_mail:
            with suppress(UnioncatError):
                _send_reset(catalogue, account, base)


def _send_reset(catalogue: Catalogue, account: Account, base: str) -> None:
    throttle.attempt(catalogue, {f"reset for {account.name}": MOST_MAILS})
    body = Message(
        "Someone has asked for a new password for the account “{name}”. To choose one, open this link within an "
        "hour:\n\n{link}\n\nIf that was not you, ignore this mail. Your password stays as it is.",
        name=account.name,
        link=_make(catalogue, account, PASSWORD, MAILED_RESET, base),
    )
    mail.send(catalogue.settings, account.email, Message("Choose a new password"), body)


def reset_password(catalogue: Catalogue, key: str, password: str) -> None:
    """Set the password, which ends the account's sessions, tokens and links. A refused one leaves the link usable."""
    holder(catalogue, PASSWORD, key)  # a stranger does not get to wait for the lock
    with catalogue.database.lock("accounts", wait=True):
        account = holder(catalogue, PASSWORD, key)
        users.set_password(catalogue, account, account.name, password, Message("with a one-time link"))
