"""Choosing the separator, where several would split the lines evenly."""

import numpy as np
import pandas as pd
import pytest
from text_files import CELLS, DAYS, VALUES, YEARS, N, changed, only, read, refusal, table

HOURS = pd.date_range("2023-04-03", periods=N, freq="h")
EXPORTS = 480 + np.arange(N) * 7 % 31
GDP = np.round(VALUES / 3, 1)
FRAME = pd.DataFrame({"year": YEARS, "exports": EXPORTS, "gdp": GDP})
FUSED = [f"{exports} {gdp}" for exports, gdp in zip(EXPORTS, GDP, strict=True)]


def by_name(text, **options):
    return {series.name: series.values.tolist() for series in read(text, **options)}


@pytest.mark.parametrize("labels", ["ZZZ,North", "Big Co,New York,USD", "a,b,c,d,e"])
@pytest.mark.parametrize("form", ["%Y-%m-%d %H:%M:%S", "%d %b %Y %H:%M", "%m/%d/%Y %I:%M %p"])
def test_spaces_within_the_cells_of_a_comma_separated_file(labels, form):
    rows = [f"{time},{labels}" for time in HOURS.strftime(form)]
    names = ",".join(f"label {letter}" for letter in "abcde"[: labels.count(",") + 1])
    text = table(rows, header=f"time,{names},close")
    assert only(text, date_order="mdy").values.tolist() == VALUES.tolist()


def test_a_cell_of_many_numbers_does_not_make_spaces_the_separator():
    text = table(cells=[f"{cell},{' '.join(CELLS)}" for cell in CELLS], header="year,mean,draws")
    assert only(text).values.tolist() == VALUES.tolist()


ONE_SPACE_APART = {
    "pandas": FRAME.to_string(index=False),
    "pandas with row numbers": FRAME.to_string(),
    "pandas with a named index": FRAME.set_index("year").to_string(),
    "names one space apart": table(cells=FUSED, header="year  exports gdp", sep="  "),
    "with a title": "Trade and output\n\n" + FRAME.to_string(index=False) + "\n\nSource: us, 2020",
}


@pytest.mark.parametrize("layout", ONE_SPACE_APART)
def test_columns_one_space_apart_stay_apart(layout):
    assert by_name(ONE_SPACE_APART[layout]) == {"exports": EXPORTS.tolist(), "gdp": GDP.tolist()}


def test_one_name_above_two_groups_of_digits_is_one_number():
    series = only(table(cells=FUSED, header="year  total", sep="  "))
    assert series.values == pytest.approx(1000 * EXPORTS + GDP, abs=1e-9)


def test_a_group_that_begins_with_zero_belongs_to_a_number():
    text = table(cells=changed(FUSED, 4, "499 015.5"), header="year  real output", sep="  ")
    assert only(text).values[4] == 499_015.5


@pytest.mark.parametrize("title", ["", "Trade data\n\n"])
def test_without_names_the_close_call_is_refused_and_each_flag_decides_it(title):
    text = title + table(cells=FUSED, header="", sep="  ")
    assert "--separator aligned or --separator space" in refusal(text)
    assert list(by_name(text, separator="space").values()) == [EXPORTS.tolist(), GDP.tolist()]
    assert only(text, separator="aligned").values == pytest.approx(1000 * EXPORTS + GDP, abs=1e-9)


def test_positions_tell_empty_cells_and_names_with_spaces():
    frame = pd.DataFrame({"Real GDP": GDP, "Net exports": -VALUES}, DAYS)
    frame.iloc[:3, 0] = np.nan
    frame.iloc[-2:, 1] = np.nan
    expected = {name: column.dropna().tolist() for name, column in frame.items()}
    assert by_name(frame.to_string(na_rep="")) == expected
    assert by_name(frame.to_string(na_rep=""), separator="fixed") == expected


def test_a_row_out_of_line_is_refused_when_positions_decide():
    names, *rows = FRAME.to_string(index=False).split("\n")
    long_table = "\n".join([names, *rows * 4, "12345678901234567890", *rows * 4])
    assert "row 122 does not line up" in refusal(long_table, separator="fixed")


def test_a_panel_as_pandas_prints_it():
    index = pd.MultiIndex.from_product([["New York", "Ohio"], YEARS], names=["state", "year"])
    text = pd.DataFrame({"value": np.r_[VALUES, -VALUES]}, index).to_string()
    assert by_name(text, by="state") == {
        "New York / value": VALUES.tolist(),
        "Ohio / value": (-VALUES).tolist(),
    }


def test_years_before_a_comma_are_not_part_of_a_number():
    assert only("My data\n" + table(cells=EXPORTS, header="")).values.tolist() == EXPORTS.tolist()


@pytest.mark.parametrize("form", ["%d %b %Y", "%b %Y"])
def test_a_year_before_a_comma_belongs_to_its_date(form):
    dates = pd.date_range("2007", periods=N, freq="MS").strftime(form)
    assert only(table(dates, EXPORTS, header="")).values.tolist() == EXPORTS.tolist()


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_names_in_angle_brackets_are_no_markup(separator):
    text = table(DAYS.strftime("%Y%m%d"), CELLS, f"<date>{separator}<Close>", separator)
    assert only(text, columns="<CLOSE>").name == "Close"


@pytest.mark.parametrize(
    "markup",
    [
        "<table><tr><td>1</td></tr></table>",
        "<?xml version='1.0'?><a/>",
        '<div class="x">\n1,2',
        "<html>\n1",
    ],
)
def test_markup_is_still_refused(markup):
    assert "HTML" in refusal(markup)
