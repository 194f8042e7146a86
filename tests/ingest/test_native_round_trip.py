"""Every sample source goes into a catalogued source, and comes out of the native export as it went in."""

import json
from importlib.resources import files
from pathlib import Path

import orjson
from lxml import etree

from unioncat import harvester, mappings, xmltext
from unioncat.account import OPERATOR
from unioncat.catalogue.sources import named_mapping
from unioncat.editing import sources
from unioncat.ingest.exporting import NativeExport
from unioncat.jobs.job import Job, perform
from unioncat.native import IDENTIFIER_MARK
from unioncat.store import records

CROSSWALKS = {
    "commission": "academia-historica",
    "manuscript": "ethnic-manuscripts",
    "monopoly": "monopoly-bureau",
    "palace": "mici-dc",
    "periodicals": "taiwan-periodicals",
    "presidential": "academia-historica",
    "secretariat": "grand-secretariat",
}


def imported(catalogue, name, mapping, path):
    source = sources.create(catalogue, OPERATOR, name, named_mapping(mapping))
    perform(catalogue, Job(name, "import", path=path, account=OPERATOR.name), lambda run: None)  # with no index
    return catalogue.source(source.name)


def exported(catalogue, source, *, staff, notes=None):
    return b"".join(NativeExport(catalogue, source, ([] if notes is None else notes).append, staff=staff).document())


def described(catalogue, source):
    """Return every record that was read, without what names its source."""
    with catalogue.database.read() as connection:
        found = records.page(connection, source.name, 0, 100_000)
    readable = (each for each in found if all(issue.rule != "unreadable" for issue in each.mapped.issues))
    rows = (each.record.as_dict() | {"source": "", "datestamp": ""} for each in readable)
    rows = (row | {"id": ""} if row["status"] == "rejected" else row for row in rows)
    return sorted(json.dumps(row, ensure_ascii=False).replace(f'"{source.name}.', '"') for row in rows)


def canonical(element):
    element.attrib.pop(IDENTIFIER_MARK, None)
    return etree.tostring(element, method="c14n", with_comments=False)


def cells(content):
    if isinstance(content, dict | list):
        return [cell for each in (content.values() if isinstance(content, dict) else content) for cell in cells(each)]
    return [] if content is None else [line for line in str(content).split("\n") if line]


def check_round_trip(catalogue, name, mapping, path, folder):
    first = imported(catalogue, name, mapping, path)
    (file := folder / f"{name}.xml").write_bytes(document := exported(catalogue, first, staff=True))
    given = [
        each for each in harvester.read_path(path, catalogue.mapping(first).layout) if each.kind in ("xml", "json")
    ]
    elements = [
        xmltext.parse(etree.tostring(each, encoding="utf-8", with_tail=False)) for each in xmltext.parse(document)
    ]
    assert len(elements) == len(given), path
    for native, element in zip(given, elements, strict=True):
        if native.kind == "xml":
            assert canonical(element) == canonical(xmltext.parse(native.payload)), path
        else:
            texts = set(cells([str(each) for each in element.xpath(".//text() | .//@*")]))
            texts |= {part for each in texts for part in each.split("||")}
            assert not set(cells(orjson.loads(native.payload))) - texts, path
    again = imported(catalogue, f"{name}-again", mapping, file)
    assert described(catalogue, again) == described(catalogue, first), path
    public = xmltext.parse(exported(catalogue, first, staff=False))
    assert not [each for each in public.xpath("//text() | //@*") if each.strip().startswith("內部")], path
    assert bool(len(public)) == any('"published"' in each for each in described(catalogue, first)), path


def test_the_demos_samples_survive(catalogue, tmp_path):
    folders = [
        each for each in Path(str(files("unioncat") / "samples")).iterdir() if each.name in mappings.builtin_names()
    ]
    assert len(folders) > 5
    for folder in folders:
        check_round_trip(catalogue, folder.name, folder.name, folder, tmp_path)


def shared_sources(samples):
    for folder in (samples, samples / "ordinary"):
        for each in json.loads((folder / "expected.json").read_text("utf-8"))["sources"]:
            name = each["mapping"] if isinstance(each["mapping"], str) else each["mapping"][-1]
            yield folder / each["path"], str(folder / name) if name.endswith(".yaml") else name
    yield from ((each, CROSSWALKS[each.stem]) for each in sorted((samples / "crosswalks").iterdir()))
    yield samples / "npm", "mici-dc"


def test_the_partners_samples_survive(catalogue, shared, tmp_path):
    for number, (path, mapping) in enumerate(shared_sources(shared / "samples")):
        check_round_trip(catalogue, f"s{number}", mapping, path, tmp_path)
