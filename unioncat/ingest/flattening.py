"""Finding out, before a mapping is applied, whether it would flatten many of a source's records."""

from __future__ import annotations

from collections.abc import Iterator

from unioncat.ingest.arrivals import Mapper
from unioncat.ingest.intake.draft import is_usable
from unioncat.ingest.intake.losses import Flattening
from unioncat.ingest.intake.restrictions import restricts
from unioncat.ingest.intake.screening import MOST_SHARE, is_too_many
from unioncat.ingest.writer import Writer
from unioncat.mappings import MappingError
from unioncat.messages import Message
from unioncat.record import Mapped
from unioncat.source import MappingVersion
from unioncat.store import natives, records

_SAMPLED_PAGES = 20
_SAMPLE_PAGE = 25


def reason_to_hold(writer: Writer, version: MappingVersion) -> Message | None:
    """Return why the mapping should wait for a decision. One that restricts anything never waits."""
    try:
        mapper = writer.mapper_for(version)
        prefix = writer.catalogue.mapping(writer.source).profile.prefix
        if writer.source.is_remapping or prefix != mapper.mapping.profile.prefix:
            return None
    except MappingError:  # the mapping in use no longer loads, and any other is better
        return None
    with writer.catalogue.database.read() as connection:
        starts = natives.spread(connection, writer.source.name, _SAMPLED_PAGES, _SAMPLE_PAGE)
    flattening = Flattening()
    sample = [
        flat for start in starts for flat in _flattened(flattening, next(_pages(writer, mapper, start, _SAMPLE_PAGE)))
    ]
    if sum(sample) <= len(sample) * MOST_SHARE / 2:
        return None
    count = 0
    for page in _pages(writer, mapper, 0, 500):
        if any(restricts(new, old) or new.follows_parent > old.follows_parent for old, new in page):
            return None
        count += sum(_flattened(flattening, page))
    if not is_too_many(count, writer.size):
        return None
    return Message(
        "Under this mapping, {count:,} of {among:,} records would lose their title or most of their description, so "
        "it was not applied.",
        count=count, among=writer.size,
    )  # fmt: skip


def _flattened(flattening: Flattening, page: list[tuple[Mapped, Mapped]]) -> list[bool]:
    return flattening.among((old.record, new.record) for old, new in page if is_usable(new))


def _pages(writer: Writer, mapper: Mapper, after: int, limit: int) -> Iterator[list[tuple[Mapped, Mapped]]]:
    """Yield pages of the published records, each as it is and as the mapper makes it."""
    while True:
        with writer.catalogue.database.read() as connection:
            versions, after = natives.page(connection, writer.source.name, after, limit)
            payloads = natives.get(connection, (version.id for version in versions))
            held = records.of_payloads(connection, payloads).values()
        if not versions:
            return
        made = {
            (id, mapped.position): mapped
            for id, each in payloads.items()
            for mapped in mapper.read(each.native).records
        }
        published = (each for each in held if each.record.status == "published")
        yield [
            (each.mapped, new) for each in published if (new := made.get((each.payload or "", each.mapped.position)))
        ]
