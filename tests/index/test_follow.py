"""The contract of following and rebuilding, which every engine must keep."""

import json
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

from tests.index.support import ENGINES, Log, find, generations, place, record
from unioncat.errors import UnavailableError
from unioncat.index import analysis, follower, open_index


@pytest.fixture(params=ENGINES)
def where(request, tmp_path):
    with place(request.param, tmp_path / "index") as where:
        yield where


@pytest.fixture
def log():
    return Log(record("one", "樟腦"), record("two", "鹽田"))


def test_another_reader_sees_additions_changes_and_removals(where, log):
    writer, reader = open_index(**where), open_index(**where)
    assert (reader.checkpoint("c"), find(reader)) == (0, [])
    assert writer.follow(log, "c") == 2
    assert find(reader) == ["one", "two"]
    log.add(record("one", "菸草"), "two", "unknown", record("three"), "three")
    assert writer.follow(log, "c") == writer.follow(log, "c") == reader.checkpoint("c") == 7
    assert log.asked == [0, 2, 7]
    assert (find(reader), find(reader, "菸草"), find(reader, "樟腦")) == (["one"], ["one"], [])


def test_changes_are_committed_while_the_stream_runs_and_survive_its_failure(where, log, monkeypatch):
    monkeypatch.setattr(follower, "COMMIT_SECONDS", 0)
    index = open_index(**where)

    def failing(after):
        yield log.changes[0]
        assert find(index) == ["one"]
        raise OSError("the store failed")

    with pytest.raises(OSError, match="the store failed"):
        index.follow(failing, "c")
    assert index.follow(log, "c") == 2
    assert (log.asked, find(index)) == ([1], ["one", "two"])


def test_the_checkpoint_does_not_pass_what_is_uncommitted(where, log, monkeypatch):
    monkeypatch.setattr(follower, "COMMIT_SECONDS", 3600)
    index = open_index(**where)

    def interrupted(after):
        yield from log.changes
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        index.follow(interrupted, "c")
    assert index.checkpoint("c") == 0
    index.follow(log, "c")
    assert find(index) == ["one", "two"]


def test_writers_take_turns(where, log):
    with ThreadPoolExecutor() as pool:
        assert list(pool.map(lambda _: open_index(**where).follow(log, "c"), range(3))) == [2, 2, 2]
    assert log.asked == [0, 2, 2]


def test_the_index_of_another_catalogue_is_replaced(where, log, caplog):
    index = open_index(**where)
    index.follow(log, "c")
    assert index.checkpoint("other") == 0
    index.follow(Log(record("new")), "other")
    assert (find(index), len(generations(where))) == (["new"], 1)
    assert "another catalogue" in caplog.text


def test_an_index_of_another_analysis_is_not_searched_but_replaced(where, log):
    index = open_index(**where)
    index.follow(log, "c")
    index._engine.publish(replace(index._engine.state(), version=analysis.VERSION - 1))
    with pytest.raises(UnavailableError, match="analyses text differently"):
        find(index)
    index.follow(log, "c")
    assert (log.asked, find(index)) == ([0, 0], ["one", "two"])


def test_search_goes_on_through_rebuilds(where, log, monkeypatch):
    monkeypatch.setattr(follower, "COMMIT_SECONDS", 0)
    index = open_index(**where)
    index.follow(log, "c")
    other = Log(record("three"), record("four"))
    with ThreadPoolExecutor() as pool:
        rebuilt = pool.submit(lambda: [open_index(**where).rebuild(each, "c") for each in (other, log, other)])
        while not rebuilt.done():
            assert find(index) in (["one", "two"], ["three", "four"])
    assert (rebuilt.result(), find(index), len(generations(where))) == ([2, 2, 2], ["three", "four"], 1)


KILLED = """
import json, os, pathlib, sys
from unioncat.index import Change, follower, open_index
from unioncat.record import Record

def changes(after):
    yield Change(3, "three", Record("three", "a", "three", fields={"title": ["無題"]}))
    os.kill(os.getpid(), 9)

follower.COMMIT_SECONDS = 0
where = json.loads(sys.argv[2])
getattr(open_index(pathlib.Path(where.pop("folder")), **where), sys.argv[1])(changes, "c")
"""


@pytest.mark.parametrize(("job", "checkpoint"), [("follow", 3), ("rebuild", 2)])
def test_a_killed_writer_leaves_a_whole_index_and_no_lock(where, log, job, checkpoint):
    index = open_index(**where)
    index.follow(log, "c")
    command = [sys.executable, "-c", KILLED, job, json.dumps(where, default=str)]
    assert subprocess.call(command) == -signal.SIGKILL
    assert index.checkpoint("c") == len(find(index)) == checkpoint
    log.add(record("three"), record("four"))
    assert index.follow(log, "c") == len(find(index)) == index.rebuild(log, "c") == 4
    assert len(generations(where)) == 1


@pytest.mark.parametrize(
    ("pattern", "damage"),
    [
        ("current.json", lambda path: path.write_text("{")),
        ("current.json", Path.unlink),
        ("generation-*", shutil.rmtree),
        ("*/meta.json", lambda path: path.write_text("")),
        ("*/*.term", Path.unlink),
        ("*/*.pos", Path.unlink),
        ("*/*.idx", lambda path: path.write_bytes(path.read_bytes()[:10])),
        ("*/*.store", lambda path: path.write_bytes(b"")),
        ("*/*.idx", lambda path: path.write_bytes(b"\xff" * 40 + path.read_bytes()[40:])),
    ],
)
def test_a_damaged_embedded_index_is_rebuilt(tmp_path, log, pattern, damage):
    open_index(tmp_path).follow(log, "c")
    for path in list(tmp_path.glob(pattern)):
        damage(path)
    index = open_index(tmp_path)
    assert index.follow(log, "c") == 2
    assert (log.asked, find(index, "鹽田")) == ([0, 0], ["two"])


def test_a_folder_that_cannot_be_written_is_named(tmp_path, log):
    (tmp_path / "file").touch()
    with pytest.raises(UnavailableError, match="file"):
        open_index(tmp_path / "file").follow(log, "c")


KILLED_BEFORE_MERGING = """
import os, pathlib, sys
from unioncat.index import Change, embedded, open_index
from unioncat.record import Record

def commit(writer, commit=embedded._Writer.commit):
    commit(writer)
    os.kill(os.getpid(), 9)

embedded._Writer.commit = commit
changes = [Change(71, "r0", None), Change(72, "r70", Record("r70", "a", "r70", fields={"title": ["無題"]}))]
open_index(pathlib.Path(sys.argv[1])).follow(lambda after: changes, "c")
"""


def test_no_removal_is_lost_after_a_writer_was_killed_before_a_merge(tmp_path):
    index, log = open_index(tmp_path), Log()
    for first in range(0, 70, 10):  # the eighth segment brings on a merge
        log.add(*(record(f"r{n}") for n in range(first, first + 10)))
        index.follow(log, "c")
    assert subprocess.call([sys.executable, "-c", KILLED_BEFORE_MERGING, tmp_path]) == -signal.SIGKILL
    log.add("r0", record("r70"))
    for turn, segments in enumerate((range(3), range(7), range(3, 6), range(7)), 1):
        log.add(*(f"r{10 * segment + turn}" for segment in segments), record(f"r{70 + turn}"))
        index.follow(log, "c")
        latest = {change.id: change.record for change in log.changes}
        assert sorted(find(index)) == sorted(id for id, kept in latest.items() if kept)
