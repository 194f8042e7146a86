"""Finding, adding, changing and removing authority entries."""

from __future__ import annotations

from typing import Annotated, Literal

from fastapi import APIRouter, Query
from pydantic import BaseModel, ConfigDict, Field

from unioncat.authority import LINKS
from unioncat.catalogue import Catalogue, authorities
from unioncat.catalogue.authorities import editing, entry_fields
from unioncat.catalogue.search import MAX_SIZE
from unioncat.catalogue.typed_search import MAX_QUERY
from unioncat.errors import UsageError
from unioncat.http.access import API, Manager
from unioncat.http.dependencies import TheCatalogue
from unioncat.manage import authority_actions
from unioncat.messages import Message

router = APIRouter(prefix=f"{API}/authorities/entries", tags=["authorities"])

Kind = Literal["person", "subject", "place", "time"]
_OWN = ("name", "variants", *LINKS, "dates", "note")
_DETAILS = [label for label in entry_fields.LABELS if label not in _OWN]


class EntryFields(BaseModel):
    model_config = ConfigDict(extra="forbid")

    name: str
    variants: list[str] = []
    broader: list[str] = []
    narrower: list[str] = []
    related: list[str] = []
    dates: str = Field("", description="In any calendar, as in `967/1028`.")
    note: str = ""
    details: dict[str, list[str]] = Field({}, description="By MICI-DC's labels, such as 籍貫.")

    def as_values(self) -> entry_fields.Values:
        if unknown := self.details.keys() - set(_DETAILS):
            raise UsageError(Message("“{name}” is not a field of an authority entry", name=min(unknown)))
        own = {field: [text] if isinstance(text := getattr(self, field), str) else text for field in _OWN}
        return own | {label: self.details.get(label, []) for label in _DETAILS}


class NewEntry(EntryFields):
    kind: Kind


class ChangedEntry(EntryFields):
    version: str = Field(description="The one that was read.")
    id: str = Field("", description="Ignored, so that an entry can be sent back as it was read.")
    kind: str = Field("", description="Ignored likewise.")


class Entry(NewEntry):
    id: str
    version: str


class Entries(BaseModel):
    total: int
    entries: list[Entry]


def _entry(catalogue: Catalogue, id: str) -> Entry:
    entry = editing.opened(catalogue, id)
    values = entry_fields.values_of(entry)
    own = {field: "".join(values[field]) if field in entry_fields.SINGLE else values[field] for field in _OWN}
    details = {label: values[label] for label in _DETAILS if values[label]}
    known = {"id": id, "kind": entry.kind, "version": entry_fields.version_of(entry), "details": details}
    return Entry.model_validate(own | known)


@router.get("")
def find_entries(
    catalogue: TheCatalogue,
    _: Manager,
    kind: Kind | None = None,
    name: Annotated[str, Query(max_length=MAX_QUERY)] = "",
    size: Annotated[int, Query(ge=0, le=MAX_SIZE)] = 20,
    offset: Annotated[int, Query(ge=0)] = 0,
) -> Entries:
    total, found = authorities.browse(catalogue, kind, size, offset, name=name)
    return Entries(total=total, entries=[_entry(catalogue, each.id) for each in found])


@router.post("", status_code=201)
def add_entry(catalogue: TheCatalogue, me: Manager, entry: NewEntry) -> Entry:
    return _entry(catalogue, authority_actions.add_entry(catalogue, me, entry.kind, entry.as_values()))


@router.get("/{id}")
def get_entry(catalogue: TheCatalogue, _: Manager, id: str) -> Entry:
    return _entry(catalogue, id)


@router.put("/{id}")
def change_entry(catalogue: TheCatalogue, me: Manager, id: str, entry: ChangedEntry) -> Entry:
    """Replace the entry's fields. The answer is 409, with what has changed, if `version` is no longer its own."""
    authority_actions.change_entry(catalogue, me, id, entry.as_values(), entry.version)
    return _entry(catalogue, id)


@router.delete("/{id}", status_code=204)
def remove_entry(catalogue: TheCatalogue, me: Manager, id: str, version: str | None = None) -> None:
    """Remove the entry and the links to it. With `version`, refuse unless that is still its own."""
    authority_actions.remove_entry(catalogue, me, id, version)
