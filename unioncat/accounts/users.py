"""Making and changing accounts. None is ever deleted, so a name in the audit log always means one person."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import replace
from typing import Any

from unioncat import han, mail
from unioncat.account import ROLES, Account
from unioncat.accounts import audit, passwords, throttle
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import ForbiddenError, NotFoundError, StaleError, UsageError
from unioncat.messages import Message
from unioncat.source import Source, stamp
from unioncat.store import accounts

NAME = re.compile(r"[a-z0-9][a-z0-9._-]{0,62}")
MOST_APPLICATIONS = 5
# What the stamps and the reports know a person by, each with its greatest length.
PARTICULARS = {"full_name": 100, "name_code": 30, "group_name": 100, "group_code": 30}


def every(catalogue: Catalogue) -> list[Account]:
    with catalogue.database.read() as connection:
        return accounts.every(connection)


def get(catalogue: Catalogue, name: str) -> Account:
    with catalogue.database.read() as connection:
        account = accounts.get(connection, name) if NAME.fullmatch(name) else None
    if account is None:
        raise NotFoundError(Message("there is no account named “{name}”", name=name))
    return account


def readable_sources(catalogue: Catalogue, account: Account) -> list[Source]:
    return [source for source in catalogue.sources() if account.may_read(source)]


def readable_names(catalogue: Catalogue, account: Account, including: str) -> list[str]:
    """Return the names of the sources that the account may read, and check that `including` is one of them."""
    names = [source.name for source in readable_sources(catalogue, account)]
    if including and including not in names:
        raise NotFoundError(Message("there is no source named “{name}”", name=including))
    return names


def add(catalogue: Catalogue, by: Account | None, account: Account, password: str) -> Account:
    """Store a new account and return it. `by` is None if its holder applied for it, and has yet to verify it."""
    account = replace(checked(catalogue, account), name=account.name.strip().lower(), created=stamp())
    account = replace(account, email_verified=bool(by and account.email))
    if not NAME.fullmatch(account.name):
        raise UsageError(
            Message("an account's name has up to 63 letters a to z, digits, dots, hyphens and underscores")
        )
    hashed = passwords.hashed(password)
    with catalogue.database.lock("accounts", wait=True), catalogue.database.atomic() as connection:
        if accounts.get(connection, account.name):
            raise UsageError(Message("there is already an account of that name"))
        _check_code(account, accounts.every(connection))
        accounts.insert(connection, account, hashed)
        accounts.log(connection, by or account, "account.add" if by else "account.apply", account.name, account.role)
    return account


def apply(catalogue: Catalogue, client: str, name: str, password: str, email: str, organisation: str) -> Account:
    """Add a partner's account on application. It can sign in at once, but its sources will need approval."""
    if not catalogue.settings.sign_up:
        raise ForbiddenError(Message("this catalogue takes no applications; ask its staff for an account"))
    if not email.strip() or not organisation.strip():
        raise UsageError(Message("an application needs an e-mail address and an organisation"))
    throttle.attempt(catalogue, {f"apply {throttle.network_of(client)}": MOST_APPLICATIONS, "apply": 100})
    return add(catalogue, None, Account(name, "partner", email, organisation), password)


def change(catalogue: Catalogue, by: Account, name: str, **changes: Any) -> Account:
    """Change an account. A new address voids its links, and counts as verified only if a supervisor enters it."""
    with catalogue.database.lock("accounts", wait=True):
        before = get(catalogue, name)
        after = checked(catalogue, replace(before, **changes), before.email)
        changes = {key: getattr(after, key) for key in changes if getattr(after, key) != getattr(before, key)}
        if not changes:
            return after
        if changes.keys() & PARTICULARS and not by.supervises:
            raise ForbiddenError(Message("only a supervisor can do this"))
        if "email" in changes:
            after = replace(after, email_verified=bool(after.email) and by.supervises)
        with catalogue.database.atomic() as connection:
            _check_code(after, accounts.every(connection))
            accounts.update(connection, name, **changes | {"email_verified": after.email_verified})
            if before.supervises and not any(a.supervises and a.state == "active" for a in accounts.every(connection)):
                raise UsageError(Message("the last supervisor cannot be disabled or given another role"))
            if after.state == "disabled":
                accounts.drop_credentials(connection, name)
            elif "email" in changes:
                accounts.drop_credentials(connection, name, accounts.LINKS)
            accounts.log(connection, by, "account.change", name, audit.differences(before, changes))
    return after


