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
from unioncat.settings import Settings
from unioncat.source import Source
from unioncat.store import Database, authorities, migrate, sources

if TYPE_CHECKING:
    from unioncat.index import Index


class Catalogue:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        try:
            settings.home.mkdir(mode=0o700, parents=True, exist_ok=True)  # it holds restricted records
        except OSError as fault:
            raise UnioncatError(f"the home folder {settings.home} cannot be made: {fault.strerror}") from None
        self.database = Database(settings.home, settings.database_url)
        migrate(self.database)
        self._index: Index | None = None
        self._opening = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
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
        """Every source but the removed ones, which remain only for their tombstones."""
        with self.database.read() as connection:
            return [source for source in sources.every(connection) if source.state != "removed"]

    def source(self, name: str) -> Source:
        with self.database.read() as connection:
            source = sources.get(connection, name) if name.isprintable() else None
        if source is None or source.state == "removed":
            raise NotFoundError(f"there is no source named “{name}”")
        return source

    def mapping(self, source: Source) -> mappings.Mapping:
        with self.database.read() as connection:
            found = sources.versions(connection, source.name, source.version)
        if not found:
            raise NotFoundError(f"there is no source named “{source.name}”")
        return mappings.load(found[0].name, found[0].text)

    def date_reader(self) -> Callable[[str], dates.Span]:
        """The date reader, knowing the periods of the imported authority files."""
        with self.database.read() as connection:
            periods = authorities.periods(connection)
        return partial(dates.read, periods=periods) if periods else dates.read


@contextmanager
def scratch(settings: Settings) -> Iterator[Catalogue]:
    """A catalogue that is thrown away. Dry runs do the real work in one, so they cannot differ from it."""
    with (
        tempfile.TemporaryDirectory(prefix="unioncat-") as home,
        Catalogue(replace(settings, home=Path(home), database_url="", search_url="")) as catalogue,
    ):
        yield catalogue
