import json
import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from tests.catalogue.authorities.support import entry, everything, harvest_rows, load
from tests.support import SAMPLES, remap
from unioncat.catalogue import authorities, reading
from unioncat.errors import NotFoundError, UnioncatError
from unioncat.formats import linked_data

BIG5 = '<?xml version="1.0" encoding="big5"?>\n'
SKOS = "http://www.w3.org/2004/02/skos/core#"
PEOPLE = "權威名稱,字號別名,生卒年\n蘇軾,子瞻、東坡居士,1037/1101\n米芾,元章,1051/1107\n"


def year_row(reign, year, western, dynasty="東寧"):
    return (
        f"<record-list><dynasty>{dynasty}</dynasty><period>開拓期</period><emperor>某王</emperor>"
        f"<yearName>{reign}</yearName><cYear>{year}</cYear><wYear>{western}</wYear></record-list>"
    )


def test_a_person_in_big5_with_its_dtd(catalogue):
    text = """<!DOCTYPE personAuthority [<!ELEMENT personAuthority (authorityTerm)> <ELEMENT seal (#PCDATA) >]>
    <personAuthority><authorityTerm> 傅恒 </authorityTerm><anonymity>春和</anonymity><anonymity/>
    <birthDeathTime>1720/1770</birthDeathTime><title>大學士</title><height>6</height></personAuthority>"""
    imported = load(catalogue, "p.xml", BIG5 + text, "cp950")
    found = entry(catalogue, "傅恆")
    assert (found.kind, found.name, found.variants) == ("person", "傅恒", ("春和",))
    assert (found.dates.earliest, found.dates.latest) == ("1720-01-01", "1770-12-31")
    assert found.details == (("頭銜/官職", "大學士"),)
    assert re.fullmatch("[a-z0-9-]+", found.id)
    assert any("<height>" in warning for warning in imported.warnings)


def test_subjects_under_a_wrapper(catalogue):
    load(
        catalogue,
        "s.xml",
        "<all><subjectAuthority><authorityTerm>皴法</authorityTerm><scopeNote>畫山石</scopeNote><synonym>皴筆</synonym>"
        "<bt>技法</bt><nt>斧劈皴</nt><rt>點苔</rt></subjectAuthority>"
        "<subjectAuthority><authorityTerm>點苔</authorityTerm></subjectAuthority></all>",
    )
    found = entry(catalogue, "皴筆")
    assert (found.broader, found.narrower, found.related, found.note) == (("技法",), ("斧劈皴",), ("點苔",), "畫山石")
    assert len(everything(catalogue)) == 2


def test_a_place_is_one_entry_through_its_dynasties(catalogue):
    rows = [("唐", "金陵", "江南道"), ("明", "應天", "南直隸")]
    lists = "".join(
        f"<record-list><dynasty>{dynasty}</dynasty><placeName>南京</placeName><anonymity>{other}</anonymity>"
        f"<topArea>{area}</topArea><narrowArea>南京</narrowArea></record-list>"
        for dynasty, other, area in rows
    )
    load(catalogue, "p.xml", f"{BIG5}<placeAuthority>{lists}</placeAuthority>", "cp950")
    (found,) = everything(catalogue)
    assert (found.variants, found.broader, found.narrower) == (("金陵", "應天"), ("江南道", "南直隸"), ())


@pytest.mark.parametrize(
    ("text", "earliest", "latest"),
    [
        ("海晏", "1700-01-01", "1704-12-31"),
        ("東寧海晏元年", "1700-01-01", "1700-12-31"),
        ("海晏三年", "1702-01-01", "1702-12-31"),
        ("海晏3年正月初一", "1702-01-28", "1702-01-28"),
        ("海晏2年~海晏4年", "1701-01-01", "1703-12-31"),
        ("開拓期", "1701-01-01", "1704-12-31"),
        ("海晏9年", None, None),
        ("乾隆元年", "1736-02-12", "1737-01-30"),
    ],
)
def test_time_entries_extend_the_date_reader(catalogue, text, earliest, latest):
    load(
        catalogue,
        "t.xml",
        f"<timeAuthority>{year_row('海晏', '二年', 1701)}{year_row('海晏', 5, 1704)}</timeAuthority>",
    )
    span = catalogue.date_reader()(text)
    assert (span.earliest, span.latest) == (earliest, latest)


