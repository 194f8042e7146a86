"""The `oai_dc` cache lists what writing each record on request would."""

from dataclasses import replace
from itertools import product

import sqlalchemy as sa

from tests.harvester.partner import Item, Partner, identifier, serve
from tests.ingest.support import TABLE, Site, table
from tests.support import add_and_harvest, harvest
from unioncat.catalogue import listing, sources
from unioncat.provider.oai import Provider
from unioncat.store import schema
from unioncat.store.compression import PLAIN


def listed(catalogue, *pairs):
    provider = Provider(catalogue)
    provider.settings = replace(catalogue.settings, page_size=500)
    page = provider.respond([("verb", "ListRecords"), ("metadataPrefix", "oai_dc"), *pairs], "http://a&b")
    return page.partition(b"</request>")[2]


def test_the_cache_follows_changes_deletions_and_new_datestamps(either_catalogue, tmp_path):
    catalogue = either_catalogue
    (file := tmp_path / "t.csv").write_text("no,name,in\n1,全宗,\n2,卷 <二>,1\n")
    (mapping := tmp_path / "m.yaml").write_text('id: "{no}"\nparent: "{in}"\ncommon: {title: "{name}"}')
    with serve(partner := Partner(300, 200)) as url:
        add_and_harvest(catalogue, "p", url)
        add_and_harvest(catalogue, "q", file, mapping)
        for number in (1, 125, 126, 200, 300):
            partner.items[identifier(number)] = Item("改題", partner.now(), deleted=number > 125)
        harvest(catalogue, "p")
    sources.edit(catalogue, "q", title="新名")

    assert len(listing.entries(catalogue, listing.Window(), 500, "http://a").headers) == 3  # the tombstones
    with catalogue.database.read() as connection:
        held = b"".join(map(PLAIN.decompress, connection.scalars(sa.select(schema.oai_dc_cache.c.xml)))).decode()
    assert "第124件" in held and "第125件" not in held and "第126件" not in held

    cached = [listed(catalogue), listed(catalogue, ("set", "q"))]
    with catalogue.database.atomic() as connection:
        connection.execute(schema.oai_dc_cache.delete())
    assert cached == [listed(catalogue), listed(catalogue, ("set", "q"))]
    assert cached[0].count(b"<record>") == 302 and b"http://a&amp;b/records/q.1" in cached[1]


def test_a_page_has_the_numbers_that_are_in_use_with_or_without_gaps(either_catalogue):
    with serve(partner := Partner(12, 6)) as url:
        add_and_harvest(either_catalogue, "p", url)
        partner.items[identifier(5)] = Item("改題", partner.now())
        harvest(either_catalogue, "p")
    in_use = [*range(1, 5), *range(6, 14)]
    for after, before, limit in product(range(14), (None, 1, 4, 5, 10), (1, 3)):
        expected = [seq for seq in in_use if after < seq < (before or 99)]
        page = listing.entries(either_catalogue, listing.Window(after, before), limit, None)
        assert (list(page.numbers), page.more) == (expected[:limit], len(expected) > limit)


def test_a_record_is_listed_at_its_address_even_if_its_key_has_changed(either_catalogue, tmp_path):
    with Site(either_catalogue, tmp_path) as site:
        site.send(table(1))
        site.remap(TABLE.replace("{no}", "x{no}"))
        site.send(table(1).replace("海圖", "地圖"))
    page = listed(either_catalogue).decode()
    assert "地圖1" in page and ":p.1</identifier>" in page and "p.x1" not in page
