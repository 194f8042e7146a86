"""A source's native export, as a signed-in person downloads it."""

from __future__ import annotations

from collections.abc import Iterator

from unioncat import xmltext
from unioncat.account import Account
from unioncat.accounts import audit
from unioncat.advice import for_reader
from unioncat.catalogue.catalogue import Catalogue
from unioncat.ingest.exporting import NativeExport
from unioncat.messages import Message
from unioncat.profile import RANKS
from unioncat.source import Source

LEAST_RANK = "M"
_MOST_NOTES = 1000
_CHUNK = 1 << 16  # bytes; each one that a server streams costs a change of thread


def rank_for_staff(catalogue: Catalogue, source: Source) -> str:
    """Return the least rank that may download everything, which must not be below that of any level or field."""
    levels = catalogue.mapping(source).profile.levels.values()
    ranks = [LEAST_RANK, *(each.rank for each in levels), *(row.rank for each in levels for row in each.walk())]
    return max(ranks, key=RANKS.index)


def download(catalogue: Catalogue, by: Account, source: Source, language: str, *, staff: bool) -> Iterator[bytes]:
    """Note the download in the audit log, and return the document. Its closing comments say what is amiss in it."""
    by.require_rank(rank_for_staff(catalogue, source) if staff else LEAST_RANK)
    notes: list[Message] = []
    count = 0

    def tell(note: Message) -> None:
        nonlocal count
        if (count := count + 1) <= _MOST_NOTES:
            notes.append(note)

    def chunks(export: NativeExport) -> Iterator[bytes]:
        waiting = bytearray()
        for piece in export.document():
            waiting += piece
            if len(waiting) >= _CHUNK:
                yield bytes(waiting)
                waiting.clear()
        if count > _MOST_NOTES:
            notes.append(Message("There are {count:,} more such notes.", count=count - _MOST_NOTES))
        said = (
            xmltext.writable(for_reader(note, language)).replace("--", "- -").replace("--", "- -") for note in notes
        )
        yield bytes(waiting) + "".join(f"<!-- {each} -->\n" for each in said).encode()

    export = NativeExport(catalogue, source, tell, staff=staff)
    extent = Message("Everything, with staff-only fields") if staff else Message("Public values only")
    audit.log(catalogue, by, "source.export", source.name, extent)
    return chunks(export)
