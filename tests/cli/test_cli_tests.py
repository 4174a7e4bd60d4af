"""The command's robust test, orders, terms and q-values are those of the library."""

import io
import json
import re

import numpy as np
import pandas as pd
import pytest
from conftest import autoregression
from scipy.stats import false_discovery_control

import mlroot
from mlroot.cli import main

QUARTERS = pd.period_range("1990Q1", periods=80, freq="Q", name="date")
WALK = autoregression(1.0, 80, seed=3)
FRAME = pd.DataFrame({"noise": autoregression(0.1, 80), "walk": WALK + 50}, QUARTERS).round(4)
MANY = pd.DataFrame(autoregression(0.8, 80, columns=[8]), QUARTERS).add_prefix("s").round(4)
QUICK = {"replications": 199}


@pytest.fixture
def run(tmp_path, capsys):
    def command(frame, flags):
        frame.to_csv(tmp_path / "data.csv")
        main(["test", str(tmp_path / "data.csv"), "--replications", "199", *flags.split()])
        out, err = capsys.readouterr()
        return json.loads(out) if "--json" in flags else out + err

    return command


def test_robust(run):
    record, expected = run(FRAME, "--robust --json")[1], mlroot.robust_test(FRAME["walk"], **QUICK)
    assert (record["pvalue"], record["trend"]) == (expected.pvalue, expected.trend)


def test_orders_in_every_form(run, tmp_path):
    expected = mlroot.integration_order(np.log(FRAME["walk"]), **QUICK)
    noise, walk = run(FRAME, "--order --log-positive --json")
    assert (noise["transform"], noise["order"], walk["transform"]) == (None, 0, "log")
    assert [step["pvalue"] for step in walk["steps"]] == expected.steps["pvalue"].tolist()
    row = pd.read_csv(io.StringIO(run(FRAME[["walk"]], "--order --log --csv"))).iloc[0]
    assert (row["order"], row["pvalue"]) == (expected.order, expected.results[0].pvalue)
    assert row["stat_1"] == pytest.approx(expected.results[1].stat)
    text = run(FRAME, f"--order --log-positive --plot {tmp_path / 'orders.svg'}")
    assert re.search(r"\nnoise .*\*\*\*.* I\(0\).*\nlog walk .* I\(1\)", text)
    assert "I(1)  log walk" in (tmp_path / "orders.svg").read_text()
    assert all(each in run(FRAME, "--order --latex") for each in ("seed 0", "Terms:", "Lags:"))


@pytest.mark.parametrize("dates", [QUARTERS, QUARTERS.to_timestamp()])
def test_seasons_breaks_and_gaps_reach_the_test(run, dates):
    y = FRAME["walk"].mask(QUARTERS.year == 1995)
    flags = "--seasons auto --break Q3-2004 --break 2000 --break-in both --gaps keep --seed 1"
    (record,) = run(y.set_axis(dates).dropna(), f"{flags} --json")
    options = {"seasons": 4, "breaks": [40, 58], "break_in": "both", "gaps": "keep", "rng": 1}
    expected = mlroot.mle_test(y.to_numpy(), **options, **QUICK)
    assert (record["stat"], record["pvalue"]) == (pytest.approx(expected.stat), expected.pvalue)
    assert pd.PeriodIndex(record["breaks"], freq="Q").tolist() == QUARTERS[[40, 58]].tolist()


def test_dropped_gaps_are_joined_before_differencing(run):
    y = FRAME["walk"].drop(QUARTERS[20:23])
    (record,) = run(y, "--gaps drop --diff --json")
    assert record["stat"] == pytest.approx(mlroot.mle_test(np.diff(y)).stat)


def test_holidays_do_not_shift_the_days_of_the_week(run):
    y = pd.Series(WALK, pd.bdate_range("2024-01-01", periods=80), name="y")
    (record,) = run(y.drop(y.index[30]), "--seasons auto --json")
    holed = np.where(np.arange(80) == 30, np.nan, WALK)
    assert record["stat"] == pytest.approx(mlroot.mle_test(holed, seasons=5, gaps="keep").stat)


def test_many_tests_at_once(run):
    records = run(MANY, "--adjust fdr --json")
    expected = false_discovery_control([each["pvalue"] for each in records])
    assert [each["qvalue"] for each in records] == pytest.approx(expected)
    verdicts = re.findall(r" (yes|no)\b", run(MANY, "--adjust fdr"))
    assert verdicts == ["yes" if q <= 0.05 else "no" for q in expected]
    assert "chance alone" in run(MANY, "")
    assert "at least 799" in run(MANY, "--adjust fdr --robust --level 0.01").replace("\n", " ")


def test_like_warnings_are_one_note(run):
    text = run(MANY.add(np.arange(80) * 2.0, axis=0), "")
    assert len(re.findall(r"\(.\) Warning for 8 series.*drifts", text)) == text.count("drifts") == 1


