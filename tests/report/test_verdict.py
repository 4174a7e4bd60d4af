"""The three verdicts, and that every output carries the same one."""

import re

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, autoregression, binomial_error
from scipy.signal import lfilter
from statsmodels.datasets import elnino, sunspots
from statsmodels.tsa.stattools import adfuller

import mlroot
from mlroot.diagnostics.ar1_checks import AR1Regressions
from mlroot.diagnostics.patterns import cycle_length
from mlroot.sample.terms import Terms

NELSON_PLOSSER = pd.read_csv(ROOT / "data/nelson_plosser.csv", index_col=0)
SUNSPOTS = sunspots.load_pandas().data.set_index("YEAR")["SUNACTIVITY"]


def words(output):
    return " ".join(str(output).split())


def ar1_frame(nobs, roots, count):
    blocks = [autoregression(rho, nobs, seed, (count,)) for seed, rho in enumerate(roots)]
    return pd.DataFrame(np.hstack(blocks))


def stationary_ar1(rho, nobs, count):
    return autoregression(rho, 200 + nobs, columns=(count,))[200:]


def share_of(verdict, series, **options):
    return np.mean(mlroot.screen(series, **options)["verdict"] == verdict)


def ar1_from(start, rho, nobs, count):
    shocks = np.random.default_rng(0).standard_normal((nobs, count))
    shocks[0] = start
    return lfilter([1], [1, -rho], shocks, axis=0)


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize(("nobs", "quick_rho"), [(15, 0.8), (60, 0.8), (200, 0.9)])
@pytest.mark.parametrize(("start", "rise"), [(0, 0), (5, 0), (8, 0), (0, 4), (0, 10)])
def test_quickest_return_is_seldom_called_a_unit_root(trend, nobs, quick_rho, start, rise):
    count = 2000
    series = ar1_from(start, quick_rho, nobs, count) + np.linspace(0, rise, nobs)[:, None]
    assert share_of("unit root", series, trend=trend) < 0.05 + 4 * binomial_error(0.05, count)


def test_most_walks_get_their_verdict():
    assert share_of("unit root", ar1_from(0, 1, 100, 20_000)) > 0.72


def test_chosen_trend_is_not_taken_as_known():
    count = 60
    series = stationary_ar1(0.8, 100, count) + 0.1 * np.arange(100)[:, None]
    table = mlroot.screen(series, test="robust", interval=0.9, replications=39)
    tolerance = 3 * binomial_error(0.05, count)
    assert np.mean(table["verdict"] == "unit root") < 0.05 + tolerance
    assert np.mean(table["lower"] > 0.8) < 0.05 + tolerance


def test_gnp_per_head_may_return_to_a_trend():
    result = mlroot.robust_test(np.log(NELSON_PLOSSER["gnp.pc"]))
    assert result.verdict() == "undecided"
    assert "none ruled out" in words(result)
    assert result.persistence().half_life_lower < 10


@pytest.mark.parametrize("options", [{}, {"lags": 1}, {"method": "wild"}])
def test_missing_trend_withholds_the_verdict(options):
    y = stationary_ar1(0.6, 100, 1)[:, 0] + 0.2 * np.arange(100)
    result = mlroot.mle_test(y, replications=99, rng=0, **options)
    assert result.verdict() == "undecided"
    assert "A quick return to a linear trend fits" in words(result)
    assert "may have a trend" in words(result.persistence())


@pytest.mark.parametrize("test", [mlroot.mle_test, mlroot.robust_test])
def test_silence_on_velocity_is_no_evidence(test):
    result = test(NELSON_PLOSSER["vel"])
    assert result.verdict() == "undecided"
    assert "no evidence of a unit root" in words(result)
    assert any("starts far from its mean" in warning for warning in result.warnings)


def test_exact_interval_says_when_the_start_is_far():
    for y in ar1_from(8, 0.8, 100, count=10).T:
        interval = mlroot.mle_test(y).persistence(0.9)
        assert interval.method == "exact"
        assert "starts far from its mean" in words(interval)
    assert not mlroot.mle_test(ar1_from(0, 0.8, 100, count=1)[:, 0]).persistence(0.9).notes


def test_autocorrelated_residuals_withhold_the_verdict():
    result = mlroot.mle_test(autoregression([1.6, -0.6], 200))
    assert result.verdict() == "undecided"
    assert "With autocorrelated residuals" in words(mlroot.compare(result))
    assert "residuals are autocorrelated" in words(result.persistence())
    assert mlroot.mle_test(autoregression([1.6, -0.6], 200), lags=1, rng=0).verdict() == "unit root"


