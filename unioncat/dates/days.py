"""Day numbers (Julian day numbers) and their ISO form: proleptic Gregorian, with astronomical years."""

from datetime import date

_CYCLE = 146097  # days in 400 Gregorian years, after which the calendar repeats
_BEFORE_YEAR_ONE = 1721425
_LAST_ORDINAL = date.max.toordinal()


def gregorian(year: int, month: int, day: int) -> int:
    """Return the day number of a Gregorian date. Raise ValueError if there is no such day."""
    cycles, rest = divmod(year - 1, 400)
    return date(rest + 1, month, day).toordinal() + cycles * _CYCLE + _BEFORE_YEAR_ONE


def civil(number: int) -> tuple[int, int, int]:
    cycles, rest = divmod(number - _BEFORE_YEAR_ONE - 1, _CYCLE)
    day = date.fromordinal(rest + 1)
    return day.year + cycles * 400, day.month, day.day


def iso_year(year: int) -> str:
    return f"{year:04d}" if year >= 0 else f"{year:05d}"


def iso_day(number: int) -> str:
    if 0 < (ordinal := number - _BEFORE_YEAR_ONE) <= _LAST_ORDINAL:
        return date.fromordinal(ordinal).isoformat()
    year, month, day = civil(number)
    return f"{iso_year(year)}-{month:02d}-{day:02d}"


def year_of(iso: str) -> int:
    """Return the astronomical year of an ISO day."""
    return int(iso[:-6])


def day_number(iso: str) -> int:
    """Return the day number of an ISO day. Sort by it, because the text sorts wrongly before year 0."""
    if len(iso) == 10 and iso > "0001":
        return date.fromisoformat(iso).toordinal() + _BEFORE_YEAR_ONE
    return gregorian(int(iso[:-6]), int(iso[-5:-3]), int(iso[-2:]))
