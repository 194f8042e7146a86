"""A partner's files, offered over OAI-PMH and harvested again."""

import json
from contextlib import contextmanager

import httpx
import pytest

from tests.support import SAMPLES, add_and_harvest, map_file, titles
from unioncat import mappings, server
from unioncat.catalogue import sources
from unioncat.ingest import dry_run
from unioncat.ingest.harvest import harvest
from unioncat.ingest.publishing import Publication
from unioncat.provider.published import FilesProvider

PARTNERS = [name for name in mappings.builtin_names() if (SAMPLES / name).is_dir()]


@contextmanager
def published(catalogue, path, mapping, everything):
    publication = Publication(catalogue.settings, path, sources.named_mapping(str(mapping)), everything=everything)
    with publication.catalogue, server.in_background(server.provider_app(FilesProvider(publication))) as address:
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
    for number, source in enumerate(json.loads((shared / "samples/expected.json").read_text("utf-8"))["sources"]):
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
