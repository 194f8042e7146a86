"""A draft sees all that a harvest will read, or says that it did not."""

import openpyxl
import pytest

from tests.harvester.partner import Item, identifier
from tests.support import add_and_harvest, cli, map_file
from unioncat.errors import UsageError
from unioncat.ingest.surveying import survey_files
from unioncat.manage import previews, sampling
from unioncat.mappings.draft import from_survey
from unioncat.source import Source

PERSONAL = "<dc:description>洽 0911-222-333</dc:description>"


def published(path, survey):
    (mapping := path.with_name("draft.yaml")).write_text(from_survey(survey).text, "utf-8")
    return {each["fields"]["title"][0]: each for each in map_file(path, mapping) if each["status"] == "published"}


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, lines in sheets.items():
        sheet = book.create_sheet(title)
        for line in lines.split():
            sheet.append(line.split(","))
    book.save(path)
    return path


def test_a_narrower_sheet_brings_its_restriction(tmp_path):
    path = workbook(
        tmp_path / "items.xlsx",
        器物="編號,題名,作者,年代 A1,銅鏡,甲,1900",
        書信="編號,題名,是否上網 B1,公函,是 B2,家書,否",
    )
    assert published(path, survey_files(path)).keys() == {"公函"}


def test_a_wider_sheet_of_donors_is_not_taken_for_the_collection(tmp_path):
    path = workbook(
        tmp_path / "items.xlsx",
        捐贈者="編號,姓名,性別,電話,住址 D1,林阿土,男,0911222333,鹿港",
        藏品="藏品清冊 登錄號,品名,年代 A1,銅鏡,1900",
    )
    assert published(path, survey_files(path)).keys() == {"銅鏡"}


def test_a_file_that_is_not_read_in_time_publishes_nothing_doubtful(tmp_path):
    path = tmp_path / "items.csv"
    rows = "編號,題名,作者,說明,甲欄 A1,港景,甲,木製, A2,山景,乙,洽林先生, A3,家書,丙,,不公開 A4,日記,0911222333,,"
    path.write_text(rows.replace(" ", "\n") + "\n", "utf-8")
    survey = survey_files(path, seconds=0)
    assert "Only the first 1 records" in from_survey(survey).text
    found = published(path, survey)
    assert found.keys() == {"港景", "山景"}
    assert "林先生" not in str(found)


def test_a_part_follows_the_restricted_record_that_it_belongs_to(tmp_path):
    path = tmp_path / "items.xml"
    files = (f"<卷><典藏號>F{n}</典藏號><題名>卷{n}</題名><使用限制>{'不' * n}開放</使用限制></卷>" for n in (0, 1))
    plans = (f"<圖><所屬典藏號>F{n}</所屬典藏號><題名>圖{n}</題名></圖>" for n in (0, 1))
    path.write_text(f"<all>{''.join([*files, *plans])}</all>", "utf-8")
    assert published(path, survey_files(path)).keys() == {"卷0", "圖0"}


@pytest.mark.parametrize(("content", "cause"), [(None, "no file or folder"), (b"%PDF-1.4\n", "PDF"), (b"", "empty")])
def test_a_file_without_records_is_refused_with_the_reason(tmp_path, content, cause):
    if content is not None:
        (tmp_path / "list.csv").write_bytes(content)
    with pytest.raises(UsageError, match=cause):
        from_survey(survey_files(tmp_path / "list.csv"))


def test_the_command_prints_the_desks_draft_and_its_effect(tmp_path, catalogue):
    path = tmp_path / "items.csv"
    path.write_text("編號,題名,捐贈者,狀態\nA1,港景,甲,公開\nA2,家書,乙,不公開\n", "utf-8")
    done = cli(tmp_path / "none", "draft", path, "--title", "港務")
    assert done.stdout == previews.draft(catalogue, Source("", str(path), "港務", state="pending"))
    assert done.stderr == "For staff only: 捐贈者, 狀態.\nRecords: 1 published, 1 withheld, 0 rejected.\n"
    assert not (tmp_path / "none").exists()


def test_an_endpoint_is_read_past_its_first_page_and_so_are_stored_payloads(catalogue, partner, monkeypatch):
    partner.items[identifier(7)].raw = PERSONAL
    text = previews.draft(catalogue, Source("", partner.url, state="pending"))
    assert "description: {audience: staff}" in text
    assert "sample" not in text

    add_and_harvest(catalogue, "s", partner.url)
    partner.requests.clear()
    monkeypatch.setattr(sampling, "_STORED_PAGE", 2)
    assert (previews.draft(catalogue, Source("s", partner.url)), partner.requests) == (text, [])
    monkeypatch.setattr(sampling, "_STORED_PAGES", 2)
    assert "a sample of 5 records" in previews.draft(catalogue, Source("s", partner.url))


def test_a_long_list_is_sampled_from_its_later_years_too(catalogue, partner, monkeypatch):
    monkeypatch.setattr(sampling, "_MOST_PAGES", 4)
    partner.clock = "2024-01-01T00:00:00Z"
    partner.items = {identifier(n): Item(f"題本{n}") for n in range(60)}
    partner.items[identifier(60)] = Item("家書", "2023-06-01T00:00:00Z", raw=PERSONAL)
    text = previews.draft(catalogue, Source("", partner.url, state="pending"))
    assert "description: {audience: staff}" in text
    assert "a sample of 13 records" in text
