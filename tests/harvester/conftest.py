import pytest

from tests.harvester.partner import Partner, serve
from unioncat.harvester import Endpoint
from unioncat.harvester.oai import retries


@pytest.fixture
def partner():
    partner = Partner()
    with serve(partner):
        yield partner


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
