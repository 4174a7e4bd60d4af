"""Text files: layouts, names and encodings."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from text_files import (
    CELLS,
    DAYS,
    FRAME,
    MONTHS,
    PLAIN,
    QUARTERS,
    VALUES,
    YEARS,
    N,
    changed,
    only,
    read,
    refusal,
    table,
)

from mlroot import InputError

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
