"""Which columns tell the time: dates in parts, times told twice, and names that mislead."""

import numpy as np
import pandas as pd
import pytest
from text_files import CELLS, DAYS, VALUES, YEARS, N, only, read, refusal, table

MONTHS = pd.date_range("2011-03", periods=N, freq="MS")
NEW_YEAR = pd.date_range("2019-12-18", periods=N)
ONE_MONTH = pd.date_range("2021-05-01", periods=N)
HOURS = pd.date_range("2021-05-31 15:00", periods=N, freq="h")
MINUTES = pd.date_range("2021-12-31 22:00", periods=N, freq="10min")
HALF_HOURS = pd.date_range("2021-05-31 15:00", periods=N, freq="30min")
RISING = 1000 + np.random.default_rng(3).integers(5, 90, N).cumsum()
SEASONS = np.array(
    ["DJF", "JFM", "FMA", "MAM", "AMJ", "MJJ", "JJA", "JAS", "ASO", "SON", "OND", "NDJ"]
)


def spelled(times, form):
    return list(times.strftime(form))


def with_number(times, form, numbers):
    return [f"{date},{number}" for date, number in zip(times.strftime(form), numbers, strict=True)]


def starts(series):
    periods = series.periods
    return list(periods.to_timestamp() if isinstance(periods, pd.PeriodIndex) else periods)


