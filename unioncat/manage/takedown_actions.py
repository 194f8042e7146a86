"""A manager's take-down of a record, a branch or a source, and undoing it, each with its line in the audit log."""

from __future__ import annotations

from urllib.parse import unquote, urlsplit

from unioncat.account import Account
from unioncat.accounts import audit, notices
from unioncat.catalogue import indexing
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import NotFoundError, UsageError
from unioncat.ingest import takedowns
from unioncat.messages import Message
from unioncat.source import Source, stamp
from unioncat.store import records
from unioncat.store import takedowns as stored_takedowns
from unioncat.stored import Stored
from unioncat.takedown import Scope, Takedown


def in_force(catalogue: Catalogue, **having: object) -> list[Takedown]:
    """Return the take-downs, newest first; only those with the attributes given, such as `source`."""
    with catalogue.database.read() as connection:
        return stored_takedowns.find(connection, **having)


def readable(catalogue: Catalogue, by: Account) -> list[Takedown]:
    """Return the take-downs in the sources that the account may change. A manager gets those of removed ones too."""
    names = {source.name for source in catalogue.sources() if by.may_change(source)}
    return [each for each in in_force(catalogue) if by.manages or each.source in names]


def covering(catalogue: Catalogue, stored: Stored) -> list[Takedown]:
    with catalogue.database.read() as connection:
        return stored_takedowns.covering(connection, stored.record.source, stored.id)


def find_record(catalogue: Catalogue, id: str) -> Stored:
    """Return the record, public or not, that has this id or this page."""
    id = id.strip()
    if "/records/" in id:
        id = unquote(urlsplit(id).path.partition("/records/")[2].partition("/")[0])
    with catalogue.database.read() as connection:
        found = records.get(connection, [id] if id.isprintable() else [])
    if id not in found or found[id].record.status == "rejected":
        raise NotFoundError(Message("there is no record “{id}”", id=id))
    return found[id]


def withhold_records(
    catalogue: Catalogue, by: Account, ids: list[str], reason: str, *, alone: bool = False
) -> list[Takedown]:
    """Take down each record with all that lies under it, or `alone`. If any id is wrong, none is taken down."""
    reason, found = _required(reason), {each.id: each for each in (find_record(catalogue, id) for id in ids)}
    if alone and (implied := next((each for each in found.values() if each.implied), None)):
        raise UsageError(
            Message(
                "“{title}” is described only by its members, so it cannot go without them", title=implied.record.title
            )
        )
    scope: Scope = "record" if alone else "branch"
    wanted = [
        Takedown(each.record.source, id, scope, audit.one_line(each.record.title), reason, by.name, stamp())
        for id, each in found.items()
    ]
    return _apply(catalogue, by, wanted)


def withhold_source(catalogue: Catalogue, by: Account, source: Source, reason: str) -> Takedown:
    wanted = Takedown(source.name, None, "source", source.title, _required(reason), by.name, stamp())
    return _apply(catalogue, by, [wanted])[0]


def _required(reason: str) -> str:
    if not (reason := audit.one_line(reason, 2000)):
        raise UsageError(Message("give the reason for the take-down, which goes into the audit log"))
    return reason


def _apply(catalogue: Catalogue, by: Account, wanted: list[Takedown]) -> list[Takedown]:
    """Apply those of the take-downs that are not in force yet, and return them all."""
    takedowns.finish_all(catalogue)
    made, new = [], []
    with indexing.following(catalogue):
        for each in wanted:
            if same := in_force(catalogue, source=each.source, record=each.record, scope=each.scope):
                made.append(same[0])
                continue
            _log(catalogue, by, "takedown.apply", each, each.reason)  # first, so that none is ever without its entry
            made.append(takedowns.apply(catalogue, each))
            new.append(each)
    for source in catalogue.sources():
        if own := [each for each in new if each.source == source.name]:
            subject = Message("Something of {name} has been taken down", name=source.title or source.name)
            body = Message("A manager has taken it from public view, for this reason: {reason}", reason=own[0].reason)
            notices.tell_owner(catalogue, source, subject, body, "/manage/takedowns")
    return made


def of_records(catalogue: Catalogue, ids: list[str]) -> list[Takedown]:
    """Return the take-downs that were made of exactly these records. Refuse a record that has none of its own."""
    found: dict[int, Takedown] = {}
    for stored in (find_record(catalogue, id) for id in ids):
        every = covering(catalogue, stored)
        if own := [each for each in every if each.record == stored.id]:
            found |= {each.id: each for each in own}
        elif every:
            above = every[0].record or every[0].source
            raise UsageError(Message("{id} was taken down with {above}; undo that instead", id=stored.id, above=above))
        else:
            raise UsageError(Message("{name} is not taken down", name=stored.id))
    return list(found.values())


def of_source(catalogue: Catalogue, name: str) -> list[Takedown]:
    if not (found := in_force(catalogue, source=catalogue.source(name).name, scope="source")):
        raise UsageError(Message("{name} is not taken down", name=name))
    return found


def get(catalogue: Catalogue, id: int) -> Takedown:
    if not (found := in_force(catalogue, id=id)):
        raise NotFoundError(Message("that take-down has been undone already"))
    return found[0]


def undo(catalogue: Catalogue, by: Account, lifted: list[Takedown], reason: str = "") -> None:
    """Lift the take-downs. What the partner restricts, or another take-down covers, stays withheld."""
    with indexing.following(catalogue):
        for each in lifted:
            _log(catalogue, by, "takedown.undo", each, audit.one_line(reason, 2000))
            takedowns.lift(catalogue, each)


def _log(catalogue: Catalogue, by: Account, action: str, takedown: Takedown, reason: str) -> None:
    what = {
        "record": Message("the record {id} alone", id=takedown.record),
        "branch": Message("the record {id} with all under it", id=takedown.record),
        "source": Message("the whole source"),
    }[takedown.scope]
    detail = Message("{name}: {value}", name=what, value=reason) if reason else what
    audit.log(catalogue, by, action, takedown.source, detail)
