"""Who is credited with entering a record, and with each update."""

from types import SimpleNamespace

import pytest

from unioncat import mappings
from unioncat.native import Native
from unioncat.reports.cataloguing import Cataloguing

MAPPING = mappings.load(
    "m.yaml",
    """
id: x
fields:
  log: {audience: staff, repeats: true, fields: {who: {role: modifier}, when: {role: updated}}}
  by: {audience: staff, role: cataloguer}
  on: {audience: staff, role: created}
common: {title: x}
""",
)
NEW = ("new", "2003-06-19", "甲")


def edits(mapping, payload):
    mapped = mapping.apply(Native("xml", payload.encode()), "s")[0]
    stored = SimpleNamespace(mapped=mapped, record=mapped.record, row=None)
    return [(edit.nature, edit.day, edit.cataloguer) for edit in Cataloguing(mapping.profile, "UTC").edits(stored)]


@pytest.mark.parametrize(
    ("log", "updates"),
    [
        ([], []),
        ([("乙", "2004/01/09 14:05")], [("2004-01-09", "乙")]),
        ([("", "2004-01-09")], [("2004-01-09", "")]),
        ([("", "2003-06-19")], []),
        ([("乙", "2004")], [("2004", "乙")]),
        ([("乙", "2003-06-19")], [("2003-06-19", "乙")]),
        ([("", "2004-01-09"), ("丙", "2005-01-09")], [("2004-01-09", ""), ("2005-01-09", "丙")]),
        ([("乙", ""), ("丙", "2005-01-09")], [("", "乙"), ("2005-01-09", "丙")]),
    ],
)
def test_each_update_is_credited_to_whoever_made_it(log, updates):
    groups = "".join(f"<log><who>{who}</who><when>{when}</when></log>" for who, when in log)
    found = edits(MAPPING, f"<r><by>甲</by><on>2003-06-19</on>{groups}</r>")
    assert found == [NEW, *(("updated", *update) for update in updates)]


@pytest.mark.parametrize(
    ("name", "level", "group", "fields"),
    [
        ("monopoly-bureau", "系列", "編目資訊", "登錄者 建檔日期 修改者 修改時間"),
        ("monopoly-bureau", "附件", "編目資訊", "登錄者 建檔日期 修改者 修改時間"),
        ("grand-secretariat", "件", "編目紀錄", "新增者姓名 新增日期 更改者姓名 更新日期"),
    ],
)
def test_the_built_in_mappings_tell_the_cataloguer_from_the_modifier(name, level, group, fields):
    pairs = zip(fields.split(), ["甲", "20030619", "乙", "2004-01-09"], strict=True)
    body = "".join(f"<{field}>{text}</{field}>" for field, text in pairs)
    found = edits(mappings.load(name), f"<{level}><{group}>{body}</{group}></{level}>")
    assert found == [NEW, ("updated", "2004-01-09", "乙")]