def test_two_reigns_of_one_name_are_not_guessed_between(catalogue):
    rows = year_row("海晏", "元年", 1700) + year_row("海晏", "元年", -104, "西寧")
    load(catalogue, "t.xml", f"<timeAuthority>{rows}</timeAuthority>")
    read = catalogue.date_reader()
    assert read("海晏元年").problem
    assert read("西寧海晏元年").earliest == "-0103-01-01"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PEOPLE, "cp950"),
        (PEOPLE.replace(",", "\t"), "utf-16"),
        ("Name,Variant 1,Variant 2,Born,Died\n蘇軾,子瞻,東坡居士,1037,1101\n", "utf-8-sig"),
        ("kind,name,variants,dates\nPerson,蘇軾,子瞻 | 東坡居士,1037-1101\n", "utf-8"),
    ],
)
def test_tables(catalogue, text, encoding):
    load(catalogue, "t.csv", text, encoding)
    found = entry(catalogue, "苏轼")
    assert (found.kind, found.variants, found.dates.latest) == ("person", ("子瞻", "東坡居士"), "1101-12-31")


@pytest.mark.parametrize("syntax", ["turtle", "xml", "nt", "json-ld"])
def test_skos_in_each_syntax(catalogue, syntax):
    from rdflib import Graph

    graph = Graph().parse(SAMPLES / "authorities/subjects.ttl", publicID="http://example.org/terms")
    load(catalogue, "terms.txt", graph.serialize(format=syntax).replace("\n", "\r"), "utf-16")
    found = entry(catalogue, "Calligraphy")
    assert (found.kind, found.name, set(found.narrower)) == ("subject", "書法", {"行書", "露鋒", "藏鋒"})
    assert entry(catalogue, "隱鋒").related == ("露鋒",)


@pytest.mark.parametrize("syntax", linked_data.SYNTAXES)
def test_our_own_skos_reads_back(catalogue, syntax):
    load(catalogue, "a.csv", "kind,name,variants,related,dates\nperson,蘇軾,子瞻,蘇轍,1037/1101\n")
    before = entry(catalogue, "蘇軾")
    authorities.remove(catalogue, before.id)
    load(catalogue, "out", linked_data.authority(before, syntax, reading.context(catalogue)).decode())
    (after,) = everything(catalogue)
    assert (after.kind, after.names, after.related, after.dates) == ("person", before.names, ("蘇轍",), before.dates)


def test_nothing_is_fetched(catalogue, tmp_path):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    (tmp_path / "other.txt").write_text("elsewhere")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/context"
        for context in (url, [{}, [url]], {"@import": url}, {"a": {"@id": "x:a", "@context": url}}):
            with pytest.raises(UnioncatError, match="never fetched"):
                load(catalogue, "a.jsonld", json.dumps({"@context": context, "@id": "x:1", "a": {"@id": "x:2"}}))
        load(
            catalogue,
            "a.rdf",
            f'<!DOCTYPE rdf:RDF SYSTEM "{url}" [<!ENTITY s "{SKOS}"><!ENTITY e SYSTEM "{tmp_path}/other.txt">]>'
            '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:s="&s;">'
            f'<s:Concept rdf:about="x:1"><s:prefLabel>茶</s:prefLabel><s:note>&e;</s:note>'
            f'<s:broader rdf:resource="{url}"/></s:Concept></rdf:RDF>',
        )
        server.shutdown()
    assert not asked
    assert "elsewhere" not in entry(catalogue, "茶").note


