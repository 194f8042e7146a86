"""Reading a level's `images`: where its records name their image files, and who may see them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from unioncat.mappings.document import Value
from unioncat.mappings.paths import Condition, Path, condition
from unioncat.mappings.rules import Rule, Scope, compile_rule
from unioncat.messages import Message
from unioncat.profile import Field

MEASURES = ("pixels", "width", "height", "dpi", "megabytes", "bytes", "format")

_NUMBERING = ("numbered", "last", "count", "number")
_PLACE_KEYS = ("file", "fills", "view_if", "download_if", "caption", "order", "priority", *_NUMBERING)


@dataclass(slots=True)
class Place:
    """A field that names image files. All but `file` and `fills` is read inside that field's group."""

    file: Path
    fills: dict[str, str] = field(default_factory=dict)  # by measure, the whole path of the field that takes it
    conditions: dict[str, Condition] = field(default_factory=dict)  # view_if and download_if
    paths: dict[str, Path] = field(default_factory=dict)  # caption, order, priority, last and count
    number: Rule | None = None
    is_numbered: bool = False  # the field has a scan's number, and not a file's name

    @property
    def path(self) -> str:
        return self.file.text


@dataclass(slots=True)
class ImageRules:
    places: list[Place] = field(default_factory=list)
    from_members: bool = False  # its records also show the images of those directly under them
    is_standard: bool = True  # the mapping says nothing of images, so the form has the standard group
    reads: set[tuple[str, ...]] = field(default_factory=set)


def read_images(source: Value, scope: Scope) -> ImageRules:
    """Read one place, or a list of them. The word `members` may stand for one."""
    rules = ImageRules(is_standard=False)
    for item in source.items():
        if isinstance(item.content, str):
            rules.from_members |= item.choice("members", "none") == "members"
        else:
            rules.places.append(_read_place(item, replace(scope, used=rules.reads)))
    return rules


def _read_place(source: Value, scope: Scope) -> Place:
    keys = source.table(_PLACE_KEYS)
    if "file" not in keys:
        raise source.error(Message("a place for images needs `{key}`, the field that names them", key="file"))
    steps = _one_field(keys["file"], scope)
    inside = replace(scope, place=steps[:-1], groups=(Path("/".join(steps[:-1]) or ".", source),))
    place = Place(Path("/".join(steps), source))
    place.is_numbered = keys["numbered"].flag() if "numbered" in keys else not keys.keys().isdisjoint(_NUMBERING)
    for key, value in keys.items():
        match key:
            case "fills":
                place.fills = {name: "/".join(_one_field(each, inside)) for name, each in value.table(MEASURES).items()}
            case "view_if" | "download_if":
                place.conditions[key] = _condition(value, inside)
            case "caption" if scope.table and any(row.staff for row in along(scope.table, _one_field(value, inside))):
                raise value.error(Message("a caption is public, so it cannot come from a staff-only field"))
            case "number":
                place.number = compile_rule(value, inside)
            case "caption" | "order" | "priority" | "last" | "count":
                place.paths[key] = inside.path(value.text(), value)
    return place


def _condition(source: Value, scope: Scope) -> Condition:
    if source.content == "always":
        return lambda node: True
    return condition(source, scope.path)


def _one_field(source: Value, scope: Scope) -> tuple[str, ...]:
    path = scope.path(source.text(), source)
    steps = scope.inside(path, source).place
    if not steps or any(step.tests for step in path.steps):
        raise source.error(Message("the plain path of one field is expected here, such as a/b"))
    return steps


def along(fields: dict[str, Field], steps: tuple[str, ...]) -> Iterator[Field]:
    """Yield the groups on a path and then its field, as far as the table has them."""
    for name in steps:
        if name not in fields:
            return
        yield fields[name]
        fields = fields[name].fields
