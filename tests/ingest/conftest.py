import pytest

from tests.ingest.support import Site


@pytest.fixture
def site(either_catalogue, tmp_path):
    with Site(either_catalogue, tmp_path) as opened:
        yield opened
