"""Records as staff see them, in native and mapped form, and the reason why one is not in the catalogue."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

from unioncat import addresses
from unioncat.account import OPERATOR, Account
from unioncat.catalogue import places, runs, uploaded_files
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import UsageError
from unioncat.messages import Message
from unioncat.record import Record, flatten
from unioncat.reports import lookup, values
from unioncat.reports.field_names import FieldNames
from unioncat.reports.fixes import fix, rule_name
from unioncat.reports.numbers import is_made_here, number_of
from unioncat.reports.positions import Positions
from unioncat.reports.selection import RecordQuery
from unioncat.reports.tables import Report, Table, Term
from unioncat.reports.wording import ENGLISH, Wording
from unioncat.store import natives, takedowns
from unioncat.stored import Deletion, Stored

_MOST_RAW = 20_000


@dataclass(frozen=True, slots=True)
class NativeValue:
    path: str
    text: str
    staff: bool  # restricted, or not listed in the mapping
    flagged: bool  # an issue is about it
    label: str  # its path, unless the catalogue made that up


@dataclass(frozen=True, slots=True)
class Inspected:
    number: str
    system_number: int
    record: Record
    issues: list[dict[str, str | None]]  # each with its `fix`, its `position` and the `label` of its field or rule
    native: list[NativeValue]
    raw: str  # the start of a payload that cannot be read
    place: str
    identifier: str  # its `source_id`, unless that is its number or was made up
    level_label: str
    is_public: bool
    id: str  # its id in the catalogue, which for a rejected record is not `record.id`
    is_catalogued: bool


def inspect(query: RecordQuery, found: Iterable[Stored], words: Wording = ENGLISH) -> list[Inspected]:
    batch, mapping, is_catalogued = list(found), query.mapping, query.source.is_catalogued
    with query.catalogue.database.read() as connection:
        payloads = natives.get(connection, {each.payload for each in batch if each.payload})

    positions, field_name = Positions(query), FieldNames(query.profile, words)
    arrived = positions.payloads(batch)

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

    def label(path: str) -> str:
        return field_name(path, "unmapped") or path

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
            NativeValue(path, text, (path, text) in hidden, _flagged(path.replace("/", "-"), text, marked), label(path))
            for path, text in pairs
        ]
        record, here = stored.record, arrived.get(stored.id)
        advised = [
            i.as_dict()
            | {
                "message": words(i.message),
                "fix": fix(i.rule, i.field, i.suggestion, words, here=is_catalogued),
                "position": words(positions.said(here, i)),
                "label": field_name(i.field, i.rule) or rule_name(i.rule, words),
            }
            for i in issues
        ]
        number, place = number_of(stored), words(positions.said(here))
        id = "" if record.source_id == number or stored.implied or is_made_here(record.source_id) else record.source_id
        level = values.level_of(query.profile, record.level, words) or ""
        is_public = record.status == "published" and query.source.state == "active"
        return Inspected(
            number,
            values.serial_of(stored),
            record,
            advised,
            native,
            raw,
            place,
            id,
            level,
            is_public,
            stored.id,
            is_catalogued,
        )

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
    source: str = ""  # empty if the answer is about all the sources that were searched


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
    "taken-down": Message("It is withheld: a manager has taken it down. The list of take-downs gives the reason."),
    "rejected": Message("It arrived, but was rejected."),
    "set-aside": Message("This version of it was rejected, so the earlier one stays in place."),
    "deleted": Message("It was published, and was then deleted: the partner withdrew it or stopped listing it."),
    "unharvested": Message("Nothing has arrived: this source has not been harvested yet."),
    "unfinished": Message("It has not arrived, but the last run did not reach the end of the list."),
    "unknown": Message(
        "No record has this number, title or link. Check it, and that the partner offers the record in the harvested "
        "set and format; a full harvest finds one whose datestamp is too old. A deleted record is found only by its "
        "number or its address here."
    ),
    "more": Message("Further records match. Give more of the title, or the record's number."),
}
# For a catalogued source.
_VERDICTS_HERE = VERDICTS | {
    "rejected": Message("It was imported, but cannot be used until it is corrected here."),
    "deleted": Message("It was published, and was then deleted here. Its history says by whom, and can restore it."),
    "unknown": Message("No record has this number, title or link. If it has been deleted, the history lists it."),
}
_VERDICT_NAMES = {
    "published": Message("published"),
    "leaving": Message("pending deletion"),
    "unmapped": Message("pending deletion"),
    "unapproved": Message("awaiting approval"),
    "restricted": Message("withheld"),
    "parent": Message("withheld"),
    "taken-down": Message("taken down"),
    "rejected": Message("rejected"),
    "set-aside": Message("rejected"),
    "deleted": Message("deleted"),
    **dict.fromkeys(("unharvested", "unfinished", "unknown"), Message("not found")),
}


def why(
    catalogue: Catalogue, name: str, identifier: str, words: Wording = ENGLISH, reader: Account = OPERATOR
) -> list[Answer]:
    """Return `why_among` for one source."""
    return why_among(catalogue, [catalogue.source(name).name], identifier, words, reader)


def why_among(
    catalogue: Catalogue, names: Sequence[str], text: str, words: Wording = ENGLISH, reader: Account = OPERATOR
) -> list[Answer]:
    """Return an answer for each record of these sources with the number, title or link, or else why there is none."""
    text = " ".join(text.split())
    if not text or "\x00" in text:
        raise UsageError(Message("give the record's number, title or link"))
    found = lookup.find(catalogue, names, text, reader)
    answers = [answer for versions in found.records for answer in _answers(catalogue, versions, words)]
    if found.has_more:
        answers.append(Answer("more", words(VERDICTS["more"]), None))
    if answers:
        return answers
    unsure = [answer for name in names if (answer := _incomplete(catalogue, name, words))]
    if names and len(unsure) == len(names):
        return unsure
    verdicts = _VERDICTS_HERE if names and all(catalogue.source(name).is_catalogued for name in names) else VERDICTS
    return [Answer("unknown", words(verdicts["unknown"]), None), *unsure]


def _incomplete(catalogue: Catalogue, name: str, words: Wording) -> Answer | None:
    """Return the answer for a source that may not have brought all its records yet."""
    source = catalogue.source(name)
    if source.is_catalogued:
        return None
    run = next(iter(runs.history(catalogue, name, kind="harvest")), None)
    if run is None:
        return Answer("unharvested", words(VERDICTS["unharvested"]), None, name)
    if run.outcome in ("ok", "held"):
        return None
    cause = addresses.hidden(run.cause, source.location)  # a proofreader may read this
    cause = places.with_own_places(cause, uploaded_files.files_of(catalogue, source))
    return Answer("unfinished", f"{words(VERDICTS['unfinished'])} {words(cause)}".strip(), None, name)


def _answers(catalogue: Catalogue, found: list[Stored], words: Wording) -> list[Answer]:
    """Return an answer for each version of one record."""
    everything = RecordQuery(catalogue, found[0].record.source)
    answers, verdicts = [], _VERDICTS_HERE if everything.source.is_catalogued else VERDICTS
    for stored, inspected in zip(found, inspect(everything, found, words), strict=True):
        verdict = _verdict(stored, found, everything.source.state == "active")
        if verdict in ("restricted", "parent"):
            with catalogue.database.read() as connection:
                if takedowns.covering(connection, stored.record.source, stored.id):
                    verdict = "taken-down"
        causes = (words(issue.message) for issue in stored.mapped.issues if issue.severity == "error")
        hidden = verdict == "set-aside" and all(each.record.status != "published" for each in found)
        explanation = " ".join([words(_EARLIER_WITHHELD if hidden else verdicts[verdict]), *causes])
        answers.append(Answer(verdict, explanation, inspected, everything.source.name))
    return answers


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
        "source": words("Source"),
    }
    rows = [
        [
            Term(words(_VERDICT_NAMES.get(a.verdict, "")), a.verdict),
            *((r.number, r.record.title, r.place) if (r := a.record) else ("", "", "")),
            a.explanation,
            a.source,
        ]
        for a in answers
    ]
    table = Table("answers", words("Answer"), columns, rows)
    return Report(words("Where is {identifier}?", identifier=identifier), [table], language=words.language)
