"""The names of series, and that each name that is printed selects its series."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from text_files import CELLS, MONTHS, PLAIN, VALUES, YEARS, only, read, refusal, table

INPUTS = Path(__file__).parents[1] / "data" / "inputs"
PANEL = table(
    [f"{area},{item},{year}" for area in ("NOR", "SOU") for item in "xy" for year in YEARS],
    [f"{value + shift:.2f},{-value - shift:.2f}" for shift in range(4) for value in VALUES],
    "area,item,year,gdp,debt",
)
KEYS = {"by": ["area", "item"]}


def workbook():
    stream = io.BytesIO()
    with pd.ExcelWriter(stream) as writer:
        for sheet, sign in (("Up", 1), ("Down", -1)):
            frame = pd.DataFrame({"area": "A", "year": YEARS, "gdp": sign * VALUES})
            frame.to_excel(writer, sheet_name=sheet, index=False)
    return stream.getvalue()


def names(text, **options):
    return [series.name for series in read(text, **options)]


FILES = {
    "panel": (PANEL, KEYS),
    "panel on sheets": (workbook(), {"by": "area"}),
    "no names": (table(cells=[f"{cell},-{cell}" for cell in CELLS], header=""), {}),
    "one name twice": (table(cells=[f"{cell},-{cell}" for cell in CELLS], header="year,x,x"), {}),
    "a slash in a name": (table(header="year,EUR / USD"), {}),
    "stack": (f"Size\n{PLAIN}\n{PLAIN.replace('.', '1.')}", {}),
    **{
        name: ((INPUTS / name).read_bytes(), {})
        for name in (
            "years-across.csv",
            "flags-across.tsv",
            "frequency-row.xlsx",
            "three-header-rows.csv",
            "providers/name-in-details.csv",
            "providers/angle-bracket-names.txt",
            "providers/annual-column-beside-months.csv",
        )
    },
}


@pytest.mark.parametrize("file", FILES)
def test_every_printed_name_selects_just_its_series(file):
    text, options = FILES[file]
    for series in read(text, **options):
        selected = only(text, columns=series.name, **options)
        assert (selected.name, selected.values.tolist()) == (series.name, series.values.tolist())


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ("sou / x", ["SOU / x / gdp", "SOU / x / debt"]),
        ("SOU", ["SOU / x / gdp", "SOU / x / debt", "SOU / y / gdp", "SOU / y / debt"]),
        ("y / debt", ["NOR / y / debt", "SOU / y / debt"]),
        (["NOR / x / debt", "SOU / y / gdp"], ["NOR / x / debt", "SOU / y / gdp"]),
    ],
)
def test_a_member_or_a_part_of_its_name_selects(asked, expected):
    assert names(PANEL, columns=asked, **KEYS) == expected


def test_a_member_without_its_key_is_answered_with_the_key():
    assert "--by area" in refusal(PANEL, columns="SOU")
    assert "the members 'NOR / x'" in refusal(PANEL, columns="EAST", **KEYS)


def test_a_sheet_selects_all_its_series():
    assert names(workbook(), columns="Down") == ["Down / gdp"]


def test_a_position_names_a_column_for_every_flag():
    options = {"by": "column 1", "where": {"column 2": "y"}, "time": "column 3"}
    assert names(PANEL, columns="column 5", **options) == ["y / NOR / debt", "y / SOU / debt"]


def test_a_month_or_the_annual_mean_beside_the_whole_series():
    file = INPUTS / "providers" / "annual-column-beside-months.csv"
    frame = pd.read_csv(file, index_col="Year")
    whole, mean, march = read(file.read_bytes(), columns=["all columns", "J-D", "mar"])
    np.testing.assert_array_equal(whole.values, frame.drop(columns="J-D").to_numpy().ravel())
    np.testing.assert_array_equal(mean.values, frame["J-D"])
    np.testing.assert_array_equal(march.values, frame["Mar"])


DETAILS = {
    "Prices / ZZ9Q": "Title,Prices\nCDID,ZZ9Q\nSource dataset ID,MM\nPreUnit,\nUnit,Index\n"
    "Release date,15-04-2015\nNext release,20 May 2015\nImportant notes,",
    "Cash rate / FIRM": "Table F1\nTitle,Cash rate\nDescription,The rate for cash\n"
    "Frequency,Monthly\nUnits,Per cent\n,\n,\nSource,Bank\nPublication date,01-Mar-2024\n"
    "Series ID,FIRM",
    "Ten years / H15/Y10 / Y10": "Series Description,Ten years\nUnit:,Percent\nMultiplier:,1\n"
    "Currency:,NA\nUnique Identifier: ,H15/Y10\nTime Period,Y10",
    "Jobs / A1X": ",Jobs\nUnit,000\nSeries Type,Trend\nNo. Obs,30\nSeries ID,A1X",
    "Actual": "Release Date,Actual",
}


@pytest.mark.parametrize("name", DETAILS)
def test_a_series_keeps_its_title_and_code_but_not_its_details(name):
    text = table(MONTHS.strftime("%Y %b"), header=DETAILS[name])
    assert only(text).name == name
    for part in name.split(" / "):
        assert only(text, columns=part).values.tolist() == VALUES.tolist()


def test_details_tell_apart_series_of_one_title():
    pairs = [f"{cell},-{cell}" for cell in CELLS]
    text = table(cells=pairs, header="Title,GDP,GDP\nUnit,EUR,USD")
    assert names(text) == ["GDP / EUR", "GDP / USD"]


def test_a_name_made_of_details_still_selects():
    text = (INPUTS / "providers" / "name-in-details.csv").read_bytes()
    assert only(text, columns="Index / 15-04-2015 / 20 May 2015").name.endswith("ZZ9Q")
