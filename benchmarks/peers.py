"""The same jobs done by others: Sickle, the oaipmh server and SQLite FTS5."""

from __future__ import annotations

import sqlite3
import time
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import Any

from oaipmh import common, metadata, server
from sickle import Sickle

from benchmarks.measures import TOKEN
from unioncat.index.document import FACET_FIELDS, TEXT_FIELDS, document
from unioncat.record import ELEMENTS, Record


def sickle_rate(url: str) -> float:
    began = time.perf_counter()
    count = sum(bool(record.metadata) for record in Sickle(url).ListRecords(metadataPrefix="oai_dc"))
    return count / (time.perf_counter() - began)


class _InMemory:
    def __init__(self, records: Iterable[Record]) -> None:
        self.records = [
            (
                common.Header(None, record.id, datetime(2020, 1, 1), [record.source], False),
                common.Metadata(None, {name: record.element(name) for name in ELEMENTS}),
                None,
            )
            for record in records
        ]

    def identify(self) -> Any:
        return common.Identify(
            "peer", "http://localhost/oai", "2.0", [], datetime(2020, 1, 1), "no", "YYYY-MM-DD", [], False
        )

    def listRecords(self, cursor: int = 0, batch_size: int = 10, **_: object) -> list[Any]:
        return self.records[cursor : cursor + batch_size]


def oaipmh_rate(records: Iterable[Record]) -> float:
    registry, repository = metadata.MetadataRegistry(), _InMemory(records)
    registry.registerWriter("oai_dc", server.oai_dc_writer)
    provider = server.BatchingServer(repository, registry, resumption_batch_size=500)
    began, arguments = time.perf_counter(), {"metadataPrefix": "oai_dc"}
    while token := TOKEN.search(provider.handleRequest({"verb": "ListRecords", **arguments})[-2000:]):
        arguments = {"resumptionToken": token[1].decode()}
    return len(repository.records) / (time.perf_counter() - began)


class Fts5:
    """Our own tokens and facet values, in a full-text table and an indexed table of numbered values."""

    def __init__(self, file: Path, records: Iterable[Record]) -> None:
        self.database = database = sqlite3.connect(file)
        database.executescript(
            "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -500000;"
            "PRAGMA temp_store = MEMORY;"
            "CREATE VIRTUAL TABLE texts USING fts5(title, rest, content='');"
            "CREATE TABLE facets(record INTEGER, value INTEGER, PRIMARY KEY (record, value)) WITHOUT ROWID"
        )
        numbers: dict[tuple[str, str], int] = {}
        for number, record in enumerate(records):
            fields = document(record, number)
            rest = " ".join(fields.get(name, "") for name in TEXT_FIELDS[1:])
            database.execute("INSERT INTO texts(rowid, title, rest) VALUES (?, ?, ?)", (number, fields["title"], rest))
            found = ((name, fields.get(name, [])) for name in FACET_FIELDS.values())
            pairs = [
                (name, value) for name, values in found for value in ([values] if isinstance(values, str) else values)
            ]
            database.executemany(
                "INSERT INTO facets VALUES (?, ?)", [(number, numbers.setdefault(p, len(numbers))) for p in pairs]
            )
        database.commit()

    def search(self, tokens: list[str]) -> None:
        match = [" AND ".join(f'"{phrase}"' for phrase in tokens)]
        self.database.execute("SELECT rowid FROM texts WHERE texts MATCH ? ORDER BY rank LIMIT 20", match).fetchall()
        counts = (
            "SELECT value, count(*) FROM texts JOIN facets ON record = texts.rowid WHERE texts MATCH ? GROUP BY value"
        )
        self.database.execute(counts, match).fetchall()
