"""A file appears whole or not at all."""

import subprocess
import sys

import pytest

from unioncat.partial_files import partial_file

WRITER = """
import pathlib, sys
from unioncat.partial_files import partial_file
with partial_file(pathlib.Path(sys.argv[1])):
    print(flush=True)
    input()
"""


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    (file := tmp_path / "backup.zip").write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), partial_file(file) as stream:
        stream.write(b"new")
        raise KeyboardInterrupt
    assert (list(tmp_path.iterdir()), file.read_bytes()) == ([file], b"old")


def test_what_a_killed_writer_left_goes_but_a_live_writers_file_stays(tmp_path):
    words = [sys.executable, "-c", WRITER, tmp_path / "monday.zip"]
    with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        writer.stdout.readline()
        with partial_file(tmp_path / "tuesday.zip"):
            pass
        assert len(list(tmp_path.iterdir())) == 2
        writer.kill()
    with partial_file(tmp_path / "wednesday.zip"):
        pass
    assert sorted(file.name for file in tmp_path.iterdir()) == ["tuesday.zip", "wednesday.zip"]
