"""The closed-form MLE and the statistics, against optimisers, exact arithmetic and arch."""

import warnings

import mpmath
import numpy as np
import pytest
from arch.unitroot import ADF, DFGLS
from conftest import TRENDS, autoregression
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.tsatools import detrend

import mlroot
from mlroot.estimation import least_squares
from mlroot.estimation.kernels import arp
from mlroot.estimation.statistics import mle_statistics
from mlroot.sample.terms import Terms


def residuals(y, trend):
    return y if trend == "n" else detrend(y, len(trend) - 1)


@given(st.floats(-1.05, 1.05), st.integers(10, 300), st.integers(0, 999), st.sampled_from(TRENDS))
def test_root_maximises_the_likelihood(rho, nobs, seed, trend):
    y = autoregression(rho, nobs, seed)
    z = residuals(y, trend)

    def loss(r):
        squares = (1 - r * r) * z[0] ** 2 + np.sum((z[1:] - r * z[:-1]) ** 2)
        return nobs * np.log(squares) - np.log(1 - r * r)

    best = minimize_scalar(loss, bounds=(-1, 1), method="bounded", options={"xatol": 1e-12})
    assert mlroot.fit_ar(y, trend=trend).coefficients[0] == pytest.approx(best.x, abs=1e-6)


@pytest.mark.parametrize("trend", TRENDS)
def test_statistics_follow_their_definitions(walk, trend):
    z, nobs = residuals(walk, trend), len(walk)
    rho = mlroot.fit_ar(walk, trend=trend).coefficients[0]
    variance = np.sum((z[1:] - rho * z[:-1]) ** 2) / (nobs - {"n": 2, "c": 3, "ct": 4}[trend])
    expected = (rho, (rho - 1) * np.sqrt(z[:-1] @ z[:-1] / variance), nobs * (rho - 1))
    assert mle_statistics(walk, Terms(len(walk), trend)) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize(("rho", "drift"), [(1, 0), (1, 3), (0.5, 0), (-0.999, 0)])
def test_a_million_observations_against_exact_arithmetic(rho, drift):
    n = 10**6
    y = np.round(100 * autoregression(rho, n) + drift * np.arange(n)).astype(np.int64)
    z = y.astype(object) * n - int(y.sum())
    a, b, c = z @ z, z[1:] @ z[:-1], z[1:-1] @ z[1:-1]
    with mpmath.workdps(60):
        cubic = [mpmath.mpf(k) / c for k in ((n - 1) * c, -(n - 2) * b, -(n * c + a), n * b)]
        root = sorted(r.real for r in mpmath.polyroots(cubic, maxsteps=2000, extraprec=500))[1]
        lagged = a - z[-1] ** 2
        variance = (a - z[0] ** 2 - 2 * root * b + root**2 * lagged) / (n - 3)
        expected = {
            "normalized": n * (root - 1),
            "pivotal": (root - 1) * mpmath.sqrt(lagged / variance),
        }
    for statistic, value in expected.items():
        assert mlroot.mle_test(y, statistic=statistic).stat == pytest.approx(float(value), 1e-9)


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize(
    "roots",
    [[0.5], [0.999], [-0.9], [1, 0.5], [0.99, 0.95], [0.9, -0.5, 0.3], [1, 0.6, -0.7, 0, 0]],
)
def test_likelihood_is_never_below_statsmodels(roots, trend):
    y = autoregression(-np.poly(roots)[1:], 80, seed=len(roots))
    fit = mlroot.fit_ar(y, len(roots), trend, mean="ml")
    model = ARIMA(y, order=(len(roots), 0, 0), trend=trend)
    with warnings.catch_warnings(action="ignore"):
        assert fit.loglik >= model.fit().llf - 1e-8
    line = [fit.mean - fit.slope * (len(y) + 1) / 2, fit.slope][: TRENDS.index(trend)]
    assert model.loglike(np.array([*line, *fit.coefficients, fit.sigma2])) == pytest.approx(
        fit.loglik, abs=1e-5
    )


