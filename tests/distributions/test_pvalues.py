"""The shipped surfaces, the fast simulation behind them, and the resampling methods."""

import tracemalloc

import numpy as np
import pytest
from conftest import TRENDS, autoregression, binomial_error
from scipy import stats

import mlroot
from mlroot.estimation.statistics import mle_statistics
from mlroot.sample.terms import Terms
from mlroot.simulation.fast_normals import fill_normal
from mlroot.simulation.streams import stream

LEVELS = np.array([0.0001, 0.001, 0.01, 0.05, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.9999])
STATISTICS = ["pivotal", "normalized"]


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("nobs", [10, 11, 13, 22, 47, 333, 5000, 100_000])
def test_surface_is_within_a_thousandth_of_the_exact_distribution(nobs, trend):
    where = {"nobs": nobs, "trend": trend, "statistic": "normalized"}
    truth = mlroot.pvalue(mlroot.critical_value(LEVELS, **where), **where, method="exact")
    assert truth == pytest.approx(LEVELS, abs=0.001)
    assert truth == pytest.approx(LEVELS, rel=0.1)


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("nobs", [10, 23])
def test_pivotal_surface_agrees_with_plain_simulation(nobs, trend):
    count = 1_000_000
    pivotal = mle_statistics(autoregression(1, nobs, columns=(count,)), Terms(nobs, trend)).pivotal
    below = np.searchsorted(np.sort(pivotal), mlroot.critical_value(LEVELS, nobs, trend=trend))
    assert np.abs((below / count - LEVELS) / binomial_error(LEVELS, count)).max() < 4.5


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("statistic", STATISTICS)
def test_surface_is_monotone_and_inverts(trend, statistic):
    levels = stats.norm.cdf(np.linspace(-3.7, 3.7, 800))
    for nobs in [*range(10, 40), 100, 1000, 10**9]:
        where = {"nobs": nobs, "trend": trend, "statistic": statistic}
        values = mlroot.critical_value(levels, **where)
        assert (np.diff(values) > 0).all()
        assert mlroot.pvalue(values, **where) == pytest.approx(levels, abs=1e-12)
        assert mlroot.pvalue([-np.inf, 1e9], **where).tolist() == [1e-9, 0.9999]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: mlroot.pvalue(np.nan, 50), "stat"),
        (lambda: mlroot.pvalue(-2, 9), "at least 10"),
        (lambda: mlroot.pvalue(-2, 50, method="wild"), "method"),
        (lambda: mlroot.critical_value(5, 50), "level"),
        (lambda: mlroot.critical_value(0.05, 50, trend="t"), "trend"),
        (lambda: mlroot.exact_power(500, 1.2), "at most 1000"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        call()


def test_fast_normals_are_normal_in_the_far_tail():
    draws = np.empty(20_000_000, np.float32)
    fill_normal(stream(1), draws)
    for x in (-4.5, -4, -3, -1, 0, 2, 4, 4.5):
        p = stats.norm.cdf(x)
        assert np.mean(draws < x) == pytest.approx(p, abs=4.5 * binomial_error(p, len(draws)))
    pairs = draws.reshape(2, -1)
    for power in (1, 2):
        assert abs(np.corrcoef(pairs**power)[0, 1]) < 4.5 / np.sqrt(pairs.shape[1])


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("method", ["monte-carlo", "bootstrap", "wild"])
def test_simulated_pvalues_agree_with_the_surface(method, trend):
    y = autoregression(0.98, 400, seed=2)
    result = mlroot.mle_test(y, trend=trend, method=method, replications=3999, rng=1)
    expected = mlroot.mle_test(y, trend=trend).pvalue
    assert result.pvalue == pytest.approx(expected, abs=4.5 * binomial_error(expected, 3999))
    for name, value in result.critical_values.items():
        assert (result.stat < value) == (result.pvalue <= int(name[:-1]) / 100)


@pytest.mark.parametrize("method", ["monte-carlo", "bootstrap", "wild"])
def test_smallest_pvalue_is_one_over_m_plus_one_and_seeds_repeat(method, walk):
    noise = autoregression(0, 200)
    assert mlroot.mle_test(noise, method=method, replications=49, rng=0).pvalue == 1 / 50
    first, again, other = (
        mlroot.mle_test(walk, method=method, replications=199, rng=rng).critical_values
        for rng in (1, np.random.default_rng(1), 2)
    )
    assert first == again != other


def test_wild_pvalue_equals_the_enumeration_of_all_signs():
    y = np.array([0, 3, 1, 2, 40, 38, 39, 35, 36, 38.0])
    signs = 1 - 2 * (np.arange(512) >> np.arange(9)[:, None] & 1)
    series = np.vstack([np.zeros(512), (signs * np.diff(y)[:, None]).cumsum(axis=0)])
    pivotal = mle_statistics(series, Terms(len(series), "c")).pivotal
    expected = np.mean(pivotal <= pivotal[0] + 1e-9)
    found = mlroot.mle_test(y, method="wild", replications=200_000, rng=0).pvalue
    assert found == pytest.approx(expected, abs=4.5 * binomial_error(expected, 200_000))


def test_resampling_holds_little_memory():
    y = autoregression(1, 2000)
    tracemalloc.start()
    mlroot.mle_test(y, method="monte-carlo", replications=5000, rng=0)  # 80 MB at once
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10e6
