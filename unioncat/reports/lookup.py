"""Finding records of any status by what a person has at hand: a number, a title or a link."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from enum import IntEnum
from itertools import islice
from urllib.parse import unquote

from unioncat import han
from unioncat.account import Account
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.clearance import Clearance, clearance_of
from unioncat.record import record_id
from unioncat.reports.numbers import number_key, number_of
from unioncat.reports.values import native_values
from unioncat.store import natives, records, reports
from unioncat.stored import Stored

MOST_FOUND = 20
_MOST_COMPARED = 20_000  # in one source, of the records that hold the longest word anywhere
_OUR_PAGE = re.compile(r"(?:^|/)records/([a-z0-9_-]+\.[^/?#\s]+)")
_OAI_ARGUMENT = re.compile(r"[?&]identifier=([^&#]+)")
_WEB = re.compile(r"(?:https?://)?(?:www\.)?(.*?)/?(?:#[^/!]*)?", re.IGNORECASE | re.DOTALL)
_WORD = re.compile(r"[0-9]+|[a-z]+|[^\W_]")  # punctuation may stand between any two Han characters


class Match(IntEnum):
    NAME = 0  # an id, a number or a link
    TITLE = 1
    PART = 2  # of a title, or of a rejected payload


@dataclass(frozen=True, slots=True)
class Found:
    records: list[list[Stored]]  # each with its rejected updates and copies
    has_more: bool


def find(catalogue: Catalogue, names: Sequence[str], text: str, reader: Account) -> Found:
    """Return the best matches in these sources. Among equal ones, those that are not published come first."""
    sought = _Sought(text, catalogue.settings.repository_id)
    matches: list[tuple[Match, Stored]] = []
    cleared = {name: clearance_of(catalogue, catalogue.source(name), reader) for name in names}
    by_name = {name: list(filter(cleared[name].allows_stored, _by_id(catalogue, name, sought.ids))) for name in names}
    is_our_address = any(each.id in sought.ids for found in by_name.values() for each in found)
    was_cut = False
    for name, found in by_name.items():
        matches += [(Match.NAME, each) for each in found]
        if not found and not is_our_address:
            read, cut = _by_reading(catalogue, name, sought, cleared[name])
            matches, was_cut = matches + read, was_cut or cut
    if named := [pair for pair in matches if pair[0] is Match.NAME]:
        matches, was_cut = named, False
    matches.sort(key=lambda pair: (pair[0], pair[1].record.status == "published"))
    groups: list[list[Stored]] = []
    for _, stored in matches:
        if all(stored.id != each.id for group in groups for each in group):
            if len(groups) == MOST_FOUND:
                return Found(groups, True)
            versions = _with_versions(catalogue, stored, cleared[stored.record.source])
            shown = {each.id for group in groups for each in group}
            if not shown.issuperset(each.id for each in versions):
                groups.append(versions)
    return Found(groups, was_cut)


class _Sought:
    def __init__(self, text: str, repository: str) -> None:
        plain = unicodedata.normalize("NFKC", text).strip()
        argument, page = _OAI_ARGUMENT.search(plain), _OUR_PAGE.search(unquote(plain))
        if argument:
            plain = unquote(argument[1])
        ids = [text, plain, plain.removeprefix(f"oai:{repository}:")]
        if page:
            ids.append(page[1])
        self.ids = [each for each in dict.fromkeys(ids) if "\x00" not in each]
        self._number, self._link, self._folded = number_key(plain), _link(plain), han.fold(plain)
        self._title, self._parts = _bare(plain), list(filter(None, map(_bare, plain.split())))
        # A link's escapes may be written either way, so only what comes before them is sure to be there.
        sure = re.split("[^!-$&-~]", self._link)[0] if "://" in plain else self._folded
        self._words = sorted({word.lstrip("0") for word in _WORD.findall(sure)}, key=len, reverse=True)[:8]

    def may_be_in(self, text: str) -> bool:
        folded = han.fold(text)
        return all(word in folded for word in self._words)

    def match(self, stored: Stored, payload: str) -> Match | None:
        record = stored.record
        names = list(filter(None, [number_of(stored), record.source_id, record.link, *stored.mapped.aliases]))
        names += [text for _, text in native_values(stored.mapped) if "://" in text]
        for name in (*names, *record.element("identifier")):
            if _link(name) == self._link or (self._number and number_key(name) == self._number):
                return Match.NAME
        titles = [_bare(title) for title in record.element("title")]
        if self._title and self._title in titles:
            return Match.TITLE
        in_title = self._parts and any(all(part in title for part in self._parts) for title in titles)
        return Match.PART if in_title or self._folded in han.fold(payload) else None


def _bare(text: str) -> str:
    return "".join(filter(str.isalnum, han.fold(text)))


def _link(text: str) -> str:
    """Return an address without the differences that a browser or a typist brings."""
    return han.fold(unquote(found[1] if (found := _WEB.fullmatch(text)) else text))


def _by_id(catalogue: Catalogue, name: str, ids: list[str]) -> list[Stored]:
    """Return the source's records that have one of the texts as their address, their id or an alias."""
    keys = [record_id(name, id) for id in ids]
    with catalogue.database.read() as connection:
        found = [
            *(each for each in records.known_as(connection, name, keys).values() if each.key in keys),
            *records.get(connection, ids).values(),
            *records.with_alias(connection, keys).values(),
            *reports.rejected_as(connection, name, ids, MOST_FOUND),
        ]
    return [each for each in found if each.record.source == name]


