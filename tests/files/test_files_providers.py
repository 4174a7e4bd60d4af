"""Made-up files in the layouts of real providers, against statistics computed from their values."""

import csv
import json
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from text_files import CELLS, VALUES, YEARS, N, changed, only, read, refusal, table

from mlroot.cli import main

INPUTS = Path(__file__).parents[1] / "data" / "inputs"
EXPECTED = [
    case | {"file": INPUTS / folder / case["file"]}
    for folder in ("providers", "offices")
    for case in csv.DictReader((INPUTS / folder / "expected.csv").read_text("utf-8").splitlines())
]


@pytest.fixture
def run(capsys):
    def command(file, flags=""):
        status = main(["test", str(file), *shlex.split(flags)])
        return status, capsys.readouterr().out

    return command


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"].name)
def test_each_file_gives_its_statistic_or_names_the_cause(run, case):
    status, output = run(case["file"], f"{case['options']} --json")
    records = json.loads(output)
    if case["cause"]:
        (record,) = records
        assert status == 2
        assert case["cause"] in record["error"]
        return
    record = next(record for record in records if case["series"] in record["series"])
    assert status == 0
    assert record["nobs"] == int(case["nobs"])
    assert record["stat"] == pytest.approx(float(case["stat"]), abs=1e-6)


def test_the_list_gives_the_refusal_that_the_test_would(run):
    file = INPUTS / "interior-gap.csv"
    (refused,) = json.loads(run(file, "--json")[1])
    (listed,) = json.loads(run(file, "--list --json")[1])["series"]
    assert (listed["nobs"], listed["missing"], listed["error"]) == (39, 1, refused["error"])
    assert "joined" not in run(file, "--list")[1]
    assert "joined" in run(file, "--list --gaps drop")[1]


def test_b_is_a_billion_beside_millions_and_otherwise_a_status():
    cells = [f"{900 + number} m" for number in range(N)]
    series = only(table(cells=changed(cells, 5, "1.1 b")))
    assert list(series.values[4:7]) == [904e6, 1.1e9, 906e6]
    assert only(table(cells=changed(CELLS, 5, "1.1 b"))).values[5] == 1.1


def test_a_number_with_an_unknown_unit_is_not_offered_as_a_missing_mark():
    assert "--missing" not in refusal(table(cells=changed(CELLS, 5, "2 lakh")))


def test_a_year_to_date_is_left_out():
    series = only(table(times=changed(YEARS, -1, "2009 YTD")))
    assert list(series.values) == list(VALUES[:-1])


def test_a_wrapped_printout_keeps_its_names():
    columns = {f"s{number}": VALUES + number for number in range(14)}
    frame = pd.DataFrame(columns, pd.Index(YEARS, name="year"))
    found = read(frame.to_string(line_width=80))
    assert [series.name.split(" / ")[-1] for series in found] == list(frame)
    for series, name in zip(found, frame, strict=True):
        assert series.values == pytest.approx(frame[name].to_numpy())


def years_by_months(first_month, label, month_form="%b"):
    months = pd.period_range(first_month, periods=12, freq="M").strftime(month_form)
    rows = np.resize(VALUES, (12, 12))
    years = pd.Index([label(year) for year in range(2001, 2013)], name="Year")
    return pd.DataFrame(rows, years, months)


@pytest.mark.parametrize(
    ("first_month", "label"),
    [
        ("2001-07", lambda year: f"{year}-{(year + 1) % 100:02d}"),
        ("2001-10", lambda year: f"{year}/{year + 1}"),
        ("2000-10", str),
        ("2001-04", "FY{}".format),
    ],
)
def test_fiscal_years_by_months_are_one_series(first_month, label):
    frame = years_by_months(first_month, label)
    series = only(frame.to_csv())
    assert list(series.values) == list(frame.to_numpy().ravel())
    assert list(series.periods) == list(pd.period_range(first_month, periods=144, freq="M"))
