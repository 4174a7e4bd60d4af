"""Text files: every spelling gives the right values, and every doubt a message."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mlroot import InputError
from mlroot.files import read_series

N = 30
VALUES = np.round(1000 + 40 * np.random.default_rng(1).standard_normal(N).cumsum(), 2)
CELLS = [f"{value:.2f}" for value in VALUES]
YEARS = range(1980, 1980 + N)
DAYS = pd.bdate_range("2024-01-02", periods=N)
MONTHS = pd.date_range("1999-01-01", periods=N, freq="MS")
QUARTERS = pd.period_range("1995Q1", periods=N, freq="Q")


def table(times=YEARS, cells=CELLS, header="year,value", sep=","):
    rows = [f"{time}{sep}{cell}" for time, cell in zip(times, cells, strict=True)]
    return "\n".join([header, *rows] if header else rows) + "\n"


def changed(items, place, new):
    items = list(items)
    items[place] = new
    return items


def read(text, **options):
    return read_series(io.BytesIO(text.encode() if isinstance(text, str) else text), **options)


def only(text, **options):
    (series,) = read(text, **options)
    assert series.error is None
    return series


def refusal(text, **options):
    try:
        (series,) = read(text, **options)
    except InputError as error:
        return str(error)
    assert series.error, series
    return series.error


def german(value):
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,"))


PLAIN = table()
FRAME = pd.DataFrame({"year": YEARS, "value": VALUES})
LAYOUTS = {
    "semicolons": PLAIN.replace(",", ";"),
    "tabs": PLAIN.replace(",", "\t"),
    "pipes": PLAIN.replace(",", " | "),
    "spaces": PLAIN.replace(",", " "),
    "spaces and decimal commas": PLAIN.replace(",", " ").replace(".", ","),
    "aligned": FRAME.to_string(index=False),
    "aligned with row numbers": FRAME.to_string(),
    "commented header": "# " + PLAIN.replace(",", " "),
    "declared separator": "sep=:\n" + PLAIN.replace(",", ":"),
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "double spaced": PLAIN.replace("\n", "\n\n"),
    "trailing separators": PLAIN.replace("\n", ",\n") + ",,\n",
    "titles": "Report for 2020\nObservations,30\nUpdated,2024-06-28\n\n" + PLAIN,
    "footer": PLAIN + "Total,30000.5\n\nSource: office, 2024\n",
    "total without a label": PLAIN + ",30000.5\n",
    "newest first": FRAME[::-1].to_csv(index=False),
    "shuffled": FRAME.sample(frac=1, random_state=0).to_csv(),
    "time last": FRAME[["value", "year"]].to_csv(index=False),
    "unnamed years": table(header=",value"),
    "years under any name": table(header="vuosi,value"),
    "pandas index": FRAME.to_csv(),
    "pandas index alone": FRAME[["value"]].to_csv(),
    "R row names": table([f'"{i + 1}"' for i in range(N)], header='"value"', sep=" "),
    "step numbers": table(range(1, N + 1), header="t,value"),
    "text column": FRAME.assign(remark="as reported, final").to_csv(index=False),
    "across": FRAME.set_index("year").T.to_csv(),
    "across, newest first": FRAME[::-1].set_index("year").T.to_csv(),
    "across, labels last": f"{','.join(map(str, YEARS))},name\n{','.join(CELLS)},value",
    "full-width digits": PLAIN.replace("3", "３"),
    "one column": "value\n" + "\n".join(CELLS),
    "one column with details": "Count: 30\n\nvalue\n" + "\n".join(CELLS) + "\n\nSource: us",
    "one column of decimal commas": "value\n" + "\n".join(CELLS).replace(".", ","),
    "one column with thousands": "value\n" + "\n".join(f"{value:,.2f}" for value in VALUES),
    "no dates but a total": table(["a"] * N, header="item,value") + "Total,30000.5\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout):
    series = only(LAYOUTS[layout])
    assert series.name == "value"
    assert series.values.tolist() == VALUES.tolist()


@pytest.mark.parametrize("text", [table(header=""), "\n".join(CELLS), " ".join(CELLS)])
def test_no_header(text):
    assert only(text).values.tolist() == VALUES.tolist()


@pytest.mark.parametrize("index", [True, False])
def test_numbered_columns_are_names(index):
    found = read(pd.DataFrame(np.c_[VALUES, -VALUES]).to_csv(index=index))
    assert [(each.name, len(each.values)) for each in found] == [("0", N), ("1", N)]


def test_a_lone_zero_is_a_name_only_far_from_the_data():
    assert only(pd.Series(VALUES).to_csv(index=False)).values.tolist() == VALUES.tolist()
    assert len(only("0\n" + "\n".join(map(str, VALUES - 1000))).values) == N + 1


def test_values_that_look_like_years_are_data():
    rising = 1500 + np.random.default_rng(0).integers(0, 9, N).cumsum()
    assert [each.name for each in read(table(rising, header="stores,value"))] == ["stores", "value"]


def test_years_as_names_of_series_with_dates():
    found = read(table(DAYS.date, [f"{cell},1,2" for cell in CELLS], "date,2019,2020,2021"))
    assert [each.name for each in found] == ["2019", "2020", "2021"]


def test_annual_rows_among_quarters_are_left_out():
    series = only(table([1995, 1996, *QUARTERS], [1, 2, *CELLS], "period,value"))
    assert series.values.tolist() == VALUES.tolist()
    assert "'1995 | 1'" in series.notes[0]


@pytest.mark.parametrize("count", [N, N + 7, 4 * N])
def test_frequencies_are_never_joined(count):
    years, cells = range(2003 - count, 2003), [1] * count + CELLS
    assert only(table([*years, *QUARTERS], cells, "id,x")).values.tolist() == VALUES.tolist()
    if count < 2 * N:
        assert "cannot read" in refusal(table([*years, *DAYS.date], cells, "id,x"))


def test_a_thirteenth_month_is_the_annual_mean():
    text = table(MONTHS.strftime("%Y,M%m"), header="year,period,value")
    series = only(text.replace("2000,M01", "1999,M13,5\n2000,M01") + "2001,M13,5\n")
    assert series.values.tolist() == VALUES.tolist()


def test_a_quarterly_series_beside_a_monthly_one():
    cells = [f"{'' if i % 3 else cell},{cell}" for i, cell in enumerate(CELLS)]
    slow, fast = read(table(MONTHS.date, cells, "date,a,b"))
    assert (slow.values.tolist(), fast.notes) == (VALUES[::3].tolist(), ())
    assert "one value in 3 rows" in slow.notes[0]
    assert "no value" in read(table(MONTHS.date, changed(cells, 9, ",1"), "date,a,b"))[0].error


def test_quarters_in_digits_under_any_name():
    series = only(table(quarters("{y}{q}")[::-1], CELLS[::-1], "when,value"))
    assert series.values.tolist() == VALUES.tolist()


@pytest.mark.parametrize("layout", ["one column", "pandas index alone"])
def test_the_order_assumed_without_dates_is_stated(layout):
    assert "taken as oldest first" in only(LAYOUTS[layout]).notes[0]
    assert not any(each.notes for each in read(LAYOUTS[layout], time="none"))


@pytest.mark.parametrize("flag", ["", "p"])
def test_flag_columns_and_captions_where_time_runs_across(flag):
    flags = changed(changed([""] * N, 5, flag), -1, flag)
    cells = ",".join(map(",".join, zip(CELLS, flags, strict=True)))
    text = f"TIME,{',,'.join(map(str, YEARS))},\nGEO\nSpain,{cells}\n\nSpecial value\n:,absent\n"
    series = only(text)
    assert (series.name, series.values.tolist()) == ("Spain", VALUES.tolist())


@pytest.mark.parametrize(("between", "row"), [("", 32), ("\nEqual weights\n", 33)])
def test_stacked_tables(between, row):
    assert re.search(f"more than one table.* row {row}:", refusal(PLAIN + between + PLAIN))


def test_numbers_in_the_last_of_several_header_rows():
    found = read(table(cells=[f"{cell},1" for cell in CELLS], header=",GDP,\nYear,2010,2015"))
    assert [each.notes for each in found] == [(), ()]


def test_an_event_row_is_left_out():
    days = [*DAYS.date[:6], *DAYS.date[5:]]
    series = only(table(days, [*CELLS[:6], "0.24 Dividend", *CELLS[6:]], "date,value"))
    assert series.values.tolist() == VALUES.tolist()
    assert "row 8" in series.notes[0]


def test_tables_side_by_side():
    cells = [f"1,{day},{cell}" for day, cell in zip(DAYS.date[::-1], CELLS[::-1], strict=True)]
    text = table(DAYS.date, cells, "when,a,then,b")
    assert "--time" in refusal(text)
    assert only(text, time="then", columns=["b"]).values.tolist() == VALUES.tolist()


def test_names():
    pairs = [f"{cell},{cell}" for cell in CELLS]
    assert [each.name for each in read(table(cells=pairs, header="year,x,x"))] == [
        "x (column 2)",
        "x (column 3)",
    ]
    merged = table(cells=[f"{p},{p}" for p in pairs], header=",US,,UK,\nyear,gdp,cpi,gdp,cpi")
    assert [each.name for each in read(merged, columns=["CPI"])] == ["US / cpi", "UK / cpi"]
    assert "'value'" in refusal(PLAIN, columns=["price"])
    assert "is the time column" in refusal(PLAIN, columns=["year"])
    assert only(table(header="year  Real GDP", sep="  ")).name == "Real GDP"


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((form, "Größe") for form in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        ("cp1251", "Индекс потребительских цен"),
        ("cp932", "消費者物価指数の総合"),
        ("cp932", "Northland all items 表クェササ"),
    ],
)
def test_encodings(encoding, name):
    series = only(table(header=f"year,{name}").encode(encoding))
    assert (series.name, series.values.tolist()) == (name, VALUES.tolist())
    assert any("--encoding" in note for note in series.notes) == encoding.startswith("cp")


def test_a_stray_byte_in_utf8():
    text = table(header="year,Größenänderung für X").encode().replace(b"X", b"\xe9")
    assert only(text).name == "Größenänderung für é"


def test_encoding_option():
    assert only(table(header="year,Łódź").encode("cp1250"), encoding="cp1250").name == "Łódź"
    assert "not a known" in refusal(PLAIN, encoding="klingon")


@pytest.mark.parametrize(
    "spell",
    [
        german,
        "{:,.2f}".format,
        "{:.8E}".format,
        "${:,.2f}".format,
        "{:.2f} %".format,
        "USD {:.2f}".format,
        "{:.2f} p".format,
        "{:.2f}*".format,
        lambda value: german(value) + " €",
        lambda value: german(value).replace(".", "\u202f"),
        lambda value: f"{value:,.2f}".replace(",", "'"),
    ],
)
def test_numbers(spell):
    text = table(cells=map(spell, VALUES), header="year;value", sep=";")
    assert only(text).values.tolist() == VALUES.tolist()


@pytest.mark.parametrize("form", ["({})", "−{}", "{}-", "-${}", "$-{}", "(${})"])
def test_negative_numbers(form):
    assert only(table(cells=map(form.format, CELLS))).values.tolist() == (-VALUES).tolist()


def test_doubtful_marks_are_settled_by_evidence_or_the_flag():
    whole = VALUES.astype(int)
    dotted = [f"{value:,}".replace(",", ".") for value in whole]
    text = table(cells=dotted, header="year;value", sep=";")
    assert re.search(r"row \d+ .*'1\.\d{3}'.*--decimal", refusal(text))
    assert only(text, decimal=",").values.tolist() == whole.tolist()
    both = table(cells=[f"{cell};0,5" for cell in dotted], header="year;a;b", sep=";")
    assert read(both)[0].values.tolist() == whole.tolist()


def test_one_number_or_two():
    text = "\n".join(CELLS).replace(".", ",")
    assert "--separator none" in refusal(text)
    assert only(text, separator="none").values.tolist() == VALUES.tolist()
    assert only(text, decimal=",").values.tolist() == VALUES.tolist()
    assert len(read(text, separator="comma")) == 2


def test_large_integers_keep_their_digits():
    whole = [10**17 + int(value) for value in VALUES]
    assert only(table(cells=whole)).values.tolist() == whole


@pytest.mark.parametrize(
    "mark", ["", ".", "..", ":", ": c", "NA", "n/a", "n.a.", "NaN", "null", "#N/A", "-", "-999"]
)
def test_missing_marks(mark):
    assert only(table(cells=changed(CELLS, 0, mark))).values.tolist() == VALUES[1:].tolist()
    text = table(cells=changed(CELLS, 5, mark))
    assert re.search(r"row 7 \(1985\).*--gaps drop", refusal(text))
    assert only(text, gaps="drop").values.tolist() == np.delete(VALUES, 5).tolist()


def test_nines_within_the_range_are_data():
    assert only(table(cells=changed(CELLS, 5, "999"))).values[5] == 999


@pytest.mark.parametrize("place", [0, 7, -1])
@pytest.mark.parametrize("typo", ["4O.2", "10.2.3", "102O", "1,5", "1.2 k", "1e999", "12.5%"])
def test_typos_are_reported_wherever_they_are(place, typo):
    cells = changed(CELLS, place, typo)
    assert "row " in refusal(table(cells=cells, header="year;value", sep=";"))
    assert "row " in refusal("value\n" + "\n".join(cells))
    assert "row " in refusal("\n".join(cells))


@pytest.mark.parametrize("place", [0, 7, -1])
def test_mistyped_dates_are_reported_wherever_they_are(place):
    assert "'198O'" in refusal(table(changed(YEARS, place, "198O")))
    days = changed(DAYS.strftime("%Y-%m-%d"), place, "2024-02-31")
    assert "'2024-02-31'" in refusal(table(days, header="date,value"))


def test_slipped_cells():
    assert "row 7 has 3 cells" in refusal(table(cells=changed(CELLS, 5, "1,020.5")))
    assert "has 3 cells" in refusal(table(cells=[cell.replace(".", ",") for cell in CELLS]))
    pairs = changed([f"{cell} {cell}" for cell in CELLS], 0, "5.5")
    assert "row 2 has 2 cells" in refusal(table(cells=pairs, header="year a b", sep=" "))
    assert "never closed" in refusal(table(cells=changed(CELLS, 20, '"5')))


def test_an_empty_line_without_dates_is_a_gap():
    assert "row 6 has no value" in refusal("\n".join(changed(CELLS, 5, "")))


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
    assert re.search("5 period.*missing between row 11 .* row 12", refusal(holed))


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


def test_holidays_close_up_to_four_days():
    days = pd.bdate_range("2024-01-02", periods=N + 4).date
    series = only(table([*days[:10], *days[14:]], header="date,value"))
    assert series.notes == ("closed 4 missing day(s) as holidays",)
    five = table(days[:N], [*CELLS[:10], *"." * 5, *CELLS[15:]], "date,value")
    assert "row 12 (2024-01-16) has no value" in refusal(five)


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


def test_panel_members_fail_alone_and_match_in_any_case():
    rows = [f"{name},{year}" for name in ("NA", "ZA") for year in YEARS]
    rows[3], rows[-1] = "na,1983", "ZA,1980"
    first, second = read(table(rows, CELLS * 2, "country,year,value"), by=["Country"])
    assert (first.name, first.values.tolist()) == ("NA / value", VALUES.tolist())
    assert "repeats" in second.error


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.lists(st.floats(-98, 998), min_size=10, max_size=20))
def test_floats_survive_the_round_trip(values):
    text = table(range(1980, 1980 + len(values)), map(repr, values))
    assert only(text).values.tolist() == values


PIECES = [*',;\t "\n\n\n.-', "1", "2", "1980", "1981", "1982", "3.5", "x", "year", "2020-01-02"]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=40).map("".join))
def test_any_text_is_read_or_refused(text):
    try:
        assert read(text)
    except InputError as error:
        assert str(error)