def test_a_table_states_the_seed_that_repeats_it(run):
    first = run(FRAME, "--method wild --markdown")
    assert (
        run(FRAME, f"--method wild --markdown --seed {re.search('seed ([0-9]+)', first)[1]}")
        == first
    )


def three_kinds():
    """A series for each verdict. The short walk cannot rule out a quick return."""
    noise = np.random.default_rng(3).standard_normal(200)
    walk = pd.Series(noise.cumsum())
    return pd.DataFrame({"noise": noise, "walk": walk, "short": walk[:25]}).rename_axis("t")


def test_every_form_has_the_librarys_verdict(run):
    frame = three_kinds()
    expected = [mlroot.robust_test(frame[name].dropna(), **QUICK).verdict() for name in frame]
    assert expected == ["stationary", "unit root", "undecided"]
    assert [record["verdict"] for record in run(frame, "--robust --json")] == expected
    assert list(pd.read_csv(io.StringIO(run(frame, "--robust --csv")))["verdict"]) == expected
    for form in ("", "--markdown", "--latex"):
        lines = run(frame, f"--robust {form}").splitlines()
        for name, verdict in zip(frame, expected, strict=True):
            assert verdict in next(line for line in lines if line.lstrip("| ").startswith(name))
        assert "Undecided (1 series)" in " ".join(lines)


def test_an_open_order_is_shown_as_both_in_every_form(run, tmp_path):
    frame = three_kinds()
    flags = "--order --max-order 1"
    assert [record["orders"] for record in run(frame, f"{flags} --json")] == [[0], [1], [0, 1]]
    table = pd.read_csv(io.StringIO(run(frame, f"{flags} --csv")))
    assert list(table["order"]) == [0, 1, 1]
    assert list(table["orders"]) == ["I(0)", "I(1)", "I(0) or I(1)"]
    text = " ".join(run(frame, f"{flags} --plot {tmp_path / 'orders.svg'}").split())
    assert "Series that are I(0): 1, I(0) or I(1): 1, I(1): 1." in text
    assert "the data cannot tell which" in text
    titles = re.findall(r"<!-- (I.*  \w+) -->", (tmp_path / "orders.svg").read_text())
    assert titles == ["I(0)  noise", "I(0) or I(1)  short", "I(1)  walk"]


def test_an_interval_with_lags_is_the_librarys_and_names_its_method(run):
    flags = "--lags 2 --seed 1 --interval 0.9"
    interval = run(FRAME, f"{flags} --json")[0]["interval"]
    expected = mlroot.mle_test(FRAME["noise"], lags=2, rng=1, **QUICK).conf_int(0.9)
    assert (interval["lower"], interval["upper"]) == pytest.approx(expected)
    assert "intervals from a grid bootstrap" in run(FRAME, f"{flags} --markdown")
    assert "intervals from the exact law" in run(FRAME, "--interval --markdown")


def test_an_interval_of_one_point_is_explained_under_its_table(run):
    text = run(FRAME.assign(growth=1.05 ** np.arange(80) + WALK), "--interval --latex")
    assert re.search(r"growth: The interval is the single point 1", text)


def seasonal_frame():
    shocks = np.random.default_rng(1).standard_normal((2, 80))
    drifting = shocks[0].reshape(20, 4).cumsum(axis=0).ravel()
    fixed = shocks[1].cumsum() + np.tile([4, -4, 2, -2], 20)
    return pd.DataFrame({"first": drifting, "second": fixed}, QUARTERS)


def test_seasonal_roots_are_the_librarys_at_every_frequency(run, tmp_path):
    frame = seasonal_frame()
    expected = mlroot.seasonal_test(frame["first"], seasons=4, **QUICK)
    zero, quarter, half, joint = expected.table["pvalue"]
    row = pd.read_csv(io.StringIO(run(frame, "--seasonal-roots --csv"))).iloc[0]
    assert list(row[["pvalue_0", "pvalue_1", "pvalue_2", "pvalue"]]) == [zero, quarter, half, joint]
    text = " ".join(run(frame, f"--seasonal-roots --plot {tmp_path / 'seasons.pdf'}").split())
    assert "fixed in 1 series (use seasonal means); drifting in 1 series" in text
    assert "A seasonal unit root is rejected for 1 of the 2 series" in text
    assert b"/Count 2" in (tmp_path / "seasons.pdf").read_bytes()


def test_the_table_and_the_figure_of_orders_give_the_seasonal_difference(run, tmp_path):
    flags = "--order --max-order 1 --seasonal-roots"
    text = run(seasonal_frame(), f"{flags} --plot {tmp_path / 'orders.svg'}")
    assert re.search(r"\nfirst .* drifting +1 .* I\(0\)\nsecond .* fixed +0 .*I\(1\)\n", text)
    assert "I(0), D = 1  first" in (tmp_path / "orders.svg").read_text()
    records = run(seasonal_frame(), f"{flags} --json")
    assert [(row["seasons"], row["seasonal_order"]) for row in records] == [(4, 1), (4, 0)]
