"""Compile a mapping from its text, or from a built-in one's name."""

from __future__ import annotations

import hashlib
from functools import lru_cache
from importlib.resources import files

from unioncat import __version__
from unioncat.mappings.document import MappingError, Value, hint, read_document
from unioncat.mappings.dtd.reading import DtdError, read_dtd
from unioncat.mappings.field_table import read_codes, read_label
from unioncat.mappings.form_rules import check_other_levels
from unioncat.mappings.levels import LEVEL_KEYS, read_level
from unioncat.mappings.mapping import Mapping
from unioncat.mappings.paths import Path
from unioncat.messages import Message
from unioncat.profile import EAD_HEADER, Label, Profile

FILE_KEYS = (
    "title", "description", "extends", "prefix", "codes", "staff", "levels", "shared", "date_order", "ead_header",
    "left_out", "register_title", "dtd",
)  # fmt: skip

_BUILT_IN = files("unioncat.mappings") / "builtin"


def builtin_names() -> list[str]:
    return sorted(file.name.removesuffix(".yaml") for file in _BUILT_IN.iterdir() if file.name.endswith(".yaml"))


def builtin_text(name: str) -> str:
    if name not in builtin_names():
        raise MappingError(
            Message(
                "no mapping file or built-in mapping is named “{name}”; {hint}",
                name=name,
                hint=hint(name, builtin_names()),
            )
        )
    return (_BUILT_IN / f"{name}.yaml").read_text("utf-8")


@lru_cache(maxsize=256)
def load(name: str, text: str | None = None) -> Mapping:
    """Compile the text. If there is none, compile the built-in mapping of that name."""
    digest = hashlib.blake2b(__version__.encode(), digest_size=8)
    document = _document(name, text, digest)
    keys = document.table(FILE_KEYS + LEVEL_KEYS)
    codes = {name: read_codes(table) for name, table in keys["codes"].table().items()} if "codes" in keys else {}
    order = keys["date_order"].choice("day-month", "month-day") if "date_order" in keys else ""
    if "levels" in keys:
        for key in keys.keys() & set(LEVEL_KEYS):
            raise keys[key].error(Message("this mapping has `levels`, so “{key}” belongs under one of them", key=key))
        levels = [
            read_level(name, level, level.table(LEVEL_KEYS), codes, order)
            for name, level in keys["levels"].table().items()
        ]
        if not levels:
            raise keys["levels"].error(Message("`levels` needs at least one level"))
    else:
        levels = [read_level("", document, keys, codes, order)]
    profile = Profile(_label(keys["title"]) if "title" in keys else Label(name, name), codes=codes)
    profile.has_title = "title" in keys
    if "description" in keys:
        profile.description = _label(keys["description"])
    if "prefix" in keys:
        profile.prefix = keys["prefix"].text()
    if "ead_header" in keys:
        profile.ead_header = {place: text.text() for place, text in keys["ead_header"].table(EAD_HEADER).items()}
    profile.date_order = order
    if "register_title" in keys:
        profile.register_title = _label(keys["register_title"])
    if "left_out" in keys:
        profile.left_out = {row: reason.text() for row, reason in keys["left_out"].table().items()}
    if "dtd" in keys:
        profile.dtd = _checked_dtd(keys["dtd"])
    has_images = any(rules.images.places for rules in levels)
    for rules in levels:
        rules.images.is_standard &= not has_images
        for above in rules.ancestors:
            profile.levels.setdefault(above.level.name, above.level)
        profile.levels[rules.level.name] = rules.level
    for level in keys["levels"].table().values() if "levels" in keys else [document]:
        check_other_levels(level, profile.levels)
    staff = [Path(item.text(), item) for item in keys["staff"].items()] if "staff" in keys else []
    return Mapping(profile, levels, staff, digest.hexdigest())


def merged_document(name: str, text: str | None) -> Value:
    """Return the mapping as plain data, together with what it takes from the one that it extends."""
    return _document(name, text, hashlib.blake2b())


def _document(name: str, text: str | None, digest: hashlib.blake2b) -> Value:
    file, text = (f"{name}.yaml", builtin_text(name)) if text is None else (name, text)
    document = read_document(text, file)
    digest.update(text.encode())
    base = document.table().get("extends")
    if base is None:
        return document
    if base.text() not in builtin_names():
        raise base.error(
            Message("only a built-in mapping can be extended; {hint}", hint=hint(base.text(), builtin_names()))
        )
    return document.merged_over(_document(base.text(), None, digest))


def _checked_dtd(source: Value) -> str:
    try:
        read_dtd(source.text())
    except DtdError as fault:
        raise source.error(Message("in line {line} of `dtd`, {cause}", line=fault.line, cause=fault.cause)) from None
    return source.text()


def _label(source: Value) -> Label:
    if isinstance(source.content, str):
        return Label(source.content, source.content)
    keys = source.table(("zh", "en"))
    return read_label(next((value.text() for value in keys.values()), ""), keys)
