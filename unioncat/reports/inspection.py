"""Records as staff see them, in native and mapped form, and the reason why one is not in the catalogue."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from unioncat.catalogue import runs
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import UsageError
from unioncat.messages import Message
from unioncat.record import Record, flatten, record_id
from unioncat.reports import values
from unioncat.reports.fixes import fix
from unioncat.reports.selection import RecordQuery
from unioncat.reports.tables import Report, Table
from unioncat.reports.wording import ENGLISH, Wording
from unioncat.store import natives, records, reports
from unioncat.stored import Deletion, Stored

_MOST_RAW = 20_000
_MOST_FOUND = 20


@dataclass(frozen=True, slots=True)
class NativeValue:
    path: str
    text: str
    staff: bool  # restricted, or not listed in the mapping
    flagged: bool  # an issue is about it


@dataclass(frozen=True, slots=True)
class Inspected:
    number: str
    system_number: int
    record: Record
    issues: list[dict[str, str | None]]  # each with its `fix`
    native: list[NativeValue]
    raw: str  # the start of a payload that cannot be read
    place: str


def inspect(query: RecordQuery, found: Iterable[Stored], words: Wording = ENGLISH) -> list[Inspected]:
    batch, mapping = list(found), query.mapping
    with query.catalogue.database.read() as connection:
        payloads = natives.get(connection, {each.payload for each in batch if each.payload})

    @cache
    def parts(id: str) -> dict[str, list[tuple[str, str]]]:
        """Return the native values of each record in a payload that holds several, by key, or id if it is rejected."""
        native, own = payloads[id].native, dict[str, list[tuple[str, str]]]()
        pairs = zip(mapping.apply(native, query.source.name), mapping.entries_by_record(native), strict=False)
        for place, (mapped, entries) in enumerate(pairs):
            own[f"{id}#{place}"] = list(flatten(entries))
            if mapped.record.status != "rejected":
                own.setdefault(mapped.record.id, own[f"{id}#{place}"])
        return own

    def inspected(stored: Stored) -> Inspected:
        payload, staff, raw = payloads.get(stored.payload or ""), stored.mapped.staff, ""
        pairs: list[tuple[str, str]] = []
        if payload and payload.native.kind == "unreadable":
            raw = payload.native.payload[:_MOST_RAW].decode(errors="replace")
        elif payload and payload.version.records > 1:
            own = parts(payload.version.id)
            pairs = own.get(stored.id if stored.record.status == "rejected" else stored.key) or list(
                stored.record.native_values()
            )
            pairs = pairs + [pair for pair in staff if pair not in pairs]
        elif payload:
            pairs = list(flatten(mapping.entries(payload.native)))
        issues, hidden = query.issues(stored), set(staff)
        marked = {(issue.field, issue.value) for issue in issues if issue.rule != "required"}
        native = [
            NativeValue(path, text, (path, text) in hidden, _flagged(path.replace("/", "-"), text, marked))
            for path, text in pairs
        ]
        advised = [i.as_dict() | {"message": words(i.message), "fix": fix(i.rule, i.suggestion, words)} for i in issues]
        number, serial = values.number_of(stored.mapped), values.serial_of(stored)
        return Inspected(number, serial, stored.record, advised, native, raw, payload.native.place if payload else "")

    return [inspected(each) for each in batch]


def _flagged(field: str, text: str, marked: set[tuple[str | None, str | None]]) -> bool:
    return any(
        (field == name and (value is None or value in text))
        or (field.startswith(f"{name}-") and text in (value or text))
        for name, value in marked
    )


@dataclass(frozen=True, slots=True)
class Answer:
    verdict: str  # a key of VERDICTS
    explanation: str
    record: Inspected | None


_EARLIER_WITHHELD = Message("This version of it was rejected, and the earlier one is withheld.")
VERDICTS = {
    "published": Message("It is in the catalogue."),
    "leaving": Message("It is in the catalogue, but the partner no longer lists it, and its deletion is waiting."),
    "unmapped": Message("It is in the catalogue as an earlier mapping made it, and its deletion is waiting."),
    "unapproved": Message("It is ready, but nothing of this source is public until the source is approved."),
    "restricted": Message(
        "It is withheld: the record is marked as restricted, or its restriction is missing or unknown."
    ),
    "parent": Message(
        "It is withheld: it is public only while its parent is, and the parent is withheld or has not arrived."
    ),
    "rejected": Message("It arrived, but was rejected."),
    "set-aside": Message("This version of it was rejected, so the earlier one stays in place."),
    "deleted": Message("It was published, and was then deleted: the partner withdrew it or stopped listing it."),
    "unharvested": Message("Nothing has arrived: this source has not been harvested yet."),
    "unfinished": Message("It has not arrived, but the last run did not reach the end of the list."),
    "unknown": Message(
        "No record with this identifier is held. Check the identifier, and that the partner offers the record "
        "in the harvested set and format; a full harvest finds one whose datestamp is too old."
    ),
}


def why(catalogue: Catalogue, name: str, identifier: str, words: Wording = ENGLISH) -> list[Answer]:
    """Return an answer for each record with the partner's identifier, or one without a record if there is none."""
    identifier = " ".join(identifier.split())
    if not identifier or "\x00" in identifier:
        raise UsageError(Message("give the record's identifier, as the partner writes it"))
    everything = RecordQuery(catalogue, name)
    found = _known_as(catalogue, name, identifier)
    if not found:
        run = next((run for run in runs.history(catalogue, name, 20) if run.kind == "harvest"), None)
        verdict = "unharvested" if run is None else "unknown" if run.outcome in ("ok", "held") else "unfinished"
        cause = run.cause if run and verdict == "unfinished" else ""
        return [Answer(verdict, f"{words(VERDICTS[verdict])} {words(cause)}".strip(), None)]
    answers = []
    for stored, inspected in zip(found, inspect(everything, found, words), strict=True):
        verdict = _verdict(stored, found, everything.source.state == "active")
        causes = (words(issue.message) for issue in stored.mapped.issues if issue.severity == "error")
        hidden = verdict == "set-aside" and all(each.record.status != "published" for each in found)
        answers.append(
            Answer(verdict, " ".join([words(_EARLIER_WITHHELD if hidden else VERDICTS[verdict]), *causes]), inspected)
        )
    return answers