def _check_code(account: Account, everyone: list[Account]) -> None:
    """Refuse a code or a name that is another account's code or name, since a report takes either for one person."""
    own = {han.fold(text) for text in (account.name, account.name_code) if text}
    for other in everyone:
        if other.name != account.name and (taken := [t for t in (other.name_code, other.name) if han.fold(t) in own]):
            raise UsageError(Message("“{code}” is another account's name or name code", code=taken[0]))


def mark_verified(catalogue: Catalogue, by: Account, name: str, seen: str | None = None) -> Account:
    """Mark the account's address as verified. With `seen`, refuse unless that is still its address."""
    with catalogue.database.lock("accounts", wait=True):
        account = get(catalogue, name)
        if not account.email:
            raise UsageError(Message("this account has no e-mail address"))
        if seen not in (None, account.email):
            raise StaleError(Message("the account's e-mail address is now {email}", email=account.email))
        if not account.email_verified:
            with catalogue.database.atomic() as connection:
                accounts.update(connection, name, email_verified=True)
                accounts.drop_credentials(connection, name, [accounts.EMAIL_LINK])
                accounts.log(connection, by, "account.verify", name, account.email)
    return replace(account, email_verified=True)


def must_verify(catalogue: Catalogue, account: Account) -> bool:
    """Return whether the account may not submit a source yet. One without an address was made by staff."""
    unverified = bool(account.email) and not account.email_verified
    return unverified and not account.manages and mail.is_configured(catalogue.settings)


def require_verified(catalogue: Catalogue, account: Account) -> None:
    if must_verify(catalogue, account):
        raise ForbiddenError(
            Message(
                "verify your e-mail address first, with the link that was sent to {email}; you can ask for a new "
                "link under My account",
                email=account.email,
            )
        )


def set_password(catalogue: Catalogue, by: Account, name: str, password: str, how: str = "") -> None:
    """Set the password, and end all sessions, tokens and links, which anyone with the old one could have made."""
    get(catalogue, name)
    hashed = passwords.hashed(password)
    with catalogue.database.atomic() as connection:
        accounts.update(connection, name, password_hash=hashed)
        accounts.drop_credentials(connection, name)
        accounts.forget_attempts(connection, f"sign-in as {name} ")
        accounts.log(connection, by, "account.password", name, how)


def reset_password(catalogue: Catalogue, by: Account, name: str) -> str:
    password = passwords.random()
    set_password(catalogue, by, name, password)
    return password


def checked(catalogue: Catalogue, account: Account, stored_email: str = "") -> Account:
    """Return the account tidied, or refuse it. An address that is stored already passes, so that it blocks nothing."""
    if account.role not in ROLES:
        raise UsageError(Message("“{role}” is not a role; choose {known}", role=account.role, known=", ".join(ROLES)))
    email = audit.one_line(account.email, 254)
    if email not in ("", stored_email):
        email = unicodedata.normalize("NFKC", email)  # it may have been typed in full-width mode
        if not mail.is_address(email):
            raise UsageError(Message("that is not an e-mail address"))
    assigned = sorted({catalogue.source(name).name for name in account.sources if not account.registers})
    organisation, note = audit.one_line(account.organisation, 200), audit.one_line(account.note)
    particulars: dict[str, Any] = {key: _particular(account, key) for key in PARTICULARS}
    return replace(account, email=email, organisation=organisation, note=note, sources=assigned, **particulars)


def _particular(account: Account, key: str) -> str:
    text, most = getattr(account, key), PARTICULARS[key]
    text = audit.one_line(unicodedata.normalize("NFKC", text) if key.endswith("_code") else text, most + 1)
    if len(text) > most:
        raise UsageError(Message("“{text}…” is longer than {most} characters", text=text[:20], most=most))
    return text
