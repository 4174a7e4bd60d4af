"""Everything in a file has one role: stacks, panels, and columns that only look like time."""

import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from text_files import (
    CELLS,
    DAYS,
    FRAME,
    MONTHS,
    PLAIN,
    VALUES,
    YEARS,
    N,
    only,
    read,
    refusal,
    table,
)

from mlroot.files import Request
from mlroot.files.layout import orientation
from mlroot.files.layout.guessing import describe
from mlroot.files.roles import Role

RISING = np.round(101 + np.random.default_rng(2).uniform(0.1, 2, N).cumsum(), 1)
ACROSS = FRAME.set_index("year").T.to_csv()


def names(text, **options):
    found = read(text, **options)
    assert [each.error for each in found] == [None] * len(found)
    return [each.name for each in found]


def panel(keys, members, times=YEARS):
    rows = [f"{member},{time}" for member in members for time in times]
    return table(rows, CELLS * len(members), f"{keys},year,value")


COLUMNS = {
    "noise": VALUES,
    "rising": RISING,
    "like serial dates": np.round(RISING * 200),
    "like years": np.round(RISING * 15),
    "counter": np.arange(1, N + 1),
    "years": np.array(YEARS),
    "months": np.arange(N) % 12 + 1,
    "constant": np.full(N, 7),
}
HEADERS = ["x", "T", "time", "Month", "day", "obs", "period", "id", "M", "D", "q", "year", ""]


@given(
    st.lists(
        st.tuples(st.sampled_from(HEADERS), st.sampled_from(list(COLUMNS))), min_size=1, max_size=4
    ),
    st.sampled_from([MONTHS.strftime("%Y-%m"), DAYS.strftime("%Y-%m-%d"), None]),
)
def test_no_column_of_numbers_goes_unaccounted_for(columns, dates):
    frame = pd.DataFrame(np.column_stack([COLUMNS[kind] for _, kind in columns]))
    frame.columns = [name for name, _ in columns]
    frame["last"] = VALUES
    if dates is not None:
        frame.insert(0, "date", dates)
    text = frame.to_csv(index=False, float_format="%.10g")
    try:
        (described,) = describe(io.BytesIO(text.encode()), Request()).tables
        found = read(text)
    except ValueError:
        assert dates is None  # or the file would have been sound
        return
    notes = " ".join(found[-1].notes)
    for place, (_, kind) in enumerate(columns, dates is not None):
        name = described.names[place]
        if dates is not None and kind in ("noise", "rising") and not name.startswith("year"):
            assert any(np.array_equal(each.values, COLUMNS[kind]) for each in found)
        is_series = name in [each.name for each in found]
        is_time = described.column_roles[place] == Role.TIME
        assert is_series + is_time + (f"column {place + 1}" in notes) == 1
        assert dates is None or not is_time


def test_a_second_time_column_is_noted_and_can_be_asked_for():
    text = FRAME.assign(t=range(5, N + 5), T=RISING * 200).to_csv(index=False)
    first, second = read(text)
    assert (second.name, first.notes) == ("T", ("left out, telling the time again: column 3 't'",))
    assert only(text, columns="t").values[0] == 5


@pytest.mark.parametrize("header", ["G,T", "date,G,T", "date,G,sales to date", "t,G,T"])
def test_a_rising_series_is_no_clock(header):
    columns = {"date": DAYS, "t": range(N), "G": VALUES}
    frame = pd.DataFrame({name: columns.get(name, RISING * 200) for name in header.split(",")})
    assert names(frame.to_csv(index=False)) == header.split(",")[-2:]


def test_a_header_that_repeats_among_the_years():
    rows = [f"{year},{','.join(CELLS[:4])}" for year in YEARS]
    head = "year,Q1,Q2,Q3,Q4"
    assert len(only("\n".join([head, *rows[:9], "", head, *rows[9:]])).values) == 4 * N


def test_members_with_the_period_codes_of_labour_statistics():
    parts = {"M": 12, "Q": 4, "S": 2, "A": 1}
    rows = [f"{c},{1990 + i // k},{c}{i % k + 1:02}" for c, k in parts.items() for i in range(N)]
    found = read(table(rows, CELLS * 4, "series,year,period,value"), by="series")
    assert [(each.seasons or 1, len(each.values)) for each in found] == [
        (k, N) for k in parts.values()
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (PLAIN + PLAIN, ["value", "table 2 / value"]),
        (f"Size\n{PLAIN}\nEqual weights\n{PLAIN}", ["Size / value", "Equal weights / value"]),
        (f"Old\n{ACROSS}\nNew\n{ACROSS}", ["Old / value", "New / value"]),
        ("a\n" + "\n".join(CELLS) + "\n\nb\n" + "\n".join(CELLS), ["a", "table 2 / b"]),
        (
            f"Size\n{PLAIN}\nEqual weights\n{PLAIN}".replace(",", "   "),
            ["Size / value", "Equal weights / value"],
        ),
        (PLAIN.replace("\n1995,", "\n\nyear,value\n1995,"), ["value"]),
    ],
    ids=["untitled", "titled", "across", "undated", "aligned", "page header"],
)
def test_stacked_tables(text, expected):
    assert names(text) == expected
    assert all(each.values.tolist() == VALUES.tolist() for each in read(text))
    assert only(text, columns=expected[-1]).name == expected[-1]