def test_rejection_stands_only_if_autocorrelation_cannot_explain_it():
    noisy_walks = ar1_from(0, 1, 400, 200) + 3 * autoregression(0, 400, seed=1, columns=(200,))
    table = mlroot.screen(noisy_walks)
    assert np.mean(table["pvalue"] <= 0.05) > 0.7
    assert np.mean(table["verdict"] == "stationary") < 0.3
    withheld = table.index[(table["pvalue"] <= 0.05) & (table["verdict"] == "undecided")][0]
    assert "looks stationary" not in words(mlroot.mle_test(noisy_walks[:, withheld]))
    assert share_of("stationary", autoregression([1.2, -0.5], 200, columns=(200,))) == 1


@pytest.mark.parametrize("test", ["MLE", "ADF", "DF-GLS", "PP"])
def test_warning_comes_before_the_conclusion(test):
    y = autoregression(1, 400, seed=1) + 6 * autoregression(0, 400, seed=2)
    text = words(mlroot.unit_root_test(y, test, replications=199))
    conclusion = re.search("A unit root is (not )?rejected|The data cannot tell", text)
    assert text.index("autocorrelated (Ljung-Box") < conclusion.start()


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("nobs", [12, 30, 120])
def test_block_has_the_guards_of_a_single_series(trend, nobs):
    walks = ar1_from(0, 1, nobs, 20)
    noise = autoregression(0, nobs, seed=1, columns=(20,))
    slopes = np.outer(np.arange(nobs), np.linspace(0, 0.3, 20))
    kinds = [
        walks,
        walks + 2 * noise,
        walks.cumsum(axis=0),
        ar1_from(7, 0.85, nobs, 20),
        noise + slopes,
    ]
    series = np.hstack([*kinds, np.ones((nobs, 1))])
    alone = [mlroot.mle_test(y, trend=trend).verdict() for y in series.T[:-1]]
    assert mlroot.screen(series, trend=trend)["verdict"].tolist() == [*alone, None]


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_checks_rest_on_the_dickey_fuller_regression(trend):
    y = autoregression(0.9, 80) + 0.02 * np.arange(80)
    rho = np.array([mlroot.mle_test(y, trend=trend).rho])
    fit = AR1Regressions(y[:, None], Terms(80, trend), rho)._least_squares(trend)
    regression = adfuller(y, 0, trend, autolag=None, regresults=True)[-1].resols
    assert (fit.r[0], fit.s[0]) == pytest.approx((1 + regression.params[0], regression.bse[0]))


def test_cycle_is_named_only_if_it_carries_the_variance():
    faint_cycle = np.sin(2 * np.pi * np.arange(400) / 5)
    assert cycle_length(autoregression(0.9, 400) + faint_cycle, Terms(400)) is None
    assert cycle_length(autoregression(0.9, 400) + 5 * faint_cycle, Terms(400)) == pytest.approx(
        5, abs=0.1
    )


def test_bootstrap_calls_the_quickest_return_a_unit_root_at_the_level():
    count = 600
    series = autoregression([1.3, -0.4], 400, columns=(count,))[200:]  # the sum is 1 - 20/n
    table = mlroot.screen(series, lags=1, replications=1, rng=0)
    share = np.mean(table["verdict"] == "unit root")
    assert share == pytest.approx(0.05, abs=4 * binomial_error(0.05, count))


@pytest.mark.parametrize("level", [0.01, 0.05])
@pytest.mark.parametrize("test", ["mle", "robust"])
def test_screen_has_the_verdict_of_each_series_alone(test, level):
    alone = mlroot.mle_test if test == "mle" else mlroot.robust_test
    frame = ar1_frame(80, [0.5, 0.88, 1], count=6)
    frame.iloc[:15, ::3] = np.nan
    table = mlroot.screen(frame, test=test, level=level, replications=199)
    results = [alone(frame[name], replications=199) for name in frame]
    assert table["verdict"].tolist() == [result.verdict(level) for result in results]
    assert (table["verdict"] == "stationary").tolist() == (table["pvalue"] <= level).tolist()
    assert table["verdict"].nunique() == 3


