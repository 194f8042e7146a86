"""The request bodies for e-mail addresses and one-time links."""

from __future__ import annotations

from pydantic import Field

from unioncat.api.manage.bodies import Body


class Link(Body):
    key: str = Field(description="What follows `key=` in the one-time link.")


class ChosenPassword(Link):
    password: str


class Forgotten(Body):
    name: str = Field(description="An account's name, or its e-mail address.")


class NewEmail(Body):
    email: str
    password: str = Field(description="The current one.")
