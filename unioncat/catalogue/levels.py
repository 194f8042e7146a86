"""Levels of description by their labels: one collection's 件 is a File, as is another's 卷."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from unioncat.catalogue.reading import Collection
from unioncat.index.facets import commonest, facet_key
from unioncat.profile import Label


def labelled(collections: Iterable[Collection], labels: Iterable[str]) -> list[str]:
    """Return the values of the facet `collection_level` for the levels that have one of the labels, in any language."""
    labels = list(labels)
    keys = set(map(facet_key, labels))
    return [
        f"{collection.name}/{name}"
        for collection in collections
        for name in dict.fromkeys([*collection.levels, *labels])  # a level that the mapping lacks is its own label
        if keys & _keys(collection.level(name))
    ]


def by_label(counts: list[tuple[str, int]], collections: Iterable[Collection], language: str) -> list[tuple[str, int]]:
    """Return the counts of the facet `collection_level` under each label, as a filter by that label finds them."""
    named = {collection.name: collection for collection in collections}
    totals: Counter[str] = Counter()
    shown: dict[str, str] = {}
    for value, count in counts:
        source, _, level = value.partition("/")
        label = named[source].level(level) if source in named else Label(level, level)
        shown.setdefault(facet_key(label.in_language(language)), label.in_language(language))
        totals.update(dict.fromkeys(_keys(label), count))
    return commonest([(text, totals[key]) for key, text in shown.items()])


def _keys(label: Label) -> set[str]:
    return {facet_key(label.zh), facet_key(label.en)}
