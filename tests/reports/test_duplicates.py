"""Likely duplicates across sources."""

from tests.reports.support import LETTERS, add_letters, write_table
from tests.support import add_and_harvest, harvest, titles
from unioncat.ingest import deletions
from unioncat.reports import duplicates


def add(catalogue, tmp_path, name, *rows):
    write_table(
        tmp_path / f"{name}.csv", [dict(zip(("identifier", "title", "creator", "date"), r, strict=False)) for r in rows]
    )
    add_and_harvest(catalogue, name, tmp_path / f"{name}.csv")


def found(catalogue, names="abc", including=""):
    return {
        tuple(member.title for member in group.members): [key.kind for key in group.shared]
        for group in duplicates.groups(catalogue, list(names), including)
    }


def test_what_counts_as_alike(catalogue, tmp_path):
    add(
        catalogue, tmp_path, "a",
        ("http://www.example.org/x/1/", "Address"), ("doi:10.1/AB", "Doi"), ("a1", "臺灣地圖", "張三", "民國40年"),
        ("001", "Running number"), ("a2", "Untitled"), ("a3", "Letter", "Lee", "1900"), ("a4", "Letter", "Lee", "1900"),
        ("K-77", "Both", "Wu", "1800"),
    )  # fmt: skip
    add(
        catalogue, tmp_path, "b",
        ("https://example.org/x/1", "Its address"), ("https://doi.org/10.1/ab", "Its doi"),
        ("b1", "台湾地图。", "张三", "1951"), ("001", "Another"), ("b2", "Untitled"), ("b3", "Letter", "Lee", "1901"),
        ("K-77", "BOTH", "Wu", "1800"),
    )  # fmt: skip
    assert found(catalogue) == {
        ("Address", "Its address"): ["url"],
        ("Doi", "Its doi"): ["identifier"],
        ("臺灣地圖", "台湾地图。"): ["description"],
        ("Both", "BOTH"): ["identifier", "description"],
    }
    assert len(list(duplicates.groups(catalogue, ["a", "b"]))) == 4
    assert (len(titles(catalogue, "a")), len(titles(catalogue, "b"))) == (8, 7)


def test_only_the_given_sources_are_compared_and_changes_are_followed(catalogue, tmp_path):
    for name in "abc":
        add(catalogue, tmp_path, name, ("X-1", name), (f"{name}-2", "other"))
    assert list(found(catalogue)) == [("a", "b", "c")]
    assert list(found(catalogue, "ac")) == [("a", "c")]
    assert found(catalogue, "a") == {}
    write_table(tmp_path / "b.csv", [{"identifier": "b-2", "title": "other"}])
    harvest(catalogue, "b")
    assert list(found(catalogue)) == [("a", "c")]
    assert found(catalogue, including="b") == {}
    deletions.remove_source(catalogue, "c")
    assert found(catalogue) == {}


def test_withheld_records_are_not_compared(catalogue):
    add_letters(catalogue, name="a")
    add_letters(catalogue, LETTERS, name="b")
    assert list(found(catalogue)) == [("家書", "家書")]


def test_an_oai_identifier_counts_only_if_its_repository_has_a_name(catalogue, tmp_path):
    for name in "ab":
        identifiers = ("oai:unioncat.invalid:files.001", "oai:localhost:7", "oai:example.org:7")
        add(catalogue, tmp_path, name, *((each, each) for each in identifiers))
    assert list(found(catalogue)) == [("oai:example.org:7",) * 2]
