import pytest

from tests.faults.support import archive
from tests.harvester.partner import serve


@pytest.fixture
def partner():
    with serve(found := archive()):
        yield found
