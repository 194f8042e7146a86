"""What the built-in projects' mappings say of their forms, side files and displays."""

import json

import pytest
from lxml import etree

from tests.mappings.payloads import one
from unioncat import mappings
from unioncat.mappings.tree import from_xml
from unioncat.native import Native

SECRETARIAT, MANUSCRIPTS = "grand-secretariat", "ethnic-manuscripts"
PROJECTS = [
    SECRETARIAT, MANUSCRIPTS, "grand-secretariat-2001", "monopoly-bureau", "mici-dc", "academia-historica",
    "taiwan-periodicals",
]  # fmt: skip
ITEM_NUMBER = "<登錄號><案號>42</案號><件號>7</件號></登錄號>"


def level_rules(project, name):
    return next(rules for rules in mappings.load(project).levels if rules.level.name == name)


def control_and_group(project, level, path, content):
    """Return a field's form keys, and the group of a record with this content in which they are read."""
    rows, group = level_rules(project, level).rows, from_xml(etree.fromstring(f"<r>{content}</r>"))
    *above, name = path.split("/")
    for step in above:
        rows = rows[step].rows
        group = next((child for child in group.children if child.name == step), None) or group.add(step)
    return rows[name].control, group


def lunar(reign, year, month="", day="", leap=""):
    return f"<朝代>清</朝代><年號>{reign}</年號><紀年>{year}</紀年><閏>{leap}</閏><月>{month}</月><日>{day}</日>"


@pytest.mark.parametrize(
    ("level", "path", "around"),
    [
        ("件", "責任日期/西曆", "<責任日期><中曆>{}</中曆></責任日期>"),
        ("件", "批紅/日期/西曆", "<批紅><日期><中曆>{}</中曆></日期></批紅>"),
        ("案", "責任時間/西曆/起", "<責任時間><中曆><起>{}</起></中曆></責任時間>"),
        ("案", "責任時間/西曆/迄", "<責任時間><中曆><迄>{}</迄></中曆></責任時間>"),
    ],
)
@pytest.mark.parametrize(
    ("parts", "western"),
    [
        (("嘉慶", "10", "12", "11"), ["18060130"]),
        (("嘉慶", "10年", "6月", "1日"), ["18050627"]),
        (("嘉慶", "10", "6", "1", "閏"), ["18050726"]),
        (("嘉慶", "10", "12"), ["180601"]),
        (("嘉慶", "10"), ["1805"]),
        (("嘉慶", "10", "7", "1", "閏"), []),
        (("泰昌", "[不詳]"), []),
        (("嘉慶", ""), []),
    ],
)
def test_a_lunar_date_fills_the_western_one(level, path, around, parts, western):
    control, group = control_and_group(SECRETARIAT, level, path, around.format(lunar(*parts)))
    assert control.fill.values(group) == western


@pytest.mark.parametrize(
    ("local", "western"), [("嘉慶十年十二月十一日", "18060130"), ("崇禎二年正月", "1629-01"), ("崇禎二年", "1629")]
)
def test_the_flat_format_fills_a_western_date_that_earns_no_issue(local, western):
    date = f"<具奏日期><中曆>{local}</中曆>{{}}</具奏日期>"
    control, group = control_and_group("grand-secretariat-2001", "", "具奏日期/西曆", date.format(""))
    assert control.fill.values(group) == [western]
    payload = f"<r><品名>揭帖</品名>{date.format(f'<西曆>{western}</西曆>')}<版權>所</版權></r>"
    assert mappings.load("grand-secretariat-2001").apply(Native("xml", payload.encode()), "s")[0].issues == []


ARTICLE = (
    "<作者>Lin, M.</作者><篇名>Granaries</篇名><書名>Archives</書名><出版年>1998</出版年><卷冊數>9</卷冊數>"
    "<期數>3</期數><頁數><起>5</起><迄>12</迄></頁數>"
)
BOOK = "<作者>林美</作者><書名>京倉考</書名><出版地>臺北</出版地><出版者>海港書局</出版者><出版年>2001</出版年>"


