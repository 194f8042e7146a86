"""A mapping drafted from a DTD, and the export of records that are entered for it."""

import socket
import sys
from pathlib import Path

import pytest

from tests.mappings.dtd_support import Drafted
from unioncat import mappings
from unioncat.errors import UsageError
from unioncat.ingest.dtd_files import draft_from_dtd, is_dtd
from unioncat.native import Native

CALLIGRAPHY = Path(__file__).with_name("calligraphy.dtd").read_text("utf-8")


def texts(names):
    return "".join(f"<!ELEMENT {name} (#PCDATA)>" for name in names.split())


def work(model, names="", more=""):
    return f"<!ELEMENT work (title, {model})>{texts(f'title {names}')}{more}"


def xml(text, identifier=""):
    return Native("xml", text.encode(), identifier)


def test_mici_dc_is_recognised():
    drafted = Drafted(CALLIGRAPHY)
    fields, (rules,) = drafted.fields(), drafted.mapping.levels
    assert [path for path, row in fields.items() if row.required] == ["title", "title/main"]
    assert {path for path, row in fields.items() if row.staff} >= {"description/acquisition", "description/shelf"}
    assert (fields["creator"].label.zh, fields["description/shelf"].label.zh) == ("作者", "庫房位置")
    level = fields["type/@aggregationLevel"]
    assert (list(level.codes), level.preset, fields["date/modified"].role) == (
        ["item", "collection"],
        "item",
        "updated",
    )
    kinds = {name: row.control.authority for name, row in rules.rows["creator"].rows.items()}
    assert kinds == {"personalName": "person", "dynasty": "time", "birthPlace": "place"}
    assert {point.label.zh: point.paths for point in rules.level.advanced_search}["作者"] == ("creator/personalName",)
    values = {"title": {"main": "手札"}, "date": {"created": "北宋"}, "identifier": {"accessionNumber": "K1"}}
    (mapped,) = drafted.mapping.apply(drafted.entered(values), "s")
    assert (mapped.record.id, mapped.record.title, mapped.record.dates[0].earliest[:4]) == ("s.K1", "手札", "0960")


def test_what_is_blank_or_private_is_written_empty():
    drafted = Drafted(CALLIGRAPHY)
    native = drafted.entered({"title": {"main": "手札"}, "description": {"acquisition": {"acqSource": "內部"}}})
    rest = "<date><catalogingDate/><modified/></date><language><catalogingLanguage/></language>"
    assert f"<acqSource>內部</acqSource><acqPrice/></acquisition></description>{rest}" in drafted.valid(native)
    assert f"</title>{rest}" in drafted.valid(native, staff=False)


def test_a_dtd_in_chinese_and_big5():
    dtd = "<!ELEMENT 書畫 (題名, 創作者*, 價格?)><!ELEMENT 題名 (主要題名, 其他題名*)><!ELEMENT 創作者 (姓名, 朝代?)>"
    dtd += texts("主要題名 其他題名 姓名 朝代 價格")
    for content in (dtd.encode("big5"), dtd.encode("utf-16"), b'<?xml encoding="GBK"?>' + dtd.encode("gbk")):
        assert is_dtd(content)
        level = mappings.load("m.yaml", draft_from_dtd(content, "a.dtd").text).profile.level("")
        assert level.crosswalk["creator.person"] == ["{創作者/姓名}"] and level.fields["價格"].staff


def test_entities_and_conditional_sections():
    dtd = """<!ENTITY % on "INCLUDE"><!ENTITY % off "IGNORE"><!ENTITY % on "IGNORE"><!ENTITY hall "Hall &#38;#38; 1">
    <!ENTITY % more "author*"><!ENTITY % all "(title, %more;)"><!ENTITY % leaf "<!ELEMENT author (#PCDATA)>">
    <![%off;[ <!ELEMENT work (x)> <![INCLUDE[ ]]> ]]><![ %on; [ <!ELEMENT work %all;> %leaf; ]]>
    <!ELEMENT title (#PCDATA)><!ATTLIST work room CDATA #FIXED "&hall; > %more;">"""
    drafted = Drafted(dtd)
    assert list(drafted.fields()) == ["@room", "title", "author"] and drafted.fields()["author"].repeats
    room = drafted.mapping.levels[0].rows["@room"]
    assert (room.control.fixed, room.field.preset, room.field.staff) == (True, "Hall & 1 > %more;", True)
    assert '#FIXED "Hall &amp; 1 &gt; %more;"' in drafted.mapping.profile.dtd


