"""One calendar: the command, `mlroot.read` and pandas' own reader lead to the same answer.

The right answer is always that of a bare array, laid out by hand with NaN for a missing period.
"""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
from conftest import autoregression, binomial_error

import mlroot
from mlroot.cli import main

ROWS = 90
WALK = autoregression(1, ROWS, seed=4).round(4)
WEEKDAYS = pd.bdate_range("2021-01-04", periods=ROWS)
MONTHS = pd.date_range("2001-01-01", periods=ROWS, freq="MS")
HOLIDAYS = [7, 22, 23, 61]
WEEK = [40, 41, 42, 43, 44]
FORTNIGHT = list(range(40, 50))
SIMULATION = {"method": "monte-carlo", "replications": 99}
SEED = 5

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def laid_out(closed=(), missing=()):
    """The walk without the closed rows, and with NaN in the missing ones."""
    y = WALK.copy()
    y[list(missing)] = np.nan
    return np.delete(y, list(closed))


def dated(index, lacking=(), absent=True):
    y = pd.Series(laid_out(missing=lacking), index.rename("date"), name="y")
    return y.dropna() if absent else y


def answer(y, **options):
    result = mlroot.mle_test(y, **options, **SIMULATION, rng=SEED)
    return [result.nobs, result.stat, result.pvalue]


@pytest.fixture
def answers(tmp_path, capsys):
    """Writes a series to a file, and returns the answer that each way of reading it leads to."""

    def by_route(y, gaps="refuse", **options):
        path = tmp_path / "series.csv"
        y.to_csv(path)
        flags = [f"--{name}={value}" for name, value in (SIMULATION | options).items()]
        flags = [flag.replace("--breaks", "--break") for flag in flags]
        if gaps != "refuse":
            flags.append(f"--gaps={gaps}")
        main(["test", str(path), "--json", f"--seed={SEED}", *flags])
        (record,) = json.loads(capsys.readouterr().out)
        routes = {
            "as it is": y,
            "mlroot.read": mlroot.read(path, gaps=gaps)["y"],
            "text in the index": pd.read_csv(path, index_col=0)["y"],
            "dates in a column": pd.read_csv(path),
        }
        by_name = {name: answer(data, gaps=gaps, **options) for name, data in routes.items()}
        return by_name | {"command": [record["nobs"], record["stat"], record["pvalue"]]}

    return by_route


def assert_all_are(answers, expected):
    assert answers == {route: pytest.approx(expected, rel=1e-9) for route in answers}


@pytest.mark.parametrize("absent", [True, False], ids=["absent", "empty"])
@pytest.mark.parametrize(
    ("lacking", "gaps", "seasons", "closed", "missing"),
    [
        (HOLIDAYS, "refuse", None, HOLIDAYS, []),
        (HOLIDAYS, "keep", None, HOLIDAYS, []),
        (HOLIDAYS, "drop", None, HOLIDAYS, []),
        (HOLIDAYS, "refuse", 5, [], HOLIDAYS),
        (HOLIDAYS, "keep", 5, [], HOLIDAYS),
        (HOLIDAYS, "drop", 5, HOLIDAYS, []),
        (WEEK, "refuse", None, WEEK, []),
        (WEEK, "refuse", 5, [], WEEK),
        (WEEK, "keep", None, [], WEEK),
        (HOLIDAYS + FORTNIGHT, "keep", None, HOLIDAYS, FORTNIGHT),
        (HOLIDAYS + FORTNIGHT, "keep", 5, [], HOLIDAYS + FORTNIGHT),
        (HOLIDAYS + FORTNIGHT, "drop", 5, HOLIDAYS + FORTNIGHT, []),
    ],
)
def test_holidays_and_gaps(answers, absent, lacking, gaps, seasons, closed, missing):
    options = {"seasons": seasons} if seasons else {}
    expected = answer(laid_out(closed, missing), gaps="keep", **options)
    assert_all_are(answers(dated(WEEKDAYS, lacking, absent), gaps, **options), expected)


@pytest.mark.parametrize(
    ("index", "date"),
    [
        (WEEKDAYS, "2021-02-13"),  # a Saturday
        (pd.Index(WEEKDAYS.strftime("%m/%d/%Y")), "15.02.2021"),
        (pd.Index(WEEKDAYS.strftime("%Y%m%d").astype(int)), "2021-02-15"),
        (MONTHS, "2003Q3"),
        (MONTHS.to_period(), "2003M07"),
        (pd.Index(MONTHS.strftime("%b %Y")), "2003-07"),
        (pd.Index(MONTHS.strftime("%Y%m").astype(int)), "200307"),
        (pd.period_range("1990Q3", periods=ROWS, freq="Q"), "1998"),
        (pd.Index(1990.5 + np.arange(ROWS) / 4), "Q1-1998"),
        (pd.Index(np.arange(1900, 1900 + ROWS)), "1930"),
    ],
)
def test_reversed_dates_with_a_gap_and_a_break(answers, index, date):
    expected = answer(laid_out(missing=FORTNIGHT), gaps="keep", breaks=30)
    assert_all_are(answers(dated(index, FORTNIGHT)[::-1], "keep", breaks=date), expected)


@pytest.mark.parametrize(
    ("step", "days_later"),
    [("MS", 9), ("MS", 29), ("ME", 10), ("QS", 70), ("YS", 200), ("W-MON", 1), ("W-MON", 4)],
)
def test_a_partial_last_period_is_left_out(answers, step, days_later):
    whole = pd.date_range(end="2024-01-02", periods=ROWS - 1, freq=step)
    y = dated(whole.append(whole[-1:] + pd.Timedelta(days=days_later)))
    assert_all_are(answers(y), answer(WALK[:-1]))
    with pytest.warns(UserWarning, match=f"of {y.index[-1].date()}, was left out"):
        mlroot.mle_test(y)


