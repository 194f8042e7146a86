"""The Chinese lunisolar calendar, which also approximates the calendars of neighbouring states."""

import threading
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from unioncat.dates.days import civil, gregorian
from unioncat.dates.extent import DateError, Extent, days
from unioncat.messages import Message

CYCLE = ["甲乙丙丁戊己庚辛壬癸"[n % 10] + "子丑寅卯辰巳午未申酉戌亥"[n % 12] for n in range(60)]
LAST_DAY = -1  # 晦, whether the month has 29 days or 30

# Years in which the court renumbered the months: under Wang Mang, Wei Mingdi, Wu Zetian and Tang Suzong.
_RENUMBERED = frozenset([*range(8, 25), *range(236, 241), *range(689, 701), 761, 762])

_J2000 = 2451545  # the day number from which tyme4py counts its new moons
_LUNATION = 29.5306

# tyme4py fills its table of leap months on first use, and two threads at once corrupt it.
_LIBRARY = threading.Lock()


class Month(NamedTuple):
    first: int
    length: int


@cache
def months(year: int) -> dict[int, Month]:
    """Return the months of a lunar year in order. A leap month has a negative number."""
    with _LIBRARY:
        from tyme4py.lunar import LunarYear
        from tyme4py.util import ShouXingUtil

        # Day numbers, not the library's solar days, which are Julian before 1582.
        found = LunarYear.from_year(year).get_months()
        new_year = int(found[0].get_first_julian_day().get_day() + 0.5)
        # Asking each month for its first day would work out the year's solstice and leap month every time.
        near = (new_year - _J2000 + _LUNATION * n for n in range(len(found) + 1))
        new_moons = pairwise(int(ShouXingUtil.calc_shuo(day)) + _J2000 for day in near)
        return {m.get_month_with_leap(): Month(a, b - a) for m, (a, b) in zip(found, new_moons, strict=True)}


def has_month_table(year: int) -> bool:
    return year > 0 and year not in _RENUMBERED


def lunar_day(number: int) -> tuple[int, int, int] | None:
    """Return the lunar year, month and day of a day number, or None if the tables lack it."""
    solar_year = civil(number)[0]
    for year in filter(has_month_table, (solar_year, solar_year - 1)):
        for month, (first, length) in months(year).items():
            if first <= number < first + length:
                return year, month, number - first + 1
    return None


def lunar(year: int, month: int = 0, day: int | str = 0, *, exact: bool = True) -> Extent:
    """Return a lunar year, month or (perhaps sexagenary) day. `exact` is false for another state's calendar."""
    if abs(month) > 12:
        raise DateError(Message("there is no month {month}", month=abs(month)))
    if isinstance(day, int) and day > 30:
        raise DateError(Message("no lunar month has more than 30 days"))
    # Wu Zetian moved the New Year, but left the second to tenth months as they were.
    if not has_month_table(year) and not (689 <= year <= 700 and 2 <= month <= 10):
        return _approximate_year(year)
    if not exact:
        return _neighbouring(year, month, day)
    table = months(year)
    if not month:
        last = table.get(-12) or table[12]
        return days(table[1].first, last.first + last.length - 1)
    if month not in table:
        if leap := next((-n for n in table if n < 0), 0):
            raise DateError(
                Message(
                    "the lunar year {year} has no leap month {month}: its leap month follows month {leap}",
                    year=year,
                    month=-month,
                    leap=leap,
                )
            )
        raise DateError(
            Message("the lunar year {year} has no leap month {month}: it has no leap month", year=year, month=-month)
        )
    first, length = table[month]
    if not day:
        return days(first, first + length - 1)
    if isinstance(day, str):
        number = (CYCLE.index(day) - first - 49) % 60 + 1
        if number > length:
            raise DateError(
                Message("month {month} of the lunar year {year} has no day {day}", month=abs(month), year=year, day=day)
            )
    else:
        number = length if day == LAST_DAY else day
        if number > length and month < 0:
            raise DateError(
                Message("leap month {month} of the lunar year {year} has only 29 days", month=-month, year=year)
            )
        if number > length:
            raise DateError(Message("month {month} of the lunar year {year} has only 29 days", month=month, year=year))
    return days(first + number - 1, first + number - 1)


def _approximate_year(year: int) -> Extent:
    """Return an extent wide enough for a lunar year whose months are not known."""
    if year < -103:  # until 104 BC a year began with its tenth month
        first, last = gregorian(year - 1, 10, 10), gregorian(year, 11, 25)
    elif year == -103 or year in _RENUMBERED:
        first, last = gregorian(year - 1, 11, 15), gregorian(year + 1, 2, 25)
    else:
        first, last = gregorian(year, 1, 15), gregorian(year + 1, 2, 25)
    return days(first, last).marked("~")


def _neighbouring(year: int, month: int, day: int | str) -> Extent:
    """Return a date of another state's calendar, whose new moons may differ by two days and leap months by six."""
    table = months(year)
    opening, closing = table[abs(month) or 1], table[abs(month) or 12]
    first, last = opening.first, closing.first + closing.length - 1
    if month and isinstance(day, int) and day > 0:
        first = last = first + day - 1
    leaps = [m.first for y in (year - 1, year, year + 1) if y > 0 for n, m in months(y).items() if n < 0]
    if month < 0:
        if not any(abs(leap - opening.first) < 220 for leap in leaps):
            raise DateError(
                Message("no calendar had a leap month near month {month} of {year}", month=-month, year=year)
            )
        shift = 0 if any(leap < opening.first for leap in leaps if opening.first - leap < 220) else 29
        return days(first + shift - 2, last + shift + 3).marked("~")
    first -= 30 * any(0 < opening.first - leap < 190 for leap in leaps)
    last += 30 * any(0 < leap - closing.first < 220 for leap in leaps)
    return days(first - 2, last + 2).marked("~")
