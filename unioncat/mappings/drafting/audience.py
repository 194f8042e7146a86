"""Decide which fields are public: only those that are recognised, and whose values agree."""

from __future__ import annotations

import re

from unioncat import dates
from unioncat.mappings.drafting import names, signs, vocabulary
from unioncat.mappings.drafting.restrictions import Restrictions, is_answer
from unioncat.mappings.drafting.survey import Column, Kind
from unioncat.mappings.personal_data import name_suggests

Meanings = dict[Column, str]

TITLES = ("title:main", "title:name", "title:object", "title:inner", "title:file")  # the best first
_OF_A_THING = ("creator", "format", "publisher", "date:period", "subject.technique", "description.", "id:accession")
_GIVER = r"donor giver lender vendor seller depositor 捐 寄[贈存託] 出借 賣 contact\W?(name|person) [聯連][絡繫][人者]"
_OF_ANOTHER = r"所屬 上層 全宗 系列 作者 人 者 [證証] 卡 單 車 series fonds artist author person card order case licen"
_LONGEST_CAPTION = 80  # characters, for a description to serve as a title


def public_fields(kind: Kind, restrictions: Restrictions) -> Meanings:
    """Return the public fields with their meanings, in the partner's order."""
    columns = [each for each in kind.root.walk() if each not in restrictions.deciding and _may_be_public(each)]
    wrappers = _wrappers(columns)
    named = {column: _by_name(column, wrappers) for column in columns}
    found = {column: meaning or _by_values(column, wrappers) for column, meaning in named.items()}
    public = {column: meaning for column, meaning in found.items() if meaning and _agrees(column, meaning)}
    # A group's own text is shown with its fields, so text that may not be shown takes them with it.
    public = {c: meaning for c, meaning in public.items() if all(g in public or not g.filled for g in c.groups())}
    if _is_register_of_people(kind, public):
        return {}
    if any(meaning == "title:main" and column.filled for column, meaning in public.items()):
        # Beside a title, a bare “Name” may be anyone's. Where the title is missing, it is another sheet's.
        titled = max(column.filled for column, meaning in public.items() if meaning == "title:main")
        public = {c: each for c, each in public.items() if each != "title:name" or c.filled + titled <= kind.count}
    has_title = any(meaning in TITLES and column.filled for column, meaning in public.items())
    if not has_title and (
        title := _likely_title(kind, public, [c for c in columns if not found[c] and not c.groups()])
    ):
        public[title] = "title:main"
    return {column: public[column] for column in columns if column in public}


def by_name_alone(kind: Kind, restrictions: Restrictions) -> Meanings:
    """Return the meaning that the name of each field or group has in its place, where there are no values."""
    columns = [each for each in kind.root.walk() if each not in restrictions.deciding]
    columns = [each for each in columns if not any(names.is_private(group.header) for group in each.groups())]
    wrappers = _wrappers(columns)
    return {column: meaning for column in columns if (meaning := _by_name(column, wrappers))}


def may_be_of_people(kind: Kind, public: Meanings) -> bool:
    """Return whether records whose values are not known may be people, with a “Name” or a “Title” such as Mr."""
    titles = [column for column, meaning in public.items() if meaning in TITLES and meaning != "title:name"]
    is_personal = any(names.holds(each.header, vocabulary.OF_PEOPLE) for each in kind.root.fields.values())
    if not titles or (is_personal and all(names.key_of(each.header) == "title" for each in titles)):
        return not any(meaning.startswith(_OF_A_THING) for meaning in public.values())
    return False


def _may_be_public(column: Column) -> bool:
    is_group = not column.filled and any(name[0] != "@" for name in column.fields)
    return not is_group and not any(names.is_private(group.header) for group in column.groups())


def _wrappers(columns: list[Column]) -> set[Column]:
    """Return the groups around the outermost field that is plainly a title, which describe the record as it does."""
    titles = [column for column in columns if column.meaning == "title:main"]
    groups = min((column.groups() for column in titles), key=len, default=[])
    return {group for group in groups if not group.meaning.startswith("title")}


def _by_name(column: Column, wrappers: set[Column]) -> str:
    own, group = column.meaning, column.parent
    if not (group and group.parent):
        return own
    outer = "" if names.is_wrapper(group.header) else _by_name(group, wrappers)
    if column.name[0] == "@" and not (own.startswith("id:") and group in wrappers):
        return ""
    if all(each in wrappers or names.is_wrapper(each.header) for each in column.groups()):
        return own or names.within(outer, column.header, own)
    return names.within(outer, column.header, own)


def _by_values(column: Column, wrappers: set[Column]) -> str:
    """Return the meaning of a field whose name is unknown, if its values can mean nothing else."""
    if not column.filled or names.is_private(column.header) or not wrappers.issuperset(column.groups()):
        return ""
    if column.share(signs.LICENCE.fullmatch) == 1:
        return "rights.license"
    if column.share(signs.MEASUREMENT.fullmatch) == 1:
        return "format.dimensions"
    if column.addresses == column.filled and column.share(signs.IMAGE.fullmatch) == 1:
        return "address:image"
    if column.share(_is_old_period) == 1:
        return "date:period"
    if names.holds(column.header, r"(?<!job\W)\btitle$ 題名$ 標題$ タイトル$"):
        return "title:inner"
    is_first = column.parent is not None and column in list(column.parent.fields.values())[:2]
    is_code = column.share(lambda value: re.fullmatch(r"(?=.*\d)(?=.*\D)\S{3,40}", value)) == 1
    is_own = names.may_number(column.header) and not names.holds(column.header, _OF_ANOTHER)
    return "id:number" if is_first and is_code and is_own else ""