def test_a_last_trading_day_ends_a_whole_period():
    month_ends = pd.date_range(end="2021-02-26", periods=ROWS, freq="BME")
    fridays = pd.date_range(end="2024-03-22", periods=ROWS - 1, freq="W-FRI")
    to_good_friday = fridays.append(pd.DatetimeIndex(["2024-03-28"]))
    for index in (month_ends, to_good_friday):
        assert answer(dated(index)) == answer(WALK)


def test_quarters_beside_months_have_their_own_frequency(answers):
    between_quarters = [row for row in range(ROWS) if row % 3]
    y = dated(MONTHS, between_quarters, absent=False)
    assert_all_are(answers(y, seasons=4), answer(WALK[::3], seasons=4))


@pytest.mark.parametrize(
    ("index", "seasons"),
    [
        (WEEKDAYS, 5),
        (MONTHS, 12),
        (pd.period_range("1990", periods=ROWS, freq="Q"), 4),
        (pd.period_range("2020-01-01", periods=ROWS, freq="h"), 24),
        (pd.RangeIndex(1900, 1900 + ROWS), None),
    ],
)
def test_the_dates_give_the_seasons(answers, index, seasons):
    y = dated(index, [20])
    expected = answer(laid_out(missing=[20]), gaps="keep", seasons=seasons)
    assert_all_are(answers(y, "keep", seasons="auto"), expected)


def test_seasons_from_the_dates_need_dates_and_a_year_has_none():
    annual = mlroot.mle_test(dated(pd.RangeIndex(1900, 1900 + ROWS)), seasons="auto", trend="n")
    assert (annual.seasons, annual.notes) == (None, ("no seasons, since the data are annual",))
    with pytest.raises(mlroot.InputError, match="need a mean"):
        mlroot.mle_test(dated(MONTHS), seasons="auto", trend="n")
    for undated in (WALK, pd.Series(WALK), dated(pd.RangeIndex(ROWS))):
        with pytest.raises(mlroot.InputError, match="needs dates"):
            mlroot.mle_test(undated, seasons="auto")


def test_every_other_day_has_no_holidays(answers):
    y = dated(pd.date_range("2021-01-01", periods=ROWS, freq="2D"))
    assert_all_are(answers(y, seasons=4), answer(WALK, seasons=4))


def test_a_weekday_pattern_with_absent_holidays_keeps_the_size():
    count = 400
    pattern = np.resize([3.0, -2, 0, 4, -5], ROWS)
    absent = WEEKDAYS[[6, 17, 29, 43, 56, 68, 81]]
    rejections = 0
    for seed, walk in enumerate(autoregression(1, ROWS, columns=(count,)).T):
        y = pd.Series(walk + pattern, WEEKDAYS).drop(absent)
        result = mlroot.mle_test(y, seasons=5, gaps="keep", replications=19, rng=seed)
        rejections += result.pvalue <= 0.05
    assert rejections / count == pytest.approx(0.05, abs=4 * binomial_error(0.05, count))


def test_a_closed_market_is_noted_and_a_week_without_weather_is_a_gap():
    with warnings.catch_warnings(action="error"):
        market = mlroot.mle_test(dated(WEEKDAYS, WEEK))
    assert market.notes == ("closed 5 missing day(s) as holidays",)
    every_day = pd.date_range("2021-01-01", periods=ROWS)
    with pytest.raises(mlroot.InputError, match=r"position 40 \(2021-02-10\)"):
        mlroot.mle_test(dated(every_day, WEEK, absent=False))


@pytest.mark.parametrize(
    ("y", "options", "warning"),
    [
        (dated(MONTHS)[::-1], {}, "run backwards"),
        (dated(MONTHS).sample(frac=1, random_state=0), {}, "out of order"),
        (dated(WEEKDAYS, FORTNIGHT), {}, "lacks 10 period.*after 2021-02-26"),
        (dated(pd.Index(MONTHS.strftime("%YM%m")), [30]), {}, "lacks 1 period.*after 2003M06"),
        (dated(MONTHS[:-1].insert(5, MONTHS[5])), {}, "dates repeat"),
        (dated(MONTHS[:-1].insert(5, pd.NaT)), {}, "dates are missing"),
        (dated(MONTHS[:-1].insert(5, pd.Timestamp("2001-05-03"))), {}, "after 2001-05-01 is much"),
        (
            dated(WEEKDAYS[:-1].insert(5, pd.Timestamp("2021-01-09"))),
            {"seasons": 5},
            "first on 2021-01-09. Each shifts the seasons",
        ),
    ],
)
def test_suspect_dates_are_named_at_the_users_line(y, options, warning):
    with pytest.warns(UserWarning, match=warning) as caught:
        result = mlroot.mle_test(y, replications=9, **options)
    assert (str(caught[0].message), caught[0].filename) == (result.warnings[0], __file__)


def test_dropping_holidays_warns_that_it_shifts_the_seasons():
    result = mlroot.mle_test(dated(WEEKDAYS, HOLIDAYS), seasons=5, gaps="drop", replications=9)
    assert "shifts the seasons" in result.warnings[0]


def test_row_numbers_are_no_dates_but_their_holes_can_be_kept():
    y = pd.Series(laid_out(missing=WEEK))
    assert answer(pd.Series(WALK)[::-1]) == answer(WALK[::-1])
    assert answer(y.dropna()) == answer(laid_out(closed=WEEK))
    assert answer(y.dropna(), gaps="keep") == answer(y.to_numpy(), gaps="keep")
