"""An open home folder: its settings, its store and its index."""

from __future__ import annotations

import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Self

from unioncat import dates, mappings
from unioncat.errors import NotFoundError, UnioncatError
from unioncat.messages import Message
from unioncat.settings import Settings
from unioncat.source import MappingVersion, Source
from unioncat.store import Database, authorities, migrate, sources

if TYPE_CHECKING:
    from unioncat.index import Index


class Catalogue:
    def __init__(self, settings: Settings, *, create: bool = True) -> None:
        """Open the catalogue, and migrate it if need be. Without `create`, raise `NotFoundError` if there is none."""
        self.settings = settings
        self.database = Database(settings.home, settings.database_url)
        if not create and not self.database.has_catalogue():
            self.database.close()
            raise NotFoundError(
                Message(
                    "there is no catalogue in {place}; check --home or UNIONCAT_HOME, or begin one with: "
                    "unioncat source add NAME LOCATION",
                    place=self.database.name if settings.database_url else settings.home,
                )
            )
        try:
            settings.home.mkdir(mode=0o700, parents=True, exist_ok=True)  # it holds restricted records
        except OSError as fault:
            raise UnioncatError(
                Message("the home folder {home} cannot be made: {cause}", home=settings.home, cause=fault.strerror)
            ) from None
        migrate(self.database)
        self._index: Index | None = None
        self._opening = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self._index is not None:
            self._index.close()
        self.database.close()

    @property
    def index(self) -> Index:
        from unioncat.index import open_index

        names = ("name", "shards", "replicas", "username", "password", "api_key", "ca_certs", "verify_certs")
        with self._opening:
            if self._index is None:
                options = {name: value for name in names if (value := getattr(self.settings, f"search_{name}")) != ""}
                self._index = open_index(self.settings.home / "index", self.settings.search_url, **options)
            return self._index

    def sources(self) -> list[Source]:
        """Return every source but the removed ones, which remain only for their tombstones."""
        with self.database.read() as connection:
            return [source for source in sources.every(connection) if source.state != "removed"]

    def source(self, name: str) -> Source:
        with self.database.read() as connection:
            source = sources.get(connection, name) if name.isprintable() else None
        if source is None or source.state == "removed":
            raise NotFoundError(Message("there is no source named “{name}”", name=name))
        return source

    def mapping(self, source: Source) -> mappings.Mapping:
        version = self.mapping_version(source)
        return mappings.load(version.name, version.text)

    def mapping_version(self, source: Source) -> MappingVersion:
        with self.database.read() as connection:
            found = sources.versions(connection, source.name, source.version)
        if not found:
            raise NotFoundError(Message("there is no source named “{name}”", name=source.name))
        return found[0]

    def date_reader(self) -> Callable[[str], dates.Span]:
        """Return a date reader that knows the periods of the imported authority files."""
        with self.database.read() as connection:
            periods = authorities.periods(connection)
        return partial(dates.read, periods=periods) if periods else dates.read


def date_reader_in(settings: Settings) -> Callable[[str], dates.Span]:
    """Return the catalogue's date reader, or the plain one where there is no catalogue."""
    try:
        with Catalogue(settings, create=False) as catalogue:
            return catalogue.date_reader()
    except NotFoundError:
        return dates.read


@contextmanager
def scratch(settings: Settings) -> Iterator[Catalogue]:
    """Open a catalogue that is thrown away afterwards, in which a dry run can do the real work."""
    with (
        tempfile.TemporaryDirectory(prefix="unioncat-") as home,
        Catalogue(replace(settings, home=Path(home), database_url="", search_url="")) as catalogue,
    ):
        yield catalogue
