"""What a format is, and what it may ask of the catalogue."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from unioncat.authority import AuthorityLink
from unioncat.profile import Profile
from unioncat.record import Record


def record_url(base_url: str, record_id: str) -> str:
    return f"{base_url}/records/{record_id}"


@dataclass(frozen=True, slots=True)
class Context:
    """What a writer may look up in the catalogue. It gives only published records."""

    base_url: str
    profile: Callable[[str], Profile]  # by source name
    title: Callable[[str], str]  # by source name
    ancestors: Callable[[Record], list[Record]]  # top first
    children: Callable[[str, str | None], Iterator[Record]]  # by source name and parent id, in shelf order
    authorities: Callable[[Record], list[AuthorityLink]]
    entered: Callable[[Record], str | None] = lambda record: None  # when it first came into the catalogue

    def record_url(self, record_id: str) -> str:
        return record_url(self.base_url, record_id)

    def thumbnail(self, record: Record) -> str | None:
        return record.thumbnail_at(self.base_url)

    def authority_url(self, authority_id: str) -> str:
        return f"{self.base_url}/authorities/{authority_id}"


RecordWriter = Callable[[Record, Context], bytes]
StreamWriter = Callable[[list[str], Iterable[Record], Context], Iterator[bytes]]


@dataclass(frozen=True, slots=True)
class Format:
    name: str
    label: str
    media_type: str
    extension: str  # without the dot
    record: RecordWriter  # one record alone; XML has no declaration, so that it fits into a response
    stream: StreamWriter  # a whole document, from the names of the sources and their records
    namespace: str | None = None  # with `schema`, only for the formats offered over OAI-PMH
    schema: str | None = None