def test_verdict_follows_the_qvalue():
    table = mlroot.screen(ar1_frame(100, [1], count=200), adjust="fdr")
    assert (table["pvalue"] <= 0.05).any()
    assert (table["verdict"] == "stationary").tolist() == (table["qvalue"] <= 0.05).tolist()


def test_summary_and_comparison_never_go_beyond_the_verdict():
    seen = set()
    for _, y in ar1_frame(60, [0.5, 0.88, 1], count=8).items():
        result = mlroot.mle_test(y)
        comparison = mlroot.compare(result, tests=["KPSS"])
        verdict = result.verdict()
        text = words(f"{result} {comparison}")
        seen.add(verdict)
        assert comparison.verdict == verdict
        assert f"Verdict at 5% {verdict}" in text
        assert ("The data cannot tell" in text) == (verdict == "undecided")
        assert ("looks stationary" in text) == (verdict == "stationary")
        assert "series is not stationary" not in text or verdict == "unit root"
        assert "too short" not in text or verdict == "undecided"
    assert len(seen) == 3


@pytest.mark.parametrize(
    ("y", "reason"),
    [
        (autoregression(1, 25, seed=1), "too short"),
        (SUNSPOTS.loc[1700:1799], "cycle of about 1[01] periods"),
        (autoregression(1, 100, seed=1) + 3 * autoregression(0, 100, seed=2), "mostly noise"),
    ],
)
def test_undecided_series_gets_its_reason(y, reason):
    result = mlroot.robust_test(y, replications=9)  # too few to reject, whatever the series
    assert re.search(f"The data cannot tell.*{reason}", words(result))


@pytest.mark.parametrize("test", [mlroot.robust_test, mlroot.integration_order])
def test_seasons_that_were_left_out_are_not_called_a_cycle(test):
    sea = elnino.load_pandas().data.drop(columns="YEAR").to_numpy().ravel()
    text = words(test(sea))
    assert "did not allow for the seasonal pattern" in text
    assert "Use seasons=12" in text
    assert "cycle" not in text


def test_bad_level_is_named(walk):
    with pytest.raises(mlroot.InputError, match="level"):
        mlroot.mle_test(walk).verdict(5)


def test_orders_hold_what_the_last_test_leaves_open():
    seen = set()
    for _, y in ar1_frame(60, [0.3, 0.88, 1], count=4).items():
        result = mlroot.integration_order(y, replications=199)
        verdict = result.results[0].verdict()
        seen.add(result.order_text)
        assert (
            result.orders == {"stationary": (0,), "undecided": (0, 1), "unit root": (1,)}[verdict]
        )
        assert result.order == result.orders[-1]
        assert result.order_text in words(result)
    assert seen == {"I(0)", "I(0) or I(1)", "I(1)"}


def test_bond_yield_is_not_said_to_have_persistent_changes():
    result = mlroot.integration_order(np.log(NELSON_PLOSSER["bnd"]))
    assert (result.order, result.orders) == (2, (1, 2))
    assert "persistent" not in result.summary()


def test_return_from_a_far_start_is_warned_of_and_a_drift_is_not():
    assert "starts far from its mean" in words(mlroot.robust_test(NELSON_PLOSSER["vel"]))
    drifting = ar1_frame(100, [1], count=30).add(0.5 * np.arange(100), axis=0)
    warnings = mlroot.screen(drifting, test="robust", replications=99)["warnings"]
    assert not any("starts far" in str(text) for text in warnings)


def has_seasonal_warning(y):
    return any("seasonal pattern" in warning for warning in mlroot.mle_test(y).warnings)


def test_cycles_are_not_seasons():
    assert not has_seasonal_warning(SUNSPOTS.to_numpy())
    for period in (4, 10, 12):
        coefficients = [2 * 0.95 * np.cos(2 * np.pi / period), -(0.95**2)]
        cycles = autoregression(coefficients, 150, columns=(30,))
        assert sum(map(has_seasonal_warning, cycles.T)) <= 1


@pytest.mark.parametrize("period", [4, 10, 12])
def test_fixed_pattern_is_seasonal_unless_the_dates_are_annual(period, walk):
    y = walk + 3 * np.resize(autoregression(0, period, seed=3), len(walk))
    assert has_seasonal_warning(y)
    assert not has_seasonal_warning(pd.Series(y, index=np.arange(1900, 1900 + len(y))))
    years = pd.date_range("1900", periods=len(y), freq="YS")
    assert not has_seasonal_warning(pd.Series(y, index=years))
