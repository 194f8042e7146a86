"""A source's first payloads, for a probe, a draft or a preview."""

from __future__ import annotations

import re
from itertools import chain, islice
from pathlib import Path

from unioncat import harvester, mappings
from unioncat.catalogue.catalogue import Catalogue
from unioncat.harvester.files.textfile import TextFile
from unioncat.harvester.oai.lists import Lists
from unioncat.ingest.endpoints import endpoint_of
from unioncat.mappings.draft import are_fields
from unioncat.native import Layout, Native
from unioncat.source import Source
from unioncat.store import natives

MOST = 200
_START_TAG = re.compile(r"<!--.*?-->|<(?:[\w.-]+:)?(\w[\w.-]*)", re.DOTALL)


def sample(catalogue: Catalogue, source: Source, layout: Layout | None = None) -> tuple[list[Native], int | None]:
    """Return the source's first payloads, and how many the partner says it has.

    Stored payloads are used if there are any, which saves a request to the partner.
    """
    if source.state == "active":
        with catalogue.database.read() as connection:
            ids = [version.id for version in natives.page(connection, source.name, 0, MOST)[0]]
            if stored := natives.get(connection, ids):
                return [stored[id].native for id in ids if id in stored], None
    if not source.is_endpoint:
        return _from_files(Path(source.location), layout), None
    found: list[Native] = []
    size = None
    with endpoint_of(catalogue, source) as endpoint:
        lists = Lists(endpoint, source.prefix or "oai_dc")
        for page in islice(chain.from_iterable(map(lists.whole, source.sets or [""])), 5):
            size = page.size
            if found := [native for native in page.natives if native.kind != "deleted"]:
                break
    return found[:MOST], size


def _from_files(path: Path, layout: Layout | None) -> list[Native]:
    """Return the first payloads in the files.

    Without a layout, a reader may mistake the groups of a one-record XML file for records. If it seems to have, the
    files are read again with their root elements as the records.
    """
    found = list(islice(harvester.read_path(path, layout or Layout()), MOST))
    if layout or not found or found[0].kind != "xml":
        return found
    files = sorted(path.rglob("*"))[:MOST] if path.is_dir() else [path]
    roots = frozenset(_root_name(file) for file in files if file.is_file()) - {""}
    first = [native for native in found if native.place.startswith(found[0].place.rpartition(", ")[0])]
    if are_fields(first) or any(roots <= mappings.load(name).layout.record_names for name in mappings.builtin_names()):
        return _from_files(path, Layout(roots))
    return found


def _root_name(file: Path) -> str:
    return next((tag[1] for tag in _START_TAG.finditer(TextFile(file).head()) if tag[1]), "")
