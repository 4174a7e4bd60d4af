"""Dates in text files: their spellings, order and gaps."""

import re

import numpy as np
import pandas as pd
import pytest
from text_files import (
    CELLS,
    DAYS,
    MONTHS,
    PLAIN,
    QUARTERS,
    VALUES,
    YEARS,
    N,
    changed,
    only,
    refusal,
    table,
)


def quarters(form):
    return [form.format(y=each.year, q=each.quarter) for each in QUARTERS]


DAY_FORMS = ["%Y/%m/%d", "%Y%m%d", "%d.%m.%Y", "%m/%d/%Y", "%d/%m/%y", "%d-%b-%y", "%d%b%Y"]
DAY_FORMS += [
    "%B %d, %Y",
    "%a, %d %b %Y",
    "%Y年%m月%d日",
    "%Y-%m-%d 00:00:00-05:00",
    "w/e %d %b %Y",
]
MONTH_FORMS = ["%Y-%m", "%Y%m", "%YM%m", "%m/%Y", "%m.%Y", "%Y.%m", "%b-%y", "%B %Y", "%Y %b"]
QUARTER_FORMS = ["{y}Q{q}", "{y}-Q{q}", "Q{q} {y}", "{q}Q{y}", "{y}:{q}", "{y}.{q}", "{y}{q}"]
HOURS = pd.date_range("2024-03-30 20:00", periods=N, freq="h", tz="UTC")
DATES = [
    *((DAYS.strftime(form), "2024-01-02") for form in DAY_FORMS),
    *((MONTHS.strftime(form), "1999-01") for form in MONTH_FORMS),
    *((quarters(form), "1995Q1") for form in QUARTER_FORMS),
    ([f"{end - pd.DateOffset(months=2):%b}-{end:%b %Y}" for end in MONTHS], "1999-01"),
    ([f"{m:%b}-{m + pd.DateOffset(months=2):%b} {m:%Y}" for m in MONTHS], "1999-03"),
    ([*YEARS[:-2], "2008e", "2009f"], "1980"),
    (1995 + np.arange(N) / 4, "1995Q1"),
    (np.round(1999 + np.arange(N) / 12, 3), "1999-01"),
    (MONTHS.strftime("%b %Y").str.replace("Mar", "März").str.replace("Dec", "déc."), "1999-01"),
    (MONTHS.strftime("%d/%m/%Y"), "1999-01-01"),
    (MONTHS.strftime("%m/%d/%Y"), "1999-01-01"),
    (pd.date_range("2020-01-31", periods=N, freq="BME").date, "2020-01-31"),
    (pd.date_range("2020-11-02", periods=N, freq="7D").strftime("%G-W%V"), "2020-11-02"),
    ((DAYS - pd.Timestamp("1899-12-30")).days, "2024-01-02"),
    ([int(day.timestamp()) for day in DAYS], "2024-01-02"),
    (HOURS.tz_convert("Europe/Berlin"), "2024-03-30 20:00:00"),
    (HOURS.strftime("%m/%d/%Y %I:%M %p"), "2024-03-30 20:00:00"),
    ([f"{year}-{(year + 1) % 100:02}" for year in YEARS], "1980"),
    ([f"{year} [YR{year}]" for year in YEARS], "1980"),
    ([f"{year}.0" for year in YEARS], "1980"),
    (range(1850, 1850 + 5 * N, 5), "1850"),
]


@pytest.mark.parametrize(("dates", "first"), DATES, ids=[str(dates[0]) for dates, _ in DATES])
def test_dates_are_read_ordered_and_checked_for_gaps(dates, first):
    dates = list(dates)
    series = only(table(dates[::-1], CELLS[::-1], "date;value", ";"))
    assert (str(series.periods[0]), series.values.tolist()) == (first, VALUES.tolist())
    holed = table(dates[:10] + dates[15:], CELLS[5:], "date;value", ";")
    notes = only(holed, gaps="keep").notes
    assert re.search("5 period.*missing between row 11 .* row 12", notes[-1])


