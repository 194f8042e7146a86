"""Keeping an item's versions in order: an older datestamp never overwrites, deletes or revives a newer one."""

from __future__ import annotations

from datetime import datetime

from unioncat.datestamps import LARGEST_OFFSET, compare, moment
from unioncat.native import Native
from unioncat.stored import Hold, LatestHeader


def header_of(native: Native) -> LatestHeader:
    return LatestHeader(native.datestamp, native.kind == "deleted")


def conflict(native: Native, latest: LatestHeader, payload_datestamp: str | None, now: datetime) -> Hold | None:
    """Return why the arrival cannot simply follow the item's latest header, if it cannot.

    `payload_datestamp` is that of the item's latest payload, if one is held. `now` is the partner's time.
    """
    order, deleted = compare(native.datestamp, latest.datestamp), native.kind == "deleted"
    time = moment(latest.datestamp)
    if order is None or order > 0 or (time and time > now + LARGEST_OFFSET):  # a future one is the mistake
        return None
    if deleted == latest.deleted:
        return Hold.OLDER if order < 0 and not deleted else None
    # A deletion that has not been carried out may be taken back by the very version that is still held.
    taken_back = latest.deleted and payload_datestamp and compare(native.datestamp, payload_datestamp) != -1
    return Hold.LEVEL if order == 0 or taken_back else Hold.OLDER


def latest_copies(page: list[tuple[str, Native]]) -> tuple[dict[str, Native], set[str]]:
    """Return each item's latest copy on a page, and the items that are both sent and deleted with one datestamp."""
    latest, level = dict(page), set[str]()
    if len(latest) < len(page):
        latest = {}
        for item, native in page:
            order = compare(native.datestamp, latest[item].datestamp) if item in latest else 1
            if order == 0 and (native.kind == "deleted") != (latest[item].kind == "deleted"):
                level.add(item)
            if order != -1:
                latest[item] = native
    return latest, level
