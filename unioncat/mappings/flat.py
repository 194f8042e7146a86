"""A short cut for XML records whose fields are all plain text, as in Dublin Core.

Their values are read straight from the payload, which is three times as fast as building the tree. The tree is built
after all if a rule needs more than the values, so no rule can tell the difference.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from unioncat import xmltext
from unioncat.mappings.tree import Node, from_xml

_ATTRIBUTES = r"""(?:\s++[^\s=<>]++\s*+=\s*+(?:"[^"]*+"|'[^']*+'))*+\s*+"""
_NAME = r"(?:[A-Za-z0-9_.-]++:)?+([^\t\n\r <>/:!?]++)"
_ROOT = re.compile(rf"<{_NAME}{_ATTRIBUTES}>")
_FIELD = re.compile(rf"<{_NAME}(?:>|{_ATTRIBUTES}>)([^<]*+)</[^>]++>")
_ESCAPES = (("&lt;", "<"), ("&gt;", ">"), ("&quot;", '"'), ("&apos;", "'"), ("&amp;", "&"))


class FlatRecord(Node):
    __slots__ = ("_payload", "_values")
    _payload: bytes
    _values: dict[str, list[str]] | None  # None once the tree is built

    def __getattr__(self, name: str) -> Any:
        if name not in ("children", "text") or self._values is None:
            raise AttributeError(name)
        whole = from_xml(xmltext.parse(self._payload))
        self.text, self.children, self._values = whole.text, whole.children, None
        for child in self.children:
            child.parent = self
        return getattr(self, name)

    def field_names(self) -> Iterable[str]:
        return super().field_names() if self._values is None else self._values

    def values_of(self, name: str) -> list[str]:
        return super().values_of(name) if self._values is None or name[0] == "@" else [*self._values.get(name, ())]

    def values_by_name(self) -> dict[str, list[str]]:
        """Return the fields' values. Until the tree is built, those of the record's own attributes are left out."""
        return super().values_by_name() if self._values is None else self._values

    @property
    def is_built(self) -> bool:
        return self._values is None


def flat_record(payload: bytes) -> FlatRecord | None:
    """Return the record in a well-formed payload, or None unless it is flat and written in the plainest way."""
    if len(payload) > xmltext.LARGE:
        return None
    text = payload.decode()
    if not (root := _ROOT.match(text)) or ((escaped := "&" in text) and "&#" in text):
        return None
    fields = _FIELD.findall(text, root.end(), text.rfind("<"))
    if payload.count(b"<") != 2 * len(fields) + 2:  # there is other markup: a group, a comment or the like
        return None
    values: dict[str, list[str]] = {}
    for name, content in fields:
        if escaped:
            for escape, character in _ESCAPES:
                content = content.replace(escape, character)
        content = content.strip() if content.isprintable() and "  " not in content else " ".join(content.split())
        if name not in values:
            values[name] = [content] if content else []
        elif content:
            values[name].append(content)
    if "_x" in f"{root[1]} {' '.join(values)}":  # a name with an escaped character
        return None
    node = FlatRecord.__new__(FlatRecord)
    node.name, node.parent, node.tail, node._payload, node._values = root[1], None, "", payload, values
    return node
