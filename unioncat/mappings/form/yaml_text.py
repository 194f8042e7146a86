"""Changing values in a mapping's YAML, and keeping its comments, its order and all that is not changed."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from io import StringIO
from operator import getitem
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.error import YAMLError
from ruamel.yaml.nodes import ScalarNode
from ruamel.yaml.resolver import VersionedResolver
from ruamel.yaml.scalarstring import DoubleQuotedScalarString
from ruamel.yaml.tag import Tag

from unioncat.mappings.document import REPLACE, MappingError, Value, read_document
from unioncat.messages import Message

_MOST_ON_A_LINE = 20
_UNINDENTED_LIST = re.compile(r"(?m)^( *)[^\s-].*:\n\1- ")


class _TextResolver(VersionedResolver):
    """Reads every scalar as text, as the mapping language does, so that `001` is written back as it was."""

    def resolve(self, kind: Any, value: Any, implicit: Any) -> Any:
        if kind is ScalarNode and value != "<<":
            return self.DEFAULT_SCALAR_TAG
        return super().resolve(kind, value, implicit)


class Replacing(dict[str, object]):
    """A table that is written with the tag `!replace`."""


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

    def reshape(self, keys: Sequence[str], value: object, *, everywhere: bool) -> None:
        """Put a text, or nested lists and tables, at the place, in the style of what is there.

        With `everywhere`, a list or table that an anchor shares is changed for all that share it.
        """
        if everywhere and self._has(keys):
            table = reduce(getitem, keys[:-1], self._root)
        else:
            table, everywhere = self._own_table(keys[:-1]), False
        old: Any = table.get(keys[-1])
        new = _node(value, old)
        if everywhere and type(new) is type(old) and isinstance(value, list | dict):
            old.clear()
            old.ca.items.clear()
            (old.extend if isinstance(value, list) else old.update)(new)
            old.yaml_set_ctag(new.tag)
        else:
            table[keys[-1]] = new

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
                tag, below = below.tag, CommentedMap()
                below.fa.set_flow_style()
                below.yaml_set_ctag(tag)
                table[key] = below
            elif shared or below.anchor.value or below.merge or table.merge:
                flow, tag, below, shared = below.fa.flow_style(), below.tag, CommentedMap(below.items()), True
                below.yaml_set_ctag(tag)
                if flow:
                    below.fa.set_flow_style()
                table[key] = below
            table = below
        return table


def _node(value: object, old: Any) -> Any:
    """Return the value as nodes without comments, laid out as the old ones were. Texts keep their quotes."""
    new: Any
    if isinstance(value, list):
        written = {str(each): each for each in old} if isinstance(old, list) else {}
        new = CommentedSeq(written.get(each) or _text(each) for each in value)
    elif isinstance(value, dict):
        under = old if isinstance(old, dict) else {}
        written = {str(key): key for key in under}
        new = CommentedMap((written.get(key) or _text(key), _node(each, under.get(key))) for key, each in value.items())
        if isinstance(value, Replacing):
            new.yaml_set_ctag(Tag(suffix=REPLACE))
    else:
        return old if old == value else _text(str(value))
    is_short = len(value) <= _MOST_ON_A_LINE and (isinstance(value, list) or not value)
    if old.fa.flow_style() if isinstance(old, CommentedSeq | CommentedMap) and old else is_short:
        new.fa.set_flow_style()
    return new


def _text(text: str) -> str:
    """Return the text, in quotes if it may need them between brackets, where the two libraries' rules differ."""
    return DoubleQuotedScalarString(text) if re.search(r"[?:]", text) else text


def plain(value: Value) -> object:
    """Return a part of a document as ordinary texts, lists and tables."""
    if isinstance(value.content, list):
        return [plain(each) for each in value.content]
    if isinstance(value.content, dict):
        return {key: plain(each) for key, each in value.content.items()}
    return value.content
