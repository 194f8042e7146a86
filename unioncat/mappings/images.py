"""Finding the images that a record names, and the standard group for a level that has no fields for them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from unioncat.image import Access, NamedImage, last_number
from unioncat.mappings.document import read_document
from unioncat.mappings.field_table import FieldRules, compile_rows, read_fields
from unioncat.mappings.image_rules import Place, along, read_images
from unioncat.mappings.levels import LevelRules
from unioncat.mappings.rules import Scope
from unioncat.mappings.tree import Node, add_json
from unioncat.profile import Field

STANDARD_GROUP = "unioncat-image"

_MOST_NUMBERED = 10_000  # in one run
_STANDARD = f"""
fields:
  {STANDARD_GROUP}:
    zh: 影像
    en: Image
    repeats: true
    fields:
      file: {{zh: 影像檔名, en: File name}}
      caption: {{zh: 影像說明, en: Caption}}
      public: {{zh: 公開此影像, en: Show it to the public, tick: "✓"}}
      download: {{zh: 允許下載, en: Let the public download it, tick: "✓"}}
images:
  file: {STANDARD_GROUP}/file
  caption: caption
  view_if: {{public: &yes ["✓", "yes", "true"]}}
  download_if: {{download: *yes}}
"""


def fields_to(rules: LevelRules, path: str) -> list[Field]:
    """Return the groups around a field and then the field, as far as the level's field table has them."""
    return list(along(rules.level.fields, tuple(path.split("/"))))


@cache
def _standard() -> tuple[dict[str, FieldRules], list[Place]]:
    keys = read_document(_STANDARD, STANDARD_GROUP).table()
    scope = Scope({}, fields := read_fields(keys["fields"], {}))
    return compile_rows(keys["fields"], fields, scope), read_images(keys["images"], scope).places


def default_rows(rules: LevelRules) -> dict[str, FieldRules]:
    """Return the group that a level's form gains if its mapping says nothing of images, or else nothing."""
    return dict(_standard()[0]) if rules.images.is_standard and not rules.level.side_file else {}


def places_of(rules: LevelRules) -> list[Place]:
    """Return the level's places and the standard one, which a record keeps when its mapping gains `images`."""
    return [*rules.images.places, *_standard()[1]]


def named_images(rules: LevelRules, native: Node, hidden: list[Node]) -> list[NamedImage]:
    """Return the images that a record names. `hidden` are its nodes that are not published."""
    found = [image for place in rules.images.places for image in _named_at(place, native, rules.rows or {})]
    if rules.rows is not None and any(image.caption for image, _ in found):
        unseen = {node for top in hidden for node in top.walk()}
        return [replace(image, caption="") if caption in unseen else image for image, caption in found]
    return [image for image, _ in found]


def all_named(rules: LevelRules, values: dict[str, Any]) -> list[NamedImage]:
    """Return the images named in a native tree that is given as JSON, for staff."""
    root = Node("")
    for name, content in values.items():
        add_json(root, name, content)
    return [*named_images(rules, root, []), *standard_images(root)]


def standard_images(native: Node) -> list[NamedImage]:
    return [image for image, _ in _named_at(_standard()[1][0], native, {})]


def _named_at(place: Place, native: Node, rows: dict[str, FieldRules]) -> Iterator[tuple[NamedImage, Node | None]]:
    """Yield each image with the node of its caption."""
    line: list[FieldRules] = []
    for step in place.file.steps:
        if row := rows.get(step.names[0]):
            line.insert(0, row)
            rows = row.rows
    for node in place.file.nodes(native):
        if not (name := node.own_text) or (group := node.parent) is None:
            continue
        nodes = {key: [each for each in path.nodes(group) if each.value] for key, path in place.paths.items()}
        texts = {key: each[0].value for key, each in nodes.items() if each}
        is_hidden = any(_figure(each.value) == 0 for each in nodes.get("priority", ()))
        image = NamedImage(
            name,
            place.path,
            int(Access.NONE if is_hidden or _is_restricted(node, line) else _access(place, group)),
            texts.get("caption", ""),
            _figure(texts.get("order", "")),
            _figure(texts.get("priority", "")),
            _length_of_run(name, texts),
            next(iter(place.number.values(group)), "") if place.number else "",
        )
        for each in line[0].split([name]) if line and line[0].split else [name]:
            yield replace(image, name=each), next(iter(nodes.get("caption", ())), None)


def _is_restricted(node: Node | None, line: list[FieldRules]) -> bool:
    """Return whether the field, or a group around it, fails its `public_if`. `line` has their rules, inmost first."""
    for row in line:
        if node is None or (row.public_if and not row.public_if(node)):
            return True
        node = node.parent
    return False


def _access(place: Place, group: Node) -> Access:
    view_if, download_if = place.conditions.get("view_if"), place.conditions.get("download_if")
    if not (view_if and view_if(group)):
        return Access.NONE
    return Access.DOWNLOAD if download_if and download_if(group) else Access.VIEW


def _figure(text: str) -> float | None:
    try:
        figure = float(text) if text else math.nan
    except ValueError:
        return None
    return figure if math.isfinite(figure) else None


def _length_of_run(first: str, texts: dict[str, str]) -> int:
    """Return how many images are numbered on from the first. A run that makes no sense is only its first."""
    if not texts.keys() & {"count", "last"} or not (start := last_number(first)):
        return 1
    count = int(_figure(texts.get("count", "")) or 0)
    if not count and (end := last_number(texts.get("last", ""))):
        digits = max(4, min(len(start), len(end)))  # one of the two may be written in full
        count = int(end[-digits:]) - int(start[-digits:]) + 1
    return count if 1 <= count <= _MOST_NUMBERED else 1
