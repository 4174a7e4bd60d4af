"""The closed-form exact distribution, against dense matrices and simulation."""

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, TRENDS, autoregression, binomial_error
from scipy.integrate import quad
from scipy.linalg import null_space, solve_triangular

import mlroot
from mlroot.distributions import exact, exact_interval
from mlroot.estimation.statistics import mle_statistics
from mlroot.sample.terms import Terms

EXACT = {"statistic": "normalized", "method": "exact"}


def dense_cdf(r, nobs, rho, trend, start="stationary"):
    """P(estimate <= r) from the eigenvalues of the paper's cubic, and adaptive quadrature."""
    inverse = np.eye(nobs) - rho * np.eye(nobs, k=-1)
    if start == "stationary" and abs(rho) < 1:
        inverse[0, 0] = np.sqrt(1 - rho**2)
    root = solve_triangular(inverse, np.eye(nobs), lower=True)
    if trend != "n":
        basis = null_space(np.vander(np.arange(nobs), len(trend)).T)
        root = basis @ (basis.T @ root)
    a, b = np.eye(nobs), (np.eye(nobs, k=1) + np.eye(nobs, k=-1)) / 2
    c = np.diag([0, *np.ones(nobs - 2), 0])
    cubic = (nobs - 1) * c * r**3 - (nobs - 2) * b * r**2 - (nobs * c + a) * r + nobs * b
    values = np.linalg.eigvalsh(root.T @ cubic @ root)
    values /= np.linalg.norm(values)

    def integrand(log_s):
        return np.exp(-np.log(1 - 2j * np.exp(log_s) * values).sum() / 2).imag

    return 0.5 - quad(integrand, -30, 25, limit=2000, epsabs=1e-11, points=[-5, 0, 5])[0] / np.pi


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("nobs", [10, 11, 60, 400])
def test_null_distribution_equals_dense_inversion(nobs, trend):
    for level in (0.0001, 0.05, 0.7, 0.9999):
        value = mlroot.critical_value(level, nobs, trend=trend, **EXACT)
        assert dense_cdf(1 + value / nobs, nobs, 1, trend) == pytest.approx(level, abs=1e-9)
        assert mlroot.pvalue(value, nobs, trend=trend, **EXACT) == pytest.approx(level, abs=1e-9)


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("start", ["stationary", "zero"])
@pytest.mark.parametrize("rho", [-1, -0.9, 0, 0.5, 0.9, 0.9999, 1.01, 1.15])
def test_power_equals_dense_inversion(rho, start, trend):
    for nobs in (10, 45):
        r = 1 + mlroot.critical_value(0.05, nobs, trend=trend, **EXACT) / nobs
        assert mlroot.exact_power(nobs, rho, trend=trend, start=start) == pytest.approx(
            dense_cdf(r, nobs, rho, trend, start), abs=1e-7
        )


def test_reference_quantiles():
    for trend, nobs, *expected in pd.read_csv(ROOT / "tests/data/exact_quantiles.csv").values:
        found = mlroot.critical_value([0.01, 0.05, 0.1], nobs, trend=trend, **EXACT)
        assert found == pytest.approx(expected, abs=6e-6)


@pytest.mark.parametrize("trend", TRENDS)
def test_seven_digits_at_the_largest_n(trend):
    """The p-value is smooth in 1/n, so small samples predict it by extrapolation."""
    lengths = np.array([200, 300, 500, 1000, 2000])
    for stat in (-30, -10, -3, -0.5):
        small = [mlroot.pvalue(stat, n, trend=trend, **EXACT) for n in lengths]
        predicted = np.polyval(np.polyfit(1 / lengths, small, 4), 1 / exact.MAX_NOBS)
        found = mlroot.pvalue(stat, exact.MAX_NOBS, trend=trend, **EXACT)
        assert found == pytest.approx(predicted, abs=1e-8)


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("nobs", [10, 300, exact.MAX_NOBS])
def test_exact_pvalue_rises_from_zero_to_one(nobs, trend):
    stats = -np.geomspace(2.1 * nobs, 1e-12, 120)
    found = mlroot.pvalue([-np.inf, *stats, 0, 5], nobs, trend=trend, **EXACT)
    assert (found[0], found[-1]) == (0, 1)
    assert np.diff(found).min() > -1e-8


