"""Requests generated from the OpenAPI document meet no server error in the public API."""

import httpx
import pytest
import schemathesis
from hypothesis import given, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error

from tests.support import SAMPLES, add_and_harvest, serving
from unioncat.catalogue import Catalogue, authorities
from unioncat.settings import Settings


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with Catalogue(Settings(tmp_path_factory.mktemp("home"))) as catalogue:
        authorities.import_file(catalogue, SAMPLES / "authorities" / "people.csv")
        add_and_harvest(catalogue, "palace", SAMPLES / "mici-dc", "mici-dc")
        with serving(catalogue) as served:
            yield served


@pytest.fixture(scope="module")
def operations(address):
    schema = schemathesis.openapi.from_dict(httpx.get(f"{address}/openapi.json", timeout=60).json())
    public = schema.include(path_regex="^/api/v1/(?!manage)")
    return {each.ok().path: each.ok() for each in public.get_all_operations()}


@pytest.mark.parametrize("mode", GenerationMode)
def test_no_request_meets_a_server_error(address, operations, mode):
    assert {"/api/v1/search", "/api/v1/records/{id}", "/api/v1/sources"} <= operations.keys()
    for operation in operations.values():
        if mode == GenerationMode.POSITIVE or operation.query:  # any text is a valid id
            send(address, operation.as_strategy(generation_mode=mode))


def test_searches_that_pass_the_cursor_and_date_checks_meet_none(address, operations):
    """A generated cursor or date is nearly always refused, and the rest of that request is then never tried."""

    def without_them(case):
        case.query = {name: value for name, value in (case.query or {}).items() if name not in ("cursor", "from", "to")}
        return case

    assert 200 in send(address, operations["/api/v1/search"].as_strategy().map(without_them))


def send(address, cases):
    statuses = set()

    @settings(max_examples=40)
    @given(cases)
    def one(case):
        statuses.add(case.call_and_validate(base_url=address, checks=[not_a_server_error]).status_code)

    one()
    return statuses
