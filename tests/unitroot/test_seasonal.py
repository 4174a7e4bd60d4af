"""`seasonal_test`, and seasonal orders. benchmarks/seasonal.py measures their accuracy."""

import json

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, binomial_error
from matplotlib import pyplot as plt
from scipy.linalg import toeplitz
from scipy.signal import lfilter
from statsmodels.api import OLS
from statsmodels.tsa.arima_process import arma_acovf

import mlroot
from mlroot.cli import main
from mlroot.estimation.hegy import hegy_statistics
from mlroot.estimation.seasonal_models import MODELS, fit_seasonal_models
from mlroot.sample.terms import Terms

PUBLISHED_REPLICATIONS = 24_000
FEW = {"replications": 99}


def seasonal(period, nobs, phi=1.0, theta=0.0, seed=0, count=None, scales=1.0):
    """(1 - phi L**S) y = (1 + theta L**S) e from a zero start, as columns if there is a count."""
    shocks = np.random.default_rng(seed).standard_normal((count or 1, nobs))
    shocks *= np.resize(scales, nobs)
    between = np.zeros(period - 1)
    y = lfilter([1, *between, theta], [1, *between, -phi], shocks).T
    return y if count else y[:, 0]


def pattern(period, nobs):
    return np.resize(3 * np.cos(np.arange(period) ** 2), nobs)


