"""A manager's choice of the levels that are searched."""

import pytest

from tests.catalogue.own_project import add_project
from tests.support import SAMPLES, add_and_harvest
from unioncat.account import OPERATOR
from unioncat.catalogue.search import search
from unioncat.errors import UsageError
from unioncat.jobs import runner
from unioncat.jobs.job import perform
from unioncat.manage import previews, searchable_levels
from unioncat.query import Query


@pytest.fixture(autouse=True)
def _in_this_process(monkeypatch):
    monkeypatch.setattr(runner, "start", perform)
    monkeypatch.setattr(previews, "run", lambda catalogue, by, work, *given: work(catalogue, *given))


def choose(catalogue, name, *levels):
    searchable_levels.choose(catalogue, OPERATOR, catalogue.source(name), levels)
    return {level for level, _ in search(catalogue, Query()).facets["level"]}


def test_each_level_is_switched_by_a_new_version_and_only_if_it_changes(catalogue, tmp_path):
    add_project(catalogue, tmp_path)
    assert choose(catalogue, "art", "冊", "幅") == {"冊", "幅"} and catalogue.source("art").version == 1
    assert choose(catalogue, "art", "局部", "書目") == {"局部", "書目"} and catalogue.source("art").version == 2
    with pytest.raises(UsageError, match="契約"):
        choose(catalogue, "art", "契約")


def test_a_built_in_mapping_with_levels_that_only_their_members_describe(catalogue):
    add_and_harvest(catalogue, "mb", SAMPLES / "monopoly-bureau", "monopoly-bureau")
    every = {level for level, _ in search(catalogue, Query()).facets["level"]}
    mapping = catalogue.mapping(catalogue.source("mb"))
    implied = {above.level.name for rules in mapping.levels for above in rules.ancestors} & every
    assert implied and choose(catalogue, "mb", *(every - implied)) == every - implied
    assert choose(catalogue, "mb", *every) == every
