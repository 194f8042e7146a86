"""Putting an element's children in an order that its content model allows, adding as few as possible."""

from __future__ import annotations

import heapq
from collections import Counter, deque
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import lru_cache
from itertools import count
from typing import Any

from unioncat.mappings.dtd.model import Particle

# Each place holds the number of a child that was given, or the name of one to add.
Arrangement = list[int | str]
_Moves = Callable[[int, Any], Iterator[tuple[int, Any, int]]]  # the next place, what is left, and how many it adds

_PATIENCE = 20_000  # states, beyond those that the children themselves need


class Automaton:
    """A content model whose states are the places of its names. State 0 is the start."""

    def __init__(self, model: Particle) -> None:
        self.names = [""]
        self._follow: list[dict[int, None]] = [{}]
        is_optional, first, last = self._build(model)
        self._follow[0] = dict.fromkeys(first)
        self._ends = {*last, *([0] if is_optional else [])}
        self._before: list[list[int]] = [[] for _ in self.names]
        for place, following in enumerate(self._follow):
            for each in following:
                self._before[each].append(place)

    def _build(self, particle: Particle) -> tuple[bool, list[int], list[int]]:
        """Return whether the particle may be absent, and the places at which it may begin and end."""
        first: list[int] = []
        last: list[int] = []
        is_optional = not (particle.name or particle.is_choice)
        if particle.name:
            first = last = [len(self.names)]
            self.names.append(particle.name)
            self._follow.append({})
        for may_lack, starts, ends in map(self._build, particle.parts):
            if particle.is_choice:
                is_optional, first, last = is_optional or may_lack, first + starts, last + ends
            else:
                self._link(last, starts)
                first, last = first + starts if is_optional else first, last + ends if may_lack else ends
                is_optional &= may_lack
        if particle.mark in ("*", "+"):
            self._link(last, first)
        return is_optional or particle.mark in ("?", "*"), first, last

    def _link(self, ends: list[int], starts: list[int]) -> None:
        for end in ends:
            self._follow[end].update(dict.fromkeys(starts))

    def accepts(self, names: Sequence[str]) -> bool:
        places = {0}
        for name in names:
            places = {each for place in places for each in self._follow[place] if self.names[each] == name}
        return not places.isdisjoint(self._ends)

    def completed(self, names: Sequence[str], addable: Collection[str]) -> Arrangement | None:
        """Return the children in their own order, with what is missing between them."""

        def moves(place: int, left: int) -> Iterator[tuple[int, int, int]]:
            for each in self._follow[place]:
                if left and self.names[each] == names[-left]:
                    yield each, left - 1, 0
                if self.names[each] in addable:
                    yield each, left, 1

        return self._search(names, addable, len(names), moves, patience=len(self.names) * (len(names) + 1))

    def arranged(self, names: Sequence[str], addable: Collection[str]) -> Arrangement | None:
        """Return the children in any order that fits. Those of one name keep theirs, so `a a b b` gives `a b a b`."""
        if self.accepts(names):
            return list(range(len(names)))
        counts = Counter(names)
        slots = {name: slot for slot, name in enumerate(counts)}
        reach = [self._reaching(name) for name in counts]

        def moves(place: int, left: tuple[int, ...]) -> Iterator[tuple[int, tuple[int, ...], int]]:
            for each in self._follow[place]:
                slot = slots.get(self.names[each])
                options = [(left, 1)] if self.names[each] in addable else []
                if slot is not None and left[slot]:
                    options = [((*left[:slot], left[slot] - 1, *left[slot + 1 :]), 0)]
                for rest, added in options:
                    if all(each in places for places, number in zip(reach, rest, strict=True) if number):
                        yield each, rest, added

        start, patience = tuple(counts.values()), _PATIENCE + 2 * len(names)
        for is_hasty in (False, True):
            if (found := self._search(names, addable, start, moves, patience, is_hasty=is_hasty)) is not None:
                return found
        return self.completed(names, addable)

    def _reaching(self, name: str) -> set[int]:
        """Return the places after which the name can still come."""
        found: set[int] = set()
        pending = [place for place, each in enumerate(self.names) if each == name]
        while pending:
            earlier = set(self._before[pending.pop()]) - found
            found |= earlier
            pending += earlier
        return found

    def _least_to_add(self, given: Collection[str], addable: Collection[str]) -> dict[int, int]:
        """Return how many elements must be added, at the least, from each place that can lead to an end."""
        least: dict[int, int] = {}
        pending = deque((place, 0) for place in self._ends)
        while pending:
            place, number = pending.popleft()
            if place not in least:
                least[place] = number
                if self.names[place] in given:
                    pending.extendleft((each, number) for each in self._before[place] if each not in least)
                elif self.names[place] in addable:
                    pending.extend((each, number + 1) for each in self._before[place] if each not in least)
        return least

    def _search(
        self,
        names: Sequence[str],
        addable: Collection[str],
        start: Any,
        moves: _Moves,
        patience: int,
        *,
        is_hasty: bool = False,
    ) -> Arrangement | None:
        """Return the way to an end that adds fewest. A hasty search takes any way that uses the children up."""
        least, order = self._least_to_add(set(names), addable), count()
        queue: list[tuple[Any, ...]] = [((), 0, 0, start, len(names), 0, None)]
        seen: set[tuple[int, Any]] = set()
        while queue and len(seen) <= patience:
            _, _, place, state, left, added, trail = heapq.heappop(queue)
            if (place, state) in seen:
                continue
            seen.add((place, state))
            if not left and place in self._ends:
                return _arrangement(trail, names)
            for each, rest, more in moves(place, state):
                if each in least and (each, rest) not in seen:
                    cost, remaining = added + more + least[each], left - 1 + more
                    # Going on to a later place comes before going round again, which pairs `a b a b`.
                    rank = (*((remaining, cost) if is_hasty else (cost, remaining)), each <= place, each)
                    step = (trail, self.names[each], more)
                    heapq.heappush(queue, (rank, next(order), each, rest, remaining, added + more, step))
        return None


def _arrangement(trail: Any, names: Sequence[str]) -> Arrangement:
    numbers: dict[str, list[int]] = {}
    for number, name in enumerate(names):
        numbers.setdefault(name, []).append(number)
    found: Arrangement = []
    while trail:
        trail, name, is_added = trail
        found.append(name if is_added else numbers[name].pop())
    return found[::-1]


automaton_of = lru_cache(maxsize=1024)(Automaton)