def plain_regression(y, period, lags, trend, first=None):
    """The textbook regression, and the columns of each frequency in it."""
    dates = np.arange(first or period + lags, len(y))
    columns, places = [], []
    for k in range(period // 2 + 1):
        waves = [np.cos] if 2 * k % period == 0 else [np.cos, np.sin]
        places.append(list(range(len(columns), len(columns) + len(waves))))
        for wave in waves:
            weights = {j: wave(2 * np.pi * j * k / period) for j in range(1, period + 1)}
            columns.append(sum(weight * y[dates - j] for j, weight in weights.items()))
    columns += [y[dates - j] - y[dates - j - period] for j in range(1, lags + 1)]
    columns += [dates % period == season for season in range(period)]
    if trend == "ct":
        columns.append(dates)
    return OLS(y[dates] - y[dates - period], np.column_stack(columns).astype(float)).fit(), places


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize(
    ("period", "nobs", "lags"), [(2, 40, 1), (4, 61, "auto"), (7, 100, 3), (12, 150, "auto")]
)
def test_statistics_equal_a_plain_regression(period, nobs, lags, trend):
    y = lfilter([1], [1, -0.9, 0.4], seasonal(period, nobs, 0.8)) + pattern(period, nobs)
    result = mlroot.seasonal_test(y, seasons=period, trend=trend, lags=lags, **FEW)
    fit, places = plain_regression(y, period, result.lags, trend)
    identity = np.eye(len(fit.params))
    expected = [
        fit.tvalues[place[0]] if len(place) == 1 else fit.f_test(identity[place]).fvalue
        for place in places
    ]
    expected.append(fit.f_test(identity[1:period]).fvalue)
    assert result.table["stat"].tolist() == pytest.approx(expected)
    assert result.table["frequency"][:-1].tolist() == [k / period for k in range(len(places))]


def test_lags_have_the_least_bic_on_a_common_sample():
    series = lfilter([1, 0.6], [1, -0.3], seasonal(4, 100, count=12), axis=0)
    chosen = hegy_statistics(series, Terms(100, "ct", 4), 4).lags
    for y, lags in zip(series.T, chosen, strict=True):
        fits = [plain_regression(y, 4, count, "ct", first=16)[0] for count in range(13)]
        assert lags == np.argmin([fit.bic for fit in fits])
    assert len(set(chosen)) > 1


@pytest.mark.parametrize("nobs", [48, 100, 136, 200])
@pytest.mark.parametrize(
    ("deterministic", "trend", "seasons"),
    [
        ("none", "n", None),
        ("constant", "c", None),
        ("trend", "ct", None),
        ("constant_seasonal", "c", 4),
        ("trend_seasonal", "ct", 4),
    ],
)
def test_quarterly_critical_values_are_the_published_ones(deterministic, trend, seasons, nobs):
    """Each printed value must cut off its probability, within both simulations' error.

    With seasonal dummies, which `seasonal_test` always has, the printed t ratios divide the
    residual squares by T. Without them they lie between that and the usual ratio, and fit
    neither at T = 48, so only F is checked there.
    """
    table = pd.read_csv(ROOT / "data/published/hegy1990_critical_values.csv")
    table = table[(table["deterministic"] == deterministic) & (table["T"] == nobs)]
    table = table[table["flag"] != "doubtful"]
    count = 4000
    y = np.vstack([np.zeros((4, count)), seasonal(4, nobs, count=count)])  # T rows are fitted
    terms = Terms(nobs + 4, trend, seasons)
    zero, annual, nyquist = hegy_statistics(y, terms, 4, lags=0).by_frequency
    ours = {"F_pi3_pi4": annual}
    if seasons:
        to_printed = np.sqrt(nobs / (nobs - terms.count - 4))
        ours |= {"t_pi1": zero * to_printed, "t_pi2": nyquist * to_printed}
    rows = table[table["statistic"].isin(ours)]
    assert len(rows) == 4 * len(ours)
    for row in rows.itertuples():
        error = np.hypot(
            *(binomial_error(row.probability, n) for n in (count, PUBLISHED_REPLICATIONS))
        )
        rounded = [np.mean(ours[row.statistic] <= row.value + half) for half in (-0.005, 0.005)]
        assert rounded[0] - 4.5 * error <= row.probability <= rounded[1] + 4.5 * error, row


def test_likelihoods_of_the_short_run_models_are_exact():
    y = seasonal(4, 45, 0.9)
    criterion = fit_seasonal_models(y, Terms(45, "c", 4), 4).criterion
    differences = (y[4:] - y[:-4])[criterion.shape[1] - 1 :]
    for model, ours in zip(MODELS, criterion[:, 0], strict=True):
        ar, ma = [1, 0, 0, 0, -model.phi], [1, 0, 0, 0, model.theta]
        covariance = toeplitz(arma_acovf(ar, ma, len(differences)))
        squares = differences @ np.linalg.solve(covariance, differences)
        expected = len(differences) * np.log(squares) + np.linalg.slogdet(covariance)[1]
        assert ours == pytest.approx(expected)


def test_size_holds_when_each_season_has_its_own_variance():
    count = 600
    walks = seasonal(4, 80, count=count, scales=[4, 1, 1, 0.5])
    tables = [
        mlroot.seasonal_test(y, seasons=4, replications=19, rng=i).table
        for i, y in enumerate(walks.T)
    ]
    sizes = np.mean([table["reject"] for table in tables], axis=0)
    assert sizes == pytest.approx(0.05, abs=3.5 * binomial_error(0.05, count))


@pytest.mark.parametrize(("period", "nobs"), [(4, 120), (7, 140), (12, 180)])
@pytest.mark.parametrize(
    ("kind", "words"),
    [("none", "has no seasons"), ("fixed", "Use seasonal means"), ("drifting", "(D = 1)")],
)
def test_each_kind_of_pattern_is_found_and_put_in_words(kind, words, period, nobs):
    noise = seasonal(period, nobs, 0, count=20)
    series = {
        "none": noise.cumsum(axis=0),
        "fixed": noise.cumsum(axis=0) + pattern(period, nobs)[:, None],
        "drifting": seasonal(period, nobs, count=20),
    }[kind]
    results = [mlroot.seasonal_test(y, seasons=period, **FEW) for y in series.T]
    right = [result for result in results if result.pattern == kind]
    assert len(right) >= 16  # at a true rate of 95%, fewer has a chance of 0.3%
    assert words in " ".join(right[0].summary().split())
    assert right[0].seasonal_order == (kind == "drifting")


def test_a_short_series_is_often_left_undecided():
    results = [mlroot.seasonal_test(y, seasons=4, **FEW) for y in seasonal(4, 24, 0.3, count=20).T]
    undecided = [result for result in results if result.pattern == "undecided"]
    assert "cannot tell" in undecided[0].summary()
    assert {result.seasonal_order for result in undecided} == {0}


def test_level_scale_pattern_and_trend_change_nothing():
    y = seasonal(4, 90)
    plain = mlroot.seasonal_test(y, seasons=4, **FEW)
    moved = 1e7 - 1000 * (y + pattern(4, 90) + np.arange(90))
    result = mlroot.seasonal_test(moved, seasons=4, **FEW)
    pd.testing.assert_frame_equal(result.table, plain.table)


WALK = seasonal(4, 100)


@pytest.mark.parametrize(
    ("y", "options", "cause"),
    [
        (WALK[:59], {"seasons": 12}, "5 whole cycles, or 60 observations; the series has 59"),
        (WALK[:20], {"seasons": 12}, "5 whole cycles, or 60"),
        (WALK[:22], {"seasons": 4}, "6 whole cycles, or 24"),
        (WALK, {"seasons": 365}, "up to 60, and 365 would need 5 whole cycles"),
        (WALK, {"seasons": 1}, "at least 2"),
        (WALK, {"seasons": "auto"}, "dates"),
        (pd.Series(WALK, range(1900, 2000)), {"seasons": "auto"}, "annual"),
        (WALK, {"seasons": 4, "breaks": [50]}, "no breaks"),
        (np.where(np.arange(100) == 9, np.nan, WALK), {"seasons": 4, "gaps": "keep"}, "no gaps"),
        (WALK, {"seasons": 4, "trend": "n"}, "trend"),
        (WALK, {"seasons": 4, "lags": 40}, "at most 21 lags"),
        (WALK, {"seasons": 4, "replications": 9}, "at least 19"),
        (pattern(4, 100), {"seasons": 4}, "deterministic"),
    ],
)
def test_faults_are_named(y, options, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.seasonal_test(y, **options)


def test_swings_that_grow_with_the_level_call_for_logarithms():
    logs = 0.02 * np.arange(120) + 0.1 * pattern(12, 120) + 0.02 * seasonal(12, 120, 0)
    assert "logarithms" in mlroot.seasonal_test(np.exp(logs), seasons=12, **FEW).warnings[0]
    assert mlroot.seasonal_test(5 + logs, seasons=12, **FEW).warnings == ()


def test_the_plot_has_each_quarter_over_the_years():
    y = pd.Series(WALK, pd.period_range("2000Q3", periods=100, freq="Q"))
    figure = mlroot.seasonal_test(y, seasons="auto", **FEW).plot()
    first_quarter = figure.axes[0].lines[0]
    assert (first_quarter.get_label(), first_quarter.get_xdata()[0]) == ("Q1", 2001)
    assert first_quarter.get_ydata() == pytest.approx(WALK[2::4])
    plt.close(figure)


@pytest.mark.parametrize(("seasonal_order", "order"), [(0, 0), (0, 1), (1, 0), (1, 1)])
def test_both_orders_are_found(seasonal_order, order):
    series = seasonal(4, 120, seasonal_order, count=20) + pattern(4, 120)[:, None]
    if order:
        series = series.cumsum(axis=0)
    options = {"seasons": 4, "max_seasonal_order": 1, **FEW}
    results = [mlroot.integration_order(y, **options) for y in series.T]
    right = [r for r in results if (r.seasonal_order, r.order) == (seasonal_order, order)]
    assert len(right) >= 14  # at a true rate of 90%, fewer has a chance of 0.3%
    assert f"d = {order}, D = {seasonal_order}" in " ".join(right[0].summary().split())


def test_without_the_argument_a_drifting_pattern_gets_a_warning():
    drifting = mlroot.integration_order(WALK, seasons=4, **FEW)
    assert drifting.seasonal_order == 0
    assert "max_seasonal_order=1" in " ".join(drifting.warnings)
    fixed = seasonal(4, 100, 0).cumsum() + pattern(4, 100)
    assert "drift" not in " ".join(mlroot.integration_order(fixed, seasons=4, **FEW).warnings)


@pytest.fixture
def quarters():
    fixed = seasonal(4, 100, 0).cumsum() + pattern(4, 100)
    index = pd.period_range("2000Q1", periods=100, freq="Q", name="date")
    return pd.DataFrame({"drifting": WALK, "fixed": fixed}, index)


def test_screen_takes_the_period_from_the_dates(quarters):
    table = mlroot.screen(quarters, test="seasonal", adjust="fdr", **FEW)
    alone = mlroot.seasonal_test(quarters["drifting"], seasons=4, **FEW)
    assert table["pattern"].tolist() == ["drifting", "fixed"]
    assert table.loc["drifting", ["seasons", "pvalue"]].tolist() == [4, alone.pvalue]
    assert table.loc["drifting", "pvalue_0"] == alone.table["pvalue"][0]
    orders = mlroot.screen(quarters, test="order", max_seasonal_order=1, **FEW)
    assert orders[["order", "seasonal_order"]].to_numpy().tolist() == [[0, 1], [1, 0]]


@pytest.mark.parametrize("flags", [[], ["--order"]])
def test_the_command_gives_the_seasonal_order_in_every_format(quarters, flags, tmp_path, capsys):
    quarters.to_csv(tmp_path / "y.csv")
    words = ["test", str(tmp_path / "y.csv"), "--seasonal-roots", "--replications", "99", *flags]
    for form in ("--markdown", "--latex", "--csv", "--json"):
        assert main([*words, form]) == 0
        printed = capsys.readouterr().out
        assert "seasonal" in printed.lower()
        assert "not tested" not in printed
    assert [record["seasonal_order"] for record in json.loads(printed)] == [1, 0]


def test_an_experiment_has_the_process_and_each_hypothesis():
    tests = ["HEGY", {"name": "HEGY", "frequency": 0.5}]
    design = {"process": {"kind": "seasonal", "period": 4}, "seasons": 4, "resamples": 19}
    table = mlroot.power(80, [0, 1], tests=tests, replications=300, rng=0, **design)
    power, size = (table.loc[table["rho"] == rho] for rho in (0, 1))
    assert size["power_pct"].tolist() == pytest.approx([5, 5], abs=350 * binomial_error(0.05, 300))
    assert (power["adjusted_pct"] > 80).all()
