"""A first mapping that is safe to use unread: it publishes only the fields that it recognises."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import yaml

from unioncat.errors import UsageError
from unioncat.mappings.drafting import dating, names
from unioncat.mappings.drafting.level import Inline, Level
from unioncat.mappings.drafting.survey import ROW, Survey, xml_tree
from unioncat.messages import CHINESE, ENGLISH, Message, in_language
from unioncat.native import Native

# A mapping is one file for all its readers, so its comments are in both languages.
_HEADING = """\
# 對應表草稿：只公開辨認得出的欄位，其餘僅限內部。未列出的欄位一律不公開。
# A draft. Only recognised fields are public; the others say `audience: staff`. An unlisted field is never public.
"""
_EXTENTS = {
    "whole": "",
    "sample": """\
# 本草稿只依據抽樣的 {count:,} 筆資料。
# It was made from a sample of {count:,} records.
""",
    "start": """\
# 檔案太大，只讀了前 {count:,} 筆，因此描述僅限內部，疑似含個資或限制字樣的資料不公開。
# Only the first {count:,} records were read in time, so descriptions are for staff, and doubtful records are withheld.
""",
}
_NO_TITLE = """\
# 辨認不出題名欄位；選定題名之前，不會公開任何資料。
# No field was recognised as the title. Nothing is published until one is chosen under `common`.
"""
_NO_TITLE_DECLARED = """\
# 辨認不出題名欄位的層級僅限內部；可以著錄，但不會公開。
# A level with no recognised title says `audience: staff`. To publish it, take that away and set `title` under `common`.
"""


@dataclass(frozen=True, slots=True)
class Draft:
    text: str
    staff: list[str]  # the paths of the fields that it keeps for staff
    has_title: bool
    has_number: bool  # its ids are the partner's own, and not digests
    notes: Sequence[Message] = ()  # what it had to pass over


class Verbatim(str):
    """A text that is written as YAML line by line."""


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True


_Dumper.add_representer(Inline, lambda dumper, row: dumper.represent_mapping("tag:yaml.org,2002:map", row, True))
_Dumper.add_representer(Verbatim, lambda dumper, text: dumper.represent_scalar("tag:yaml.org,2002:str", str(text), "|"))


def draft(payloads: Iterable[Native], title: str, prefix: str = "") -> str:
    """Return the text of a mapping for these payloads."""
    return from_survey(Survey(payloads), title, prefix).text


def from_survey(survey: Survey, title: str = "", prefix: str = "") -> Draft:
    """Return the draft for the surveyed records. Raise UsageError if there are none."""
    if not survey.kinds:
        cause = survey.fault or Message("there are no records")
        raise UsageError(Message("no mapping can be drafted: {cause}", cause=cause))
    every = {name: Level(kind, survey.extent) for name, kind in survey.kinds.items()}
    titled = {name: level for name, level in every.items() if level.titles}
    levels = titled or every
    for level in levels.values():
        if any(other.restricts for other in every.values() if other is not level):
            level.follow_parent()
    document: dict[str, Any] = {"title": title or "Untitled collection"} | ({"prefix": prefix} if prefix else {})
    if order := dating.date_order({c: meaning for level in levels.values() for c, meaning in level.public.items()}):
        document["date_order"] = order
    if len(levels) > 1:
        document["levels"] = {name: level.document() for name, level in levels.items()}
    else:
        ((name, level),) = levels.items()
        document |= ({} if name == ROW else {"match": name}) | level.document()
    return written(document, list(levels.values()), _EXTENTS[survey.extent].format(count=survey.count))


def written(document: dict[str, Any], levels: list[Level], extent: str = "", notes: Sequence[Message] = ()) -> Draft:
    """Return the draft of a mapping that has been put together from these levels."""
    has_title = all(level.titles for level in levels)
    no_title = "" if has_title else _NO_TITLE_DECLARED if "dtd" in document else _NO_TITLE
    said = (" ".join(in_language(note, language).split()) for note in notes for language in (CHINESE, ENGLISH))
    heading = _HEADING + extent + no_title + "".join(f"# {''.join(filter(str.isprintable, each))}\n" for each in said)
    return Draft(
        heading + yaml.dump(document, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=100_000),
        list(dict.fromkeys(path for level in levels for path in level.staff_paths())),
        has_title,
        all(level.numbers for level in levels),
        notes,
    )


def are_fields(payloads: list[Native]) -> bool:
    """Return whether an XML file's payloads are really one record's groups: their names differ, and few have ids."""
    trees = [xml_tree(native) for native in payloads if native.kind == "xml" and not native.identifier]
    numbers = r"\bid$ identifier \bno\.?$ number \bref accession 號$ 識別碼$"
    numbered = sum(any(names.holds(node.name, numbers) for node in tree.walk()) for tree in trees)
    return len({tree.name for tree in trees}) > len(trees) / 2 >= max(numbered, 1)
