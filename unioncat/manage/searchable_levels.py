"""Making each level of a source searchable or only browsable, by a new version of its mapping."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any, cast

from unioncat.account import Account
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import UsageError
from unioncat.manage import versions
from unioncat.mappings.form.yaml_text import YamlText, plain
from unioncat.mappings.loading import merged_document
from unioncat.messages import Message
from unioncat.profile import Level
from unioncat.source import Source


def public_levels(catalogue: Catalogue, source: Source) -> list[Level]:
    return [level for level in catalogue.mapping(source).profile.levels.values() if not level.staff]


def choose(catalogue: Catalogue, by: Account, source: Source, searchable: Collection[str]) -> None:
    """Begin a remap after which these levels are searchable, and no others. Do nothing if that is so already."""
    levels = public_levels(catalogue, source)
    if unknown := set(searchable).difference(level.name for level in levels):
        raise UsageError(Message("the mapping has no public level named “{name}”", name=min(unknown)))
    changes = {
        each.name: str(not each.searchable).lower() for each in levels if each.searchable != (each.name in searchable)
    }
    if changes:
        versions.apply(catalogue, by, source, _with(versions.text_of(catalogue, source), changes), source.version)


def _with(text: str, changes: dict[str, str]) -> str:
    document = cast("dict[str, Any]", plain(merged_document("mapping.yaml", text)))
    edited, levels = YamlText(text), document.get("levels", {"": document})
    for name, keys in levels.items():
        place = ("levels", name) if "levels" in document else ()
        if name in changes:
            edited.set((*place, "searchable"), changes[name])
        # A level that only its members describe stands in their list, which can only be replaced whole.
        ancestors = keys.get("ancestors") or []
        ancestors = ancestors if isinstance(ancestors, list) else [ancestors]
        if implied := [each for each in ancestors if each["level"] in changes and each["level"] not in levels]:
            for each in implied:
                each["searchable"] = changes[each["level"]]
            edited.set((*place, "ancestors"), ancestors)
    return str(edited)
