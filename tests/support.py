"""Driving the product from tests."""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from unioncat import server
from unioncat.catalogue import indexing, reading, sources
from unioncat.ingest import dry_run
from unioncat.jobs.job import Job, perform
from unioncat.settings import Settings
from unioncat.source import Source

SAMPLES = Path(server.__file__).with_name("samples")


def map_file(path, mapping):
    """What `unioncat map` prints. `mapping` is a built-in one's name, or a file."""
    found = dry_run.map_path(Settings(Path("no-catalogue")), Path(path), sources.named_mapping(str(mapping)))
    return [mapped.as_dict() for mapped, _ in found]


def harvest(catalogue, name, *, full=False, watch=lambda run: None):
    """Run in this thread, and leave the index behind, as the next two do."""
    return perform(catalogue, Job(name, full=full), watch)


def remap(catalogue, name, version=None):
    return perform(catalogue, Job(name, "remap", version=version))


def release(catalogue, name, *, discard=False):
    return perform(catalogue, Job(name, "release", discard=discard))


def add_and_harvest(catalogue, name, location, mapping="oai-dc", **settings):
    sources.add(catalogue, Source(name, str(location), **settings), sources.named_mapping(str(mapping)))
    run = harvest(catalogue, name)
    indexing.catch_up(catalogue)
    return run


def titles(catalogue, name=None):
    return {record.source_id: record.title for record in reading.every(catalogue, name)}


@contextmanager
def serving(catalogue):
    with server.in_background(server.create_app(catalogue)) as address:
        yield address


def command(home, *words):
    return [sys.executable, "-m", "unioncat", "--home", str(home), *map(str, words)]


def cli(home, *words, feed=None, env=None, status=0):
    """Run the real command, and hold it to its exit status."""
    done = subprocess.run(
        command(home, *words), input=feed, capture_output=True, text=True, timeout=120, env=os.environ | (env or {})
    )
    assert "Traceback" not in done.stderr
    assert done.returncode == status, done.stderr
    return done


def json_lines(text):
    return [json.loads(line) for line in text.split("\n") if line]


def until(condition, patience=120):
    """Wait for another thread or process. The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + patience
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.03)
    return found
