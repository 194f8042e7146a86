"""Stamping a record with who entered, changed or checked it, and when."""

from __future__ import annotations

from collections.abc import Collection
from datetime import date

from unioncat.editing.entry import Entry

ADDED, CHANGED, CHECKED = ("cataloguer", "created"), ("modifier", "updated"), ("checker", "checked")
_DAYS = ("created", "updated", "checked")


def _is_all_stamps(entry: Entry) -> bool:
    return bool(entry.field.role) or (bool(entry.parts()) and all(map(_is_all_stamps, entry.parts())))


def keep(root: Entry, before: Entry | None) -> None:
    """Put back the stamps that the record had, whatever was sent in their place."""
    for name in dict.fromkeys(part.name for part in root.parts()):
        parts, held = root.parts(name), before.parts(name) if before else []
        if _is_all_stamps(parts[0]):
            parts += [root.add_part(name).fill_out() for _ in held[len(parts) :]]
        for number, part in enumerate(parts):
            earlier = held[number] if number < len(held) else None
            if part.field.role:
                part.text = earlier.text if earlier else ""
            keep(part, earlier)


def stamp(root: Entry, roles: dict[str, str], wanted: Collection[str], name: str, today: date) -> None:
    """Stamp the fields that have the wanted roles. `roles` are by path. A log of stamps that repeats gains a line."""

    def is_wanted(entry: Entry) -> bool:
        return roles.get(entry.field.path) in wanted

    for key in dict.fromkeys(part.name for part in root.parts()):
        if not (parts := [part for part in root.parts(key) if not part.is_hidden]):
            continue
        if parts[-1].field.repeats and _is_all_stamps(parts[-1]):
            is_used = any(each.text and is_wanted(each) for each in (parts[-1], *parts[-1].every()))
            parts = [root.add_part(key).fill_out()] if is_used else parts[-1:]
        elif parts[-1].field.repeats:
            parts = [part for part in parts if part.is_typed_in][-1:] or parts[:1]
        for part in parts:
            if is_wanted(part):
                part.text = _day(part, today) if roles[part.field.path] in _DAYS else name
            elif part.is_typed_in or not part.row.public_if:
                stamp(part, roles, wanted, name, today)


def _day(entry: Entry, today: date) -> str:
    """Return the day in the first usual form that the field allows."""
    forms = [today.isoformat(), f"{today:%Y%m%d}", f"{today:%Y/%m/%d}"]
    pattern, most = entry.row.pattern, entry.field.digits or entry.field.length or 10
    return next((form for form in forms if len(form) <= most and (not pattern or pattern.fullmatch(form))), forms[0])
