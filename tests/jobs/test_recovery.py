"""What a dead process left is finished, or shown as failed."""

from contextlib import suppress

import pytest

from tests.support import add_and_harvest, cli, serving, titles, until
from unioncat.catalogue import runs
from unioncat.jobs.job import Job, perform
from unioncat.source import MappingVersion
from unioncat.store import sources

RESTRICTING = MappingVersion("m.yaml", "extends: oai-dc\npublic_if: {rights: open}\n")


class Killed(BaseException):
    pass


@pytest.fixture
def half_remapped(catalogue, tmp_path):
    """A remap that restricts all but one of 1,200 records has been killed after its first page."""

    def kill(run):
        if run.done:
            raise Killed

    rows = "".join(f"{n},地契{n},{'closed' if n else 'open'}\n" for n in range(1200))
    (file := tmp_path / "items.csv").write_text(f"identifier,title,rights\n{rows}")
    add_and_harvest(catalogue, "p", file)
    with suppress(Killed):
        perform(catalogue, Job("p", "remap", version=RESTRICTING), kill)
    assert len(titles(catalogue)) > 1
    return catalogue


def test_a_killed_run_is_shown_as_failed(half_remapped):
    assert [(run.outcome, run.cause) for run in runs.history(half_remapped, "p")] == [("failed", sources.DIED)]
    shown = cli(half_remapped.settings.home, "source", "show", "p").stdout
    assert "remap failed" in shown and "not finished" in shown and "running" not in shown


@pytest.mark.parametrize("words", [["export", "--format", "jsonl"], ["search", "地契"]])
def test_a_command_finishes_the_remap_before_it_shows_a_record(half_remapped, words):
    assert len(cli(half_remapped.settings.home, *words).stdout.splitlines()) == 1


def test_a_server_finishes_the_remap_without_a_schedule(half_remapped):
    with serving(half_remapped):
        until(lambda: runs.history(half_remapped, "p", kind="remap", outcome="ok"))
    assert titles(half_remapped) == {"0": "地契0"}


def test_a_server_takes_up_a_harvest_that_was_waiting_in_another(catalogue, tmp_path):
    (file := tmp_path / "items.csv").write_text("identifier,title\n1,海圖\n")
    add_and_harvest(catalogue, "p", file)
    file.write_text("identifier,title\n1,潮汐表\n")
    with catalogue.database.atomic() as connection:
        sources.update(connection, catalogue.source("p"), requested="changes")
    with serving(catalogue):
        until(lambda: len(runs.history(catalogue, "p", 5, outcome="ok")) == 2)
    assert titles(catalogue) == {"1": "潮汐表"}
