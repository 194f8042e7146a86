"""Writing a changed code table into a mapping's text."""

from __future__ import annotations

from contextlib import suppress
from itertools import product

from unioncat.mappings.document import MappingError, Value, read_document
from unioncat.mappings.field_table import read_codes
from unioncat.mappings.form.code_tables import CodeTable, Place, in_order
from unioncat.mappings.form.comments import with_comments_of
from unioncat.mappings.form.yaml_text import Replacing, YamlText, plain
from unioncat.mappings.loading import load, merged_document
from unioncat.messages import Message
from unioncat.profile import Codes

_FILE = "mapping.yaml"


def with_codes(text: str, table: CodeTable, codes: Codes) -> str:
    """Return the mapping with these codes in the table, and otherwise as it was.

    Of a table that it inherits, the text gets only what differs.
    """
    own, before = read_document(text, _FILE), _apart_from(merged_document(_FILE, text), table.places)
    # What an anchor shares is changed where it is written, unless that would change another table too.
    for everywhere, comments in product((True, False), repeat=2):
        written = YamlText(text)
        for place in table.places:
            if (difference := _difference(_inherited(own, place), codes)) is None:
                written.remove(place)
            else:
                written.reshape(place, difference, everywhere=everywhere)
        result = with_comments_of(text, str(written)) if comments else str(written)
        read_document(str(written), _FILE)  # a table that has outgrown the limits is said to have
        with suppress(MappingError):
            after = merged_document(_FILE, result)
            found = [after.at(place) for place in table.places]
            is_right = all(each and in_order(read_codes(each)) == in_order(codes) for each in found)
            if is_right and _apart_from(after, table.places) == before:
                break
    else:
        raise MappingError(Message("the form cannot change this mapping; change its YAML instead"))
    try:
        load(_FILE, result)
    except MappingError as fault:  # as for an era without a day; its line is in a text that was never shown
        raise MappingError(getattr(fault.args[0], "arguments", {}).get("message", fault.args[0])) from None
    return result


def _apart_from(value: Value, places: list[Place]) -> object:
    """Return all of a mapping that has an effect, but for what stands at the places."""
    if not (places and isinstance(value.content, dict)):
        return repr(plain(value))
    below = {key: [place[1:] for place in places if place[0] == key] for key in value.content if key != "shared"}
    return {key: _apart_from(value.content[key], inside) for key, inside in below.items() if () not in inside}


def _inherited(own: Value, place: Place) -> Codes | None:
    """Return the table that the mapping would have at the place if its own text said nothing there."""
    above = filter(None, (own.at(place[:depth]) for depth in range(len(place))))
    if not (base := own.at(["extends"])) or any(each.replaces or not isinstance(each.content, dict) for each in above):
        return None
    found = merged_document(base.text(), None).at(place)
    if found is None or isinstance(found.content, str):
        return None
    return _marked(found)


class _Merged(dict[str, "Codes | str | None"]):
    """Codes that are written as a table, and so are merged with a table that is written over them."""


def _marked(value: Value) -> Codes:
    codes = read_codes(value)
    if not isinstance(value.content, dict):
        return codes
    return _Merged(
        {code: _marked(value.content[code]) if isinstance(each, dict) else each for code, each in codes.items()}
    )


def _difference(base: Codes | str | None, codes: Codes | str | None) -> object:
    """Return what has to be written over `base` to give the codes, or None if nothing has."""
    if base is not None and in_order(base) == in_order(codes):
        return None
    if not (isinstance(base, _Merged) and isinstance(codes, dict)):
        return _written(codes)
    if list(codes)[: len(base)] != list(base):
        whole = _written(codes)
        return Replacing(whole) if isinstance(whole, dict) else whole
    changed = (code for code in codes if code not in base or in_order(base[code]) != in_order(codes[code]))
    return {code: _difference(base.get(code), codes[code]) for code in changed}


def _written(codes: Codes | str | None) -> object:
    if not isinstance(codes, dict):
        return codes or ""
    if all(under is None for under in codes.values()):
        return list(codes)
    return {code: _written(under) for code, under in codes.items()}
