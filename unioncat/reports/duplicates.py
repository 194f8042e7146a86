"""Published records of different sources that are probably the same thing. They are listed, never merged."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from unioncat import han
from unioncat.catalogue.catalogue import Catalogue
from unioncat.messages import Message
from unioncat.record import Record
from unioncat.reports.numbers import is_made_here, number_of
from unioncat.reports.tables import Cell, Report, Table, Term
from unioncat.reports.values import serial_of
from unioncat.reports.wording import ENGLISH, Wording
from unioncat.store import duplicate_keys
from unioncat.stored import Stored

MOST_MEMBERS = 20  # shown of each source in a group

KIND_NAMES = {
    "url": Message("Same address"),
    "identifier": Message("Same identifier"),
    "description": Message("Same title, creator and date"),
}

_WEB = re.compile(r"https?://(?:www\.)?([^/?#\s]+)(\S*)", re.IGNORECASE)
_RESOLVER = re.compile(r"^(?:(?:dx\.)?doi\.org/|hdl\.handle\.net/|(?:info:)?(?:doi|hdl)[:/]\s*)", re.IGNORECASE)
_RUNNING_NUMBER = re.compile(r"0*[0-9]{0,4}")  # every collection has a 001
# A repository that was never given a name shares its OAI identifiers with every other such one.
_UNNAMED_REPOSITORY = re.compile(r"oai:(?:[^:]+\.invalid|localhost):", re.IGNORECASE)
_MOST_CREATORS = 10


@dataclass(frozen=True, slots=True)
class DuplicateKey:
    kind: str  # a key of KIND_NAMES
    text: str


@dataclass(frozen=True, slots=True)
class Member:
    source: str
    id: str
    source_id: str
    system_number: int
    title: str
    creator: str
    date: str
    number: str  # its `source_id`, unless the catalogue made that up


@dataclass(frozen=True, slots=True)
class Group:
    shared: list[DuplicateKey]
    size: int
    members: list[Member]


def _bare(text: str) -> str:
    return "".join(filter(str.isalnum, han.fold(text)))


def _keys_of(record: Record) -> dict[str, DuplicateKey]:
    """Return the record's duplicate keys, each under the normalised form that is compared."""
    found: dict[str, DuplicateKey] = {}
    for text in filter(None, [*record.element("identifier"), record.link, record.source_id]):
        if _UNNAMED_REPOSITORY.match(text):
            continue
        web = _WEB.fullmatch(text)
        address = web[1].lower() + web[2].rstrip("/") if web else text
        name = _RESOLVER.sub("", address)
        if web and name == address:
            found.setdefault(f"url {address}", DuplicateKey("url", text))
        elif not _RUNNING_NUMBER.fullmatch(name := han.fold(name)) and any(map(str.isdigit, name)):
            found.setdefault(f"id {name}", DuplicateKey("identifier", text))
    title, creators, span = _bare(record.title), record.element("creator")[:_MOST_CREATORS], record.dates[:1]
    date = span[0].text if span else next(iter(record.element("date")), "")
    days = f"{span[0].earliest}/{span[0].latest}" if span else _bare(date)
    if title and (creators or date):  # a title alone says too little
        for creator in creators or [""]:
            shown = " · ".join(filter(None, [record.title, creator, date]))
            found.setdefault(f"description {title} {_bare(creator)} {days}", DuplicateKey("description", shown))
    return found


def _digests(record: Record) -> Iterator[int]:
    for key in _keys_of(record) if record.status == "published" else ():
        yield int.from_bytes(hashlib.blake2b(key.encode(), digest_size=8).digest(), signed=True)


def catch_up(catalogue: Catalogue) -> None:
    """Store the duplicate keys of the records that have changed since the last call."""
    with catalogue.database.lock("the duplicate keys", wait=True):
        while True:
            with catalogue.database.read() as connection:
                unread = duplicate_keys.unread(connection, 5000)
            if not unread:
                return
            batch = [(each, list(_digests(each.record))) for each in unread]
            with catalogue.database.atomic() as connection:
                duplicate_keys.replace(connection, batch)


def groups(
    catalogue: Catalogue, sources: Sequence[str], including: str = "", start: int = 0, size: int | None = None
) -> Iterator[Group]:
    """Yield the groups of likely duplicates among `sources`. With `including`, each has a record of that source."""
    catch_up(catalogue)
    with catalogue.database.read() as connection:
        for row in duplicate_keys.groups(connection, sources, including, start, size):
            found = duplicate_keys.members(connection, row.digest, sources, MOST_MEMBERS)
            keys = [_keys_of(each.record) for each in found]
            shared = [key for first in keys[:1] for form, key in first.items() if all(form in each for each in keys)]
            # Each creator makes a key of its own, but it is enough to show one key of each kind.
            shared = list({key.kind: key for key in reversed(shared)}.values())[::-1]
            yield Group(shared, row.size, [_member(each) for each in found])


def _member(stored: Stored) -> Member:
    record = stored.record
    creator = "; ".join(record.element("creator")[:_MOST_CREATORS])
    date = next(iter([span.text for span in record.dates] or record.element("date")), "")
    number = number_of(stored) if is_made_here(record.source_id) else record.source_id
    return Member(record.source, record.id, record.source_id, serial_of(stored), record.title, creator, date, number)


def report(catalogue: Catalogue, sources: Sequence[str], including: str = "", words: Wording = ENGLISH) -> Report:
    rows: Iterator[list[Cell]] = (
        [number, group.size, "; ".join(words(KIND_NAMES[key.kind]) for key in group.shared),
         m.source, Term(m.number, m.source_id), m.title, m.creator, m.date,
         "\n".join(key.text for key in group.shared)]
        for number, group in enumerate(groups(catalogue, sources, including), 1)
        for m in group.members
    )  # fmt: skip
    columns = {
        "group": words("Group"), "records": words("Records"), "alike": words("Alike in"), "source": words("Source"),
        "source_id": words("Identifier"), "title": words("Title"), "creator": words("Creator"), "date": words("Date"),
        "shared": words("Shared"),
    }  # fmt: skip
    table = Table("duplicates", words("Likely duplicates"), columns, rows)
    notes = [words("{name}: {value}", name=words("With a record of"), value=including)] if including else []
    return Report(words("Likely duplicates"), [table], notes, language=words.language)
