"""An account and what its role allows, as plain data."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, get_args

from unioncat.errors import ForbiddenError
from unioncat.messages import Message
from unioncat.profile import RANKS
from unioncat.source import Source

Role = Literal["supervisor", "manager", "partner", "cataloguer", "proofreader"]
AccountState = Literal["active", "disabled"]
ROLES: tuple[Role, ...] = get_args(Role)

RANK_OF = {"proofreader": "PT", "cataloguer": "N", "partner": "M", "manager": "M", "supervisor": "S"}


@dataclass(frozen=True, slots=True)
class Account:
    name: str
    role: Role
    email: str = ""
    organisation: str = ""
    note: str = ""
    sources: list[str] = field(default_factory=list)  # those assigned to a cataloguer or a proofreader
    state: AccountState = "active"
    created: str = ""
    email_verified: bool = False  # its holder has answered a mail, or staff have entered it
    full_name: str = ""
    name_code: str = ""  # no other account has it, as its code or as its name
    group_name: str = ""  # of its holder's work group, which gives no rights
    group_code: str = ""
    rank: str = ""  # in the sources that it may read; always set from the role, and not stored

    def __post_init__(self) -> None:
        object.__setattr__(self, "rank", RANK_OF.get(self.role, RANKS[0]))

    @property
    def supervises(self) -> bool:
        return self.role == "supervisor"

    @property
    def manages(self) -> bool:
        return self.role in ("supervisor", "manager")

    @property
    def registers(self) -> bool:
        return self.role not in ("cataloguer", "proofreader")

    def has_rank(self, least: str) -> bool:
        return RANKS.index(self.rank) >= RANKS.index(least)

    def require_rank(self, least: str) -> None:
        if not self.has_rank(least):
            raise ForbiddenError(
                Message("this needs rank {least}, and your account has rank {rank}", least=least, rank=self.rank)
            )

    @property
    def signature(self) -> str:
        """Return the name that is stamped on the records that it enters."""
        return self.full_name or self.name

    @property
    def takes_mail(self) -> bool:
        """Whether it may be sent anything but the link that verifies its address."""
        return self.state == "active" and self.email_verified

    def may_change(self, source: Source) -> bool:
        return self.manages or (self.role == "partner" and source.owner == self.name)

    def may_read(self, source: Source) -> bool:
        return self.may_change(source) or (not self.registers and source.name in self.sources)


# Whoever has a terminal on the server. No account can have this name.
OPERATOR = Account("(operator)", "supervisor")


@dataclass(frozen=True, slots=True)
class Token:
    """An API token's details, without its secret."""

    id: str
    label: str
    created: str
    expires: str | None


@dataclass(frozen=True, slots=True)
class AuditEntry:
    id: int
    at: str
    account: str
    action: str
    subject: str
    detail: str
