"""`mlroot test --panel` gives the library's answer, in every format."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from conftest import autoregression

import mlroot
from mlroot.cli import main

FRAME = pd.DataFrame(
    autoregression(0.7, 40, columns=(3,)), pd.RangeIndex(1980, 2020, name="year"), ["a", "b_c", "d"]
).assign(flat=1.0)


@pytest.fixture
def run(tmp_path, capsys):
    FRAME.to_csv(tmp_path / "wide.csv")

    def command(*flags, file="wide.csv", status=0):
        assert main(["test", str(tmp_path / file), "--replications", "99", *flags]) == status
        return capsys.readouterr()

    return command


@pytest.mark.parametrize("test", ["robust", "IPS", "LLC", "Fisher", "CIPS"])
def test_json_and_csv_hold_the_figures_of_the_library(run, test):
    expected = mlroot.panel_test(FRAME.drop(columns="flat"), test, lags=1, replications=99)
    flags = ("--panel", "--test", test, "--lags", "1")
    printed = json.loads(run(*flags, "--json").out)
    assert (printed["stat"], printed["pvalue"]) == pytest.approx((expected.stat, expected.pvalue))
    assert printed["dependence"]["cd"] == pytest.approx(expected.dependence.cd)
    assert [row["series"] for row in printed["left_out"]] == ["flat"]

    table = pd.read_csv(io.StringIO(run(*flags, "--csv").out), index_col="series")
    assert table["qvalue"][:3].tolist() == pytest.approx(expected.members["qvalue"].tolist())
    assert table.loc["a", "panel_pvalue"] == expected.pvalue
    assert "constant" in table.loc["flat", "error"]


@pytest.mark.parametrize(
    ("flags", "member"), [((), "b_c"), (("--markdown",), r"| b\_c"), (("--latex",), r"b\_c")]
)
def test_people_get_the_summary_and_the_members(run, flags, member):
    text = " ".join(run("--panel", *flags).out.split())
    assert all(words in text for words in (member, "Left out flat", "half-life in years", "CD ="))


def test_a_long_file_and_a_plot(run, tmp_path):
    long = FRAME.drop(columns="flat").melt(ignore_index=False, var_name="country")
    long.assign(other=np.exp(long["value"])).to_csv(tmp_path / "long.csv")
    flags = ("--panel", "--by", "country", "--json")
    assert "several variables" in run(*flags, file="long.csv").err
    printed = run(*flags, "--column", "value", "--plot", str(tmp_path / "a.png"), file="long.csv")
    assert json.loads(printed.out)["stat"] == json.loads(run("--panel", "--json").out)["stat"]
    assert (tmp_path / "a.png").stat().st_size > 0


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--order"], "is for one series"),
        (["--test", "KPSS"], "is for one series"),
        (["--interval"], "one by one"),
        (["--seasons", "4"], "allows for no seasons"),
        (["--column", "a"], "at least 2 members"),
    ],
)
def test_what_a_panel_cannot_take_is_refused(run, flags, cause):
    assert cause in run("--panel", *flags, status=2).err