def test_exact_method_states_its_limits(walk):
    with pytest.raises(ValueError, match="normalized"):
        mlroot.mle_test(walk, method="exact")
    with pytest.raises(ValueError, match=r"100,000.*surface"):
        mlroot.pvalue(-5, 100_001, **EXACT)


@pytest.mark.parametrize("start", ["stationary", "zero"])
def test_envelope_equals_the_simulated_best_test(start):
    nobs, rho, count = 30, 0.7, 100_000

    def squares(y, r):
        filtered = np.eye(nobs) - r * np.eye(nobs, k=-1)
        filtered[0, 0] = np.sqrt(1 - r * r) if start == "stationary" and r < 1 else 1
        return np.sum((null_space(filtered.sum(axis=1)[None]).T @ filtered @ y) ** 2, axis=0)

    null, series = (autoregression(r, 3 * nobs, 5, (count,)) for r in (1, rho))
    series = series[-nobs:] if start == "stationary" else series[:nobs]
    null, ratio = (squares(y, rho) / squares(y, 1) for y in (null[:nobs], series))
    found = mlroot.power_envelope(nobs, rho, start=start)
    # The simulated critical value adds error: the power moves up to six times as fast as the size.
    error = np.hypot(binomial_error(found, count), 6 * binomial_error(0.05, count))
    assert found == pytest.approx(np.mean(ratio < np.quantile(null, 0.05)), abs=4 * error)
    assert found > mlroot.exact_power(nobs, rho, start=start)


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("nobs", [30, 100])
@pytest.mark.parametrize("rho", [0.5, 0.9, 0.99, 1])
def test_interval_covers(rho, nobs, trend):
    count = 20_000
    y = autoregression(rho, nobs, 3, (count,))
    if rho < 1:
        start = np.random.default_rng(4).standard_normal(count) / np.sqrt(1 - rho**2)
        y += np.outer(rho ** np.arange(1, nobs + 1), start)
    y = y[:, np.argsort(mle_statistics(y, Terms(len(y), trend)).rho)]

    def first(is_past):
        """Both limits rise with the estimate, so bisection counts the misses."""
        low, high = 0, count
        while low < high:
            middle = (low + high) // 2
            past = is_past(*mlroot.mle_test(y[:, middle], trend=trend).conf_int(0.9))
            low, high = (low, middle) if past else (middle + 1, high)
        return low

    covered = first(lambda lower, _: lower > rho) - first(lambda _, upper: upper >= rho)
    tolerance = 4 * binomial_error(0.9, count)
    assert covered / count > 0.9 - tolerance
    if trend != "n":
        assert covered / count < (0.95 if rho == 1 else 0.9) + tolerance
    least, greatest = exact_interval.covering_gaps(rho, nobs, trend, 0.9)
    gaps = 1 - mle_statistics(y, Terms(len(y), trend)).rho
    assert np.sum((least <= gaps) & (gaps <= greatest)) == covered


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("rho", [-0.95, 0, 0.6])
def test_interval_for_a_long_series_is_the_normal_one(rho, trend):
    nobs = 10**6
    result = mlroot.mle_test(autoregression(rho, nobs), trend=trend)
    margin = 1.959964 * np.sqrt((1 - rho**2) / nobs)
    assert result.conf_int() == pytest.approx((result.rho - margin, result.rho + margin), abs=2e-5)


def test_median_unbiased_estimate_and_half_life():
    result = mlroot.mle_test(autoregression(0.7, 50))
    found = result.persistence()
    assert dense_cdf(result.rho, 50, found.rho, "c") == pytest.approx(0.5, abs=1e-7)
    assert found.rho**found.half_life == pytest.approx(0.5)
    assert found.lower**found.half_life_lower == pytest.approx(0.5)


def test_interval_of_a_walk_reaches_one(walk):
    assert mlroot.mle_test(walk).persistence().half_life_upper == np.inf
