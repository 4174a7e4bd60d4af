"""The exact MLE and its statistics, against optimisers, exact arithmetic and statsmodels."""

import warnings

import mpmath
import numpy as np
import pytest
from conftest import TRENDS, autoregression
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import toeplitz
from scipy.optimize import minimize_scalar
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.arima_process import arma_acovf
from statsmodels.tsa.tsatools import detrend

import mlroot
from mlroot.estimation.autoregression import fit_partial_autocorrelations, lag_polynomials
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
    logliks = [model.loglike(point, transformed=False) for point in (best, *nearby)]
    assert np.argmax(logliks) == 0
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


def exact_loglik(z, phi):
    """The concentrated log-likelihood from the dense covariance matrix, up to a constant."""
    covariance = toeplitz(arma_acovf(np.r_[1, -phi], [1], len(z)))
    squares = z @ np.linalg.solve(covariance, z)
    return -(len(z) * np.log(squares) + np.linalg.slogdet(covariance).logabsdet) / 2


@pytest.mark.parametrize(("nobs", "order"), [(12, 5), (25, 9), (60, 21)])
def test_many_lags_on_a_short_series_reach_the_maximum(nobs, order):
    """The dense likelihood is flat in every coefficient, to the accuracy of the differences."""
    step = 1e-6
    for z in autoregression(0.7, nobs, columns=(5,)).T:
        phi = -lag_polynomials(fit_partial_autocorrelations(z, order))[-1][1:]
        top = exact_loglik(z, phi)
        for shift in step * np.eye(order):
            above, below = exact_loglik(z, phi + shift), exact_loglik(z, phi - shift)
            assert max(above, below) < top + 1e-11


@pytest.mark.parametrize(
    "y",
    [
        autoregression([2, -1], 20_000, columns=(5,)),
        autoregression([3, -3, 1], 200, columns=(20,)),
        autoregression(1.1, 120, columns=(20,)),
        autoregression(1, 300, columns=(20,)) + 1e4 * np.arange(300)[:, None],
    ],
    ids=["long I(2)", "I(3)", "explosive", "steep drift"],
)
def test_very_smooth_series_are_fitted_and_far_from_rejecting(y):
    statistics = mle_statistics(y, Terms(len(y)), 3)
    assert ((statistics.normalized < 0) & (statistics.normalized > -1)).all()


def test_each_series_of_a_block_is_fitted_at_its_own_lags():
    y = autoregression([1.3, -0.4], 80, columns=(6,))
    lags = np.array([0, 3, 1, 0, 7, 1])
    one_by_one = [mle_statistics(y[:, i], Terms(80), int(k)) for i, k in enumerate(lags)]
    assert pytest.approx(np.array(one_by_one)) == np.array(mle_statistics(y, Terms(80), lags)).T
