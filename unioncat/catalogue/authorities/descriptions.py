"""An entry as a file describes it, whatever the syntax, and how descriptions become entries."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from unioncat import dates
from unioncat.authority import KINDS, Authority, authority_id, name_key
from unioncat.dates.spelling import NUMBER, normalise, number
from unioncat.errors import UnioncatError
from unioncat.messages import Message
from unioncat.native import column_key

# Each field, and what MICI-DC's elements and tables, and people's spreadsheets, call it.
_FIELDS = {
    "id": "code identifier 代碼 編號",
    "kind": "type 種類 類型",
    "name": "authorityTerm placeName term prefLabel preferredName 權威名稱 權威款目 地名 名稱 姓名",
    "variants": "variant anonymity synonym synonyms altLabel aliases UF 字號別名 同義詞 別名",
    "broader": "bt topArea 上位詞 大地區",
    "narrower": "nt narrowArea 下位詞 小地區",
    "related": "rt 相關詞",
    "dates": "date birthDeathTime 生卒年 起訖年",
    "start": "birth born from 生年 起年",
    "end": "death died to 卒年 訖年",
    "note": "notes scopeNote 範圍註 附註",
    "時期": "period",
    "年號": "yearName",
    "年代": "cYear",
    "西元年": "wYear",
    "干支": "cycle",
}
_DETAILS = {
    "朝代": "dynasty",
    "帝王": "emperor",
    "世紀": "century",
    "籍貫": "birthPlace",
    "分類": "category",
    "專長": "specialty",
    "頭銜/官職": "title 頭銜 官職",
    "印記": "seal",
    "出處": "source",
    "建立時間": "createTime createdTime",
    "建立者": "creator",
    "URI": "一致性資源識別號",
}
FIELDS = {column_key(each): name for name, others in (_FIELDS | _DETAILS).items() for each in (name, *others.split())}

_KIND_NAMES = dict(zip(KINDS, ("people 人名 人物", "topic 主題", "地名 地點", "period 時代 時間"), strict=True))
_LONGEST_NAME = 200
_YEAR_OF_REIGN = re.compile(rf"({NUMBER}|元)[年載]?")


class AuthorityFileError(UnioncatError):
    """The file cannot be imported as it stands."""


@dataclass(slots=True)
class Description:
    place: str  # where it stands, for people
    kind: str
    values: dict[str, list[str]] = field(default_factory=dict)

    def add(self, name: str, texts: Iterable[str]) -> None:
        self.values.setdefault(name, []).extend(text for each in texts if (text := " ".join(each.split())))

    def all(self, name: str) -> list[str]:
        return self.values.get(name, [])

    def first(self, name: str) -> str:
        return next(iter(self.all(name)), "")

    def fault(self, cause: Message) -> AuthorityFileError:
        return AuthorityFileError(located(self.place, cause))


def located(place: str, text: str) -> str:
    """Return the text with the place in the file that it is about, if that is known."""
    return Message("{name}: {value}", name=place, value=text) if place else text


def kind_named(text: str) -> str | None:
    key = name_key(text)
    return next((kind for kind, others in _KIND_NAMES.items() if key in map(name_key, (kind, *others.split()))), None)


def entries_of(descriptions: Iterable[Description], warnings: list[str]) -> list[Authority]:
    """Return the entries, merging the descriptions of one thing.

    A place may have a description for each dynasty, and a reign one for each year.
    """
    groups: dict[str, list[tuple[Description, dates.Span | None]]] = {}
    for given in descriptions:
        for each in _periods(given) if given.kind == "time" and not given.first("name") else (given,):
            _check(each)
            span = _dates(each, warnings)
            group = groups.setdefault(authority_id(each.kind, _identity(each, span)), [])
            if group and name_key(other := group[0][0].first("name")) != name_key(each.first("name")):
                raise each.fault(
                    Message(
                        "the id “{id}” is also that of “{other}” ({place})",
                        id=each.first("id"),
                        other=other,
                        place=group[0][0].place,
                    )
                )
            group.append((each, span))
    return [_merged(id, [each for each, _ in group], [s for _, s in group if s]) for id, group in groups.items()]


def _check(each: Description) -> None:
    if not name_key(each.first("name")):
        raise each.fault(Message("the entry has no name"))
    for name in (*each.all("name"), *each.all("variants")):
        if len(name) > _LONGEST_NAME:
            raise each.fault(
                Message("the name “{start}…” has over {most} characters", start=name[:20], most=_LONGEST_NAME)
            )


def _identity(each: Description, span: dates.Span | None) -> str:
    if each.first("id"):
        return f"id {each.first('id')}"
    name = each.first("name")
    if each.kind == "person" and span and (span.earliest or span.latest):
        return f"{name} {span.earliest} {span.latest} {'' if _written_dates(each) else each.first('籍貫')}"
    if each.kind == "person":
        return f"{name} {each.first('朝代')} {each.first('籍貫')} {_written_dates(each)}"
    if each.kind == "time" and each.first("年號"):
        return f"{name} {each.first('朝代')} {each.first('帝王')}"
    return name


def _written_dates(each: Description) -> str:
    start, end = each.first("start"), each.first("end")
    return each.first("dates") or (f"{start or '?'} ~ {end or '?'}" if start or end else "")


def _dates(each: Description, warnings: list[str]) -> dates.Span | None:
    if not (text := _written_dates(each)):
        # A dynasty is enough to tell most namesakes apart.
        dynasties = dates.read("、".join(each.all("朝代"))) if each.kind == "person" else None
        return dynasties if dynasties and dynasties.earliest else None
    span = dates.read(text)
    if span.problem and each.kind == "time":
        raise each.fault(Message("“{text}” cannot be read as a date: {problem}", text=text, problem=span.problem))
    if span.problem:
        warning = Message("“{text}” is kept as text, not as a date: {problem}", text=text, problem=span.problem)
        warnings.append(located(each.place, warning))
    return span


def _periods(row: Description) -> Iterator[Description]:
    """Yield a description of the reign, and of each period, that one year's row of a time authority names."""
    dynasty, emperor = row.first("朝代"), row.first("帝王")
    reign = row.first("年號") or emperor
    written = row.first("西元年")
    span = dates.read(re.sub(r"^[-－](?=\d+$)", "西元前", written) + ("年" if written[-1:].isdigit() else ""))
    if not (span.earliest and span.latest):
        raise row.fault(Message("“{written}” is not a Western year (wYear, 西元年)", written=written))
    first, last = dates.year_of(span.earliest), dates.year_of(span.latest)
    if not (reign or row.all("時期")):
        raise row.fault(Message("the entry names no reign, emperor or period"))
    for period in row.all("時期"):
        yield Description(row.place, "time", {"name": [period], "broader": row.all("朝代"), **_years(first, last)})
    if reign:
        counted = _YEAR_OF_REIGN.fullmatch(normalise(row.first("年代") or "元年").removeprefix(normalise(reign)))
        if not counted:
            raise row.fault(Message("“{written}” is not a year of a reign (cYear, 年代)", written=row.first("年代")))
        first -= max(number(counted[1]) - 1, 0)
        fuller = [dynasty + reign, *([emperor + reign, dynasty + emperor + reign] if reign != emperor else [])]
        named = {"name": [reign], "年號": [reign], "variants": fuller + row.all("variants"), "id": []}
        broader = {"broader": row.all("朝代") + row.all("時期")}
        yield Description(row.place, "time", row.values | named | broader | _years(first, last))


def _years(first: int, last: int) -> dict[str, list[str]]:
    start, end = (f"{year}年" if year > 0 else f"西元前{1 - year}年" for year in (first, last))
    return {"dates": [start if first == last else f"{start} ~ {end}"]}


def _merged(id: str, group: list[Description], spans: list[dates.Span]) -> Authority:
    kind, name = group[0].kind, group[0].first("name")

    def every(*fields: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(value for each in group for field in fields for value in each.all(field)))

    def others(*fields: str) -> tuple[str, ...]:
        return tuple(value for value in every(*fields) if value != name and name_key(value))

    span = spans[0] if spans else None
    starts, ends = [s.earliest for s in spans if s.earliest], [s.latest for s in spans if s.latest]
    if kind == "time" and len(set(spans)) > 1 and starts and ends:
        span = dates.read(_years(min(map(dates.year_of, starts)), max(map(dates.year_of, ends)))["dates"][0])
    details = tuple((label, value) for label in _DETAILS for value in every(label))
    relations = others("broader"), others("narrower"), others("related")
    return Authority(id, kind, name, others("name", "variants"), *relations, span, " ".join(every("note")), details)