@pytest.mark.parametrize("amplitude", [3, 10, 100])
@pytest.mark.parametrize(("period", "order"), [(4, 5), (4, 9), (12, 14)])
def test_seasonal_series_reach_the_maximum(period, order, amplitude):
    """No nearby stationary model has a higher likelihood, and no resample fails."""
    rng = np.random.default_rng(period)
    y = np.tile(amplitude * rng.standard_normal(period), 240 // period) + autoregression(1, 240)
    fit, model = mlroot.fit_ar(y, order), ARIMA(y - y.mean(), order=(order, 0, 0), trend="n")
    best = model.untransform_params(np.array([*fit.coefficients, fit.sigma2]))
    nearby = best * (1 + 1e-3 * rng.standard_normal((10, order + 1)))
    heights = [model.loglike(point, transformed=False) for point in (best, *nearby)]
    assert np.argmax(heights) == 0
    result = mlroot.mle_test(y, lags=order - 1, replications=199, rng=0)
    assert np.isfinite(result.critical_values["1%"])


@given(st.integers(0, 999), st.integers(10, 200))
def test_compiled_fit_equals_the_plain_one(seed, nobs):
    y = autoregression(seed / 500 - 1, nobs, seed, (3,))
    assert 1 - arp.estimate(y, 1).one_minus_rho == pytest.approx(
        mle_statistics(y, Terms(len(y), "n")).rho, abs=1e-9
    )


def test_short_seasonal_series_all_converge():
    rng = np.random.default_rng(0)
    y = np.tile(100 * rng.standard_normal((4, 500)), (15, 1)) + autoregression(1, 60, 1, (500,))
    assert np.isfinite(arp.estimate(np.diff(y, axis=0), 5).one_minus_rho).all()


def test_statistic_with_lags_follows_its_definition():
    y = autoregression([1.3, -0.4], 150)
    z, phi = y - y.mean(), mlroot.fit_ar(y, 2).coefficients
    variance = np.sum((z[2:] - phi[0] * z[1:-1] - phi[1] * z[:-2]) ** 2) / (150 - 5)
    expected = (phi.sum() - 1) * np.sqrt(z[:-1] @ z[:-1] / variance)
    assert mlroot.mle_test(y, lags=1, replications=9).stat == pytest.approx(expected)


def test_failure_to_converge_is_reported(walk, monkeypatch):
    with pytest.raises(mlroot.ConvergenceError, match="did not converge"):
        mlroot.fit_ar(np.sin(np.arange(200)), 2, "n")
    monkeypatch.setattr(arp, "MAX_ROUNDS", 0)
    with pytest.raises(mlroot.ConvergenceError):
        mlroot.fit_ar(walk, 3)


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("lags", [0, 3])
def test_least_squares_statistics_equal_arch(trend, lags):
    y = 5 + autoregression([1.2, -0.3], 60, columns=(4,))
    expected = [ADF(column, lags, trend).stat for column in y.T]
    assert least_squares.dickey_fuller(y, Terms(len(y), trend), lags) == pytest.approx(expected)
    if trend != "n":
        expected = [DFGLS(column, lags, trend).stat for column in y.T]
        assert least_squares.dickey_fuller_gls(y, Terms(len(y), trend), lags) == pytest.approx(
            expected
        )


@pytest.mark.parametrize("trend", TRENDS)
def test_lag_choice_equals_arch(trend):
    y = autoregression([1.3, -0.6, 0.25], 100, columns=(25,))
    expected = [ADF(column, trend=trend, max_lags=12, method="bic").lags for column in y.T]
    assert len(set(expected)) > 1
    assert least_squares.choose_lags(y, Terms(len(y), trend)).tolist() == expected


def test_weighted_symmetric_equals_its_weighted_regression(walk):
    z, n = walk - walk.mean(), len(walk)
    weights = np.sqrt(np.concatenate([np.arange(1, n) / n, 1 - np.arange(1, n) / n]))
    x, y = weights * np.r_[z[:-1], z[1:]], weights * np.r_[z[1:], z[:-1]]
    rho = x @ y / (x @ x)
    expected = (rho - 1) * np.sqrt(x @ x * (n - 2) / np.sum((y - rho * x) ** 2))
    assert least_squares.weighted_symmetric(walk, Terms(len(walk), "c")) == pytest.approx(expected)
