"""Records, a change log, and indexes on either engine."""

import os
import uuid
from contextlib import contextmanager

import httpx

from tests.conftest import missing
from unioncat.dates import Span
from unioncat.index import Change, open_index, parse
from unioncat.query import Query
from unioncat.record import Record

ENGINES = ("embedded", "elasticsearch")


def record(name, title="無題", *, source="a", spans=(), fields=None, **more):
    dates = [Span("", earliest, latest) for earliest, latest in spans]
    return Record(name, source, name, fields={"title": [title], **(fields or {})}, dates=dates, **more)


class Log:
    """A catalogue's changes: a record is published, and a bare id is removed."""

    def __init__(self, *items):
        self.changes = []
        self.asked = []
        self.add(*items)

    def add(self, *items):
        for item in items:
            seq = len(self.changes) + 1
            self.changes.append(Change(seq, item, None) if isinstance(item, str) else Change(seq, item.id, item))

    def __call__(self, after):
        self.asked.append(after)
        return self.changes[after:]


def server_url():
    return os.environ.get("UNIONCAT_TEST_SEARCH_URL") or missing(
        "no Elasticsearch: run scripts/services start, and set UNIONCAT_TEST_SEARCH_URL"
    )


@contextmanager
def place(engine, folder):
    """The arguments that open a new index, which is removed afterwards."""
    if engine == "embedded":
        yield {"folder": folder}
        return
    where = {"folder": folder, "url": server_url(), "name": f"test-{uuid.uuid4().hex}", "shards": 2}
    try:
        yield where
    finally:
        for name in generations(where):
            httpx.delete(f"{where['url']}/{name}", trust_env=False, timeout=60).raise_for_status()


def generations(where):
    if "url" not in where:
        return [folder.name for folder in where["folder"].glob("generation-*")]
    return list(httpx.get(f"{where['url']}/{where['name']}-*/_settings", trust_env=False, timeout=60).json())


@contextmanager
def filled(engine, folder, records):
    with place(engine, folder) as where:
        index = open_index(**where)
        index.follow(Log(*records), "catalogue")
        yield index
        index.close()


def find(index, text="", **options):
    return index.search(Query(parse(text), **{"size": 1000, "facets": ()} | options)).ids