def test_importing_again_replaces_and_keeps_ids(catalogue):
    load(catalogue, "p.csv", PEOPLE)
    su, mi = entry(catalogue, "蘇軾"), entry(catalogue, "米芾")
    assert load(catalogue, "p.csv", PEOPLE).unchanged == 2
    corrected = "權威名稱,字號別名,生卒年\n蘇軾,和仲,1036/1101\n"
    imported = load(catalogue, "p.csv", corrected)
    assert (imported.added, imported.changed, imported.removed) == (0, 1, 1)
    assert entry(catalogue, "和仲").id == su.id
    assert authorities.named(catalogue, "子瞻") == []
    with pytest.raises(NotFoundError):
        authorities.get(catalogue, mi.id)
    assert load(catalogue, "moved.csv", corrected).unchanged == 1
    assert [each.id for each in everything(catalogue)] == [su.id]


def test_files_that_number_their_entries_alike_keep_them_all(catalogue):
    for _ in range(2):
        load(catalogue, "a.csv", "id,name\n1,茶\n", kind="subject")
        load(catalogue, "b.csv", "id,name\n1,鹽\n", kind="subject")
        assert {each.name for each in everything(catalogue)} == {"茶", "鹽"}


def test_replacing_another_files_entry_is_told(catalogue):
    load(catalogue, "a.csv", "地名,別名\n開封,汴京\n")
    assert "another file" in load(catalogue, "b.csv", "地名,別名\n開封,汴梁\n").warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PEOPLE + ",無名,\n", "row 4: the entry has no name"),
        (PEOPLE + "a,b,c,d\n", "4 cells"),
        ("name,variants\n茶,茗\n", "--kind"),
        ("kind,name\nanimal,貓\n", "“animal” is not a kind"),
        ("kind,id,name\nsubject,1,茶\nsubject,1,鹽\n", "also that of “茶”"),
        ("kind,name,dates\ntime,某期,很久以前的事\n", "cannot be read as a date"),
        ("colour,size\nred,2\n", "No row names a column"),
        ("", "empty"),
        ("<personAuthority><authorityTerm>林", "XML"),
        ("<books><book/></books>", "holds no entry"),
        (f"<timeAuthority>{year_row('海晏', '元年', '')}</timeAuthority>", "not a Western year"),
        (f"@prefix s: <{SKOS}> . <x:1> s:prefLabel", "not valid RDF"),
    ],
)
def test_a_bad_file_changes_nothing(catalogue, text, cause):
    load(catalogue, "file", PEOPLE)
    before = everything(catalogue)
    with pytest.raises(UnioncatError, match=cause):
        load(catalogue, "file", text)
    assert everything(catalogue) == before


def test_the_partners_own_files(catalogue, shared):
    paths = sorted((shared / "samples/authority").iterdir())
    assert paths
    for path in paths:
        assert authorities.import_file(catalogue, path).added == 1
    names = [entry(catalogue, name).name for name in ("和靖先生", "出鋒", "汴京", "北宋淳化")]
    assert names == ["林逋", "露鋒", "開封", "淳化"]


def test_skos_in_a_named_graph_with_a_stated_class(catalogue):
    concept = {"@id": "x:1", "@type": "http://schema.org/Place", "s:prefLabel": "安平", "s:altLabel": "大員"}
    load(catalogue, "a.json", json.dumps({"@context": {"s": SKOS}, "@id": "x:all", "@graph": [concept]}))
    assert entry(catalogue, "大員").kind == "place"


def test_a_remap_dates_harvested_records_by_a_new_period(catalogue):
    harvest_rows(catalogue, [("1", "契", "某", "海晏2年")])
    load(catalogue, "t.csv", "年號,年代,西元年\n海晏,五年,1704\n")
    remap(catalogue, "c")
    assert reading.record(catalogue, "c.1").dates[0].earliest == "1701-01-01"