@pytest.mark.parametrize(
    ("style", "work", "citation"),
    [
        ("APA", ARTICLE, "Lin, M. (1998). Granaries. Archives, 9(3), 5–12."),
        ("APA", BOOK, "林美 (2001). 京倉考. 臺北: 海港書局."),
        ("APA", "<篇名>Granaries</篇名>", "Granaries."),
        ("Chicago", ARTICLE, "Lin, M. “Granaries.” Archives 9, no. 3 (1998): 5–12."),
        ("Chicago", BOOK, "林美. 京倉考. 臺北: 海港書局, 2001."),
        ("Chicago", "<篇名>Granaries</篇名>", "“Granaries.”"),
        ("新史學", ARTICLE, "Lin, M.，〈Granaries〉，《Archives》9：3（1998），頁5-12。"),
        ("新史學", BOOK, "林美，《京倉考》（臺北：海港書局，2001）。"),
        ("新史學", "<篇名>倉：一個例子</篇名><出版者>海港書局</出版者>", "〈倉：一個例子〉（海港書局）。"),
        ("新史學", "<作者>林美</作者>", None),
    ],
)
def test_a_reference_is_cited_in_its_style(style, work, citation):
    payload = (
        f"<參考文獻資料庫><簡稱>倉考</簡稱>{work}<參考書目格式><標準>{style}</標準></參考書目格式></參考文獻資料庫>"
    )
    assert one(SECRETARIAT, payload).fields.get("description") == (citation and [citation])


@pytest.mark.parametrize("permission", ["授權", "拒絕", "", "不明"])
def test_a_citing_works_abstract_is_public_only_with_permission(permission):
    content = f"{ITEM_NUMBER}<作品名稱>京倉考</作品名稱><摘要>論倉廒修繕</摘要>"
    record = one(SECRETARIAT, f"<引用文獻檔>{content}<公開>{permission}</公開></引用文獻檔>")
    assert ("論倉廒修繕" in repr(record)) == (permission == "授權")
    assert record.id == one(SECRETARIAT, f"<引用文獻檔>{content}</引用文獻檔>").id


@pytest.mark.parametrize(
    ("number", "parent"), [(ITEM_NUMBER, "000042-007"), ("<登錄號><案號>42</案號></登錄號>", "000042")]
)
@pytest.mark.parametrize(
    ("level", "content", "status"),
    [
        ("出版檔", "<品名>倉考</品名>", "published"),
        ("引用文獻檔", "<作品名稱>京倉考</作品名稱>", "published"),
        ("契約檔", "<契約號>8</契約號>", "withheld"),
    ],
)
def test_a_side_file_follows_its_item_or_its_file(level, content, status, number, parent):
    payload = f"<{level}>{number}{content}</{level}>".encode()
    (mapped,) = mappings.load(SECRETARIAT).apply(Native("xml", payload), "s")
    assert (mapped.record.status, mapped.parents, mapped.follows_parent) == (status, [parent], True)


@pytest.mark.parametrize(
    ("columns", "level"),
    [
        ("登錄號-案號 登錄號-件號 題名", "件"),
        ("登錄號-案號 登錄號-件號 徵集方式", "件"),
        ("登錄號-案號 題名", "案"),
        ("登錄號-案號 登錄號-件號 題名 頁次 卷冊號", "件"),
        ("登錄號-案號 登錄號-件號 題名 作者 摘要", "件"),
        ("登錄號-案號 登錄號-件號 題名 契約號 立契時間", "件"),
        ("登錄號-案號 登錄號-件號 題名 品名 頁次", "件"),
        ("登錄號-案號 登錄號-件號 品名 頁次", "出版檔"),
        ("登錄號-案號 作品名稱 作者/研究者", "引用文獻檔"),
        ("登錄號-案號 契約號", "契約檔"),
        ("簡稱 書名/刊名/資料庫名稱", "參考文獻資料庫"),
    ],
)
def test_only_a_side_files_own_row_becomes_one(columns, level):
    row = json.dumps(dict.fromkeys(columns.split(), "12")).encode()
    assert mappings.load(SECRETARIAT).apply(Native("json", row), "s")[0].record.level == level


