"""Searching while the index is behind the store, on both engines."""

import pytest

from tests.catalogue.support import ENGINES, opened_on
from tests.support import add_and_harvest, harvest
from unioncat.catalogue import Catalogue, backup, indexing
from unioncat.catalogue.search import search
from unioncat.catalogue.suggestions import did_you_mean
from unioncat.catalogue.typed_search import TypedSearch
from unioncat.errors import UnavailableError
from unioncat.index import parse
from unioncat.query import Query
from unioncat.settings import Settings

MAPPING = """
id: "{no}"
public_if: {access: open}
common: {title: "{name}", creator: "{by}", subject: "{topic}", coverage.spatial: "{topic}", type: "{topic}"}
"""


@pytest.fixture(params=ENGINES)
def catalogue(request, tmp_path):
    with opened_on(request.param, tmp_path / "home") as opened:
        yield opened


def send(catalogue, folder, rows, name="p"):
    """Only a source's first harvest reaches the index."""
    (file := folder / f"{name}.csv").write_text("\n".join(["no,name,by,access,topic", *rows, ""]))
    if name in [source.name for source in catalogue.sources()]:
        return harvest(catalogue, name)
    (mapping := folder / "m.yaml").write_text(MAPPING)
    return add_and_harvest(catalogue, name, file, mapping)


def test_what_was_withdrawn_is_in_no_hit_count_or_facet(catalogue, tmp_path):
    send(catalogue, tmp_path, [f"{n},地契,作者{n},open," for n in range(1, 6)])
    send(
        catalogue,
        tmp_path,
        ["1,地契,作者1,open,", "2,地契,作者2,closed,", "3,地契,,open,", "5,地契,作者5,open,加了主題"],
    )
    assert indexing.lag(catalogue)
    found = search(catalogue, Query(parse("地契")))
    assert (found.total, found.facets["creator"]) == (2, [("作者1", 1), ("作者5", 1)])
    assert search(catalogue, Query(parse("作者3"), size=0)).total == 0
    indexing.catch_up(catalogue)
    assert search(catalogue, Query(parse("地契"))).total == 3


def test_what_was_withdrawn_is_neither_suggested_nor_loosened_to(catalogue, tmp_path):
    def hints():
        meant = [did_you_mean(catalogue, TypedSearch(words)) for words in ("informent", "秘告")]
        found = search(catalogue, Query(parse("informants OR 地契")))
        return [each and each.search.words for each in meant], [each.added for each in found.loosened]

    send(catalogue, tmp_path, ["1,地契,,open,", "2,密告,Informant,open,"])
    assert hints() == (["informant", "密告"], [("informant",)])
    send(catalogue, tmp_path, ["1,地契,,open,", "2,密告,Informant,closed,"])
    assert indexing.lag(catalogue)
    assert hints() == ([None, None], [])


@pytest.mark.parametrize(("most", "count", "left"), [(50_000, 10_200, 2), (100, 120, 1)], ids=["by id", "by source"])
def test_many_withdrawn_records_are_left_out(catalogue, tmp_path, monkeypatch, most, count, left):
    monkeypatch.setattr("unioncat.catalogue.search._MOST_WITHDRAWN", most)
    send(catalogue, tmp_path, ["1,地契,,open,"], "other")
    send(catalogue, tmp_path, [f"{n},地契,,open," for n in range(count)])
    send(catalogue, tmp_path, [f"{n},地契,,{'closed' if n else 'open'}," for n in range(count)])
    assert search(catalogue, Query(parse("地契"))).total == left


def test_an_index_of_the_catalogue_before_a_restore_does_not_answer(catalogue, tmp_path):
    send(catalogue, tmp_path, ["1,地契,,open,"])
    backup.save(catalogue, tmp_path / "backup.zip")
    with Catalogue(Settings(tmp_path / "restored")) as restored:
        backup.restore(restored, tmp_path / "backup.zip")
        restored._index = catalogue.index
        with pytest.raises(UnavailableError, match="another catalogue"):
            search(restored, Query())
        restored._index = None


def test_facets_with_very_many_values_are_counted(catalogue, tmp_path):
    send(catalogue, tmp_path, [f"{n},地契,c{n},open,t{n}" for n in range(17_000)])
    found = search(catalogue, Query(parse("地契")))
    assert (found.total, found.facets["creator"][:2]) == (17_000, [("c0", 1), ("c1", 1)])
