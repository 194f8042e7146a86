import logging
import os
import re
import signal
import tempfile
import threading
from dataclasses import replace
from pathlib import Path

import pytest

from tests.harvester.partner import Partner, serve
from tests.support import titles, until
from unioncat.catalogue import BusyError, indexing, runs, sources
from unioncat.errors import NotFoundError, UnioncatError, UsageError
from unioncat.jobs import background
from unioncat.source import MappingVersion, Source
from unioncat.store import duplicate_keys, reports


def test_a_limited_call_gives_its_result_and_its_log(caplog):
    assert background.limited(sorted, "題本ab") == ["a", "b", "本", "題"]
    background.limited(logging.getLogger("unioncat.trial").warning, "%d records", 3)
    assert caplog.messages == ["3 records"]


def test_printing_does_not_disturb_the_answer():
    assert background.limited(os.write, 1, b"noise") == 5


def test_a_fault_keeps_its_kind():
    with pytest.raises(UsageError, match="no-such-mapping"):
        background.limited(sources.named_mapping, "no-such-mapping")
    with pytest.raises(UnioncatError, match="unexpected fault: ValueError"):
        background.limited(int, "十")


def test_a_pattern_that_never_ends_is_stopped():
    with pytest.raises(UnioncatError, match="time limit of 1 seconds"):
        background.limited(re.findall, "(a+)+$", "a" * 60 + "b", seconds=1)


def test_too_much_memory_is_refused():
    with pytest.raises(UnioncatError, match="more memory than 200 MB"):
        background.limited(bytearray, 400 << 20, megabytes=200)


def test_a_sudden_death_is_explained():
    with pytest.raises(UnioncatError, match="killed by signal 9"):
        background.limited(signal.raise_signal, signal.SIGKILL)


def test_a_call_leaves_no_temporary_files():
    assert not Path(background.limited(tempfile.mkdtemp)).exists()


@pytest.fixture
def gated():
    """A partner that keeps its second page back until the gate is set."""
    partner, gate = Partner(), threading.Event()
    partner.spoil = lambda request, answer: (request.page < 2 or gate.wait(60)) and answer
    with serve(partner) as url:
        yield partner, url, gate
        gate.set()


def test_a_started_run_shows_its_progress_and_excludes_another(catalogue, gated):
    partner, url, gate = gated
    sources.add(catalogue, Source("a", url, owner="partner"), MappingVersion("oai-dc"))
    background.start(catalogue, "a")
    assert runs.is_running(catalogue, "a")
    until(lambda: runs.history(catalogue, "a")[0].done == 3)
    with pytest.raises(BusyError):
        background.start(catalogue, "a")
    gate.set()
    until(lambda: runs.history(catalogue, "a")[0].outcome == "ok" and not indexing.lag(catalogue))
    assert titles(catalogue) == partner.titles()


def test_what_keeps_a_run_from_beginning_is_raised(catalogue, tmp_path):
    with pytest.raises(NotFoundError):
        background.start(catalogue, "a")
    sources.add(catalogue, Source("a", str(tmp_path), state="pending"), MappingVersion("oai-dc"))
    with pytest.raises(UsageError, match="must approve"):
        background.start(catalogue, "a")


def test_a_run_without_enough_memory_is_recorded_as_failed(catalogue, tmp_path):
    catalogue.settings = replace(catalogue.settings, partner_run_megabytes=100)
    (file := tmp_path / "large.xml").write_text(f"<dc><title>{'題' * 3_000_000}</title></dc>")
    sources.add(catalogue, Source("a", str(file), owner="partner"), MappingVersion("oai-dc"))
    run = background.run(catalogue, "a")
    assert runs.history(catalogue, "a", 5) == [run]
    assert run.outcome == "failed" and "memory" in run.cause


def test_only_a_partners_run_has_a_time_limit_and_the_next_run_goes_on(catalogue, gated):
    partner, url, gate = gated
    catalogue.settings = replace(catalogue.settings, partner_run_seconds=1)
    sources.add(catalogue, Source("a", url, owner="partner"), MappingVersion("oai-dc"))
    run = background.run(catalogue, "a")
    assert runs.history(catalogue, "a", 5) == [run]
    assert (run.outcome, run.cause) == ("failed", "the work was stopped at its time limit of 1 seconds")
    sources.edit(catalogue, "a", owner="")
    threading.Timer(1.5, gate.set).start()
    assert background.run(catalogue, "a").outcome == "ok"
    assert titles(catalogue) == partner.titles()
    assert background.run(catalogue, "a", "remap", version=MappingVersion("qualified-dc")).kind == "remap"
    assert catalogue.source("a").version == 2


def test_a_run_leaves_the_reports_nothing_to_count(catalogue, tmp_path):
    (file := tmp_path / "items.csv").write_text("identifier,title\nA-1,Chart\nA-2,Map\n")
    sources.add(catalogue, Source("a", str(file), owner="partner"), MappingVersion("oai-dc"))
    run = background.run(catalogue, "a")
    with catalogue.database.read() as connection:
        assert sum(reports.survey(connection, run.id)["records"].values()) == 2
        assert duplicate_keys.unread(connection, 1) == []
