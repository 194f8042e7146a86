"""One pass through a list, and the signs in it that records are missing."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from enum import Enum, auto

from unioncat.datestamps import moment
from unioncat.endpoint_state import EndpointState
from unioncat.harvester.faults import HarvestError
from unioncat.harvester.oai.endpoint import ListRequest, Page
from unioncat.messages import Message
from unioncat.native import Native

_MOST_DATESTAMPS = 4000
_COUNTED_AT_ONCE = 200_000


class Sign(Enum):
    FAILED = auto()  # a request failed, or the partner reported an error
    STOPPED = auto()  # a token led to noRecordsMatch
    SHORT = auto()  # it ended in good order, short of its completeListSize
    SHIFTED = auto()  # records moved between pages while they were read
    STRAYED = auto()  # later pages held records of other sets
    CAPPED = auto()  # it ended at a length that looks like a limit, and stated no size
    RESUMED = auto()  # it was broken off in an earlier run, so its pages may have shifted since


@dataclass(frozen=True, slots=True)
class Doubt:
    sign: Sign
    reason: str


class Reading:
    """Counts what one pass through a list brings.

    `longer` is a doubtful pass through a longer period. Whatever limit cut that one short spares a shorter list.
    """

    def __init__(self, request: ListRequest, state: EndpointState, longer: Reading | None = None) -> None:
        self.request, self._state = request, state
        self._limit = longer.received if longer and longer.received else None
        self.failure: HarvestError | None = None
        self.resumed = True
        self._begin()

    def _begin(self) -> None:
        self.received = self.pages = 0
        self.size: int | None = None
        self.strayed = False
        self.hashes = array("q")  # of the identifiers, at 8 bytes each
        self._datestamps: list[str] = []
        self._last: Page | None = None
        self._last_length = self._longest = 0
        self._error = ""
        self._shrank = self._leapt = False
        self._counts_what_remains = True

    def add(self, page: Page, natives: list[Native]) -> None:
        """Count a page, of which `natives` belong to the list."""
        if page.first:
            self._begin()
            self.resumed = False
        if self._last and not self.strayed:
            self._compare(self._last, page)
        if not self.strayed:  # then it is the size of another list
            self.size = page.size
        self.hashes.extend([hash(each.identifier or id(each)) for each in natives])
        self._datestamps += [each.datestamp for each in natives[:: len(natives) // 50 + 1]]
        if len(self._datestamps) > _MOST_DATESTAMPS:
            del self._datestamps[::2]
        self.received, self.pages = self.received + len(natives), self.pages + 1
        self._error = self._error or page.error
        self._last_length = len(page.natives)
        if page.token:
            self._longest = max(self._longest, self._last_length)
        self._last = Page([], page.token, page.response_date, page.size, page.first, cursor=page.cursor)

    def _compare(self, before: Page, page: Page) -> None:
        """Note whether the list has shrunk, or its cursor has leapt. Partners count pages, or what remains, as well."""
        lengths = (self._last_length, len(page.natives))
        if before.size and page.size and page.natives:
            self._counts_what_remains &= before.size - page.size in lengths
            self._shrank |= page.size < before.size
        elif before.cursor is not None and page.cursor and page.natives:
            self._leapt |= page.cursor - before.cursor not in (0, 1, self._longest, *lengths)

    def datestamps(self) -> Iterator[datetime]:
        """Yield a sample of the list's datestamps."""
        return filter(None, map(moment, self._datestamps))

    @property
    def ignores_period(self) -> bool:
        """Whether so many datestamps lie outside the period that a shorter one would bring the same."""
        outside = list(map(self.request.period.is_far_from, self.datestamps()))
        return sum(outside) * 3 > len(outside)

    @property
    def distinct(self) -> int:
        parts = len(self.hashes) // _COUNTED_AT_ONCE + 1
        return sum(len({each for each in self.hashes if each % parts == part}) for part in range(parts))

    @property
    def ends_in_full_page(self) -> bool:
        full = self._longest or self._state.page_size
        return bool(full) and self._last_length >= full

    def doubt(self) -> Doubt | None:
        """Return why the list may lack records, if anything suggests it."""
        if self.failure:
            return Doubt(Sign.FAILED, self.failure.args[0])
        distinct, size = self.distinct, self.size
        if self._error and self._error != "noRecordsMatch":
            return Doubt(Sign.FAILED, Message("the list carries the error {code} after its records", code=self._error))
        if self._error and not (size and distinct >= size):
            return Doubt(
                Sign.STOPPED, Message("the list stops with noRecordsMatch after {count:,} records", count=distinct)
            )
        if size is None and self.pages > 1 and not self._last_length:
            return Doubt(
                Sign.STOPPED, Message("the list ends with an empty page after {count:,} records", count=distinct)
            )
        if self.strayed:
            strays = Doubt(Sign.STRAYED, Message("the list's later pages hold records of other sets"))
            return None if size and distinct >= size else strays
        if self.resumed:
            return Doubt(Sign.RESUMED, Message("the list was broken off, and may have changed meanwhile"))
        shifted = self._leapt or (self._shrank and not self._counts_what_remains)
        if shifted or (self.pages > 1 and distinct < self.received and distinct != size):
            return Doubt(Sign.SHIFTED, Message("the list's pages shift, so that records are repeated or skipped"))
        spared = self._limit is not None and self.received < self._limit and not self.ends_in_full_page
        if size and self.received < size and not spared:
            return Doubt(
                Sign.SHORT,
                Message(
                    "the list ends after {count:,} of the {size:,} records that it promises", count=distinct, size=size
                ),
            )
        if size is None and not spared and self._looks_capped():
            return Doubt(
                Sign.CAPPED,
                Message("the list ends after exactly {count:,} records, and states no size", count=distinct),
            )
        return None

    def _looks_capped(self) -> bool:
        count, state = self.received, self._state
        if self.pages > 1:  # the count of records held speaks for a whole list
            return self.request.period.is_dated and self.ends_in_full_page
        if self._limit is not None:
            return self._limit <= count or self.ends_in_full_page
        unheard_of = count > state.longest_single_page
        return count > 1 and (count == state.page_size or (_is_round(count) and unheard_of))

    def note_page_size(self) -> None:
        self._state.page_size = self._longest or self._state.page_size


def _is_round(count: int) -> bool:
    """Whether a page's length looks like a limit. A server may fetch one row more, or drop private rows afterwards."""
    return count % 5 == 0 or (count >= 8 and count.bit_count() == 1) or (count > 45 and (count + 4) % 50 <= 5)


def check_identifiers(natives: list[Native]) -> None:
    """Raise HarvestError if most of a page's records have one identifier, so that each would replace the last."""
    if len({each.identifier for each in natives}) * 2 > len(natives) + 1:
        return
    versions = Counter(
        identifier for identifier, _ in {(each.identifier, each.payload) for each in natives if each.payload}
    )
    for identifier, count in versions.most_common(1):
        if identifier and (count * 2 > len(natives) if count > 2 else count == len(natives) == 2):
            raise one_identifier(identifier, count)


def one_identifier(identifier: str, count: int) -> HarvestError:
    return HarvestError(
        Message(
            "{count:,} different records have the one identifier {identifier}; each needs its own",
            count=count, identifier=identifier[:200],
        )
    )  # fmt: skip