def test_a_repeated_sequence_is_paired_again_and_stays_paired_in_public():
    drafted = Drafted(work("(author, fee, place?)+", "author fee place"))
    native = drafted.entered({"title": "T", "author": ["A", "B"], "fee": ["1", "2"], "place": ["P"]})
    pairs = "<author>A</author><fee>1</fee><place>P</place><author>B</author><fee>2</fee>"
    assert pairs in drafted.valid(native)
    assert "<author>A</author><fee/><place>P</place><author>B</author><fee/>" in drafted.valid(native, staff=False)


def test_a_valid_payload_stays_as_it_is_and_an_impossible_one_is_named():
    drafted = Drafted(work("(author | maker)", "author maker"))
    valid = "<work >  <title><![CDATA[T]]></title><!-- note --><maker></maker></work>"
    assert drafted.valid(xml(valid)) == valid and not drafted.notes
    both = "<work><maker>M</maker><title>T</title><author>A</author></work>"
    assert both in drafted.document(xml(both))
    assert drafted.notes[0].startswith("r0 is not valid against the DTD: <work> holds (maker, title, author)")


def test_prefixes_are_put_back():
    dtd = """<!ELEMENT m:work (dc:title)><!ELEMENT dc:title (#PCDATA)><!ATTLIST dc:title xml:lang CDATA #IMPLIED>
    <!ATTLIST m:work xmlns:m CDATA #FIXED "urn:m" xmlns:dc CDATA #IMPLIED>"""
    drafted = Drafted(dtd)
    document = drafted.valid(drafted.entered({"title": {".": "T", "@lang": "zh"}}))
    assert 'xmlns:m="urn:m"' in document and '<dc:title xml:lang="zh">T</dc:title>' in document


def test_unusual_names_and_a_prefix_that_the_dtd_cannot_declare():
    drafted = Drafted(work("époque, 𠀀", "époque 𠀀"))
    assert "<époque>a</époque><𠀀>b</𠀀>" in drafted.valid(drafted.entered({"title": "T", "époque": "a", "𠀀": "b"}))
    drafted = Drafted(f"<!ELEMENT r (dc:title)>{texts('dc:title')}")
    assert '<r xmlns:dc="http://purl.org/' in drafted.document(drafted.entered({"title": "T"}))
    assert "may not have xmlns:dc" in drafted.notes[0]


def test_required_attributes_that_are_private_get_stand_ins():
    more = "<!ATTLIST work key ID #REQUIRED origin (looted | unknown) #REQUIRED see IDREF #IMPLIED>"
    drafted = Drafted(work("author?", "author", more))
    assert [path for path, row in drafted.fields().items() if row.required] == ["@origin", "title"]
    native = drafted.entered({"@key": "k1", "@origin": "looted", "@see": "k1", "title": "T"})
    assert "looted" in drafted.valid(native) and not drafted.notes
    assert drafted.valid(native, staff=False) == '<work key="unioncat-1" origin="unknown"><title>T</title></work>'
    assert 'work/@origin="unknown"' in drafted.notes[0]


