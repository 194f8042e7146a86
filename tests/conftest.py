"""What every test may rely on: seeded property tests, and the shared material where it is present."""

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

SHARED = Path(__file__).resolve().parents[2] / "shared"

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def missing(what):
    """Skip for want of a real part, except in CI, which installs them all."""
    if os.environ.get("UNIONCAT_TEST_NO_SKIP"):
        pytest.fail(what)
    pytest.skip(what)


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        missing("the specifications, schemas and real data in ../shared are absent")
    return SHARED


@pytest.fixture(autouse=True, scope="session")
def _own_settings():
    """The developer's own catalogue must never be reached from a test."""
    for name in [name for name in os.environ if name.startswith("UNIONCAT_") and "_TEST_" not in name]:
        del os.environ[name]


@pytest.fixture
def catalogue(tmp_path):
    from unioncat.catalogue import Catalogue
    from unioncat.settings import Settings

    with Catalogue(Settings(tmp_path / "home")) as opened:
        yield opened
