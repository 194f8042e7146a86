"""The elements that a DTD puts around its records."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from unioncat.mappings.dtd.arranging import automaton_of
from unioncat.mappings.dtd.fitting import Fitter, namespaces_of
from unioncat.mappings.dtd.model import Dtd, Element, local
from unioncat.mappings.dtd.tags import Tag


@dataclass(frozen=True, slots=True)
class Wrapper:
    chain: list[Element]  # from the document's root to the element that lists the records
    kinds: list[str]  # the names of those records
    fitter: Fitter

    @property
    def namespaces(self) -> dict[str, str]:
        return {name: uri for element in self.chain for name, uri in namespaces_of(element).items()}

    @property
    def takes_any_order(self) -> bool:
        mixed = [*self.kinds, *self.kinds[:1], *self.kinds[::-1], *self.kinds[-1:]]
        others = set(self.fitter.addable).difference(self.kinds)
        return automaton_of(self.chain[-1].model).completed(mixed, others) is not None

    def around(self, kinds: Sequence[str]) -> list[str]:
        """Return the text before the records, and then by turns a kind of record and the text that follows those."""
        places = [Tag(kind) for kind in kinds]
        content: list[Tag | str] = [*places]
        for element in reversed(self.chain):
            content = [root := Tag(element.name, namespaces_of(element), content)]
        self.fitter.fit(root)
        for place in places:
            place.name, place.attributes, place.content = f"\0{place.name}", {}, []
        return re.split("<\0([^/]+)/>", str(root))


def wrapper_of(dtd: Dtd, record_names: Collection[str], fitter: Fitter) -> Wrapper | None:
    """Return the shortest way from the DTD's root to an element that lists every kind of record, if there is one."""
    roots = [dtd.elements[dtd.root]] if dtd.root in dtd.elements else dtd.tops()
    declared = set(map(local, dtd.elements)).intersection(record_names)
    chains, seen = [[root] for root in roots], set()
    for chain in chains:
        last = chain[-1]
        if local(last.name) in record_names or last.name in seen:
            continue
        seen.add(last.name)
        repeated = last.model.repeated()
        kinds = [name for name in last.model.names() if name in repeated and local(name) in record_names]
        if kinds and declared <= set(map(local, kinds)):
            return Wrapper(chain, kinds, fitter)
        chains += ([*chain, child] for child in dtd.children(last))
    return None
