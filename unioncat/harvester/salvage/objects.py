"""Read the keys and values that can be recovered from a JSON object that is not valid."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import orjson

from unioncat.harvester.salvage.bounds import DEEPEST, LONGEST_VALUE, MOST_CHARACTERS, MOST_TOKENS, never_raises
from unioncat.native import Native
from unioncat.xmltext import FORBIDDEN

_KEY = r"""["'][^"'\n,]{1,200}+["']\s{0,40}+:"""
_AFTER_STRING = rf"(?=\s{{0,40}}+(?:[,:\]}}]|\Z|{_KEY})|\r?\n)"
_TOKEN = re.compile(
    r"(?P<bracket>[\[\]{}])"
    rf"""|(?:(?P<quoted>"(?:[^"\\\n]++|\\.)*+"|'(?:[^'\\\n]++|\\.)*+'){_AFTER_STRING}"""
    r"""|(?P<bare>[^\s,:\[\]{}"']++))(?P<colon>\s{0,40}+:)?"""
    # A string with a quote too many or too few runs to the next key, or to the end of its object or line.
    rf"""|["'](?P<open>(?:(?!["']?\s{{0,40}}+,\s{{0,40}}+{_KEY}|"\s{{0,40}}+[\]}}]|"?[}},]{{0,8}}+\s{{0,40}}?\n|[}}]\Z)"""
    r"""(?:\\.|.)){0,100000}+)["']?"""
)


@never_raises
def salvage_json(text: str, unwrap: Callable[[dict[str, Any]], list[Any]]) -> list[Native]:
    """Return one reading of an object, or none. `unwrap` gives the records in an object that only wraps them."""
    data, closed = recover_object(text)
    records = unwrap(data) or [data]
    if len(records) > 1 or not records[0] or not isinstance(records[0], dict):
        return []
    return [Native("json", orjson.dumps(records[0]), truncated=not closed)]


def recover_object(text: str) -> tuple[dict[str, Any], bool]:
    """Return what can be read of the object that begins the text, and whether its end was reached."""
    root: dict[str, Any] = {}
    opened: list[dict[str, Any] | list[Any]] = [root]
    key: str | None = None
    room, too_deep = MOST_CHARACTERS, 0

    def add(value: Any) -> None:
        nonlocal key
        if isinstance(parent := opened[-1], list):
            parent.append(value)
        elif key is not None and key in parent:  # both values count, since either may be the restriction
            parent[key] = earlier = parent[key] if isinstance(parent[key], list) else [parent[key]]
            earlier.append(value)
        elif key is not None:
            parent[key] = value
        key = None

    for count, token in enumerate(_TOKEN.finditer(text, 1) if text.startswith("{") else ()):
        if count > MOST_TOKENS or room < 0:
            break
        bracket = token["bracket"]
        if too_deep or (bracket in ("{", "[") and len(opened) >= DEEPEST // 2):
            too_deep += (bracket in ("{", "[")) - (bracket in ("}", "]"))
        elif bracket == "{" and key is None and isinstance(opened[-1], dict):
            return root, True  # the next record begins, so this one only lacks its closing brace
        elif bracket in ("{", "["):
            inner: dict[str, Any] | list[Any] = {} if bracket == "{" else []
            add(inner)
            opened.append(inner)
        elif bracket == "]":
            if isinstance(opened[-1], list):
                opened.pop()
        elif bracket or token["colon"]:
            while isinstance(opened[-1], list):  # an array that lacks its closing bracket
                opened.pop()
            if not bracket:
                key = _text(token).strip()
                room -= len(key)
            elif opened.pop() is root:
                return root, True
        elif token["bare"] != "null" and (token["quoted"] or token.end() < len(text)):  # the last may be partial
            add(value := _text(token))
            room -= len(value)
        else:
            key = None
    return root, False


def _text(token: re.Match[str]) -> str:
    text = (token["quoted"][1:-1] if token["quoted"] else token["bare"] or token["open"])[:LONGEST_VALUE]
    if "\\" in text:
        with suppress(ValueError):
            text = json.loads(f'"{text}"', strict=False)
    return FORBIDDEN.sub("", text)
