import pytest

from tests.harvester.faulty import Faulty
from tests.harvester.partner import serve
from tests.ingest.charts import Partner, rows
from tests.ingest.nights import Nights
from tests.ingest.support import Site
from unioncat.harvester.oai import retries


@pytest.fixture
def site(either_catalogue, tmp_path):
    with Site(either_catalogue, tmp_path) as opened:
        yield opened


@pytest.fixture
def nights(catalogue, monkeypatch):
    monkeypatch.setattr(retries, "sleep", lambda seconds: None)
    partner = Faulty()
    with serve(partner):
        yield Nights(catalogue, partner)


@pytest.fixture(params=["endpoint", "file"])
def partner(request, site):
    partner = Partner(site, request.param == "endpoint")
    partner.first = partner.send(rows())
    partner.before = partner.public()
    return partner
