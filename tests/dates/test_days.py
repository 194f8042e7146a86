from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from unioncat.dates import day_number, in_reign_years, read, year_of
from unioncat.dates.days import iso_day


def test_days_before_year_one_are_in_order():
    days = ["-1045-01-01", "-0205-12-31", "-0001-12-31", "0000-02-29", "0001-01-01", "2000-01-01"]
    assert sorted(set(days), key=day_number) == days
    assert [year_of(day) for day in days] == [-1045, -205, -1, 0, 1, 2000]
    assert day_number("2000-01-01") == 2451545


@given(st.integers(-1_900_000, 2_500_000))
def test_day_numbers_round_trip(number):
    assert day_number(iso_day(number)) == number


@pytest.mark.parametrize(
    ("day", "shown"),
    [
        ("1806-01-30", "清嘉慶10年12月11日"),
        ("1645-07-23", "清順治2年閏6月1日"),
        ("1644-04-25", "明崇禎17年3月19日"),
        ("1620-08-27", "明萬曆48年7月30日"),
        ("1620-08-28", "明泰昌元年8月1日"),
        ("1931-08-01", "民國20年8月1日"),
        ("0713-06-01", None),  # the name changed in this year
        ("-0500-01-01", None),
        ("soon", None),
    ],
)
def test_in_reign_years(day, shown):
    assert in_reign_years(day) == shown


@given(st.dates(date(1368, 2, 1), date(2050, 1, 1)))
def test_a_day_shown_in_reign_years_reads_back(day):
    span = read(in_reign_years(day.isoformat()))
    assert span.earliest == span.latest == day.isoformat()
