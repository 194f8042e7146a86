"""Editing entries, checking a typed name, and the terms that a form offers."""

import pytest

from unioncat import dates
from unioncat.catalogue import authorities
from unioncat.catalogue.authorities import editing, picking
from unioncat.catalogue.authorities.checking import doubt
from unioncat.catalogue.authorities.entry_fields import version_of
from unioncat.errors import StaleError, UsageError


@pytest.fixture
def catalogue(either_catalogue):
    return either_catalogue


def listed(values):
    return {field: text.split("|") for field, text in values.items()}


def add(catalogue, kind, name, **values):
    return editing.add(catalogue, kind, listed({"name": name, **values}))[0].id


def change(catalogue, id, **values):
    return editing.change(catalogue, id, listed(values))


def imported(catalogue, text):
    (path := catalogue.settings.home / "file.csv").write_text(text, "utf-8")
    return authorities.import_file(catalogue, path)


def only(catalogue, name):
    (entry,) = authorities.named(catalogue, name)
    return entry


def test_links_are_reciprocal_through_renaming_and_removal_and_never_loop(catalogue):
    tip = add(catalogue, "subject", "露鋒", broader="筆法", related="藏鋒")
    brush = add(catalogue, "subject", "筆法", variants="用筆")
    art = add(catalogue, "subject", "書法", narrower="用筆")
    assert (only(catalogue, "筆法").broader, only(catalogue, "筆法").narrower) == (("書法",), ("露鋒",))
    with pytest.raises(UsageError, match="書法 → 露鋒 → 筆法 → 書法"):
        change(catalogue, art, broader="露鋒")
    assert only(catalogue, "露鋒").narrower == ()
    for wrong in ({"related": "用筆"}, {"broader": "無款目", "narrower": "無款目"}, {"name": "書法"}):
        with pytest.raises(UsageError):
            change(catalogue, brush, **wrong)

    assert {each.id for each in change(catalogue, brush, name="運筆")} == {brush, tip, art}
    assert only(catalogue, "運筆").id == brush != add(catalogue, "subject", "筆法")
    assert only(catalogue, "露鋒").broader == only(catalogue, "書法").narrower == ("運筆",)
    assert len(change(catalogue, brush, note="只改附註")) == 1
    change(catalogue, tip, broader="")
    assert only(catalogue, "運筆").narrower == ()
    editing.remove(catalogue, brush)
    assert only(catalogue, "書法").narrower == ()


def test_places_of_one_name_keep_their_own_links(catalogue):
    for county in ("花蓮", "新竹"):
        add(catalogue, "place", county)
    first, second = (add(catalogue, "place", "新城", broader=county) for county in ("花蓮", "新竹"))
    change(catalogue, only(catalogue, "新竹").id, note="縣")
    assert authorities.get(catalogue, second).broader == ("新竹",)
    change(catalogue, first, name="新城（花蓮）")
    assert (only(catalogue, "花蓮").narrower, only(catalogue, "新竹").narrower) == (("新城（花蓮）",), ("新城",))


def test_an_edit_outlasts_its_file_and_takes_the_files_other_corrections(catalogue):
    head = "kind,name,variants,note,broader\n"
    rest = "place,河南,,,\nplace,洛陽,,,河南\nplace,鄭州,,,\n"
    imported(catalogue, f"{head}place,開封,汴京|誤名,舊註,\n{rest}")
    id = only(catalogue, "開封").id
    assert editing.opened(catalogue, only(catalogue, "河南").id).narrower == ("洛陽",)
    change(catalogue, id, name="開封府", variants="汴京|大梁", broader="河南")
    editing.remove(catalogue, only(catalogue, "鄭州").id)

    again = imported(catalogue, f"{head}place,開封,汴京|誤名|東京,新註,\n{rest}")
    entry = authorities.get(catalogue, id)
    assert (entry.name, entry.variants, entry.note) == ("開封府", ("汴京", "大梁", "東京"), "新註")
    assert only(catalogue, "河南").narrower == ("開封府",) and authorities.named(catalogue, "鄭州") == []
    assert (again.added, again.changed, again.unchanged, len(again.warnings)) == (0, 1, 2, 2)

    (file,) = authorities.list_files(catalogue)
    assert authorities.remove_file(catalogue, file.id).removed == file.entries - file.shared == 2
    assert authorities.browse(catalogue, None, 10) == (1, [entry])


def test_a_file_joins_the_entry_that_was_made_by_hand(catalogue):
    id = add(catalogue, "person", "林逋", dates="967/1028", variants="和靖先生")
    imported(catalogue, "id,name,variants,生卒年\np1,林逋,君復,967/1028\n")
    assert (only(catalogue, "林逋").id, only(catalogue, "林逋").variants) == (id, ("和靖先生", "君復"))


def test_a_stale_change_says_what_has_changed(catalogue):
    id = add(catalogue, "person", "林逋", 朝代="唐")
    seen = version_of(editing.opened(catalogue, id))
    change(catalogue, id, 朝代="宋")
    assert only(catalogue, "林逋").dates.earliest.startswith("0960")
    with pytest.raises(StaleError, match=r"It now has Dynasty: 宋$"):
        editing.change(catalogue, id, {"note": ["詩人"]}, seen)


def test_a_period_is_read_as_a_date_at_once(catalogue):
    id = add(catalogue, "time", "海晏", dates="1701/1709", 朝代="東寧")
    assert catalogue.date_reader()("東寧海晏三年").earliest.startswith("1703")
    change(catalogue, id, dates="1711/1719")
    assert catalogue.date_reader()("海晏三年").earliest.startswith("1713")
    with pytest.raises(UsageError, match="cannot be read as a date"):
        change(catalogue, id, dates="很久以前")


def test_the_date_decides_between_namesakes(catalogue):
    ming, qing, tang = ([dates.read(year)] for year in ("1500", "1800", "700"))
    assert doubt(catalogue, "person", "王鼎", qing) is None
    add(catalogue, "person", "王鼎", dates="1460/1520")
    later = add(catalogue, "person", "王鼎", dates="1768/1842", variants="定九先生")
    add(catalogue, "person", "王鼎臣")
    assert doubt(catalogue, "person", "（清）王鼎 撰", qing) is None is doubt(catalogue, "place", "王鼎", ming)
    assert "fits no entry" in doubt(catalogue, "person", "王鼎", tang)
    assert "does not decide" in doubt(catalogue, "person", "王鼎", [])
    assert "another name of “王鼎”" in doubt(catalogue, "person", "定九先生", qing)
    assert doubt(catalogue, "person", "定九先生", qing, variants_allowed=True) is None
    assert "not in the authority file" in doubt(catalogue, "person", "王五", qing)
    assert doubt(catalogue, "person", "[不詳]", qing) is None

    offered = picking.terms(catalogue, "person", "王鼎", qing).terms
    assert [each.fits for each in offered] == [True, False, None] and offered[0].id == later
    assert picking.terms(catalogue, "person", "王鼎", ming).terms[1].id == later
    (term,) = picking.terms(catalogue, "person", "定九", []).terms
    assert (term.name, term.variant, term.exact) == ("王鼎", "定九先生", False)
