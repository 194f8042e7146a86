"""Turning payloads into arrivals: all the work on a record that needs neither the store nor its lock.

Each record is mapped, written as `oai_dc` and packed in one go. Where that takes long, every core gets a share.
"""

from __future__ import annotations

import logging
import os
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from unioncat import isolation, mappings
from unioncat.dates import Span
from unioncat.ingest.crosswalks import crosswalk_digests
from unioncat.ingest.intake.draft import Arrival
from unioncat.messages import Message
from unioncat.native import Native
from unioncat.packed import pack
from unioncat.record import Issue, Mapped, Record, record_id
from unioncat.source import MappingVersion

log = logging.getLogger(__name__)

# Workers pay for their start once mapping has taken this long, and for their messages if a payload takes this long.
_WORKERS_AFTER_SECONDS = 1.0
_SLOW_PAYLOAD_SECONDS = 0.0003
_PAGES_JUDGED = 5  # a long run meets one slow page by chance, and would keep an idle worker to its end
_MOST_WORKERS = 8
_SMALLEST_SHARE = 8


@dataclass(frozen=True)
class Mapper:
    """What one source's payloads are mapped with. It can be sent to another process."""

    source: str
    version: MappingVersion
    read_date: Callable[[str], Span]
    render: Callable[[Native, Record], bytes]

    def __reduce__(self) -> tuple[Any, ...]:
        return Mapper, (self.source, self.version, self.read_date, self.render)

    @cached_property
    def mapping(self) -> mappings.Mapping:
        return mappings.load(self.version.name, self.version.text)

    @cached_property
    def crosswalk(self) -> Callable[[Record], str | None]:
        return crosswalk_digests(self.mapping.profile)

    def read(self, native: Native, *, for_storing: bool = False) -> Arrival:
        """Map a payload. Whatever goes wrong with it costs only its own records.

        `for_storing` says that its record is probably new, so that its `oai_dc` is worth writing now.
        """
        if native.kind == "deleted":
            return Arrival(native, [])
        arrival = Arrival(native, self._map(native, for_storing))
        if native.salvaged:
            arrival.salvaged = [self._map(each, False) for each in native.salvaged]
        return arrival

    def _map(self, native: Native, for_storing: bool) -> list[Mapped]:
        try:
            records = []
            for mapped in self.mapping.records(native, self.source, self.read_date):
                record = mapped.record
                if for_storing and record.status == "published" and not mapped.parents:
                    mapped.oai_dc = self.render(native, record)
                mapped.crosswalk, mapped.record = self.crosswalk(record), pack(record)
                records.append(mapped)
            return records
        except MemoryError:
            raise
        except Exception as fault:
            log.debug("A payload of %s could not be mapped", self.source, exc_info=True)
            message = Message(
                "The mapping failed on it: {kind}: {cause}", kind=type(fault).__name__, cause=str(fault)[:200]
            )
            record = Record(record_id(self.source, native.identifier), self.source, native.identifier, "rejected")
            return [Mapped(record, [*native.issues, Issue("unreadable", "error", message)])]


class MapperPool:
    """Maps pages of payloads: here, or inside `on_every_core` in worker processes once the mapping proves slow."""

    def __init__(self, mapper: Mapper) -> None:
        self._mapper = mapper
        self._stack: ExitStack | None = None
        self._workers: list[isolation.Worker] = []
        self._seconds = 0.0  # of mapping here
        self._seconds_each: deque[float] = deque(maxlen=_PAGES_JUDGED)  # for a payload, on each of the latest pages

    @contextmanager
    def on_every_core(self) -> Iterator[None]:
        # Under a partner's limits, each worker would have the whole allowance of memory again.
        with ExitStack() as stack:
            self._stack = stack if cores() > 1 and not isolation.is_limited() else None
            try:
                yield
            finally:
                self._stack, self._workers = None, []

    def read(self, page: list[Native], *, for_storing: bool = False) -> list[Arrival]:
        shares = min(len(page) // _SMALLEST_SHARE, cores(), _MOST_WORKERS)
        slow = self._seconds > _WORKERS_AFTER_SECONDS and min(self._seconds_each, default=0) > _SLOW_PAYLOAD_SECONDS
        if not (self._stack and slow and shares > 1):
            return self._read_here(page, for_storing)
        while len(self._workers) < shares - 1:
            self._workers.append(self._stack.enter_context(isolation.worker()))
        return self._read_shared(page, shares, for_storing)

    def _read_here(self, page: list[Native], for_storing: bool) -> list[Arrival]:
        began, read = time.thread_time(), self._mapper.read
        arrivals = [read(native, for_storing=for_storing) for native in page]
        seconds = time.thread_time() - began
        if page:
            self._seconds += seconds
            self._seconds_each.append(seconds / len(page))
        return arrivals

    def _read_shared(self, page: list[Native], shares: int, for_storing: bool) -> list[Arrival]:
        own, *others = (page[a:b] for a, b in pairwise(len(page) * n // shares for n in range(shares + 1)))
        for worker, share in zip(self._workers, others, strict=False):
            sent = [replace(each, tree=None, known_namespace=each.namespace) for each in share]
            worker.send(_read_apart, (self._mapper, sent, for_storing))
        arrivals = self._read_here(own, for_storing)
        for worker, share in zip(self._workers, others, strict=False):
            arrivals += [Arrival(native, *read) for native, read in zip(share, worker.receive(), strict=True)]
        return arrivals


def _read_apart(
    mapper: Mapper, share: list[Native], for_storing: bool
) -> list[tuple[list[Mapped], list[list[Mapped]]]]:
    arrivals = (mapper.read(native, for_storing=for_storing) for native in share)
    return [(each.records, each.salvaged) for each in arrivals]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
