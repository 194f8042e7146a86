"""Faults in random combinations, over several nights: a run is ok and right, or it fails and makes nothing worse."""

import os
import random

import pytest

from tests.harvester.faulty import CLOCK_FAULTS, LIST_FAULTS, SET_FAULTS, Faulty
from tests.harvester.partner import identifier, serve
from tests.support import harvest, titles
from unioncat.catalogue import sources
from unioncat.harvester.oai import retries
from unioncat.source import MappingVersion, Source

SEEDS = int(os.environ.get("UNIONCAT_TEST_EXAMPLES", "20"))
RARE = (107, 177, 218, 244)  # seeds whose combinations of faults the first twenty lack
NIGHTS = 6


def can_be_known(faults, first):
    """Whether the protocol leaves any trace of these faults, short of asking a healthy partner for everything twice."""
    sized = not faults & {"no size", "wrong size"}
    if "ends early" in faults and not sized and first:
        return False  # ten records and a proper end
    if "outage" in faults and first:
        return False  # an empty repository
    return not ("no labels" in faults and faults & {"ignores set", "token forgets set"})


@pytest.mark.parametrize("seed", sorted({*range(SEEDS), *RARE}))
def test_every_run_is_right_or_says_so_and_makes_nothing_worse(catalogue, monkeypatch, seed):
    monkeypatch.setattr(retries, "sleep", lambda seconds: None)
    dice = random.Random(seed)
    sets = dice.choice([(), (), ("maps",), ("maps:qing", "staff")])
    clock = set(dice.sample(CLOCK_FAULTS, dice.randint(0, 2)))
    partner = Faulty(dice.randint(17, 34))
    numbers = range(1, len(partner.items) + 8)
    vanished, history = set(), []
    with serve(partner) as url:
        sources.add(catalogue, Source("p", url, set_spec="\n".join(sets)), MappingVersion("oai-dc"))
        for night in range(NIGHTS + 1):
            before, healed = titles(catalogue), night == NIGHTS
            partner.faults = clock
            if night:
                partner.change(*dice.sample(numbers, dice.choice([0, 0, 1, 3, 13])))
                partner.change(*dice.sample(numbers, dice.choice([0, 1])), deleted=True)
                if dice.random() < 0.3 and partner.items.pop(key := identifier(dice.choice(numbers)), None):
                    vanished.add(key)
            partner.wait(minutes=dice.choice([3, 200, 1500]))
            faults = set() if healed else set(dice.sample(LIST_FAULTS + SET_FAULTS * bool(sets), dice.randint(0, 3)))
            faults = faults if can_be_known(faults, first=not before) else set()
            if "refuses until" in faults or {"no-until", "early-from"} & {*catalogue.source("p").endpoint.workarounds}:
                faults -= {"lagging until"}  # then the last hours cannot be asked for
            if vanished and partner.items.items() <= partner.cache.items():
                faults -= {"stale cache"}  # it would hide a silent deletion, and contradict nothing
            full = dice.random() < 0.4
            if full and faults & {"stale cache", "lagging until"} and before:
                # A list that is merely behind looks whole, so it is tried against a catalogue that knows better.
                harvest(catalogue, "p")
                before = titles(catalogue)
            elif not before or history[-1][-1] != "ok":
                faults -= {"stale cache", "lagging until"}
            partner.faults, resumed = clock | faults, catalogue.source("p").token
            run = harvest(catalogue, "p", full=full)
            history.append((sorted(faults), full, run.outcome))
            held, truth = titles(catalogue), partner.titles(*sets)
            told = f"{sets} {clock} {history} {run.cause}"
            assert "unexpected" not in run.cause, told
            assert run.outcome == "ok" or not healed, told
            # Only a full list that began tonight shows every deletion that the partner has not announced.
            shows_all = run.full and not resumed
            for key in held.keys() | truth.keys():
                may_stay = run.outcome != "ok" or (key in vanished and key not in truth and not shows_all)
                assert held.get(key) == truth.get(key) or (may_stay and held.get(key) == before.get(key)), (
                    f"{key} {told}"
                )
            partner.wait(minutes=dice.choice([0, 2, 600, 4000]))