def test_members_are_picked_and_the_keys_named_once():
    members = [f"{code},{name},{kind}" for code, name in ((1, "A"), (2, "B")) for kind in (7, 8)]
    text = panel("code,full name,kind", members)
    assert "--by 'full name' --by kind," in refusal(text)
    assert "--by code --by kind," in refusal(text, by="code")
    options = {"columns": "value", "where": {"full name": "b"}, "by": "kind"}
    assert names(text, **options) == ["B / 7 / value", "B / 8 / value"]
    assert names(text, columns="value", where=["kind=7", "code=1", "code=2"]) == [
        "7 / 1 / value",
        "7 / 2 / value",
    ]
    assert "is never 'C'; it has 'A', 'B'" in refusal(text, where="full name=C")
    assert "NAME=VALUE" in refusal(text, where="B")


def test_members_are_picked_where_time_runs_across():
    rows = [f"{key},{','.join(CELLS)}" for key in ("A,gdp", "A,cpi", "B,gdp")]
    text = "\n".join([f"geo,item,{','.join(map(str, YEARS))}", *rows])
    assert names(text, where={"item": "GDP"}) == ["A / gdp", "B / gdp"]


@pytest.mark.parametrize("slow", [YEARS, MONTHS.strftime("%B %Y")])
def test_frequency_belongs_to_the_member(slow):
    text = panel("area", ["S"], slow) + panel("area", ["N", "W"], DAYS.date).partition("\n")[2]
    found = read(text, by="area")
    assert [each.values.tolist() for each in found] == [VALUES.tolist()] * 3
    assert [each.seasons for each in found] == [None if slow is YEARS else 12, 5, 5]


def test_dates_written_once_for_their_members():
    rows = [row for year in YEARS for row in (f"{year},A", ",B")]
    found = read(table(rows, np.repeat(CELLS, 2), "year,area,value"), by="area")
    assert [each.values.tolist() for each in found] == [VALUES.tolist()] * 2


@pytest.mark.parametrize("first", [1001, 394913])
@pytest.mark.parametrize("periods", ["2024-01,2024-02", "2024-01,2024-02,2024-03", "Jan,Feb,Mar"])
@pytest.mark.parametrize("labels", [1, 9])
def test_a_cross_section_has_no_series(first, periods, labels):
    count = periods.count(",") + 1
    rows = [f"{first + i},{f'town {i},' * labels}{','.join([CELLS[i]] * count)}" for i in range(N)]
    text = "\n".join([f"RegionID,{'name,' * labels}{periods}", *rows])
    if (count, labels) == (3, 1) and periods[0] == "2":
        assert {len(each.values) for each in read(text)} == {3}
    else:
        assert "cross-section" in refusal(text)


def test_identifiers_are_no_series():
    series = only(table((RISING * 10).astype(int) * 7, header="firm_id,value"))
    assert "being identifiers: column 1 'firm_id'" in series.notes[-1]


def test_annual_means_beside_the_months_are_noted():
    rows = [f"{year},{','.join(CELLS[:4])},1.5" for year in YEARS]
    assert "column 6 'Mean'" in only("\n".join(["year,Q1,Q2,Q3,Q4,Mean", *rows])).notes[-1]


def test_sheets_and_members_of_an_archive_are_accounted_for():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for name in ("Data", "Secret"):
        sheet = book.create_sheet(name)
        for value in VALUES:
            sheet.append([value])
    sheet.sheet_state = "hidden"
    book.save(stream)
    sheets = describe(io.BytesIO(stream.getvalue()), Request()).sheets
    assert [part.role for part in sheets] == [Role.NO_DATA, Role.DATA, Role.HIDDEN]
    assert "'Secret'" in only(stream.getvalue()).notes[-1]
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("a.csv", PLAIN)
        archive.writestr("b.xlsx", stream.getvalue())
    assert "'b.xlsx'" in only(packed.getvalue()).notes[-1]


def test_rows_of_data_are_not_searched_for_dates_one_by_one(monkeypatch):
    calls = []
    monkeypatch.setattr(orientation, "_are_dates", calls.append)
    assert names(table(DAYS.date, [f"{cell},{cell}" for cell in CELLS], "date,a,b")) == ["a", "b"]
    assert len(calls) < N / 2


@pytest.mark.parametrize(
    ("header", "sep"), [("Year A B", "   "), ("Year  Real A  B", " "), ("# Year A B", "\t")]
)
def test_names_spaced_unlike_the_numbers(header, sep):
    text = table(cells=[f"{cell}{sep}{cell}" for cell in CELLS], header=header, sep=sep)
    assert [name[-1] for name in names(text)] == ["A", "B"]
