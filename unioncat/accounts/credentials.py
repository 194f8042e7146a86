"""Sessions and API tokens. Only a secret's hash is stored."""

from __future__ import annotations

import hashlib
import secrets
from datetime import UTC, datetime, timedelta

from unioncat.account import Account, Token
from unioncat.accounts import audit, passwords, throttle
from unioncat.accounts.users import NAME, change, set_password
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import NotFoundError, SignInError, UsageError
from unioncat.messages import Message
from unioncat.source import stamp
from unioncat.store import accounts

SESSION = timedelta(hours=12)
MOST_FAILURES = 5
MOST_TOKENS = 20


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def holder(catalogue: Catalogue, secret: str) -> Account | None:
    with catalogue.database.read() as connection:
        return accounts.holder(connection, digest_of(secret))


def _verify(catalogue: Catalogue, client: str, name: str, password: str) -> bool:
    """Count an attempt to sign in, and return whether the password is right.

    The lowest limit applies to one name from one network, so a stranger cannot easily lock an account's holder out.
    """
    network = throttle.network_of(client)
    name = name if NAME.fullmatch(name) else ""
    here = f"sign-in as {name} from {network};"
    throttle.attempt(
        catalogue, {here: MOST_FAILURES, f"sign-in as {name} anywhere": 50, f"sign-in from {network}": 100}
    )
    with catalogue.database.read() as connection:
        known = accounts.password_hash(connection, name)
    if not passwords.matches(known, password):
        return False
    with catalogue.database.atomic() as connection:
        accounts.forget_attempts(connection, here)
    return True


def sign_in(catalogue: Catalogue, client: str, name: str, password: str) -> str:
    """Check the password, and return a new session's secret."""
    name = name.strip().lower()
    if not _verify(catalogue, client, name, password):
        raise SignInError(Message("the name or the password is wrong"))
    return open_session(catalogue, name)


def open_session(catalogue: Catalogue, name: str) -> str:
    secret = secrets.token_urlsafe(32)
    with catalogue.database.atomic() as connection:
        accounts.add_credential(connection, digest_of(secret), name, "session", "", stamp(datetime.now(UTC) + SESSION))
    return secret


def sign_out(catalogue: Catalogue, secret: str) -> None:
    with catalogue.database.atomic() as connection:
        accounts.drop_credential(connection, digest_of(secret))


def _confirm(catalogue: Catalogue, client: str, account: Account, password: str) -> None:
    """Refuse unless this is the account's password. A session alone must not be enough to take an account over."""
    if not _verify(catalogue, client, account.name, password):
        raise UsageError(Message("the current password is wrong"))


def change_password(catalogue: Catalogue, client: str, account: Account, old: str, new: str) -> str:
    """Change the password, which ends all the account's sessions, and return a new session's secret."""
    _confirm(catalogue, client, account, old)
    set_password(catalogue, account, account.name, new)
    return open_session(catalogue, account.name)


def change_email(catalogue: Catalogue, client: str, account: Account, password: str, email: str) -> Account:
    """Change one's own address. It cannot be taken away, since an account without one is trusted as staff's work."""
    if not audit.one_line(email):
        raise UsageError(Message("that is not an e-mail address"))
    _confirm(catalogue, client, account, password)
    return change(catalogue, account, account.name, email=email)


def tokens(catalogue: Catalogue, account: Account) -> list[Token]:
    with catalogue.database.read() as connection:
        return accounts.tokens(connection, account.name)


def make_token(catalogue: Catalogue, account: Account, label: str, days: int = 0) -> str:
    """Return a new token's secret, which cannot be shown again. With no `days` it lasts until it is revoked."""
    if not (label := audit.one_line(label, 100)):
        raise UsageError(Message("a token needs a label that says what it is for"))
    if not 0 <= days <= 3650:
        raise UsageError(Message("a token can last up to 3650 days, or until it is revoked"))
    secret = f"unioncat_{secrets.token_urlsafe(32)}"
    expires = stamp(datetime.now(UTC) + timedelta(days)) if days else None
    with catalogue.database.atomic() as connection:
        if len(accounts.tokens(connection, account.name)) >= MOST_TOKENS:
            raise UsageError(Message("an account can have 20 tokens; revoke one first"))
        accounts.add_credential(connection, digest_of(secret), account.name, "token", label, expires)
        accounts.log(connection, account, "token.make", account.name, label)
    return secret


def revoke_token(catalogue: Catalogue, account: Account, id: str) -> None:
    token = next((token for token in tokens(catalogue, account) if token.id == id), None)
    if token is None:
        raise NotFoundError(Message("you have no such token"))
    with catalogue.database.atomic() as connection:
        accounts.drop_token(connection, account.name, id)
        accounts.log(connection, account, "token.revoke", account.name, token.label)
