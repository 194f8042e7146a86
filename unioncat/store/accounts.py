"""Accounts, their sessions, tokens and one-time links, recent attempts, and the audit log."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import fields
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa

from unioncat import messages
from unioncat.account import Account, AuditEntry, Token
from unioncat.source import CLOCK_TOLERANCE, stamp
from unioncat.store.schema import accounts, attempts, audit, credentials

# The kinds of credential. A link is good for its one purpose, and signs nobody in.
SIGNING_IN = ("session", "token")
EMAIL_LINK, PASSWORD_LINK = LINKS = ("e-mail link", "password link")

_ACCOUNT = [accounts.c[field.name] for field in fields(Account) if field.name != "rank"]
_TOKEN_ID = sa.func.substr(credentials.c.digest, 1, 16)


def every(connection: sa.Connection) -> list[Account]:
    return [Account(**row) for row in connection.execute(sa.select(*_ACCOUNT).order_by(accounts.c.name)).mappings()]


def get(connection: sa.Connection, name: str) -> Account | None:
    row = connection.execute(sa.select(*_ACCOUNT).where(accounts.c.name == name)).mappings().first()
    return Account(**row) if row else None


def password_hash(connection: sa.Connection, name: str) -> str | None:
    query = sa.select(accounts.c.password_hash).where(accounts.c.name == name, accounts.c.state == "active")
    found: str | None = connection.scalar(query)
    return found


def insert(connection: sa.Connection, account: Account, hashed: str) -> None:
    row = {column.name: getattr(account, column.name) for column in _ACCOUNT}
    connection.execute(accounts.insert().values(**row, password_hash=hashed))


def update(connection: sa.Connection, name: str, **changes: Any) -> None:
    connection.execute(accounts.update().where(accounts.c.name == name).values(changes))


def unassign(connection: sa.Connection, source: str) -> None:
    """Take a source from those it is assigned to, so that a later source of the same name is not open to them."""
    for account in every(connection):
        if source in account.sources:
            update(connection, account.name, sources=[name for name in account.sources if name != source])


def add_credential(
    connection: sa.Connection, digest: str, name: str, kind: str, label: str, expires: str | None
) -> None:
    now = stamp()
    connection.execute(credentials.delete().where(credentials.c.expires <= now))
    row = {"digest": digest, "account": name, "kind": kind, "label": label, "created": now, "expires": expires}
    connection.execute(credentials.insert().values(row))


def _valid() -> sa.ColumnElement[bool]:
    return sa.or_(credentials.c.expires.is_(None), credentials.c.expires > stamp())


def holder(connection: sa.Connection, digest: str, kinds: Collection[str] = SIGNING_IN) -> Account | None:
    """Return the active account that has a valid credential with this digest, if it is of one of these kinds."""
    query = sa.select(*_ACCOUNT).join(credentials, credentials.c.account == accounts.c.name)
    query = query.where(credentials.c.digest == digest, credentials.c.kind.in_(kinds))
    query = query.where(_valid(), accounts.c.state == "active")
    row = connection.execute(query).mappings().first()
    return Account(**row) if row else None


def tokens(connection: sa.Connection, name: str) -> list[Token]:
    query = sa.select(_TOKEN_ID, credentials.c.label, credentials.c.created, credentials.c.expires)
    query = query.where(credentials.c.account == name, credentials.c.kind == "token", _valid())
    return [Token(*row) for row in connection.execute(query.order_by(credentials.c.created.desc(), _TOKEN_ID))]


def drop_token(connection: sa.Connection, name: str, id: str) -> None:
    connection.execute(credentials.delete().where(credentials.c.account == name, _TOKEN_ID.in_([id])))


def drop_credential(connection: sa.Connection, digest: str) -> None:
    connection.execute(credentials.delete().where(credentials.c.digest == digest))


def drop_credentials(connection: sa.Connection, name: str, kinds: Collection[str] = SIGNING_IN + LINKS) -> None:
    connection.execute(credentials.delete().where(credentials.c.account == name, credentials.c.kind.in_(kinds)))


def attempts_since(connection: sa.Connection, key: str, since: str) -> int:
    # Attempts that a wrong clock dated in the future would lock an account until then.
    recent = attempts.c.at > since, attempts.c.at < stamp(datetime.now(UTC) + CLOCK_TOLERANCE)
    return connection.scalar(sa.select(sa.func.count()).where(attempts.c.key == key, *recent)) or 0


def add_attempts(connection: sa.Connection, keys: list[str], forget_before: str) -> None:
    connection.execute(attempts.delete().where(attempts.c.at < forget_before))
    connection.execute(attempts.insert(), [{"key": key, "at": stamp()} for key in keys])


def forget_attempts(connection: sa.Connection, prefix: str) -> None:
    connection.execute(attempts.delete().where(attempts.c.key.startswith(prefix, autoescape=True)))


def log(connection: sa.Connection, by: Account, action: str, subject: str, detail: str = "") -> None:
    row = {"at": stamp(), "account": by.name, "action": action, "subject": subject, "detail": messages.dumps(detail)}
    connection.execute(audit.insert().values(row))


def entries(connection: sa.Connection, about: str, before: int | None, limit: int) -> list[AuditEntry]:
    query = sa.select(audit).order_by(audit.c.id.desc()).limit(limit)
    if about:
        query = query.where(sa.or_(audit.c.account == about, audit.c.subject == about))
    if before:
        query = query.where(audit.c.id < before)
    return [AuditEntry(**{**row, "detail": _detail(row["detail"])}) for row in connection.execute(query).mappings()]


def _detail(stored: str) -> str:
    try:
        return messages.loads(stored)
    except (ValueError, LookupError, TypeError, AttributeError):  # an earlier release stored any text as it was typed
        return stored
