"""Finding a restriction in an update that gives no usable version of a record. Doubt means private."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from unioncat.image import by_name
from unioncat.ingest.intake.draft import Arrival, is_unreadable, parent_of
from unioncat.record import MAX_DEPTH, Mapped, Record

_FROM_TITLE = re.compile(r"/[0-9a-f]{12}(?: \(\d+\))?\Z")  # a component's id that changes with its title
_SHORTEST_QUOTED = 4  # a shorter value may stand inside another by chance


def restricts(update: Mapped, last_good: Mapped) -> bool:
    """Whether a rejected version of a record hides it, or hides a part of it that the last good version shows."""
    return update.restricted or hides_part(update, last_good)


def hides_part(update: Mapped, shown: Mapped) -> bool:
    """Whether the update keeps from the public a field, a value or an image that the other version shows."""
    if shown.images and update.images and _restricts_image(update, shown):
        return True
    hidden = set(update.staff) - set(shown.staff)
    if not hidden:
        return False
    paths = {path for path, _ in shown.record.native_values()}
    lost = public_values(shown.record) - public_values(update.record)
    # A part that was reworded as it was marked can be known only by something having gone.
    if hidden.intersection(update.restricted_parts) and lost - {shown.record.title}:
        return True
    # A field that no rule happens to read, as after a slip in the mapping, has not been restricted.
    unread = tuple(f"{issue.field}-" for issue in update.issues if issue.rule == "unmapped")
    values = {value for path, value in hidden if not f"{path.replace('/', '-')}-".startswith(unread)}
    text = "\n".join(lost)
    quoted = any(len(value) >= _SHORTEST_QUOTED and value in text for value in values)
    return quoted or not lost.isdisjoint(values) or not paths.isdisjoint(path for path, _ in hidden)


def _restricts_image(update: Mapped, shown: Mapped) -> bool:
    before = by_name(shown.images)
    return any(image.access < before.get(name, image).access for name, image in by_name(update.images).items())


def public_values(record: Record) -> set[str]:
    common = {value for values in record.fields.values() for value in values}
    return common.union((value for _, value in record.native_values()), filter(None, (record.link, record.thumbnail)))


class Update:
    """A later payload of an item, asked about the records that earlier ones gave."""

    def __init__(self, arrival: Arrival, earlier: Iterable[Mapped]) -> None:
        self._readings = [(records[0], _by_name(records)) for records in arrival.salvaged or [arrival.records]]
        self._earlier = _by_name(earlier)
        # Restricted components that may be earlier ones under a new id, by their parents' ids.
        self._renamed: dict[str, bool] = {}  # true if one is unreadable, and so may be any of them
        for each in arrival.records:
            if each.restricted and each.own_id and not _find(self._earlier, each):
                parent = parent_of(each)
                self._renamed[parent] = self._renamed.get(parent, False) or is_unreadable(each)

    def withholds(self, last_good: Mapped) -> bool:
        """Whether the payload restricts the record. An unreadable one must do so however it is read."""
        return all(self._withholds(first, named, last_good) for first, named in self._readings)

    def _withholds(self, first: Mapped, named: Mapping[str, Mapped], last_good: Mapped) -> bool:
        if update := _find(named, last_good):
            moved = update.follows_parent and set(update.possible_ancestors()) - set(last_good.possible_ancestors())
            return bool(moved) or restricts(update, last_good)
        is_sibling = (parent_id := parent_of(last_good)) and parent_id in self._renamed
        if is_sibling and (self._renamed[parent_id] or _FROM_TITLE.search(last_good.own_id)):
            return True
        # It has been left out, so it goes by the nearest record around it that the payload still has.
        around = last_good
        for _ in range(MAX_DEPTH):
            parent = next((self._earlier[id] for id in around.possible_ancestors() if id in self._earlier), None)
            if parent is None:
                break
            if update := _find(named, around := parent):
                return update.restricted
        return first.restricted


def _by_name(records: Iterable[Mapped]) -> dict[str, Mapped]:
    """Index records by the partner's ids for them. Of two with one id, a restricted one counts."""
    found: dict[str, Mapped] = {}
    for mapped in records:
        for name in filter(None, (mapped.own_id, mapped.record.source_id)):
            if name not in found or mapped.restricted:
                found[name] = mapped
    return found


def _find(named: Mapping[str, Mapped], mapped: Mapped) -> Mapped | None:
    return named.get(mapped.own_id) or named.get(mapped.record.source_id)
