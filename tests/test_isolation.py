"""A call in a process of its own."""

import logging
import os
import re
import signal
import tempfile
from pathlib import Path

import pytest

from unioncat import isolation
from unioncat.catalogue import sources
from unioncat.errors import UnioncatError, UsageError


def limited(function, *arguments, seconds=120, megabytes=1024):
    return isolation.call(function, arguments, isolation.Limits(seconds, megabytes))


def test_a_limited_call_gives_its_result_and_its_log(caplog):
    assert limited(sorted, "題本ab") == ["a", "b", "本", "題"]
    limited(logging.getLogger("unioncat.trial").warning, "%d records", 3)
    assert caplog.messages == ["3 records"]


def test_printing_does_not_disturb_the_answer():
    assert limited(os.write, 1, b"noise") == 5


def test_a_fault_keeps_its_kind():
    with pytest.raises(UsageError, match="no-such-mapping"):
        limited(sources.named_mapping, "no-such-mapping")
    with pytest.raises(UnioncatError, match="unexpected fault: ValueError"):
        limited(int, "十")


def test_a_pattern_that_never_ends_is_stopped():
    with pytest.raises(UnioncatError, match="time limit of 1 seconds"):
        limited(re.findall, "(a+)+$", "a" * 60 + "b", seconds=1)


def test_too_much_memory_is_refused():
    with pytest.raises(UnioncatError, match="more memory than 200 MB"):
        limited(bytearray, 400 << 20, megabytes=200)


def test_a_sudden_death_is_explained():
    with pytest.raises(UnioncatError, match="killed by signal 9"):
        limited(signal.raise_signal, signal.SIGKILL)


def test_a_call_leaves_no_temporary_files():
    assert not Path(limited(tempfile.mkdtemp)).exists()


def test_a_child_prints_no_rust_backtrace_which_can_hang_it_when_memory_is_short(monkeypatch):
    monkeypatch.setenv("RUST_BACKTRACE", "1")
    assert isolation.call(os.getenv, ("RUST_BACKTRACE",), None) == "0"
