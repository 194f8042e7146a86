"""Adding, reading, changing, deleting and restoring the records of a catalogued source."""

from __future__ import annotations

from dataclasses import asdict
from typing import Annotated, Any

from fastapi import APIRouter, Query
from pydantic import BaseModel, ConfigDict, Field

from unioncat.editing import records
from unioncat.editing.drafts import Drafter
from unioncat.editing.session import Saved
from unioncat.editing.table import level_rules
from unioncat.errors import UsageError
from unioncat.http.access import API, Catalogued, CataloguedFromN, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.messages import Message
from unioncat.record import Issue, Status
from unioncat.revision import Action

router = APIRouter(prefix=API + "/sources/{name}/records", tags=["cataloguing"])
Values = Annotated[
    dict[str, Any], Field(description="The native tree: an object for a group, a list for what repeats.")
]
_INVALID: dict[int | str, dict[str, Any]] = {422: {"description": "It cannot be saved; `issues` says why."}}


class NewRecord(BaseModel):
    model_config = ConfigDict(extra="forbid")
    level: str | None = Field(None, description="It may be left out if the mapping has only one.")
    values: Values
    parent: str = Field("", description="For a nested level, the id of the record to put it in.")


class ChangedRecord(BaseModel):
    """A record as it was read may be sent back whole: its other keys are ignored."""

    revision: int = Field(description="The one that was read.")
    values: Values
    level: str | None = None


class Restoring(BaseModel):
    number: int = Field(description="The revision to bring back.")
    revision: int | None = Field(None, description="The latest one that was read.")


class CataloguedRecord(BaseModel):
    id: str
    level: str
    status: Status
    revision: int
    values: Values
    issues: list[Issue]


class RecordRevision(BaseModel):
    revision: int
    action: Action
    account: str
    at: str
    values: Values


@router.post("", status_code=201, responses=_INVALID)
def add_record(catalogue: TheCatalogue, me: SignedIn, source: CataloguedFromN, body: NewRecord) -> Saved:
    return records.add(catalogue, me, source, body.level, body.values, body.parent)


@router.get("/{id}")
def get_record(catalogue: TheCatalogue, me: SignedIn, source: Catalogued, id: str) -> CataloguedRecord:
    drafter = Drafter(catalogue, me, source)
    record = drafter.get(id)
    issues = [each.issue for each in drafter.findings(record)]
    described = {"status": record.stored.record.status, "revision": record.revision, "values": record.values}
    return CataloguedRecord.model_validate({"id": id, "level": record.level, "issues": map(asdict, issues)} | described)


@router.put("/{id}", responses=_INVALID | {409: {"description": "The revision is stale."}})
def change_record(catalogue: TheCatalogue, me: SignedIn, source: Catalogued, id: str, body: ChangedRecord) -> Saved:
    """Replace all of the record's values."""
    with records.session(catalogue, me, source) as session:
        record = session.current(id, body.revision)
        if body.level and level_rules(session.mapping, body.level).level.name != record.level:
            raise UsageError(Message("a record cannot change its level; add a new one, and delete this one"))
        return session.save(session.check(record, body.values))


@router.delete("/{id}", status_code=204)
def delete_record(
    catalogue: TheCatalogue,
    me: SignedIn,
    source: CataloguedFromN,
    id: str,
    revision: Annotated[int | None, Query(description="Refuse unless this is still the latest.")] = None,
) -> None:
    records.delete(catalogue, me, source, id, revision)


@router.get("/{id}/history")
def record_history(catalogue: TheCatalogue, me: SignedIn, source: Catalogued, id: str) -> list[RecordRevision]:
    """Return the revisions, oldest first. A deleted record has them too."""
    drafter = Drafter(catalogue, me, source)
    return [
        RecordRevision(revision=e.number, action=e.action, account=e.account, at=e.at, values=drafter.values_of(e))
        for e in drafter.history(id)
    ]


@router.post("/{id}/restore", responses=_INVALID)
def restore_record(catalogue: TheCatalogue, me: SignedIn, source: Catalogued, id: str, body: Restoring) -> Saved:
    return records.restore(catalogue, me, source, id, body.number, body.revision)
