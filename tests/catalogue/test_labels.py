"""Pages that list the collections compile no mapping."""

import httpx

from tests.support import add_and_harvest, serving
from unioncat import mappings
from unioncat.catalogue import reading
from unioncat.store import schema

MAPPING = """title: {zh: 第%d館, en: Hall}
description: 明信片
levels: {card: {zh: 單張, en: Card, id: "{no}", fields: {no: {}, name: {}}, common: {title: "{name}"}}}
"""


def test_collections_are_named_without_their_mappings(catalogue, tmp_path, monkeypatch):
    (table := tmp_path / "t.csv").write_text("no,name\n1,基隆港\n")
    for number in range(3):
        (mapping := tmp_path / "m.yaml").write_text(MAPPING % number)
        add_and_harvest(catalogue, f"s{number}", table, mapping)
    stored = reading.collections(catalogue)
    with monkeypatch.context() as patch, serving(catalogue) as address:
        patch.setattr(mappings, "load", None)
        for path in ("/", "/collections", "/search?q=基隆", "/oai?verb=ListSets", "/api/v1/sources"):
            page = httpx.get(address + path, headers={"Accept-Language": "zh-Hant"}).text
            assert "第0館" in page and "第2館" in page
        assert "單張" in httpx.get(f"{address}/search?q=基隆", headers={"Accept-Language": "zh-Hant"}).text

    with catalogue.database.atomic() as connection:  # as an earlier release left it
        connection.execute(schema.mapping_versions.update().values(labels=None))
    assert reading.collections(catalogue) == stored
