"""Find the fields that say who may see a record, and which of their values plainly mean open."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cache

from unioncat import han
from unioncat.mappings.drafting import names, signs, vocabulary
from unioncat.mappings.drafting.survey import Column, Kind
from unioncat.mappings.personal_data import name_pattern

# A field of such a name restricts even while it is empty.
_SURE = r"""restrict \baccess\b visib embargo confiden privacy classified security clearance suppress withh[eo]ld
    \bpublic(ly)?\b \b(un)?publish(ed|able)?\b publication\W(status|state)
    ^(is\W)?(private|hidden|closed|open|online|sensitive)\W*$ (closed|open)\W(until|from) release\Wdate
    web\W?(include|ready|export) 是否(顯示|上架|內部|敏感|提供) 前台顯示 控制標識
    (show|display|available)\W(on\W)?(web|online|site) 限制 制限 限閱 公開 開放 開示 權限 密等 密級 機密 保密 涉密 解密
    上網 上線 對外 [發公]布 [發公]佈 閱覽 調閱 掲載 隱藏 非表示 利用可否 利用區分 공개"""
# One of these restricts if its values are answers, or words for open and closed.
_POSSIBLE = r"""^pub$ status ^state$ audience \bweb online \bshow\b \bdisplay$ \bhide\b private internal sensitive
    releas share approved permission consent deleted withdrawn deaccession ^(is\W)?(active|live|draft)$ 狀態 狀況
    ステータス 顯示 表示 上架 下架 內部 個資 個人情報 隱私 敏感 管制 授權 同意 許可 許諾 可否 刪除 削除 註銷 除籍 審核
    網站 ^密$"""
_ABOUT_ELSE = r"""public\W?domain access\W?(points?|no|num) \baccessed \bpublished\W(by|in|at) 發布(者|單位|機關) 公開者
    閱覽(數|次數)"""
_NEGATIVE = r"""(?<!un)restrict embargo confiden privacy private classified suppress withh hid(e|den) closed internal
    sensitive deleted withdrawn deaccession draft unpublish \bno[tn]?\W?(for\W)?(pub|web|online|show|display)
    (?<![無不])限制 制限 限閱 [不非未勿禁][止可予得]?(公開|開放|開示|上網|上線|對外|顯示|表示|[發公][布佈]) 不可 禁止
    (?<!解)密 隱 下架 內部 個資 個人情報 敏感 管制 刪除 削除 註銷 除籍"""
_NO_SENSE = (
    r"level code class \btype 等級 級別 區分 代碼 類別 權限 ^(status|state|狀態|狀況)$ (公開|開放).*[不非](公開|開放)"
)
_DATED = r"date until year expir \bend\b \bfrom\b 日期 日$ 年 期限 期間 時間 時期"
_REASON = r"reason \bwhy\b 理由 原因 事由 依據"
_PROSE = vocabulary.REMARKS + r" description title name 說明 描述 名稱"
_WHOLE_RECORD = r"rights access admin status 權 限制 管理 使用 典藏"
_STAMP = re.compile(
    r"(?i)[(（\[【](?:[不非勿]予?公[開开]|[內内]部用?|保密|private|internal|confidential|not public)[)）\]】]"
)

_OPEN = r"""open(access|toall|tothepublic)?
    (the)?(collection|records?|materials?)?(is|are)?open(for|to)research(ers|use)? public(access|lyavailable)? published
    unrestricted notrestricted no(known)?(access)?restrictions?(onaccess)?
    (可以?|已|完全|全部?|全面|對外|一般|同意|允許|主動)?(公開|開放)(中|可|済み?|閱覽|使用|瀏覽|應用)? [不無]限制?
    無使用限制 制限(なし|無し?) 已(發布|發佈|上架|上線|上網) 可上網 (閱覽|利用|掲載)可能? 可(閱覽|調閱) 공개"""
# These mean open in a field that is known to be about access, and could mean anything in another.
_OPEN_THERE = r"""普通件? 一般 非密 非機密 已?解密 上架 上線 上網 顯示 發布 發佈 線上閱覽 網路 網際網路 visible external
    unclassified declassified everyone"""
_CLOSED = r"""(closed|private|restricted|internal|confidential|embargo|withheld|unpublished|nonpublic|notpublic).{0,24}
    draft hidden secret suppressed staffonly .{0,4}[不非未勿限][可予得制]?(公開|開放|上網|上線|發布|發佈|上架).{0,20}
    (部分|一部)(公開|開放) .{0,4}(閱覽|利用|公開)不可 [極絕]?[機秘]?密 保密 限閱 限制 內部(使用|用)? 館內(限定|閱覽)?
    草稿 下書き 已?下架 隱藏 要審査 비공개"""
_YES = r"y yes true t 1 是 可 可以 有 有り あり はい ok v ○ 〇 ◯ ✓ ✔ √ 同意"
_NO = r"n no none false f 0 否 不 無 無し なし いいえ"
_OTHER_ANSWERS = "x × ✕ ✗ 不可 不同意"
_ANYTHING = r"(?i)^(?!(?:無|无|なし|否|no|none|n/a|-)$)."
_pattern = cache(name_pattern)


@dataclass(slots=True)
class Restrictions:
    open_values: dict[Column, list[str]] = field(default_factory=dict)  # for `public_if`
    watched: dict[Column, set[str]] = field(default_factory=dict)  # the patterns that withhold a record
    deciding: set[Column] = field(default_factory=set)  # fields that say nothing but who may see the record

    def watch(self, column: Column, *patterns: str) -> None:
        if patterns:
            self.watched.setdefault(column, set()).update(patterns)


def _is(value: str, *words: str) -> bool:
    key = names.key_of(value) or han.fold(unicodedata.normalize("NFKC", value))
    # A question mark, a cross or a minus takes the plainness out of any answer.
    return not re.search(r"[?？]|^-\d|[×✕✗□]\s*\w|\w\s*[×✕✗□]", value) and any(
        _pattern(each).fullmatch(key) for each in words
    )


def is_answer(value: str) -> bool:
    return _is(value, _YES, _NO, _OTHER_ANSWERS)


def _name(column: Column) -> str:
    """Return the name that says what the field is about. A stamp, as in “電話（不公開）”, hides only the field."""
    group = column.parent
    is_inner = group and group.parent and not group.filled
    is_value = is_inner and names.holds(column.header, r"^(value|code|type|level|text|p|值|代碼)$")
    return _STAMP.sub("", group.header if group and is_value else column.header).strip() or column.header


def find(kind: Kind) -> Restrictions:
    """Return the restrictions among the fields of a kind of record."""
    found = Restrictions()
    explaining = []
    for column in kind.root.walk():
        if column.fields and not column.filled and any(name[0] != "@" for name in column.fields):
            continue
        name = _name(column)
        is_sure = names.holds(name, _SURE) and not names.holds(name, _ABOUT_ELSE) and not names.meaning_of(name)
        is_sure &= column.addresses * 2 <= column.filled
        if is_sure and _is_embargo(column, name):
            found.watch(column, _not_yet_passed())
            found.deciding.add(column)
        elif is_sure and names.holds(name, f"{_REASON} {_PROSE}") and not _is_coded(column):
            if names.holds(name, rf"{_REASON} restrict access 限制 制限"):
                explaining.append(column)
            else:
                found.watch(column, signs.PHRASE, signs.MARK, signs.REMARK)
        elif _restricts(column, name, is_sure=is_sure):
            found.open_values[column] = _open_values(column, name)
        elif names.holds(name, vocabulary.REMARKS) or names.holds(name, r"^(status|狀態|ステータス)$"):
            found.watch(column, signs.PHRASE, signs.MARK, signs.REMARK)  # also for the rows of later exports
        elif _describes(column):
            found.watch(column, *column.restricting - {signs.REMARK})
        elif column.restricting:
            found.watch(column, signs.PHRASE, signs.MARK, signs.REMARK)
    for column in explaining:
        if found.open_values or names.holds(column.header, _REASON):
            found.watch(column, _ANYTHING if names.holds(column.header, _REASON) else signs.PHRASE, signs.REMARK)
        else:
            found.open_values[column] = _open_values(column, column.header)
    found.deciding.update(found.open_values, explaining)
    return found


def _describes(column: Column) -> bool:
    """Return whether the field is about the thing or its past, where “restricted” or 機密 may be part of the story."""
    is_history = names.holds(column.header, r"credit provenance histor bio citation exhibit 沿革 履歷 傳記 全文")
    return is_history or any(each.meaning for each in (column, *column.groups()))


def _is_coded(column: Column) -> bool:
    return column.share(lambda value: _is(value, _OPEN, _CLOSED) or is_answer(value)) > 0.5


def _is_embargo(column: Column, name: str) -> bool:
    """Return whether the field holds the day from which a record is open."""
    if names.holds(name, r"\bpublished\b [發公][布佈]") and not _is_coded(column):
        return False
    dated = column.share(lambda value: re.search(r"\d{4}|\d\d[年/.-]", value) and not _is(value, _CLOSED, _OPEN))
    is_timed = names.holds(name, _DATED) or (dated > 0.5 and names.holds(name, "embargo 解密"))
    is_timed &= not column.filled or dated > 0 or names.holds(name, "date until 日")
    return is_timed and not any(_is(value, _OPEN) or is_answer(value) for value in column.values if len(value) > 1)


def _restricts(column: Column, name: str, *, is_sure: bool) -> bool:
    says_open = any(_is(value, _OPEN) for value in column.values)
    says_closed = any(_is(value, _CLOSED) for value in column.values)
    if is_sure:
        # “Published” may head a year or a place, and “Public” a programme.
        is_loose = names.holds(name, r"\bpublic\b \bpublished\b [發公][布佈]") and not names.holds(name, "status 狀態")
        is_empty = not column.filled and not names.holds(name, _DATED)
        return not is_loose or is_empty or says_open or says_closed or column.share(is_answer) > 0
    if names.meaning_of(name).startswith("title") or names.holds(name, _ABOUT_ELSE):
        return False
    if names.holds(name, _POSSIBLE) and not names.holds(name, vocabulary.REMARKS):
        is_plain = not names.holds(name, r"status state 狀態 狀況") or names.holds(name, r"web online releas 授權 同意")
        if says_open or says_closed or (is_plain and column.share(is_answer) > 0.5):
            return not names.meaning_of(name) or says_open or not says_closed
    if names.holds(name, vocabulary.REMARKS):
        return says_open and column.share(lambda value: _is(value, _OPEN, _CLOSED)) == 1
    is_graded = says_closed and any(_is(value, _OPEN_THERE) for value in column.values)
    is_short_list = len(column.values) <= 8 and column.meaning in ("", "type.aggregation_level")
    is_mostly_so = column.share(lambda value: _is(value, _OPEN, _OPEN_THERE, _CLOSED)) >= 0.5
    return (says_open or is_graded) and (is_short_list or is_mostly_so)


def _open_values(column: Column, name: str) -> list[str]:
    """Return the field's values that plainly mean open, or the usual ones if it has none yet."""
    is_negative = names.holds(name, _NEGATIVE)
    answers = _NO if is_negative else _YES
    # A scale of 0, 1 and 2 does not say which end is open.
    is_scale = names.holds(name, _NO_SENSE) or any(value.isdecimal() and int(value) > 1 for value in column.values)
    is_twofold = names.holds(name, r"(公開|開放).*[不非](公開|開放) public.*private open.*(closed|restricted)")

    def is_open(value: str) -> bool:
        if _is(value, _OPEN, _OPEN_THERE) or (signs.LICENCE.fullmatch(value) and "/InC" not in value):
            return True
        return _is(value, answers) and not is_twofold and not (is_scale and value.isdecimal())

    usual = ["開放", "公開", "open"] + ([] if is_twofold else ["無", "否", "N"] if is_negative else ["是", "Y"])
    return sorted(filter(is_open, column.values)) or usual


