"""Turn a spreadsheet row or JSON object into the tree that a level expects."""

from __future__ import annotations

import unicodedata
from functools import lru_cache

from unioncat.mappings.dc_columns import with_plain_names
from unioncat.mappings.levels import LevelRules
from unioncat.mappings.tree import Node, add_json, detach
from unioncat.native import column_key
from unioncat.profile import Field

Cell = tuple[tuple[str, ...], object]

_LONGEST_LISTED = 40  # characters
cached_key = lru_cache(maxsize=4096)(column_key)


def row_tree(row: dict[str, object], rules: LevelRules) -> Node:
    root = Node("")
    named = (rules.rows is None and with_plain_names(row, rules.top_names)) or row.items()
    cells = [((name,) if name in rules.top_names else _path(name, row, rules), content) for name, content in named]
    _fill(root, cells, rules.level.fields)
    return root


def ranked(row: dict[str, object], levels: list[LevelRules]) -> list[LevelRules]:
    """Return the levels by how many of the row's filled columns they know, and then how many of all its columns."""
    if len(levels) == 1:
        return levels
    filled = {cached_key(header) for header, content in row.items() if content}
    headers = set(map(cached_key, row))
    return sorted(levels, key=lambda rules: [-len(keys & rules.columns.keys()) for keys in (filled, headers)])


def edited_row_tree(root: Node, levels: list[LevelRules]) -> tuple[Node, list[LevelRules]]:
    """Return the tree and the level of a row that has become XML. Its other columns may be known to a later mapping."""
    named = [rules for rules in levels if not rules.names or root.name in rules.names]
    ordered = named or ranked({child.name: child.is_filled for child in root.children}, levels)
    rules = next((each for each in ordered if not each.when or each.when(root)), ordered[0])
    others = [e for e in root.children if not (e.children or e.name[0] == "@" or e.name in rules.top_names)]
    cells: dict[str, list[str]] = {}
    for each in others:
        cells.setdefault(each.name, []).append(each.text)
    detach(others)
    row: dict[str, object] = dict.fromkeys(each.name for each in root.children)
    row.update((name, texts if len(texts) > 1 else texts[0]) for name, texts in cells.items())
    _join(root, row_tree(row, rules))
    root.name = root.name if named else ""  # as a row has none
    return root, [rules]


def _join(group: Node, other: Node) -> None:
    for child in other.children:
        if child.children:
            _join(group.group(child.name), child)
        else:
            group.append(child).parent = group


def _path(header: str, row: dict[str, object], rules: LevelRules) -> tuple[str, ...]:
    path = rules.columns.get(cached_key(header), (header,))
    # Beside the mapping's own “Note”, a “Note*” is another column, and may be a private one.
    if len(path) == 1 and path[0] in row and _letters_and_marks(header) != _letters_and_marks(path[0]):
        return (header,)
    return path


def _letters_and_marks(header: str) -> str:
    return "".join(unicodedata.normalize("NFKC", header).casefold().split())


def _fill(parent: Node, cells: list[Cell], fields: dict[str, Field]) -> None:
    groups: dict[str, tuple[Node, list[Cell]]] = {}
    for path, content in cells:
        if len(path) == 1:
            is_list = isinstance(content, str) and "\n" in content and _lists_values(content, fields.get(path[0]))
            add_json(parent, path[0], str(content).split("\n") if is_list else content)
            continue
        if path[0] not in groups:
            groups[path[0]] = parent.group(path[0]), []
        groups[path[0]][1].append((path[1:], content))
    for name, (group, inside) in groups.items():
        field = fields.get(name)
        for number, occurrence in enumerate(_occurrences(inside) if field and field.repeats else [inside]):
            _fill(parent.add(name) if number else group, occurrence, field.fields if field else {})


def _lists_values(cell: str, field: Field | None) -> bool:
    """Return whether a cell has one value on each line. Longer lines, or one that breaks off, are running text."""
    lines = [line.strip() for line in cell.split("\n")]
    are_short = all(len(line) <= _LONGEST_LISTED and not line.endswith((",", "，", "。")) for line in lines)
    return bool(field and field.repeats and not field.fields) and are_short


def _occurrences(cells: list[Cell]) -> list[list[Cell]]:
    """Split a group's cells into one list for each repeat, if all of its columns repeat equally often.

    In a record of several rows, a list of one is a cell that is merged down them all, and None is an empty cell.
    """
    lists = [(path, content) for path, content in cells if isinstance(content, list)]
    varying = [content for _, content in lists if len(content) != 1]
    if len(lists) < len(cells) or len(set(map(len, varying))) > 1 or [] in varying:
        return [cells]
    filled = [number for number, items in enumerate(zip(*varying, strict=True)) if items.count(None) < len(items)]
    return [[(path, content[number % len(content)]) for path, content in lists] for number in filled or [0]]
