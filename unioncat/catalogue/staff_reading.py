"""Reading all of a record's values, the restricted ones too, into the tables of the staff's search."""

from __future__ import annotations

import hashlib
import time
import unicodedata
from collections.abc import Collection, Iterator
from contextlib import ExitStack
from functools import lru_cache

import sqlalchemy as sa

from unioncat import han
from unioncat.catalogue.catalogue import Catalogue
from unioncat.index import analysis
from unioncat.mappings import Mapping
from unioncat.mappings.field_table import FieldRules
from unioncat.mappings.limits import RuleError
from unioncat.mappings.value_cleanup import clean_value
from unioncat.native import RESTRICTED_MARK, Native
from unioncat.source import Source
from unioncat.store import natives, records, sources, staff_index
from unioncat.stored import Stored
from unioncat.xmltext import writable

# What every record is found by, under paths that no field table can have.
NUMBER, TITLE = "|number", "|title"

Pairs = list[tuple[str, str]]

_VERSION = 1  # raise it when what is read or how it is folded changes: each source is then read again
_BATCH = 500


def fold(text: str) -> str:
    """Fold letters as the public search does. Punctuation stays, since it tells one number from another."""
    plain = text.lower() if text.isascii() and text.isprintable() else unicodedata.normalize("NFC", _FOLDED(text))
    return " ".join(plain.split())


def _fold_character(character: str) -> str:
    kind = unicodedata.category(character)
    if kind in ("Cc", "Cs"):
        return " "
    return "".join(analysis.tokens(character)) if kind[0] in "LM" else han.fold(character)


_FOLDED = han.CharacterTable(_fold_character)


def catch_up(catalogue: Catalogue, name: str, seconds: float | None = None) -> int:
    """Read the source's records that have changed, and return how many are left if the `seconds` run out.

    It may write, so it cannot be called inside a transaction.
    """
    database, started, after = catalogue.database, time.monotonic(), ""
    with ExitStack() as turn:
        has_turn = False
        while True:
            with database.read() as connection:
                source = sources.get(connection, name)
                basis, tickets = (
                    staff_index.basis(connection, name),
                    staff_index.unread(connection, name, after, _BATCH),
                )
            if source is None or source.state == "removed":
                return 0
            mapping = catalogue.mapping(source)
            if basis != _basis(mapping):
                _begin(catalogue, source, _basis(mapping))
                after = ""
            elif not tickets:
                return 0
            elif after and seconds is not None and time.monotonic() - started > seconds:
                with database.read() as connection:
                    return staff_index.count_unread(connection, name)
            elif len(tickets) == _BATCH and not has_turn:  # much to read, which two searches need not both do
                turn.enter_context(database.lock(f"staff search of {name}", wait=True))
                has_turn = True
            elif _read(catalogue, name, mapping, tickets):
                after = max(tickets)


@lru_cache(maxsize=64)
def _basis(mapping: Mapping) -> str:
    """Return a digest of what the reading takes from the mapping itself, and not from the stored records.

    A remap notes the records that it changes, so a new code or label need not have the whole source read again.
    """

    def cleaning(rows: dict[str, FieldRules]) -> list[object]:
        found = ((row.split_at, row.synonyms, row.field, cleaning(row.rows)) for row in rows.values())
        return [(at, synonyms, f.name, f.type, f.digits, f.pattern, inside) for at, synonyms, f, inside in found]

    used = [(rules.level.name, cleaning(rules.rows) if rules.rows else mapping.digest) for rules in mapping.levels]
    return hashlib.sha256(repr((_VERSION, analysis.VERSION, used)).encode()).hexdigest()


def _begin(catalogue: Catalogue, source: Source, basis: str) -> None:
    with catalogue.database.write() as transaction:
        now = sources.get(connection := transaction.connection, source.name)
        is_same = now and now.state != "removed" and now.version == source.version
        if is_same and staff_index.basis(connection, source.name) != basis:
            staff_index.begin(connection, source.name, basis)


def _read(catalogue: Catalogue, name: str, mapping: Mapping, tickets: dict[str, int]) -> bool:
    """Read the records outside the write lock, and store them. Return False if one has changed meanwhile."""
    with catalogue.database.read() as connection:
        batch = [each for each in records.get(connection, tickets).values() if each.record.status != "deleted"]
        values = values_by_id(connection, mapping, batch)
    read = [(each, list(_searched(each, values[each.id]))) for each in batch]
    with catalogue.database.write() as transaction:
        is_current = staff_index.basis(transaction.connection, name) == _basis(mapping)
        return is_current and staff_index.put(transaction.connection, name, tickets, read)


def _searched(stored: Stored, pairs: Pairs) -> Iterator[staff_index.Value]:
    record = stored.record
    for path, text in dict.fromkeys([(NUMBER, record.source_id), (TITLE, record.title), *pairs]):
        if folded := fold(text):
            yield _storable(path), _storable(text), folded


def _storable(text: str) -> str:
    return text if text.isprintable() else writable(text)


def values_by_id(connection: sa.Connection, mapping: Mapping, batch: Collection[Stored]) -> dict[str, Pairs]:
    """Return each record's public and staff-only values by path. Without a field table, its payload gives them."""
    tables = {rules.level.name: rules.rows for rules in mapping.levels}
    found = {}
    untabled: dict[str, list[Stored]] = {}
    for each in batch:
        rows = tables.get(each.record.level or "")
        staff = [(path, value) for path, text in each.mapped.staff for value in _as_if_public(rows or {}, path, text)]
        found[each.id] = [*each.record.native_values(), *staff]
        if rows is None and each.payload:
            untabled.setdefault(each.payload, []).append(each)
    for id, payload in natives.get(connection, untabled).items():
        by_position = _values_by_position(mapping, payload.native)
        for each in untabled[id]:
            found[each.id] = by_position.get(None, by_position.get(each.mapped.position, found[each.id]))
    return {id: [pair for pair in pairs if pair[0] != f"@{RESTRICTED_MARK}"] for id, pairs in found.items()}


def _as_if_public(rows: dict[str, FieldRules], path: str, text: str) -> list[str]:
    """Split and clean a staff-only value, which is kept as it came, as the mapping does a public one."""
    row = None
    for name in path.split("/"):
        if (row := rows.get(name)) is None:
            return [text]
        rows = row.rows
    if row is None or row.is_group:
        return [text]
    cleaned = (clean_value(value, row) for value in (row.split([text]) if row.split else [text]) if value)
    return [row.synonyms.get(value, value) for value in cleaned]


def _values_by_position(mapping: Mapping, native: Native) -> dict[int | None, Pairs]:
    """Return the values of each record in a payload by its position, or by None if it is the only one."""
    try:
        found = [pairs for _, pairs in mapping.values_by_record(native)] if native.kind != "unreadable" else []
    except (RuleError, TimeoutError):  # the record was rejected for the same reason
        return {}
    if len(found) < 2:
        return dict(zip([None], found, strict=False))
    return dict(zip((mapped.position for mapped in mapping.apply(native, "")), found, strict=False))
