"""The request bodies for accounts, e-mail addresses and one-time links."""

from __future__ import annotations

from pydantic import Field

from unioncat.account import AccountState, Role
from unioncat.api.manage.bodies import Body


class NewAccount(Body):
    name: str
    role: Role
    email: str = ""
    organisation: str = ""
    sources: list[str] = Field([], description="Those that are assigned to a cataloguer or a proofreader.")
    full_name: str = Field("", description="What is stamped on records, in place of the account's name.")
    name_code: str = Field("", description="No other account may have it, as its code or as its name.")
    group_name: str = ""
    group_code: str = ""


class AccountChange(Body):
    role: Role | None = None
    state: AccountState | None = None
    email: str | None = None
    organisation: str | None = None
    note: str | None = None
    sources: list[str] | None = None
    full_name: str | None = None
    name_code: str | None = None
    group_name: str | None = None
    group_code: str | None = None


class Link(Body):
    key: str = Field(description="What follows `key=` in the one-time link.")


class ChosenPassword(Link):
    password: str


class Forgotten(Body):
    name: str = Field(description="An account's name, or its e-mail address.")


class NewEmail(Body):
    email: str
    password: str = Field(description="The current one.")