def _is_old_period(value: str) -> bool:
    """Return whether the value names a dynasty or a reign. Any other date might be a birthday."""
    is_name = 1 < len(value) < 12 and not re.search(r"[ -~]{2}|\d|年", value)
    return is_name and "" < (dates.read(value).latest or "") < "1913"


def _agrees(column: Column, meaning: str) -> bool:
    """Return whether the values are what the name promises, and hold nothing personal or internal."""
    if column.alarms and not _outlives_alarms(column, meaning):
        return False
    if not column.filled:
        return meaning != "id:counter"
    family = re.split("[.:]", meaning)[0]
    if family == "address":
        return column.addresses * 2 > column.filled
    if family == "id":
        return meaning != "id:counter" or column.numbers * 2 < column.filled
    if column.share(lambda value: is_answer(value) and not value.isdecimal()) > 0.5 and family != "title":
        return False
    if family == "title":
        is_file = column.share(lambda value: re.search(r"\w\.(?:[a-z]{3,4}|[A-Z]{3}|mp[34]|jp2)$", value)) > 0.5
        is_code = meaning == "title:name" and column.share(lambda value: re.fullmatch(r"[!-~]*\d[!-~]*", value)) > 0.5
        return not (is_file or is_code) and column.addresses * 2 < column.filled and column.numbers < column.filled
    if any(map(signs.MONEY.fullmatch, column.values)):
        return False
    if family == "date":
        is_stamp = column.share(lambda value: re.search(r"^20.*[T ](?!00:00)\d\d:\d\d:\d\d", value)) > 0.5
        return not is_stamp and (meaning != "date:exact" or column.share(_may_be_date) > 0.3)
    if meaning == "subject.style":  # “culture” may be the language of the description
        return column.share(lambda value: re.fullmatch("[a-z]{2}(_[A-Z]{2})?", value)) < 0.5
    if meaning in ("coverage.spatial", "rights.repository"):
        return not any(map(signs.SHELF.search, column.values))
    return not (meaning in ("creator", "description") and column.numbers == column.filled)


def _may_be_date(value: str) -> bool:
    return bool(re.search(r"\d|[年代朝期]", value)) or not dates.read(value).problem


def _outlives_alarms(column: Column, meaning: str) -> bool:
    """Return whether a field stays public all the same. A title does, and its alarming records are withheld."""
    if meaning in TITLES:
        return column.alarms.total() * 2 <= column.filled
    return meaning in ("id:reference", "id:accession", "identifier") and column.has_only_false_alarms()


def _personal_fields(kind: Kind) -> list[Column]:
    return [
        column
        for column in kind.root.fields.values()
        if (name_suggests(column.header) and not column.meaning)
        or names.holds(column.header, vocabulary.OF_PEOPLE)
        or (column.alarms.total() - column.alarms[signs.OFFICE_MATTER]) * 2 > column.filled
    ]


def _is_register_of_people(kind: Kind, public: Meanings) -> bool:
    """Return whether each record is a person, whose “Name” or “Title” is then no title."""
    titles = [column for column, meaning in public.items() if meaning in TITLES and column.filled]
    if any(column.share(lambda v: re.fullmatch(r"(?i)(mrs?|ms|miss|dr|prof)\.?", v)) > 0.5 for column in titles):
        return True
    if any(public[column] != "title:name" for column in titles):
        return False
    personal = _personal_fields(kind)
    is_of_things = any(meaning.startswith(_OF_A_THING) for meaning in public.values())
    is_of_things |= any(column.share(signs.KIND_OF_THING.search) > 0.3 for column in titles)
    if not titles:
        return bool(personal) and not is_of_things
    are_names = titles[0].share(signs.PERSONAL_NAME.fullmatch)
    # A telephone number beside a donor's name is the donor's. With nobody else in the row, it is the named one's.
    others = (column for column in kind.root.fields.values() if column not in titles)
    is_theirs = personal and not any(names.holds(each.header, f"{_GIVER} {vocabulary.PERSON}") for each in others)
    if is_theirs:
        return not is_of_things or are_names + titles[0].share(signs.WESTERN_NAME.fullmatch) > 0.5
    return are_names > 0.7 and not is_of_things


def _likely_title(kind: Kind, public: Meanings, unknown: list[Column]) -> Column | None:
    """Return the one field whose values name things, or else a short description, which is public anyway."""
    naming = [
        column
        for column in unknown
        if not (column.alarms or column.addresses or names.is_private(column.header))
        and column.filled >= 0.9 * kind.count
        and len(column.values) > 0.5 * min(column.values.total(), 200)
        and column.share(lambda value: len(value) <= _LONGEST_CAPTION and signs.KIND_OF_THING.search(value)) > 0.5
    ]
    if len(naming) == 1:
        return naming[0]
    captions = (column for column, meaning in public.items() if meaning in ("description", "description.abstract"))
    full = (column for column in captions if column.filled >= 0.9 * kind.count and not column.addresses)
    return next((column for column in full if column.share(lambda value: len(value) <= _LONGEST_CAPTION) > 0.9), None)
