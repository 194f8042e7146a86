"""The reports and the history of a catalogued source, which say who really saved each record and when."""

from contextlib import ExitStack

import pytest

from tests.conftest import new_database
from tests.reports import deeds
from tests.reports.support import as_json
from tests.support import cli
from unioncat.account import OPERATOR, Account
from unioncat.accounts import audit, passwords, users
from unioncat.catalogue import Catalogue
from unioncat.editing import records, retention, sources
from unioncat.errors import ForbiddenError, StaleError, UsageError
from unioncat.reports import history, inspection, making
from unioncat.reports.conditions import Selection
from unioncat.reports.making import ReportRequest
from unioncat.reports.wording import ENGLISH, Wording
from unioncat.settings import Settings

YIMAY, CHEN, LEAD, _ = deeds.PEOPLE
IMPORTED = (
    "編號,題名,語文,建檔者,建檔日,修改者,修改日\n"
    "010,鬮書,蒙文,王老師,2001-09-01,YM01,2002-03-04\n011,找洗字,,王老師,2001-09-02,,\n"
)


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def catalogue(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("stamps")
    with pytest.MonkeyPatch.context() as patch, ExitStack() as stack:
        patch.setattr(passwords, "hashed", str)
        url = stack.enter_context(new_database()).render_as_string(False) if request.param == "postgresql" else ""
        opened = stack.enter_context(Catalogue(Settings(folder / "home", database_url=url, timezone="Asia/Taipei")))
        for each in deeds.PEOPLE:
            users.add(opened, OPERATOR, each, "")
        source = deeds.create(opened, "deeds")
        (folder / "old.csv").write_text(IMPORTED, "utf-8")
        sources.import_path(opened, LEAD, "deeds", folder / "old.csv")
        records.add(opened, YIMAY, source, "件", {"編號": "001", "題名": "杜賣契"})
        deeds.change(opened, "chen", source, "001", 題名="杜賣盡根契")
        deeds.change(opened, "yimay", source, "001", 語文="漢文")
        deeds.backdate(opened, "deeds.001", "2020-01-31T16:00:00Z", "2020-02-29T15:59:59Z", "2020-03-02T01:00:00Z")
        deeds.change(opened, "chen", source, "010", 題名="鬮分書")
        deeds.backdate(opened, "deeds.010", "2019-01-01T00:00:00Z", "2021-05-06T02:00:00Z")
        records.add(opened, YIMAY, source, "契約檔", {"所屬件號": "001", "立契者": "張三", "方式": "借用"})
        records.add(opened, YIMAY, source, "出版檔", {"刊載件號": "001", "品名": "契書選輯"})
        yield opened


def report(catalogue, kind, name="deeds", reader=OPERATOR, by="", **conditions):
    return as_json(making.whole(catalogue, ReportRequest(kind, name, Selection(**conditions), by=by, reader=reader)))


def stamps(catalogue, name="deeds", **conditions):
    rows = report(catalogue, "proofreading", name, **conditions)["proofreading"]
    keys = ("nature", "catalogued", "cataloguer")
    return {row["number"]: list(zip(*(row[key].split("\n") for key in keys), strict=True)) for row in rows}


def changes(catalogue, name="deeds", reader=OPERATOR, action="", **conditions):
    asked = ReportRequest("history", name, Selection(**conditions), action=action, reader=reader)
    return making.history_of(catalogue, asked, ENGLISH)


def test_every_save_is_an_edit_and_an_import_brings_only_its_own_stamps(catalogue):
    assert stamps(catalogue, level="件") == {
        "001": [
            ("new", "2020-02-01", "林怡美"),
            ("updated", "2020-02-29", "陳志明"),
            ("updated", "2020-03-02", "林怡美"),
        ],
        "010": [
            ("new", "2001-09-01", "王老師"),
            ("updated", "2002-03-04", "YM01"),
            ("updated", "2021-05-06", "陳志明"),
        ],
        "011": [("new", "2001-09-02", "王老師")],
    }


@pytest.mark.parametrize(
    ("conditions", "expected"),
    [
        ({"cataloguer": "ｙｍ01"}, {"001": 2, "010": 1}),
        ({"cataloguer": "林怡美", "nature": "new"}, {"001": 1}),
        ({"cataloguer": "chen", "since": "2020-02", "until": "2020-02"}, {"001": 1}),
        ({"cataloguer": "王老师"}, {"010": 1, "011": 1}),
        ({"cataloguer": "lead"}, {}),
        ({"group": "b"}, {"001": 1, "010": 1}),
        ({"group": "甲組", "cataloguer": "chen"}, {}),
        ({"since": "2020-01-31", "until": "2020-01-31"}, {}),
    ],
)
def test_edits_are_chosen_by_person_group_and_local_day(catalogue, conditions, expected):
    assert {number: len(edits) for number, edits in stamps(catalogue, level="件", **conditions).items()} == expected


def test_a_mapping_without_roles_has_stamps_and_a_number_entered_again_begins_anew(catalogue):
    source = deeds.create(catalogue, "plain", 'id: "{no}"\ncommon: {title: "{name}", identifier: "{no}"}')
    records.add(catalogue, LEAD, source, None, {"no": "7", "name": "地圖"})
    deeds.change(catalogue, "chen", source, "7", name="輿圖")
    assert [(nature, who) for nature, _, who in stamps(catalogue, "plain", since="2020")["7"]] == [
        ("new", "lead"),
        ("updated", "陳志明"),
    ]
    assert len(report(catalogue, "proofreading", "plain", since="2020")["notes"]) == 1  # no warning about dates
    records.delete(catalogue, LEAD, source, "plain.7")
    records.add(catalogue, OPERATOR, source, None, {"no": "7", "name": "海圖"})
    assert [(nature, who) for nature, _, who in stamps(catalogue, "plain")["7"]] == [("new", "The operator")]


def test_stamps_that_come_back_with_an_import_are_not_counted_twice(catalogue, tmp_path):
    source = deeds.create(catalogue, "again")
    records.add(catalogue, YIMAY, source, "件", {"編號": "1", "題名": "典契"})
    deeds.change(catalogue, "chen", source, "1", 題名="轉典契")
    before, values = stamps(catalogue, "again"), records.get(catalogue, LEAD, source, "again.1").values
    (path := tmp_path / "again.csv").write_text(f"{','.join(values)},語文\n{','.join(values.values())},漢文\n", "utf-8")
    sources.import_path(catalogue, LEAD, "again", path, replace_edited=True)
    assert [each.action for each in changes(catalogue, "again")] == ["imported", "changed", "added"]
    assert stamps(catalogue, "again") == before and len(before["1"]) == 2


def test_statistics_count_by_person_and_group_and_leave_side_files_out(catalogue):
    made = report(catalogue, "statistics")
    assert made["counts"] == [{"level": "件", "records": 3, "new": 3, "updated": 2}]
    assert [tuple(row.values()) for row in made["cataloguers"]] == [
        ("林怡美", "yimay", "YM01", "甲組", "A", 2, 1, 2, 3),
        ("王老師", "", "", "", "", 2, 2, 0, 2),
        ("陳志明", "chen", "CM02", "乙組", "B", 2, 0, 2, 2),
    ]
    assert [(row["group_code"], row["edits"]) for row in made["groups"]] == [("A", 3), ("B", 2), ("", 2)]
    assert [row["level"] for row in report(catalogue, "statistics", level="出版檔")["counts"]] == ["出版檔"]
    assert [row["value"] for row in report(catalogue, "statistics", by="品名")["values"]] == ["契書選輯"]
    assert {row["level"] for row in report(catalogue, "statistics", by="title")["values"]} == {"件"}


def test_the_register_has_its_own_title_and_the_day_of_entry(catalogue):
    made = as_json(making.whole(catalogue, ReportRequest("register", "deeds", reader=YIMAY), Wording("zh-Hant")))
    assert made["title"] == "古契書登錄簿"
    assert [row["registered"] for row in made["register"]] == ["2020-02-01", "2001-09-01", "2001-09-02"]
    assert [row["title"] for row in report(catalogue, "register", level="契約檔")["register"]] == ["張三"]


def test_issues_have_no_position_and_those_of_a_hidden_level_are_not_counted(catalogue):
    def issues(reader):
        return report(catalogue, "validation", reader=reader)["issues"]

    assert {row["value"] for row in issues(YIMAY)} == {"蒙文", "借用"}
    (row,) = issues(CHEN)
    assert row["value"] == "蒙文" and "position" not in row and row["fix"].startswith("Open the record here")
    assert "old.csv" not in str(report(catalogue, "records"))


def test_the_history_names_the_fields_that_changed_but_not_the_stamps(catalogue):
    found = list(changes(catalogue, number_from="1", number_to="1", level="件"))
    assert [(each.action, each.cataloguer, [(f.label, f.before, f.after) for f in each.fields]) for each in found] == [
        ("changed", "林怡美", [("Language", [], ["漢文"])]),
        ("changed", "陳志明", [("Title", ["杜賣契"], ["杜賣盡根契"])]),
        ("added", "林怡美", []),
    ]


@pytest.mark.parametrize(
    ("conditions", "expected"),
    [
        ({"number_from": "1", "number_to": "1", "action": "added"}, "publication-001/1 contract-001/1 001/1"),
        ({"number_from": "1", "number_to": "1", "action": "added", "reader": CHEN}, "publication-001/1 001/1"),
        ({"since": "2020-02", "until": "2020-02"}, "001/2 001/1"),
        ({"since": "西元前100年", "until": "2019"}, "010/1"),
        ({"cataloguer": "CM02", "until": "2030"}, "010/2 001/2"),
        ({"group": "乙組", "number_from": "10"}, "010/2"),
        ({"cataloguer": "nobody"}, ""),
    ],
)
def test_the_history_is_narrowed_and_paged(catalogue, monkeypatch, conditions, expected):
    monkeypatch.setattr(history, "_BATCH", 2)
    monkeypatch.setattr(history, "_MOST_READ", 3)
    assert " ".join(f"{each.number}/{each.revision}" for each in changes(catalogue, **conditions)) == expected


def test_the_history_refuses_a_condition_that_it_would_ignore(catalogue):
    with pytest.raises(UsageError, match="narrowed by “status”"):
        changes(catalogue, status="withheld")


def test_old_revisions_go_but_not_the_first_nor_what_a_later_change_is_undone_to(catalogue):
    source = deeds.create(catalogue, "old")
    for number, times in {"1": 5, "2": 3}.items():
        records.add(catalogue, YIMAY, source, "件", {"編號": number, "題名": "0"})
        for turn in range(1, times):
            deeds.change(catalogue, "chen", source, number, 題名=str(turn))
        deeds.backdate(catalogue, f"old.{number}", *(f"200{turn}-01-01T00:00:00Z" for turn in range(4)))

    def kept():
        return sorted((each.number, each.revision) for each in changes(catalogue, "old"))

    assert [retention.outdated(catalogue, OPERATOR, source, years).revisions for years in (5, 100)] == [3, 0]
    for by, years, seen, fault in [
        (LEAD, 5, 3, ForbiddenError),
        (OPERATOR, 0, None, UsageError),
        (OPERATOR, 5, 2, StaleError),
    ]:
        with pytest.raises(fault):
            retention.discard(catalogue, by, source, years, seen)
    assert len(kept()) == 8
    assert retention.discard(catalogue, OPERATOR, source, 5, 3).revisions == 3
    assert kept() == [("1", 1), ("1", 4), ("1", 5), ("2", 1), ("2", 3)]
    assert [each.fields and each.fields[0].before for each in changes(catalogue, "old", number_to="1")] == [
        ["3"],
        None,
        [],
    ]
    assert len(list(changes(catalogue, number_to="1", level="件"))) == 3  # of another source
    assert audit.entries(catalogue, "old")[0].action == "history.discard"
    assert deeds.change(catalogue, "chen", source, "2", 題名="又改").revision == 4


@pytest.mark.parametrize("catalogue", ["sqlite"], indirect=True)
def test_the_operator_lists_the_history_and_sees_a_count_before_anything_goes(catalogue):
    home = catalogue.settings.home
    assert "--seen 1" in cli(home, "discard-history", "deeds", "--years", "1").stderr
    listed = cli(home, "report", "deeds", "--kind", "history", "--action", "changed", "--group", "B").stdout
    assert "Title: 杜賣契 → 杜賣盡根契" in listed and "林怡美" not in listed


def test_a_name_code_stands_for_one_account_and_only_a_supervisor_changes_a_signature(catalogue):
    for changed in ({"name_code": "ｙｍ０１"}, {"name_code": "YIMAY"}, {"full_name": "長" * 101}):
        with pytest.raises(UsageError, match=r"another account's|longer than 100"):
            users.change(catalogue, OPERATOR, "lead", **changed)
    with pytest.raises(UsageError, match="another account's"):
        users.add(catalogue, OPERATOR, Account("ym01", "partner"), "")
    with pytest.raises(ForbiddenError):
        users.change(catalogue, LEAD, "lead", full_name="林怡美")
    assert users.change(catalogue, OPERATOR, "head", full_name=" 總\n管 ", name_code="HEAD").signature == "總 管"
    assert users.get(catalogue, "lead").signature == "lead"


NESTED = """
levels:
  件: {id: "{編號}", fields: {編號: {}, 題名: {}, 建檔者: {role: cataloguer}}, common: {title: "{題名}"}}
  契約檔:
    nested: true
    rank: N
    id: "{契約號}"
    fields: {契約號: {}, 甲方: {role: cataloguer}}
    common: {title: "{契約號}"}
"""


def test_a_hidden_record_that_is_nested_does_not_show_in_the_one_around_it(catalogue, tmp_path):
    source = deeds.create(catalogue, "nested", NESTED)
    inside = "<契約檔><契約號>C1</契約號><甲方>機密</甲方><附註>機密</附註></契約檔>"
    (path := tmp_path / "n.xml").write_text(f"<件><編號>1</編號><題名>地契</題名>{inside}</件>", "utf-8")
    sources.import_path(catalogue, LEAD, "nested", path)
    deeds.change(catalogue, "yimay", source, "C1", 附註="也是機密")
    deeds.change(catalogue, "chen", source, "1", 題名="典契")

    def shown(reader):
        kinds = ("validation", "records", "proofreading", "history")
        reports = [report(catalogue, kind, "nested", reader) for kind in kinds]
        return str([*reports, *(inspection.why(catalogue, "nested", id, reader=reader) for id in ("1", "C1"))])

    assert "典契" in shown(CHEN) and "機密" not in shown(CHEN) and "也是機密" in shown(YIMAY)
    assert [who for *_, who in stamps(catalogue, "nested")["C1"]] == ["機密", "林怡美"]
