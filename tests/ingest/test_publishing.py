"""A partner's files, offered over OAI-PMH and harvested again."""

import json
from contextlib import closing, contextmanager

import httpx
import pytest

from tests.ingest.support import TABLE, table
from tests.support import SAMPLES, add_and_harvest, harvest, map_file, titles
from unioncat import mappings, server
from unioncat.catalogue import sources
from unioncat.errors import UnavailableError
from unioncat.ingest import dry_run
from unioncat.ingest.publishing import Publication
from unioncat.provider.published import FilesProvider

PARTNERS = [name for name in mappings.builtin_names() if (SAMPLES / name).is_dir()]

assert PARTNERS


@contextmanager
def published(catalogue, path, mapping, everything):
    publication = Publication(catalogue.settings, path, sources.named_mapping(str(mapping)), everything=everything)
    with closing(publication), server.in_background(server.provider_app(FilesProvider(publication))) as address:
        yield f"{address}/oai"


def described(records, statuses):
    """What must survive the journey: ids differ, so a parent is known by its title."""
    names = {record["id"]: record["fields"].get("title") for record in records if record["status"] != "rejected"}
    return sorted(
        json.dumps([record["status"], record["fields"], record["dates"], names.get(record["parent"])], sort_keys=True)
        for record in records
        if record["status"] in statuses
    )


def assert_same_after_the_journey(catalogue, name, path, mapping, everything):
    with published(catalogue, path, mapping, everything) as url:
        assert add_and_harvest(catalogue, name, url, mapping, prefix="native").outcome == "ok"
        text = httpx.get(url, params={"verb": "ListRecords", "metadataPrefix": "native"}).text
        text += httpx.get(url, params={"verb": "ListRecords", "metadataPrefix": "oai_dc"}).text
    harvested = [each.mapped.as_dict() for each in dry_run.every_record(catalogue, name)]
    expected = described(map_file(path, mapping), ("published", "withheld") if everything else ("published",))
    assert expected
    assert described(harvested, ("published", "withheld")) == expected
    assert everything or "內部" not in text


@pytest.mark.parametrize("everything", [True, False], ids=["all", "public"])
@pytest.mark.parametrize("name", PARTNERS)
def test_the_demo_partners_arrive_whole(catalogue, name, everything):
    assert_same_after_the_journey(catalogue, name, SAMPLES / name, name, everything)


@pytest.mark.parametrize("everything", [True, False], ids=["all", "public"])
def test_the_specifications_samples_arrive_whole(catalogue, shared, everything):
    listed = json.loads((shared / "samples/expected.json").read_text("utf-8"))["sources"]
    assert listed
    for number, source in enumerate(listed):
        path = shared / "samples" / source["path"]
        assert_same_after_the_journey(catalogue, f"s{number}", path, source["mapping"], everything)


def test_edits_to_the_files_are_offered_without_a_restart(catalogue, tmp_path):
    table, mapping = tmp_path / "items.csv", tmp_path / "items.yaml"
    mapping.write_text('id: "{No}"\npublic_if: {Open: y}\ncommon: {title: "{Object name}"}')
    table.write_text("No,Object name,Open\n1,Bell,y\n2,Drum,y\n3,Gong,y\n")
    with published(catalogue, table, mapping, everything=False) as url:
        add_and_harvest(catalogue, "p", url, mapping, prefix="native")
        table.write_text("No,Object name,Open\n1,Bronze bell,y\n2,Drum,n\n")
        assert harvest(catalogue, "p").counts["deleted"] == 2
        table.write_bytes(b"")
        harvest(catalogue, "p", full=True)
    assert list(titles(catalogue).values()) == ["Bronze bell"]


def test_internal_parts_of_a_standard_format_stay_home(catalogue, tmp_path):
    (aid := tmp_path / "aid.xml").write_text(
        '<ead xmlns="urn:isbn:1-931666-22-9"><eadheader><eadid>a</eadid></eadheader><archdesc level="fonds">'
        '<did><unittitle>Fonds</unittitle></did><odd audience="internal"><p>內部甲</p></odd><dsc>'
        '<c id="x" audience="internal"><did><unittitle>內部乙</unittitle></did></c>'
        '<c id="y"><did><unittitle>Letters</unittitle></did></c></dsc></archdesc></ead>'
    )
    assert_same_after_the_journey(catalogue, "aid", aid, "ead", everything=False)


def test_a_component_under_a_rejected_one_is_still_offered(catalogue, tmp_path):
    (aid := tmp_path / "aid.xml").write_text(
        "<ead><eadheader><eadid>a</eadid></eadheader><archdesc><did><unittitle>Fonds</unittitle></did><dsc>"
        "<c><did/><c><did><unittitle>Letters</unittitle></did></c></c></dsc></archdesc></ead>"
    )
    with published(catalogue, aid, "ead", everything=False) as url:
        add_and_harvest(catalogue, "p", url, "ead", prefix="native")
    assert sorted(titles(catalogue).values()) == ["Fonds", "Letters"]


@pytest.fixture
def offered(catalogue, tmp_path):
    """A published table, a function that rewrites its last row, and one that gives what the endpoint answers."""
    (mapping := tmp_path / "m.yaml").write_text(TABLE)

    def rewrite(row):
        (tmp_path / "items.csv").write_text(table(2, row))

    rewrite("3,內部,open,")
    with published(catalogue, tmp_path / "items.csv", mapping, everything=False) as url:
        yield (
            url,
            rewrite,
            lambda prefix="native": httpx.get(url, params={"verb": "ListRecords", "metadataPrefix": prefix}),
        )


@pytest.mark.parametrize("row", ["3,,open,", "3,內,部,open,x"], ids=["rejected", "unreadable"])
def test_an_unusable_update_leaves_the_last_good_version_on_offer(catalogue, offered, row):
    url, rewrite, _ = offered
    add_and_harvest(catalogue, "p", url)
    rewrite(row)
    assert harvest(catalogue, "p", full=True).counts["unchanged"] == 3


@pytest.mark.parametrize("row", ["3,內部,closed,", "3,,closed,", "3,內,部,closed,x", "3,內部,open,\n3,內部,closed,"])
def test_a_restriction_leaves_the_offer_at_once(offered, row):
    _, rewrite, answer = offered
    assert "內部" in answer().text
    rewrite(row)
    for prefix in ("native", "oai_dc"):
        assert "海圖1" in answer(prefix).text and "內部" not in answer(prefix).text


def test_nothing_is_offered_while_a_change_cannot_be_stored(offered, monkeypatch):
    def full_disk(*_, **__):
        raise UnavailableError("the disk is full")

    _, rewrite, answer = offered
    answer()
    rewrite("3,內部,closed,")
    with monkeypatch.context() as patched:
        patched.setattr("unioncat.store.saving.save", full_disk)
        assert [answer().status_code, answer().status_code] == [503, 503]
    assert "海圖1" in answer().text and "內部" not in answer().text
