"""P-values below 0.0001 are upper bounds, and small enough for 100,000 series."""

import numpy as np
import pandas as pd
import pytest
from conftest import TRENDS, autoregression
from scipy.linalg import cholesky, null_space, solve_triangular
from scipy.special import logsumexp

import mlroot
from mlroot.estimation.statistics import mle_statistics
from mlroot.sample.terms import Terms

STATISTICS = ["pivotal", "normalized"]
LEVELS = np.array([9.9e-5, 3e-5, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9])


def residual_root(nobs, rho, basis):
    """The Cholesky factor of the covariance of an AR(1)'s residuals, in that basis."""
    times = np.arange(1, nobs + 1)
    if rho == 1:
        covariance = np.minimum.outer(times, times)
    else:
        covariance = rho ** np.abs(np.subtract.outer(times, times))
    return cholesky(basis.T @ covariance @ basis, lower=True)


def importance_sample(nobs, trend, per_root):
    """Residuals of stationary series, and the weights that make them a random walk's.

    Both statistics depend on the direction of the residuals w alone. With a covariance LL'
    in m dimensions, that direction has the density |L^(-1) w|**(-m) / det L.
    """
    basis = np.eye(nobs) if trend == "n" else null_space(np.vander(np.arange(nobs), len(trend)).T)
    dimensions = basis.shape[1]
    deviances = np.array([12, 20, 30, 42, 56])
    roots = [residual_root(nobs, rho, basis) for rho in 2 * np.exp(-deviances / nobs) - 1]
    rng = np.random.default_rng(nobs)
    draws = np.hstack([root @ rng.standard_normal((dimensions, per_root)) for root in roots])

    def log_density(root):
        lengths = np.linalg.norm(solve_triangular(root, draws, lower=True), axis=0)
        return -dimensions * np.log(lengths) - np.log(np.diag(root)).sum()

    log_mixture = logsumexp([log_density(root) for root in roots], axis=0) - np.log(len(roots))
    weights = np.exp(log_density(residual_root(nobs, 1, basis)) - log_mixture)
    return basis @ draws, weights


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("nobs", [10, 11, 14, 18, 22, 30, 100])
def test_bound_lies_above_importance_sampling(nobs, trend):
    residuals, weights = importance_sample(nobs, trend, per_root=4000)
    statistics = mle_statistics(residuals, Terms(nobs, trend))
    for statistic in STATISTICS:
        cutoffs = mlroot.critical_value([1e-3, *LEVELS], nobs, trend=trend, statistic=statistic)
        summands = weights * (getattr(statistics, statistic) <= cutoffs[:, None])
        truth = summands.mean(axis=1)
        error = summands.std(axis=1) / np.sqrt(len(weights))
        assert truth[0] == pytest.approx(1e-3, abs=4.5 * error[0])  # the sampler itself is right
        assert (truth[1:] - 3 * error[1:] < LEVELS).all()
        if nobs >= 100:
            assert (truth[1:] > LEVELS / 10)[LEVELS >= 1e-5].all()


@pytest.mark.parametrize("trend", TRENDS)
def test_bound_lies_above_the_exact_law(trend):
    levels = LEVELS[LEVELS >= 1e-7]  # as far as the exact law is good
    for nobs in [*range(10, 31), 50, 200, 5000, 100_000]:
        where = {"nobs": nobs, "trend": trend, "statistic": "normalized"}
        truth = mlroot.pvalue(mlroot.critical_value(levels, **where), **where, method="exact")
        assert (truth < levels).all()


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("statistic", STATISTICS)
@pytest.mark.parametrize("nobs", [10, 250, 10**9])
def test_tail_is_monotone_and_inverts(nobs, statistic, trend):
    where = {"nobs": nobs, "trend": trend, "statistic": statistic}
    assert mlroot.pvalue(mlroot.critical_value(LEVELS, **where), **where) == pytest.approx(LEVELS)
    pvalues = mlroot.pvalue([-1e300, *-np.geomspace(1e4, 1, 2000)], **where)
    assert pvalues[0] == 1e-9
    assert (np.diff(pvalues) >= 0).all()


@pytest.mark.parametrize("statistic", STATISTICS)
def test_one_stationary_series_is_found_among_a_hundred_thousand(statistic):
    series = autoregression(1, 100, columns=(100_000,))
    series[:, 7] = autoregression(0, 100)
    table = mlroot.screen(pd.DataFrame(series), statistic=statistic, adjust="fdr")
    assert table["qvalue"].idxmin() == 7
    assert table["qvalue"].min() < 0.01
