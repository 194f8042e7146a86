"""Changing values in a mapping's YAML, and keeping its comments, its order and all that is not changed."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from io import StringIO
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.error import YAMLError
from ruamel.yaml.nodes import ScalarNode
from ruamel.yaml.resolver import VersionedResolver

from unioncat.mappings.document import MappingError, Value, read_document
from unioncat.messages import Message

_UNINDENTED_LIST = re.compile(r"(?m)^( *)[^\s-].*:\n\1- ")


class _TextResolver(VersionedResolver):
    """Reads every scalar as text, as the mapping language does, so that `001` is written back as it was."""

    def resolve(self, kind: Any, value: Any, implicit: Any) -> Any:
        if kind is ScalarNode and value != "<<":
            return self.DEFAULT_SCALAR_TAG
        return super().resolve(kind, value, implicit)


class YamlText:
    """A text that `read_document` has accepted, and that is therefore within the limits of a mapping."""

    def __init__(self, text: str) -> None:
        self._yaml = YAML()
        self._yaml.Resolver = _TextResolver
        self._yaml.preserve_quotes, self._yaml.width = True, 100_000
        self._yaml.brace_single_entry_mapping_in_flow_sequence = True
        if not _UNINDENTED_LIST.search(text):
            self._yaml.indent(mapping=2, sequence=4, offset=2)
        with suppress(YAMLError):
            self._root = self._yaml.load(text)
            # Two libraries read the text, and the form must not change a mapping on which they disagree.
            if plain(read_document(str(self), "")) == plain(read_document(text, "")):
                return
        raise MappingError(Message("the form cannot change this mapping; change its YAML instead"))

    def __str__(self) -> str:
        self._yaml.dump(self._root, written := StringIO())
        return written.getvalue()

    def set(self, keys: Sequence[str], value: object) -> None:
        """Put a text, a list or a table at the place, and make the tables that lead to it."""
        table = self._own_table(keys[:-1])
        if isinstance(value, list | dict):
            value = CommentedSeq(value) if isinstance(value, list) else CommentedMap(value)
            value.fa.set_flow_style()
        table[keys[-1]] = value

    def remove(self, keys: Sequence[str]) -> None:
        """Remove the value from this text. A mapping that it extends may still have one."""
        if self._has(keys):
            table = self._own_table(keys[:-1])
            del table[keys[-1]]
            if not table:
                table.fa.set_flow_style()

    def _has(self, keys: Sequence[str]) -> bool:
        node = self._root
        for key in keys:
            if not isinstance(node, dict) or key not in node:
                return False
            node = node[key]
        return True

    def _own_table(self, keys: Sequence[str]) -> CommentedMap:
        """Return the table at the place. One that an anchor shares is copied first, so that it changes only here."""
        table: CommentedMap = self._root
        shared = False
        for key in keys:
            below = table.get(key)
            if not isinstance(below, CommentedMap):
                table[key] = below = CommentedMap()
            elif not below:
                table[key] = below = CommentedMap()
                below.fa.set_flow_style()
            elif shared or below.anchor.value or below.merge or table.merge:
                flow, below, shared = below.fa.flow_style(), CommentedMap(below.items()), True
                if flow:
                    below.fa.set_flow_style()
                table[key] = below
            table = below
        return table


def plain(value: Value) -> object:
    """Return a part of a document as ordinary texts, lists and tables."""
    if isinstance(value.content, list):
        return [plain(each) for each in value.content]
    if isinstance(value.content, dict):
        return {key: plain(each) for key, each in value.content.items()}
    return value.content