@pytest.mark.parametrize(
    ("header", "dates", "first"),
    [
        ("Year,Month", MONTHS.strftime("%Y,%m"), "1999-01"),
        ("YY,MM", MONTHS.strftime("%y,%m"), "1999-01"),
        ("Month,Year", MONTHS.strftime("%B,%Y"), "1999-01"),
        ("Year,Period", MONTHS.strftime("%Y,M%m"), "1999-01"),
        ("year,quarter", quarters("{y},{q}"), "1995Q1"),
        ("year,", [re.sub(r"^\d+(?=,Q[234])", "", q) for q in quarters("{y},Q{q}")], "1995Q1"),
        ("year,month,day", DAYS.strftime("%Y,%m,%d"), "2024-01-02"),
        ("date,year,month", MONTHS.strftime("%Y-%m-%d,%Y,%m"), "1999-01-01"),
        ("updated,year", [f"2024-06-28,{year}" for year in YEARS], "1980"),
        ("Date,Time", HOURS.strftime("%Y-%m-%d,%H:%M"), "2024-03-30 20:00:00"),
    ],
)
def test_time_in_several_columns(header, dates, first):
    series = only(table(dates, header=f"{header},value"))
    assert (str(series.periods[0]), series.values.tolist()) == (first, VALUES.tolist())


def test_years_above_quarters_running_across():
    rows = [["", *quarters("{y}")], ["", *quarters("Q{q}")], ["GDP", *CELLS]]
    series = only("\n".join(map(",".join, rows)))
    assert (series.name, str(series.periods[-1])) == ("GDP", "2002Q2")


def test_a_row_for_each_year_and_a_column_for_each_month():
    rows = [["Year", *MONTHS[:12].strftime("%b"), "Annual"]]
    rows += [[str(1999 + i), *[*CELLS, *[""] * 6][12 * i : 12 * i + 12], "1.5"] for i in range(3)]
    series = only("\n".join(map(",".join, rows)))
    assert (str(series.periods[-1]), series.values.tolist()) == ("2001-06", VALUES.tolist())


def test_ambiguous_date_order():
    text = table(MONTHS[:12].strftime("%d/%m/%Y"), CELLS[:12], "date,value")
    assert re.search("row 3.*'01/02/1999'.*--date-order dmy", refusal(text))
    assert str(only(text, date_order="dmy").periods[1]) == "1999-02-01"
    assert str(only(text, date_order="mdy").periods[1]) == "1999-01-02"


def test_a_holiday_lasts_a_week_and_two_days_at_most():
    days = pd.bdate_range("2024-01-02", periods=N + 7).date
    series = only(table([*days[:10], *days[17:]], header="date,value"))
    assert series.notes == ("closed 7 missing day(s) as holidays",)
    eight = table(days[:N], [*CELLS[:10], *"." * 8, *CELLS[18:]], "date,value")
    assert "row 12 (2024-01-16) has no value" in refusal(eight)


def test_a_missing_year_and_a_repeated_one():
    assert "row 6 (1984) and row 7 (1986)" in refusal(PLAIN.replace(f"1985,{CELLS[5]}\n", ""))
    assert "row 7 (1984) repeats the date of row 6" in refusal(table(changed(YEARS, 5, 1984)))


def test_time_option():
    text = table([f"week {i} of term" for i in range(N)], header="date,value")
    assert "--time none" in refusal(text)
    assert only(text, time="none").periods is None
    steps = table(range(5 * N, 0, -5), header="age,value")
    assert only(steps, time="AGE").values.tolist() == VALUES[::-1].tolist()


def test_period_and_transforms():
    text = table(MONTHS.date, changed(CELLS, 0, "typo"), "date,value")
    series = only(text, start="1999Q2", end="2000", log=True, diff=True)
    assert [str(series.periods[i]) for i in (0, -1)] == ["1999-05-01", "2000-12-01"]
    assert series.values.tolist() == np.diff(np.log(VALUES[3:24])).tolist()
    assert "row 4 (1982): '0' has no log" in refusal(table(cells=changed(CELLS, 2, 0)), log=True)
    assert "--start soon" in refusal(PLAIN, start="soon")
    assert "needs dates" in refusal("\n".join(CELLS), end="2000")


def test_quarters_in_digits_under_any_name():
    series = only(table(quarters("{y}{q}")[::-1], CELLS[::-1], "when,value"))
    assert series.values.tolist() == VALUES.tolist()