WEEKS = pd.date_range("2020-09-07", periods=N, freq="7D")
QUARTERS = pd.date_range("2001-04", periods=N, freq="QS")
IN_PARTS = [
    ("week", WEEKS, spelled(WEEKS, "%G%V")),
    ("date", NEW_YEAR, spelled(NEW_YEAR, "%Y%j")),
    ("Année,Trimestre", QUARTERS, [f"{day.year},T{day.quarter}" for day in QUARTERS]),
    ("Jahr,Zeitraum", QUARTERS, [f"{day.year},{day.quarter}. Quartal" for day in QUARTERS]),
    ("", MONTHS, spelled(MONTHS, "%Y,%m")),
    ("", MONTHS, spelled(MONTHS, "%m,%Y")),
    ("", MONTHS, with_number(MONTHS, "%Y,%m", (MONTHS.year + (MONTHS.month - 0.5) / 12).round(4))),
    ("", MONTHS, with_number(MONTHS, "%Y", (MONTHS.year + (MONTHS.month - 1) / 12).round(4))),
    ("", NEW_YEAR, spelled(NEW_YEAR, "%Y,%m,%d")),
    ("", NEW_YEAR, spelled(NEW_YEAR, "%m,%d,%Y")),
    ("", NEW_YEAR, spelled(NEW_YEAR, "%d,%m,%Y")),
    ("", NEW_YEAR, spelled(NEW_YEAR, "%Y,%j")),
    ("", ONE_MONTH, spelled(ONE_MONTH, "%Y,%m,%d")),
    ("", HOURS, spelled(HOURS, "%Y,%m,%d,%H")),
    ("", HOURS, spelled(HOURS, "%Y-%m-%d,%H")),
    ("V1,V2", MONTHS, spelled(MONTHS, "%Y,%m")),
    ("vuosi,kk", MONTHS, spelled(MONTHS, "%Y,%m")),
    ("obs_year,obs_month", MONTHS, spelled(MONTHS, "%Y,%m")),
    ("SEAS,YR", MONTHS, [f"{SEASONS[month.month - 1]},{month.year}" for month in MONTHS]),
    ("year,yday", NEW_YEAR, spelled(NEW_YEAR, "%Y,%j")),
    ("Year,Day", NEW_YEAR, spelled(NEW_YEAR, "%Y,%j")),
    ("Year,Julian day", NEW_YEAR, spelled(NEW_YEAR, "%Y,%j")),
    ("Month,Day", NEW_YEAR, spelled(NEW_YEAR, "%Y-%m,%d")),
    ("Month,Day", NEW_YEAR, spelled(NEW_YEAR, "%b %Y,%d")),
    ("rok,miesiac,dzien", NEW_YEAR, spelled(NEW_YEAR, "%Y,%m,%d")),
    ("YEAR,MO,DY,HR", HOURS, spelled(HOURS, "%Y,%m,%d,%H")),
    ("Jahr,Monat,Tag,Stunde", HOURS, spelled(HOURS, "%Y,%m,%d,%H")),
    ("YEAR,DOY,Hour (UTC)", HOURS, spelled(HOURS, "%Y,%j,%H")),
    ("Date,Hour", HOURS, spelled(HOURS, "%m/%d/%Y,%H")),
    ("Date,Hour", HOURS, spelled(HOURS, "%Y-%m-%d,%H00")),
    ("Date,Hour", HOURS, spelled(HOURS, "%Y-%m-%d,%I %p")),
    ("Date,Hour", HOURS, [f"{hour:%Y-%m-%d,%H:00}-{hour.hour + 1:02}:00" for hour in HOURS]),
    ("MESS_DATUM", HOURS, spelled(HOURS, "%Y%m%d%H")),
    ("#YY,MM,DD,hh,mm", MINUTES, spelled(MINUTES, "%Y,%m,%d,%H,%M")),
    ("<DATE>,<TIME>", MINUTES, spelled(MINUTES, "%Y%m%d,%H%M%S")),
    (
        "SETTLEMENT_DATE,SETTLEMENT_PERIOD",
        HALF_HOURS,
        with_number(HALF_HOURS, "%Y-%m-%d", 2 * HALF_HOURS.hour + HALF_HOURS.minute // 30 + 1),
    ),
]


@pytest.mark.parametrize("step", [1, -1], ids=["oldest first", "newest first"])
@pytest.mark.parametrize(
    ("names", "times", "dates"),
    IN_PARTS,
    ids=[f"{names} {dates[0]}" for names, _, dates in IN_PARTS],
)
def test_a_date_in_parts_is_one_series(names, times, dates, step):
    series = only(table(dates[::step], CELLS[::step], f"{names},value" if names else ""))
    assert series.values.tolist() == VALUES.tolist()
    assert starts(series) == list(times)


def test_hours_from_1_to_24_end_at_midnight():
    series = only(table(with_number(HOURS, "%Y-%m-%d", HOURS.hour + 1), header="date,HE,load"))
    assert starts(series) == list(HOURS + pd.Timedelta(hours=1))


def test_a_part_that_was_guessed_is_noted_and_can_be_a_key():
    rows = [f"{year},{month}" for year in YEARS for month in range(1, 13)]
    text = table(rows, np.repeat(CELLS, 12), header="")
    assert "column 2 as the month" in only(text).notes[0]
    members = read(text, by="column 2")
    assert [member.values.tolist() for member in members] == [VALUES.tolist()] * 12


@pytest.mark.parametrize("count", [4, 12])
def test_firms_that_could_be_months_are_refused_with_both_flags(count):
    rows = [f"{year},{firm}" for year in YEARS for firm in range(1, count + 1)]
    text = table(rows, np.repeat(CELLS, count), "year,firm,value")
    assert "--by firm" in refusal(text)
    assert "--time year,firm" in refusal(text)
    assert only(text, time="year,firm").seasons == count


@pytest.mark.parametrize("count", [3, 5, 11, 20])
def test_members_without_a_name_that_fill_no_year_are_no_months(count):
    rows = [f"{year},{firm}" for year in YEARS for firm in range(1, count + 1)]
    assert "--by 'column 2'" in refusal(table(rows, np.repeat(CELLS, count), header=""))


@pytest.mark.parametrize(
    ("names", "dates", "highest"), [("year,day", YEARS, 130), ("date,hour", DAYS.date, 24)]
)
def test_a_day_or_hour_beside_dates_that_do_not_repeat_is_data(names, dates, highest):
    peaks = np.random.default_rng(4).integers(highest * 2 // 3, highest, N)
    assert only(table(dates, peaks, names)).values.tolist() == peaks.tolist()


def test_an_hour_in_a_daily_panel_is_data():
    peaks = np.random.default_rng(4).integers(0, 24, 2 * N)
    rows = [f"{day},{station}" for station in "AB" for day in DAYS.date]
    first, _ = read(table(rows, peaks, "date,station,hour"), by="station")
    assert first.values.tolist() == peaks[:N].tolist()


SECONDS = (DAYS - pd.Timestamp("1970")) // pd.Timedelta(seconds=1)
RESTATED = {
    "seconds": SECONDS,
    "milliseconds": SECONDS * 1000,
    "nanoseconds": SECONDS * 10**9,
    "both": np.where(np.arange(N) < 9, SECONDS, SECONDS * 1000),
    "end of the day": SECONDS * 1000 + 86_399_999,
    "serial": (DAYS - pd.Timestamp("1899-12-30")).days,
    "Julian day": DAYS.to_julian_date(),
    "digits": DAYS.strftime("%Y%m%d"),
    "fraction of the year": (2024 + (DAYS.day_of_year - 0.5) / 366).round(4),
}


@pytest.mark.parametrize("position", [0, 2])
@pytest.mark.parametrize("form", RESTATED)
def test_the_time_in_another_form_is_no_series(form, position):
    frame = pd.DataFrame({"Date": DAYS, "close": VALUES})
    frame.insert(position, "stamp", RESTATED[form])
    series = only(frame.to_csv(index=False))
    assert series.values.tolist() == VALUES.tolist()
    assert any("telling the time again" in note for note in series.notes)


def test_opening_and_closing_times_are_not_two_tables():
    rows = [
        f"{opens},{cell},{opens + 86_399},7" for opens, cell in zip(SECONDS, CELLS, strict=True)
    ]
    assert [series.name for series in read("\n".join(rows))] == ["column 2", "column 4"]


def test_an_hour_that_cannot_be_joined_is_not_offered_as_a_key_first():
    rows = [f"{step // 10 + 1},{step % 10}" for step in range(N)]
    message = refusal(table(rows, header="day,hour,value"))
    assert message.index("--time none") < message.index("--by hour")


def test_a_constant_clock_is_no_series():
    series = only(table(spelled(DAYS, "%Y%m%d,000000"), header="<DATE>,<TIME>,<CLOSE>"))
    assert (series.name, series.values.tolist()) == ("CLOSE", VALUES.tolist())


@pytest.mark.parametrize(
    "name",
    ["Cases to date", "sales_to_date", "Year-to-date", "Deaths by date", "Paid at this date"],
)
@pytest.mark.parametrize("times", [spelled(MONTHS, "%Y-%m"), YEARS], ids=["months", "years"])
def test_a_series_whose_name_ends_in_date(name, times):
    series = only(table(times, RISING, f"when,{name}"))
    assert (series.name, series.values.tolist()) == (name, RISING.tolist())


@pytest.mark.parametrize("separator", [",", "\t", " ", "   "])
@pytest.mark.parametrize(
    "title", ["Jobs, 1980 to date", "Jobs by year and date", "Rates for the year", "Up to date"]
)
def test_a_title_does_not_name_the_time(title, separator):
    series = only(f"{title}\n\n" + table(cells=RISING, header="", sep=separator))
    assert (series.values.tolist(), series.ends[0]) == (RISING.tolist(), "1980")


def test_two_regular_dates_in_different_orders_need_the_flag():
    rows = [f"{one},{other}" for one, other in zip(DAYS.date, DAYS.date[::-1], strict=True)]
    text = table(rows, header="bought,sold,value")
    assert "--time" in refusal(text)
    assert only(text, time="sold").values.tolist() == VALUES[::-1].tolist()


def test_columns_that_make_no_date_together():
    text = table(spelled(MONTHS, "%Y,%m"), header="year,month,value")
    assert "do not make a date" in refusal(text, time="year,value")
    assert "no column is named 'day'" in refusal(text, time="year,day")


NOTES = [
    "Winter 2003 is Dec 2002 to Feb 2003",
    "Revised for 2001 2002 2003",
    "Seasons: Dec Jan Feb, Mar Apr May",
    "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec are provisional",
]


@pytest.mark.parametrize("separator", [" ", ","])
@pytest.mark.parametrize("corner", ["Year", ""])
@pytest.mark.parametrize("note", NOTES)
def test_a_note_above_years_by_months(note, corner, separator):
    values = np.resize(VALUES, (5, 12))
    frame = pd.DataFrame(values, YEARS[:5], MONTHS[10:22].strftime("%b")).assign(Mean=1.5)
    text = frame.to_csv(index_label=corner).replace(",", separator)
    assert only(f"{note}\n\n{text}").values.tolist() == values.ravel().tolist()