def test_mixed_empty_any_and_recursive_content():
    dtd = """<!ELEMENT work (title, framed?, scan?, extra?, work*)><!ELEMENT title (#PCDATA | emph | lb)*>
    <!ELEMENT emph (#PCDATA | emph)*><!ELEMENT lb EMPTY><!ELEMENT framed EMPTY><!ELEMENT extra ANY>
    <!ELEMENT scan EMPTY><!ATTLIST scan href CDATA #REQUIRED>"""
    drafted = Drafted(dtd)
    assert list(drafted.fields()) == ["title", "title/emph", "framed", "scan", "scan/@href", "extra"]
    tick = drafted.mapping.levels[0].rows["framed"].control.tick
    native = drafted.entered({"title": {".": "T"}, "framed": tick, "scan": {"@href": "a"}, "extra": "x"})
    assert '<framed/><scan href="a"/><extra>x</extra>' in drafted.valid(native)
    assert "A <emph>b</emph> c" in drafted.valid(xml("<work><title>A <emph>b</emph> c</title></work>"), staff=False)


@pytest.mark.parametrize(
    ("wrapper", "start"),
    [
        ("<!ELEMENT list (work+)>", "<list><work>"),
        ("<!ELEMENT catalog (title, work*)>", "<catalog><title/><work>"),
        ("<!ELEMENT list (sender, work*)><!ELEMENT sender (#PCDATA)>", "<list><sender/><work>"),
        (
            "<!ELEMENT all (sender, list)><!ELEMENT sender (#PCDATA)><!ELEMENT list (work*)>",
            "<all><sender/><list><work>",
        ),
    ],
)
def test_the_dtds_own_wrapper_is_used(wrapper, start):
    drafted = Drafted(wrapper + work("author?", "author"))
    natives = [drafted.entered({"title": title}) for title in "AB"]
    assert drafted.mapping.layout.record_names == {"work"} and drafted.valid(*natives).startswith(start)
    assert not drafted.faults(drafted.writer.file(drafted.writer.piece("r", natives[0])).decode())
    drafted.valid()


def test_kinds_of_record_are_gathered_as_the_wrapper_wants():
    drafted = Drafted(f"<!ELEMENT all (book*, map*)><!ELEMENT book (title)><!ELEMENT map (title)>{texts('title')}")
    natives = [drafted.entered({"title": title}, level) for title, level in zip("ABC", (1, 0, 1), strict=True)]
    assert [each[0] for each in drafted.valid(*natives).split("<title>")[1:]] == ["B", "A", "C"]


def test_several_roots_and_no_wrapper():
    drafted = Drafted(f"<!ELEMENT book (title)><!ELEMENT map (title)><!ELEMENT stray (x)>{texts('title x')}")
    assert list(drafted.mapping.profile.levels) == ["book", "map"] and "recognised: stray" in drafted.text
    native = drafted.entered({"title": "T"})
    assert drafted.valid(native) == "<book><title>T</title></book>" and not drafted.notes
    assert "<unioncat-records>" in drafted.document(native, native) and "--output" in drafted.notes[0]


@pytest.mark.parametrize(
    ("dtd", "payload"),
    [
        (f"<!ELEMENT r (foo)>{texts('foo')}", "<r><foo>x</foo></r>"),
        (f"<!ELEMENT r (name, phone)>{texts('name phone')}", "<r><name>Lin Mei</name></r>"),
        (f"<!ELEMENT r (title, firstName)>{texts('title firstName')}", "<r><title>Ms</title></r>"),
        (work("使用限制?", "使用限制"), "<work><title>T</title></work>"),
        (work("restricted?", "", "<!ELEMENT restricted EMPTY>"), "<work><title>T</title><restricted/></work>"),
        (
            work("x?", "x", "<!ATTLIST work audience (external | internal) #IMPLIED>"),
            '<work audience="internal"><title>T</title></work>',
        ),
    ],
)
def test_a_doubtful_record_can_be_entered_and_is_withheld(dtd, payload):
    (mapped,) = Drafted(dtd).mapping.apply(xml(payload, "1"), "s")
    assert mapped.record.status == "withheld"


