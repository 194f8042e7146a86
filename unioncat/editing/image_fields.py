"""The fields of a form that an uploaded image fills."""

from __future__ import annotations

from unioncat.errors import UsageError
from unioncat.image import ImageFile
from unioncat.mappings import Mapping
from unioncat.mappings.document import hint
from unioncat.mappings.image_rules import Place
from unioncat.mappings.images import default_rows, fields_to, places_of
from unioncat.mappings.levels import LevelRules
from unioncat.messages import Message
from unioncat.profile import Codes

_OTHER_NAMES = {"TIFF": ("TIF",), "JPEG": ("JPG",), "JPEG 2000": ("JP2", "JPEG2000")}
_ANY_OTHER = ("其他", "其它", "OTHER")


def places_on_form(mapping: Mapping, rules: LevelRules) -> list[Place]:
    """Return the places for images that the level's form has."""
    return places_of(rules) if default_rows(rules) and not mapping.profile.dtd else rules.images.places


def place_for(mapping: Mapping, level: str, field: str) -> tuple[LevelRules, Place]:
    """Return the place with this field, on this level. Either may be left out if only one place then fits."""
    every = [(rules, place) for rules in mapping.levels for place in places_on_form(mapping, rules)]
    on_level = [(rules, place) for rules, place in every if level in ("", rules.level.name)]
    fitting = [(rules, place) for rules, place in on_level if field in ("", place.path)]
    if len(fitting) == 1:
        return fitting[0]
    if not every:
        raise UsageError(Message("the mapping has no place for images"))
    levels = dict.fromkeys(rules.level.name for rules, _ in fitting or on_level or every)
    if len(levels) > 1 or not on_level:
        raise UsageError(Message("name a level that has images; {hint}", hint=hint(level, levels)))
    raise UsageError(Message("name a field for images; {hint}", hint=hint(field, [each.path for _, each in on_level])))


def filled_values(rules: LevelRules, place: Place, image: ImageFile) -> dict[str, str]:
    """Return the text for each field that the file fills, by path. It is empty where the file does not say."""
    measures = image.measures
    texts = {
        "pixels": f"{measures.width}×{measures.height}",
        "width": str(measures.width),
        "height": str(measures.height),
        "dpi": str(measures.dpi or ""),
        "megabytes": measures.megabytes,
        "bytes": str(measures.size),
    }
    if path := place.fills.get("format"):
        line = fields_to(rules, path)
        texts["format"] = _as_code(measures.format, (line[-1].codes if line else None) or {})
    name = {} if place.is_numbered else {place.path: image.name}
    return name | {path: texts[measure] for measure, path in place.fills.items()}


def _as_code(format: str, codes: Codes) -> str:
    """Return the field's own code for a format, or else its code for any other, or else our name for it."""
    known = {code.upper().removeprefix("IMAGE/").lstrip("."): code for code in codes}
    names = (format.upper(), *_OTHER_NAMES.get(format, ()), *_ANY_OTHER)
    return next((known[name] for name in names if name in known), format)
