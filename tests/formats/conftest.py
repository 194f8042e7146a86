import json

import pytest

from tests.formats.schemas import Schemas
from tests.support import SAMPLES, add_and_harvest
from unioncat.catalogue import Catalogue
from unioncat.settings import Settings


@pytest.fixture(scope="session")
def schemas(shared):
    return Schemas(shared / "schemas")


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """Every demo source, named after its mapping."""
    with Catalogue(Settings(tmp_path_factory.mktemp("demo"))) as catalogue:
        for folder in sorted(SAMPLES.iterdir()):
            if folder.is_dir() and folder.name != "authorities":
                add_and_harvest(catalogue, folder.name, folder, folder.name)
        yield catalogue


@pytest.fixture(scope="session")
def samples(shared, tmp_path_factory):
    """Every shared sample, named after its file."""
    sources = json.loads((shared / "samples/expected.json").read_text())["sources"]
    assert sources
    with Catalogue(Settings(tmp_path_factory.mktemp("samples"))) as catalogue:
        for source in sources:
            path = shared / "samples" / source["path"]
            add_and_harvest(catalogue, path.stem, path, source["mapping"])
        yield catalogue
