import pytest

from tests.catalogue.support import ENGINES, RECORDS, add_records, opened_on


@pytest.fixture(scope="module", params=ENGINES)
def known(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("known")
    with opened_on(request.param, folder / "home") as catalogue:
        add_records(catalogue, folder, RECORDS)
        yield catalogue