@pytest.mark.parametrize(
    ("level", "kind", "shown", "hidden"),
    [
        ("文書翻譯資料", "標題", "影像檔名 內容/漢語意譯 內容/翻譯者意譯 讀音與直譯", "內容/說明 內容/標題 內容/內文"),
        ("文書翻譯資料", "內文", "影像檔名 內容/漢語意譯 內容/說明", "內容/翻譯者意譯 內容/標題 早期全文翻譯資料"),
        ("文書翻譯資料", "早期翻譯資料", "內容/標題 內容/內文 早期全文翻譯資料", "影像檔名 內容/漢語意譯 讀音與直譯"),
        ("影像檔案資料", "內文", "順序 順序/網路展示順序", "展示順序"),
        ("影像檔案資料", "早期全文翻譯稿", "順序", "順序/網路展示順序"),
        ("影像檔案資料", "附件", "", "順序"),
    ],
)
def test_the_kind_of_original_decides_which_fields_appear(level, kind, shown, hidden):
    def is_shown(path):
        control, group = control_and_group(MANUSCRIPTS, level, path, f"<原件類別>{kind}</原件類別>")
        return control.shown_if(group)

    assert [path for path in f"{shown} {hidden}".split() if is_shown(path)] == shown.split()


@pytest.mark.parametrize(
    ("level", "path", "checked"),
    [
        ("文書基本資料", "使用限制", ["二校"]),
        ("文書基本資料", "文書詮釋資料/使用限制", ["二校"]),
        ("文書翻譯資料", "使用限制", ["二校"]),
        ("文書翻譯資料", "早期全文翻譯資料/使用限制", ["二校"]),
        ("影像檔案資料", "使用限制", ["二校", "三校"]),
    ],
)
def test_a_manuscripts_form_opens_once_it_is_checked(level, path, checked):
    def may_open(state):
        control, group = control_and_group(MANUSCRIPTS, level, path, f"<狀態>{state}</狀態>")
        return control.needs["開放"](group)

    assert list(filter(may_open, ["", "建檔", "一校", "二校", "三校"])) == checked


def test_a_translation_starts_with_the_file_names_of_its_image():
    image = "<文書登錄號>MS-7</文書登錄號><原件類別>內文</原件類別><影像檔名>a.tif</影像檔名>"
    record = from_xml(
        etree.fromstring(f"<r>{image}<相關影像檔名>b.tif</相關影像檔名><相關影像檔名>c.tif</相關影像檔名></r>")
    )
    rules = level_rules(MANUSCRIPTS, "文書翻譯資料").form.added_from["影像檔案資料"]
    assert {path: rule.values(record) for path, rule in rules.items()} == {
        "文書登錄號": ["MS-7"],
        "原件類別": ["內文"],
        "影像檔名": ["a.tif"],
        "相關影像檔名": ["b.tif", "c.tif"],
    }


@pytest.mark.parametrize("project", PROJECTS)
def test_the_detailed_display_hides_no_public_field(project):
    for rules in mappings.load(project).levels:
        level = rules.level
        public = {name for name, field in level.fields.items() if not field.staff} - {"不一致的文書登錄號"}
        assert level.side_file or public <= set(level.detailed), level.name


@pytest.mark.parametrize("project", PROJECTS)
def test_a_form_copies_only_fields_that_the_other_level_has(project):
    mapping = mappings.load(project)
    for rules in mapping.levels:
        for name, copied in rules.form.added_from.items():
            known = {field.path for field in mapping.profile.levels[name].walk()}
            read = {"/".join(path) for rule in copied.values() for _, paths in rule.branches for path in paths}
            assert read <= known, (rules.level.name, name)