def _known_as(catalogue: Catalogue, name: str, identifier: str) -> list[Stored]:
    id = record_id(name, identifier)
    with catalogue.database.read() as connection:
        keyed = [each for each in records.known_as(connection, name, [id]).values() if each.key == id]
        exact = [
            *keyed,
            *records.get(connection, [identifier]).values(),
            *records.with_alias(connection, [id]).values(),
        ]
        found = {each.id: each for each in exact if each.record.source == name}
        found |= {each.id: each for each in reports.rejected_as(connection, name, [identifier], _MOST_FOUND)}
        if not found:
            mentions = reports.mentioning(connection, name, identifier, 50 * _MOST_FOUND)
            named = [
                each for each in mentions if identifier in (*each.mapped.aliases, *each.record.element("identifier"))
            ]
            unusable = [each for each in mentions if each.record.status == "rejected"]
            found = {each.id: each for each in (named or unusable)[:_MOST_FOUND]}
        # A rejected update has the same source_id as its record, or else is a later payload of the record's item.
        ids = {each.record.source_id for each in found.values()} - {""}
        found |= {each.id: each for each in reports.rejected_as(connection, name, ids, _MOST_FOUND)}
        items = natives.versions(connection, {each.payload for each in found.values() if each.payload}).values()
        later = (
            each.id for each in natives.versions_of(connection, name, {v.item for v in items}).values() if each.number
        )
        updates = records.of_payloads(connection, later)
    found |= {id: each for id, each in updates.items() if each.record.status == "rejected" and not each.record.fields}
    # If a later version was rejected, that explains the absence better than the tombstone does.
    rejected = [each for each in found.values() if each.record.status == "rejected"]
    return [each for each in found.values() if each.record.status != "deleted" or not rejected]


def _verdict(stored: Stored, found: list[Stored], approved: bool) -> str:
    match stored.record.status:
        case "published":
            waiting = {Deletion.UNLISTED: "leaving", Deletion.UNMAPPED: "unmapped", None: "published"}
            return waiting[stored.pending_deletion] if approved else "unapproved"
        case "withheld":
            own = stored.mapped.restricted or stored.restricted_by or not stored.mapped.follows_parent
            return "restricted" if own else "parent"
        case "rejected":
            earlier = any(each.is_live and each.payload != stored.payload for each in found)
            return "set-aside" if earlier and not stored.mapped.is_duplicate else "rejected"
    return "deleted"


def why_report(answers: list[Answer], identifier: str, words: Wording = ENGLISH) -> Report:
    columns = {
        "verdict": words("Verdict"),
        "number": words("Number"),
        "title": words("Title"),
        "place": words("Position"),
        "explanation": words("Explanation"),
    }
    rows = [
        [a.verdict, *((r.number, r.record.title, r.place) if (r := a.record) else ("", "", "")), a.explanation]
        for a in answers
    ]
    table = Table("answers", words("Answer"), columns, rows)
    return Report(words("Where is {identifier}?", identifier=identifier), [table], language=words.language)
