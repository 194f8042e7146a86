"""A project's field table as plain data: what record pages, reports and exports know of a mapping."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

# The ranks of the partners' specifications, each of which includes those before it.
RANKS = ("PT", "N", "M", "S")

# A code table is a list of codes, or maps each code to its pair (a text) or to the codes under it (a table).
Codes = dict[str, "Codes | str | None"]


# What a mapping's `ead_header` may give: the elements of an EAD header, and the codes of the agency that keeps it.
EAD_HEADER = (
    "titleproper", "subtitle", "author", "sponsor", "edition", "publisher", "address", "date", "copyright", "creation",
    "language", "countrycode", "mainagencycode", "repositorycode", "head",
)  # fmt: skip


@dataclass(frozen=True, slots=True)
class Label:
    zh: str
    en: str

    def in_language(self, language: str) -> str:
        return self.en if language == "en" else self.zh


@dataclass(slots=True)
class Field:
    """One row of a field table; a group if it has `fields`."""

    name: str
    path: str
    label: Label
    fields: dict[str, Field] = field(default_factory=dict)
    required: bool = False
    repeats: bool = False
    staff: bool = False
    type: str = "text"
    length: int | None = None
    digits: int | None = None
    pattern: str | None = None
    codes: Codes | None = None
    codes_name: str | None = None
    open: bool = False  # other values than the codes are allowed
    by: tuple[str, ...] = ()  # the fields whose values choose this one's codes
    default: str | None = None
    preset: str | None = None
    role: str | None = None  # the stamp that it holds: who entered, changed or checked the record, or when
    note: str | None = None
    rank: str = "PT"  # the least that finds and sees it in the staff's search
    targets: dict[str, str] = field(default_factory=dict)  # its place in each outward standard


@dataclass(frozen=True, slots=True)
class AccessPoint:
    """One box of a project's advanced search."""

    label: Label
    paths: tuple[str, ...]


@dataclass(slots=True)
class Level:
    name: str
    label: Label
    fields: dict[str, Field] = field(default_factory=dict)
    crosswalk: dict[str, list[str]] = field(default_factory=dict)  # common field to its templates, as written
    targets: dict[str, str] = field(default_factory=dict)  # such as its EAD level
    side_file: bool = False  # its records are shown on their parent's page, and are not parts of it
    rank: str = "PT"  # the least that can open its records
    staff: bool = False  # none of its records is public
    searchable: bool = True
    # Paths of its fields and groups. Each is empty if the mapping gives no such list.
    simple_search: tuple[str, ...] = ()
    advanced_search: tuple[AccessPoint, ...] = ()
    brief: tuple[str, ...] = ()
    detailed: tuple[str, ...] = ()

    def roles(self) -> dict[str, str]:
        """Return each stamp's role by path. With no `modifier`, each `cataloguer` after the first is one."""
        roles = {row.path: row.role for row in self.walk() if row.role}
        if "modifier" not in roles.values():
            roles |= dict.fromkeys([path for path, role in roles.items() if role == "cataloguer"][1:], "modifier")
        return roles

    def walk(self) -> Iterator[Field]:
        """Yield every group and field, in table order."""
        pending = list(reversed(self.fields.values()))
        while pending:
            row = pending.pop()
            yield row
            pending.extend(reversed(row.fields.values()))


@dataclass(slots=True)
class Profile:
    title: Label
    description: Label | None = None
    prefix: str = "oai_dc"
    levels: dict[str, Level] = field(default_factory=dict)  # a mapping without levels has one, named ""
    codes: dict[str, Codes] = field(default_factory=dict)
    has_title: bool = True  # otherwise `title` is only the name of its file
    ead_header: dict[str, str] = field(default_factory=dict)
    date_order: str = ""  # day-month, month-day or unknown
    register_title: Label | None = None
    left_out: dict[str, str] = field(default_factory=dict)  # rows of the project's specification, each with the reason
    dtd: str = ""  # the one that its native export is valid against

    def level(self, name: str | None) -> Level:
        """Return the named level, or an empty one. It has the highest rank, since its records may be of any level."""
        name = name or ""
        if level := self.levels.get(name):
            return level
        rank = max((each.rank for each in self.levels.values()), key=RANKS.index, default=RANKS[0])
        return Level(name, Label(name, name), rank=rank)