def test_a_dtd_is_known_by_its_content():
    subset = f'<?xml version="1.0"?><!-- <a> --><!DOCTYPE work [{work("x?", "x")}<!ENTITY e "<x>y</x>">]>'
    assert all(is_dtd(each.encode()) for each in (subset, f"{subset}<work/>", subset[:-30], "<!ELEMENT a"))
    others = (f"{subset}<work><title>T</title></work>", '<!DOCTYPE a SYSTEM "a.dtd"><a/>', "dtd: <!ELEMENT a ANY>", "")
    assert not any(is_dtd(each.encode()) for each in others)
    assert "match: work" in draft_from_dtd(f"{subset}<work/>".encode(), "a.xml").text


LAUGHS = '<!ENTITY % a0 "">' + "".join(f'<!ENTITY % a{n + 1} "{f"&#37;a{n};" * 9}">' for n in range(12)) + "\n%a12;"


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("\n<!ELEMENT a (b, c | d)>", "“|” stands where this is expected: , )"),
        ("\n<!ELEMENT a (b\n<!ELEMENT c ANY>", "is not closed"),
        ("\n<!ELEMENT a (#PCDATA | b)>", "expected: *"),
        ("\n<!ELEMENT a - O (b)>", "SGML"),
        ('\n<!ATTLIST r x (a | b) "c">', "the default “c”"),
        ("\n<ELEMENT a ANY>", "is not a declaration"),
        ("\n<![INCLUDE[\n<!ELEMENT a ANY>", "section is not closed"),
        ("\n<!ELEMENT a (%b;)>", "%b; is not declared"),
        ('<!ENTITY % a "&#37;a;">\n%a;', "refers to itself"),
        (f"\n<!ELEMENT a {'(' * 500}b{')' * 500}>", "nested at most"),
        (LAUGHS, "its entities may give at most"),
        (
            LAUGHS.replace("&#37;", "%").replace('a0 ""', 'a0 "ha"').replace("<!ENTITY % a1 ", "\n<!ENTITY % a1 "),
            "at most",
        ),
    ],
    ids=lambda each: each[:20],
)
def test_a_broken_dtd_gets_its_line_and_cause(rest, cause):
    with pytest.raises(UsageError) as caught:
        draft_from_dtd(f"<!ELEMENT r ANY>{rest}".encode(), "a.dtd")
    assert str(caught.value).startswith("a.dtd, line 2: ") and cause in str(caught.value)


def test_a_broken_dtd_in_a_mapping_is_refused():
    with pytest.raises(UsageError, match=r"m\.yaml, line 2: in line 1 of `dtd`"):
        mappings.load("m.yaml", "common: {title: x}\ndtd: <!ELEMENT a>")


def test_fields_that_multiply_are_cut_off():
    dtd = "".join(f"<!ELEMENT {a}{n} (a{n + 1}, b{n + 1}?, author?)>" for n in range(40) for a in "ab")
    drafted = Drafted(work("a0, b0", "a40 b40 author", dtd))
    assert 100 < len(drafted.fields()) <= 600 and "only the outermost fields" in drafted.text
    drafted.valid(drafted.entered({"title": "T"}))


def test_nothing_that_a_dtd_names_is_opened(tmp_path):
    (other := tmp_path / "other.ent").write_text("<!ELEMENT fromOutside ANY>")
    opened = []
    sys.addaudithook(lambda event, given: event == "open" and given[0] == str(other) and opened.append(event))
    with socket.create_server(("127.0.0.1", 0)) as server:
        for address in (other, other.as_uri(), f"http://127.0.0.1:{server.getsockname()[1]}/a.ent"):
            entities = f'<!ENTITY % p SYSTEM "{address}"><!ENTITY g PUBLIC "g" "{address}">'
            text = draft_from_dtd(
                f'<!DOCTYPE work SYSTEM "{address}" [{entities}%p;{work("x?", "x")}]>'.encode(), "a"
            ).text
            assert f"these were not read: {address}" in text and "fromOutside" not in text
            for use in ("<!ELEMENT a %p;>", '<!ENTITY % q "%p;">', '<!ATTLIST a b CDATA "&g;">', "%p;<!ELEMENT a %x;>"):
                with pytest.raises(UsageError, match="other files are never opened"):
                    draft_from_dtd(f"{entities}{use}".encode(), "a")
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert not opened
