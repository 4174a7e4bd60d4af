"""The interval for rho with lags, and the half-life from the impulse response."""

from itertools import pairwise

import numpy as np
import pytest
from conftest import autoregression, binomial_error
from scipy.signal import lfilter
from statsmodels.tsa.arima_process import arma_impulse_response
from statsmodels.tsa.stattools import adfuller

import mlroot
from mlroot.distributions.half_life import impulse_half_life
from mlroot.estimation.restricted_adf import RestrictedADF
from mlroot.sample.terms import Terms


@pytest.mark.parametrize("rho", [0.75, 0.95])
def test_interval_covers_under_a_variance_break(rho):
    count, nobs = 300, 120
    shocks = np.random.default_rng(0).standard_normal((count, 100 + nobs))
    shocks[:, -nobs // 2 :] *= 3
    series = lfilter([1], [1, -rho - 0.4, 0.4], shocks)[:, -nobs:]
    results = [mlroot.robust_test(y, replications=39, rng=i) for i, y in enumerate(series)]
    lower, upper = np.transpose([result.conf_int(0.9) for result in results])
    tolerance = 3.5 * binomial_error(0.05, count)
    assert np.mean(rho < lower) == pytest.approx(0.05, abs=tolerance)
    assert np.mean(rho > upper) < 0.05 + tolerance


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_interval_for_a_long_series_is_the_normal_one(trend):
    y = autoregression([0.9, -0.3, 0.1], 5000)
    regression = adfuller(y, 2, trend, autolag=None, regresults=True)[-1].resols
    estimate, error = 1 + regression.params[0], regression.bse[0]
    limits = mlroot.mle_test(y, lags=2, trend=trend, replications=19, rng=0).conf_int(0.9)
    # A 5% quantile of 399 normal draws has the standard error 0.106.
    expected = (estimate - 1.645 * error, estimate + 1.645 * error)
    assert limits == pytest.approx(expected, abs=4 * 0.106 * error)


def test_interval_is_near_the_exact_one_for_a_gaussian_ar1():
    y = autoregression(0.9, 200, seed=4)
    exact = mlroot.mle_test(y, trend="ct").persistence(0.9)
    grid = mlroot.mle_test(y, trend="ct", method="wild", rng=0).persistence(0.9)
    error = np.sqrt((1 - 0.9**2) / 200)
    assert grid.lower == pytest.approx(exact.lower, abs=error / 2)
    assert grid.rho == pytest.approx(exact.rho, abs=error / 2)


@pytest.mark.parametrize("level", [0.05, 0.1])
def test_interval_agrees_with_the_verdict(level):
    nobs, quick_rho, seen = 100, 0.8, set()
    for seed in range(40):
        y = autoregression(0.93, nobs, seed) + seed % 2 * autoregression(0, nobs, 100 + seed)
        result = mlroot.robust_test(y, replications=199)
        persistence = result.persistence(1 - 2 * level)
        verdict = result.verdict(level)
        seen.add(verdict)
        assert persistence.lower <= persistence.rho <= persistence.upper <= 1
        assert persistence.half_life_lower <= persistence.half_life <= persistence.half_life_upper
        assert (persistence.upper < 1) == (verdict == "stationary")
        if verdict != "stationary":
            assert (persistence.lower >= quick_rho) == (verdict == "unit root")
    assert len(seen) == 3


def test_units_and_seasonal_means_do_not_move_the_interval():
    y = autoregression([1.1, -0.3], 120)
    moved = 1e6 * (y + np.resize([5, -1, 0, 9], 120))
    first, second = (
        mlroot.mle_test(x, lags=1, seasons=4, replications=99, rng=0).conf_int() for x in (y, moved)
    )
    assert first == pytest.approx(second)


@pytest.mark.parametrize("lags", [0, 1])
def test_single_point_is_explained(lags):
    y = 1.04 ** np.arange(100) + autoregression(0, 100) / 10
    persistence = mlroot.mle_test(y, lags=lags, replications=99, rng=0).persistence()
    assert (persistence.lower, persistence.upper, persistence.half_life_lower) == (1, 1, np.inf)
    assert "single point 1" in str(persistence)


def test_interval_refuses_an_unknown_break_and_kept_gaps(walk):
    with pytest.raises(mlroot.InputError, match="unknown date"):
        mlroot.robust_test(walk, breaks="auto", replications=19).conf_int()
    walk[50] = np.nan
    with pytest.raises(mlroot.InputError, match="kept gaps"):
        mlroot.robust_test(walk, gaps="keep", replications=19).conf_int()


@pytest.mark.parametrize("rho", [0.3, 0.9, 0.999999])
def test_half_life_of_an_ar1(rho):
    assert rho ** impulse_half_life(np.array([1, -rho])) == pytest.approx(0.5)


@pytest.mark.parametrize("polynomial", [[1, -1.5, 0.56], [1, -1.6, 0.92], [1, -0.3, -0.6]])
def test_response_stays_below_a_half_from_the_half_life_on(polynomial):
    response = arma_impulse_response(polynomial, [1], 500)
    last_above = int(impulse_half_life(np.array(polynomial)))
    assert response[last_above] >= 0.5 > response[last_above + 1 :].max()


def test_half_life_intervals_are_nested_where_it_falls_as_rho_rises():
    roots = [0.995, 0.97 * np.exp(0.1j), 0.97 * np.exp(-0.1j)]
    falls = 0
    for seed in range(4):
        y = autoregression(-np.poly(roots).real[1:], 400, seed)
        result = mlroot.mle_test(y, lags=2, replications=99, rng=0)
        intervals = [result.persistence(level) for level in (0.5, 0.68, 0.9, 0.95)]
        for inner, outer in pairwise(intervals):
            assert outer.half_life_lower <= inner.half_life_lower <= inner.half_life
            assert outer.half_life_upper >= inner.half_life_upper >= inner.half_life
        fit = RestrictedADF(y, Terms(400), lags=2)
        at_lower = [impulse_half_life(fit.lag_polynomial(each.lower)) for each in intervals]
        falls += at_lower != sorted(at_lower, reverse=True)
    assert falls