def _by_reading(
    catalogue: Catalogue, name: str, sought: _Sought, clearance: Clearance
) -> tuple[list[tuple[Match, Stored]], bool]:
    """Return the best matches among all the source's records, and whether some were left unread."""
    best: dict[tuple[Match, bool], list[Stored]] = {}
    with (
        catalogue.database.read() as connection,
        closing(reports.mentioning(connection, name, sought.may_be_in)) as mentioning,
    ):
        candidates = (pair for pair in mentioning if clearance.allows_stored(pair[0]))
        for stored, payload in islice(candidates, _MOST_COMPARED):
            if (match := sought.match(stored, payload)) is not None:
                alike = best.setdefault((match, stored.record.status == "published"), [])
                alike += [stored] if len(alike) <= MOST_FOUND else []
        was_cut = next(candidates, None) is not None
    return [(match, stored) for (match, _), alike in best.items() for stored in alike], was_cut


def _with_versions(catalogue: Catalogue, stored: Stored, clearance: Clearance) -> list[Stored]:
    """Return the record with its rejected updates and copies, or a rejected one with the record that stays."""
    name, id = stored.record.source, stored.record.source_id
    with catalogue.database.read() as connection:
        # A rejected update has the same source_id as its record, or else is a later payload of the record's item.
        key = stored.key or (id and record_id(name, id))
        keyed = records.known_as(connection, name, [key]).values() if key else ()
        found = {each.id: each for each in keyed if each.key == key and each.record.status != "rejected"}
        found |= {stored.id: stored}
        found |= {each.id: each for each in reports.rejected_as(connection, name, [id] if id else [], MOST_FOUND)}
        items = natives.versions(connection, {each.payload for each in found.values() if each.payload}).values()
        versions = natives.versions_of(connection, name, {each.item for each in items}).values()
        updates = records.of_payloads(connection, (each.id for each in versions if each.number))
    found |= {id: each for id, each in updates.items() if each.record.status == "rejected" and not each.record.fields}
    found = {id: each for id, each in found.items() if clearance.allows_stored(each)}
    # If a later version was rejected, that explains the absence better than the tombstone does.
    rejected = any(each.record.status == "rejected" for each in found.values())
    return [each for each in found.values() if each.record.status != "deleted" or not rejected]
