"""The three verdicts, and that every output carries the same one."""

import re

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, autoregression, binomial_error
from statsmodels.datasets import elnino, sunspots

import mlroot

NELSON_PLOSSER = pd.read_csv(ROOT / "data/nelson_plosser.csv", index_col=0)
SUNSPOTS = sunspots.load_pandas().data.set_index("YEAR")["SUNACTIVITY"]


def words(output):
    return " ".join(str(output).split())


def ar1_frame(nobs, roots, count):
    blocks = [autoregression(rho, nobs, seed, (count,)) for seed, rho in enumerate(roots)]
    return pd.DataFrame(np.hstack(blocks))


def stationary_ar1(rho, nobs, count):
    return autoregression(rho, 200 + nobs, columns=(count,))[200:]


@pytest.mark.parametrize(("nobs", "quick_rho"), [(30, 0.8), (200, 0.9)])
def test_quickest_return_is_called_a_unit_root_at_the_level(nobs, quick_rho):
    """Both tests cut the same estimate, so the lower of two exact rates is left."""
    count = 20_000
    table = mlroot.screen(stationary_ar1(quick_rho, nobs, count), statistic="normalized")
    expected = min(0.05, 1 - mlroot.exact_power(nobs, quick_rho))
    share = np.mean(table["verdict"] == "unit root")
    assert share == pytest.approx(expected, abs=4 * binomial_error(expected, count))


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
