import pytest

from unioncat.harvester import Endpoint, read_path
from unioncat.harvester.oai import retries


@pytest.fixture
def sleeps(monkeypatch):
    """The pauses that the client would have made."""
    pauses = []
    monkeypatch.setattr(retries, "sleep", pauses.append)
    return pauses


@pytest.fixture
def endpoint(partner, sleeps):
    with Endpoint(partner.url, contact="admin@example.org") as endpoint:
        yield endpoint


@pytest.fixture
def read(tmp_path, request):
    """Write a file and return its payloads, by default under the test module's LAYOUT."""

    def read(name, content, layout=None):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return list(read_path(tmp_path / name, layout or request.module.LAYOUT))

    return read
