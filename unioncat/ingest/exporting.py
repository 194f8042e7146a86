"""A source's stored payloads as the project's own XML: unchanged for staff, or cut down to their public values."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from unioncat.catalogue.catalogue import Catalogue
from unioncat.ingest.intake.draft import is_usable
from unioncat.ingest.publishing import is_shown
from unioncat.mappings.exporting.writing import NativeWriter, Piece
from unioncat.messages import Message
from unioncat.native import Native
from unioncat.source import Source
from unioncat.store import natives, records
from unioncat.stored import Stored, StoredPayload

_PAGE = 200  # payloads


class NativeExport:
    """`tell` is given a line about each thing that is left out or is not valid."""

    def __init__(self, catalogue: Catalogue, source: Source, tell: Callable[[Message], None], *, staff: bool) -> None:
        self._catalogue, self._source, self._tell, self._staff = catalogue, source, tell, staff
        version = catalogue.mapping_version(source)
        self._mapping = catalogue.mapping(source)
        self._writer = NativeWriter(version.name, version.text, tell)

    def document(self) -> Iterator[bytes]:
        """Yield one document, as the payloads are read."""
        return self._writer.document(self._readable())

    def _readable(self) -> Iterator[Piece]:
        for name, each in self._pieces():
            if isinstance(each, Piece):
                yield each
            else:
                self._tell(
                    Message("{record} could not be read, and is left out: {cause}", record=name, cause=_cause(each))
                )

    def files(self) -> Iterator[tuple[str, bytes]]:
        """Yield the name and content of a file for each payload. One that could not be read is given as it came."""
        taken: set[int] = set()  # two names may differ only in case, which some file systems ignore
        for name, each in self._pieces():
            stem, number = name, 1
            while hash(stem.lower()) in taken:
                stem = f"{name}~{(number := number + 1):04}"
            taken.add(hash(stem.lower()))
            if isinstance(each, Piece):
                yield f"{stem}.xml", self._writer.file(each)
            else:
                file = f"{stem}.unreadable"
                self._tell(Message("{file} has bytes that could not be read: {cause}", file=file, cause=_cause(each)))
                yield file, each.payload

    def _pieces(self) -> Iterator[tuple[str, Piece | Native]]:
        read_date = self._catalogue.date_reader()
        for payload, held in self._payloads():
            native = payload.native
            if self._staff:
                first = min(held, key=lambda each: each.mapped.position or 0, default=None)
                name = (first and (first.id if first.is_live else first.key)) or payload.version.id
                yield name, native if native.kind == "unreadable" else self._writer.piece(name, native)
            elif public := {each.key: each for each in held if each.record.status == "published"}:
                # The store knows what the payload does not: take-downs, parents, duplicates and later restrictions.
                found = self._mapping.apply(native, self._source.name, read_date)
                shown = [is_usable(each) and is_shown(each, public.get(each.record.id)) for each in found]
                if any(shown):
                    name = public[found[shown.index(True)].record.id].id
                    yield name, self._writer.piece(name, native, shown)

    def _payloads(self) -> Iterator[tuple[StoredPayload, list[Stored]]]:
        """Yield each payload in order of arrival, with the records that were made from it."""
        after = 0
        while True:
            with self._catalogue.database.read() as connection:
                page, after = natives.page(connection, self._source.name, after, _PAGE)
                payloads = natives.get(connection, [version.id for version in page])
                made = records.of_payloads(connection, payloads)
            if not page:
                return
            held: dict[str | None, list[Stored]] = {}
            for each in made.values():
                if not each.implied:
                    held.setdefault(each.payload, []).append(each)
            yield from ((payloads[each.id], held.get(each.id, [])) for each in page if each.id in payloads)


def _cause(native: Native) -> Message:
    problem = native.issues[-1].message if native.issues else ""
    return Message("{place}: {problem}", place=native.place or native.identifier, problem=problem)