def _not_yet_passed() -> str:
    """Return a pattern for any value but a day in an earlier year than this, Western or of the Republic."""
    year = datetime.now(UTC).year

    def below(start: int, end: int) -> str:
        decades = [rf"{tens}\d" for tens in range(start // 10, end // 10)]
        return "|".join(decades + ([f"{end // 10}[0-{end % 10 - 1}]"] if end % 10 else []))

    western = rf"(?:\d\d?[/.-]\d\d?[/.-])?(?:19\d\d|{below(2000, year)})"
    republic = rf"(?:民國)?(?:{below(100, year - 1911)})|民國\d\d"
    return rf"^(?!(?:{western}|{republic})(?:[年/.-]?\d\d?[月/.-]?\d?\d?日?|年)?(?:[ T][\d:]+Z?)?$|無$|-$)."


def scope_of(column: Column) -> Column | None:
    """Return the group that a restriction field governs, or None if it governs the whole record."""
    groups = column.groups()
    if not groups or any(names.holds(group.header, f"{_WHOLE_RECORD} {_SURE}") for group in groups):
        return None
    is_own = any(group.repeats for group in groups) or groups[0].meaning or groups[0].filled
    return groups[0] if is_own and not (names.is_wrapper(groups[0].header) and not groups[0].repeats) else None
