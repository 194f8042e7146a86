"""SIGKILL at seeded moments, spread over the whole of each command."""

import random
import signal

from tests.faults.support import CLOSED, MAPPING, OPEN, add, assert_whole, found, open_titles, public, recover, unioncat
from tests.harvester.partner import Item, identifier
from tests.support import remap, until
from unioncat.catalogue import Catalogue, backup, indexing, runs, sources
from unioncat.ingest import deletions
from unioncat.settings import Settings
from unioncat.source import MappingVersion


def moments(steps, count=6):
    """One in each equal part of the work. The last twentieth is spared, as threads make the total vary."""
    chance = random.Random(1805)
    return [1 + int(steps * 0.95 * (part + chance.random()) / count) for part in range(count)]


def kill(catalogue, moment, *words):
    assert unioncat(catalogue.settings, *words, kill_at=moment).status == -signal.SIGKILL
    if not catalogue.database.sqlite:  # PostgreSQL frees the lock once it notices the closed connection
        until(lambda: not runs.any_running(catalogue), patience=10)
    assert not runs.any_running(catalogue)


def test_a_killed_first_harvest_goes_on_from_where_it_was(either_catalogue, partner):
    catalogue, expected = either_catalogue, open_titles(partner)
    add(catalogue, partner)
    resumed = 0
    for moment in moments(unioncat(catalogue.settings, "harvest").steps, 8):
        deletions.remove_source(catalogue, "a")
        indexing.catch_up(catalogue)
        add(catalogue, partner)
        partner.requests.clear()
        kill(catalogue, moment, "harvest")
        assert public(catalogue).items() <= expected.items()
        midway = bool(catalogue.source("a").token)
        recover(catalogue)
        assert_whole(catalogue, expected)
        if midway:
            resumed += 1
            assert runs.history(catalogue, "a", 2)[1].cause == "The process ended before the run did."
            assert len([each for each in partner.requests if each.page == 1 and "from" not in each.arguments]) == 1
    assert resumed >= 2


def test_a_killed_full_harvest_loses_no_change_restriction_or_deletion(either_catalogue, partner):
    catalogue, chance = either_catalogue, random.Random(1806)
    add(catalogue, partner)
    recover(catalogue)

    def change(turn):
        gone, restricted, *renamed = chance.sample(sorted(open_titles(partner)), 12)
        del partner.items[gone]
        partner.items[restricted] = Item("內部題本", raw=CLOSED)
        partner.items |= {key: Item(f"題本第{turn}版", raw=OPEN) for key in [*renamed, identifier(f"new{turn}")]}

    change(0)
    for turn, moment in enumerate(moments(unioncat(catalogue.settings, "harvest", "--full").steps * 0.9), 1):
        change(turn)
        before = public(catalogue)
        kill(catalogue, moment, "harvest", "--full")
        assert public(catalogue).keys() >= before.keys() & open_titles(partner).keys()
        recover(catalogue, full=True)
        assert_whole(catalogue, open_titles(partner))


def test_a_killed_remap_is_finished_by_the_next_run(either_catalogue, partner, tmp_path):
    catalogue, old = either_catalogue, open_titles(partner)
    new = {key: f"新{title}" for key, title in old.items()}
    (mapping := tmp_path / "new.yaml").write_text(MAPPING + 'common: {title: "新{title}"}\n')
    add(catalogue, partner)
    recover(catalogue)
    for moment in moments(unioncat(catalogue.settings, "remap", "a", "--mapping", mapping).steps):
        remap(catalogue, "a", MappingVersion("own.yaml", MAPPING))
        indexing.catch_up(catalogue)
        kill(catalogue, moment, "remap", "a", "--mapping", mapping)
        assert public(catalogue).keys() == old.keys()
        recover(catalogue)
        assert_whole(catalogue, new if sources.versions(catalogue, "a")[0].name == "new.yaml" else old)


def test_search_outlives_a_killed_reindex(catalogue, partner):
    add(catalogue, partner)
    recover(catalogue)
    for moment in moments(unioncat(catalogue.settings, "reindex").steps):
        kill(catalogue, moment, "reindex")
        assert found(catalogue, "題本").total == len(open_titles(partner))
    assert unioncat(catalogue.settings, "reindex").status == 0
    assert_whole(catalogue, open_titles(partner))
    assert len(list((catalogue.settings.home / "index").glob("generation-*"))) == 1


def test_a_killed_restore_can_be_made_again(either_catalogue, partner, tmp_path):
    with Catalogue(Settings(tmp_path / "first")) as first:
        add(first, partner)
        recover(first)
        backup.save(first, file := tmp_path / "backup.zip")
    for moment in (25, 40, 60):
        kill(either_catalogue, moment, "restore", file)
        assert not either_catalogue.sources()
    assert unioncat(either_catalogue.settings, "restore", file).status == 0
    assert_whole(either_catalogue, open_titles(partner))
