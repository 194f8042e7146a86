"""Choose the fields that date a record."""

from __future__ import annotations

from dataclasses import dataclass, field

from unioncat import dates
from unioncat.dates.order import shown_order
from unioncat.mappings.calendars import is_dated
from unioncat.mappings.drafting import names
from unioncat.mappings.drafting.audience import Meanings
from unioncat.mappings.drafting.survey import Column, Kind
from unioncat.mappings.drafting.vocabulary import OF_PEOPLE


@dataclass(slots=True)
class Dating:
    shown: list[Column] = field(default_factory=list)  # under the common field `date`
    templates: list[str] = field(default_factory=list)  # for `dates`; the first that gives a value counts


def date_order(public: Meanings) -> str:
    dated = (column for column, meaning in public.items() if meaning.startswith("date:"))
    return shown_order(value for column in dated for value in (*column.values, *column.day_orders.values()))


def choose(kind: Kind, public: Meanings) -> Dating:
    """Return the best date, and behind it those that date the records in which it is empty."""
    order = date_order(public)

    def of(meaning: str) -> list[Column]:
        return [column for column, each in public.items() if each == f"date:{meaning}"]

    def readable(column: Column) -> float:
        return column.share(lambda value: is_dated(dates.read(_template(column).replace("{}", value), order=order)))

    choices = [(readable(each), _single(each, of("month"), of("day"))) for each in of("exact")]
    # Beside an artist's nationality and the work's own date, a bare “BeginDate” is the artist's.
    has_lives = bool(choices) and any(names.holds(name, OF_PEOPLE) for name in kind.root.fields)
    if starts := [each for each in of("start") if not has_lives or names.holds(each.header, "object work 作品")]:
        ends = of("end")[:1]
        ranges = [f"{_hole(starts[0])} ~ {_hole(end)}" for end in ends]
        choices.append((readable(starts[0]), Dating([starts[0], *ends], [*ranges, *map(_hole, [starts[0], *ends])])))
    for period in of("period"):
        reigns = [f"{_hole(period)} {_hole(reign)}" for reign in of("reign")[:1] if readable(reign) > 0.5]
        choices.append((readable(period) * 0.6, Dating([period], [*reigns, _hole(period)])))  # it is less exact
    # Of dates that can mostly be read, the one that comes first is the one written for readers.
    choices.sort(key=lambda choice: -min(choice[0], 0.7))
    if not choices:
        return Dating()
    chosen = choices[0][1]
    if chosen.shown[0].filled < kind.count:
        for other in (other for share, other in choices[1:] if share > 0.3):
            chosen.templates += other.templates
            if sum(each.filled for each in (*chosen.shown, other.shown[0])) <= kind.count:  # as on another sheet
                chosen.shown += other.shown
    return chosen


def _single(column: Column, months: list[Column], days: list[Column]) -> Dating:
    """Return the dating by one field, which is joined to the month and the day if it holds only years."""
    year = _hole(column).removesuffix("年")
    if not (months and column.numbers == column.filled and months[0].numbers == months[0].filled):
        return Dating([column], [_hole(column)])
    day = "".join(f"[{{{each.path}}}日]" for each in days[:1])
    return Dating([column], [f"{year}年{{{months[0].path}}}月{day}", _hole(column)])


def _template(column: Column) -> str:
    """Return the text around a value: a bare year needs the era that the column's name gives it."""
    is_bare = column.filled and column.numbers == column.filled and column.highest < 200
    eras = (era for era in ("民國", "明治", "大正", "昭和", "平成") if is_bare and names.holds(column.header, era))
    return next((f"{era}{{}}年" for era in eras), "{}")


def _hole(column: Column) -> str:
    return _template(column).replace("{}", f"{{{column.path}}}")
