"""The request bodies of the signed-in API."""

from __future__ import annotations

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

from unioncat.account import Account
from unioncat.catalogue import Catalogue
from unioncat.manage import registration, versions
from unioncat.source import Source


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid", str_max_length=2000)


class SignIn(Body):
    name: str
    password: str


class Application(SignIn):
    email: str
    organisation: str


class NewPassword(Body):
    old: str
    new: str


class NewToken(Body):
    label: str
    days: int = Field(0, description="0: until it is revoked.")


class Proposal(Body):
    location: str = Field("", description="An OAI-PMH base URL; or give `upload`.")
    upload: str = Field("", description="The id that /registration/files gave.")
    prefix: str = ""
    set_spec: str = ""
    title: str = ""

    def source(self, catalogue: Catalogue, by: Account) -> Source:
        return registration.proposal(catalogue, by, self.location, self.upload, self.prefix, self.set_spec, self.title)


class Mapping(Body):
    mapping: str = Field("", description="A built-in mapping's name; or give `text`.")
    text: str = Field("", max_length=1 << 20, description="A mapping, as YAML.")

    def mapping_text(self) -> str:
        return versions.builtin(self.mapping) if self.mapping else self.text


class MappedProposal(Proposal, Mapping):
    pass


class Registration(MappedProposal):
    name: str


class MappingChange(Mapping):
    version: Annotated[int | None, Field(ge=1, description="An earlier version to go back to.")] = None
    based_on: int | None = Field(None, description="Refuse unless this is still the version in use.")

    def text_for(self, catalogue: Catalogue, source: Source) -> str:
        return versions.text_of(catalogue, source, self.version) if self.version else self.mapping_text()


class SourceChange(Body):
    title: str | None = None
    location: str | None = None
    prefix: str | None = None
    set_spec: str | None = None
    schedule: str | None = Field(None, description="Cron; empty for never.")
    owner: str | None = None


class Decision(Body):
    approve: bool
    note: str = ""
    seen: str | None = Field(None, description="Refuse unless this is still the source's `basis`, or its address.")


class Reason(Body):
    reason: str


class Note(Body):
    note: str = ""
