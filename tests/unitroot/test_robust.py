"""`robust_test`. examples/scorecard.yaml measures size and power in full."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from conftest import autoregression, binomial_error
from scipy.linalg import toeplitz
from scipy.signal import lfilter
from statsmodels.api import OLS
from statsmodels.tsa.tsatools import lagmat

import mlroot
from mlroot.estimation.kernels import short_run
from mlroot.estimation.kernels.prewhitening import prewhitened
from mlroot.sample.terms import Terms
from mlroot.simulation.filters import integrate
from mlroot.support import progress

TIME = np.arange(100)
WALKS = 2500  # a size of 5% is then held to within 1.5 points


def arma(ar, ma, nobs, count):
    shocks = np.random.default_rng(0).standard_normal((count, nobs))
    return lfilter([1, *ma], [1, *np.negative(ar)], shocks)


def pvalues(ar, ma, nobs, count, replications=19):
    series = arma(ar, ma, nobs, count)
    found = (mlroot.robust_test(y, replications=replications, rng=i) for i, y in enumerate(series))
    return np.array([result.pvalue for result in found])


@pytest.mark.parametrize(("ar", "lags"), [([0.9], 0), ([1.5, -0.9, 0.35], 2)])
def test_statistics_equal_a_plain_regression_and_the_papers_test(ar, lags):
    y = autoregression(ar, 300)
    found, z = prewhitened(y[:, None], Terms(300)), y - y.mean()
    assert found.lags[0] == lags
    fit = OLS(np.diff(z), np.column_stack([z[:-1], lagmat(np.diff(z), 2)[:, :lags]])).fit()
    assert found.dickey_fuller[0] == pytest.approx(fit.tvalues[0] * (1 - 1 / fit.df_resid) ** 0.5)
    x = np.convolve(np.pad(z, (lags, 0), "edge"), [1, *-fit.params[1:]], "valid")
    freedom = (297 - lags) / 298
    assert found.mle[0] == pytest.approx(mlroot.mle_test(x, trend="n").stat * freedom**0.5)


def test_the_likelihood_of_a_moving_average_is_exact_across_a_gap():
    changes = np.diff(autoregression(0, 41))
    changes[[7, 20, 21]] = np.nan
    present = ~np.isnan(changes)
    averages = short_run.MovingAverages(np.array([-0.8, 0]), np.array([0, -0.6]), np.array([1, 4]))
    found = short_run.fit(changes, np.zeros(40), averages, 2, 0).deviance[:, 0]
    for deviance, theta, lag in zip(found, (-0.8, -0.6), (1, 4), strict=True):
        row = np.zeros(40)
        row[[0, lag]] = 1 + theta**2, theta
        covariance, x = toeplitz(row)[present][:, present], changes[present]
        squares = x @ np.linalg.solve(covariance, x)
        assert deviance == pytest.approx(37 * np.log(squares) + np.linalg.slogdet(covariance)[1])


def test_resamples_follow_their_arma_model():
    shocks = np.random.default_rng(0).standard_normal((1, 50))
    expected = lfilter(np.convolve([1, -0.7], [1, 0, 0, 0.4]), [1, -0.5, 0.2], shocks).cumsum()
    ma = np.array([-0.7]), np.array([0.4]), np.array([3])
    integrate(shocks, np.zeros(1, int), np.array([[0.5, -0.2, 0]]), *ma)
    assert shocks[0] == pytest.approx(expected)


def test_pvalues_of_gaussian_walks_are_uniform():
    """With 39 resamples, each of the three levels is one that a p-value can equal."""
    simulated = pvalues([1], [], 40, WALKS, replications=39)
    for level in (0.05, 0.1, 0.25):
        error = binomial_error(level, WALKS)
        assert np.mean(simulated <= level) == pytest.approx(level, abs=3.5 * error)


@pytest.mark.parametrize("ma", [[-0.5], [0, 0, 0, -0.5]])
def test_it_removes_most_of_the_excess_size_that_a_moving_average_causes(ma):
    """No test is exact here. ADF with BIC lags rejects about a quarter of the same walks."""
    adf = mlroot.screen(arma([1], ma, 100, WALKS).T, test="ADF", lags="auto")["pvalue"]
    adf_excess = np.mean(adf <= 0.05) - 0.05
    excess = np.mean(pvalues([1], ma, 100, WALKS) <= 0.05) - 0.05
    error = 3.5 * binomial_error(0.05, WALKS)
    assert -error < excess < adf_excess / 4 + error


@pytest.mark.parametrize(
    ("ar", "ma", "nobs", "target"),
    [([], [], 100, 0.95), ([0.6], [], 100, 0.85), ([0.4], [-2, 1], 700, 0.99)],
)
def test_plainly_stationary_series_are_found(ar, ma, nobs, target):
    power = np.mean(pvalues(ar, ma, nobs, 100, 99) <= 0.05)
    assert power > target - 4.5 * binomial_error(target, 100)


@pytest.mark.parametrize("replications", [19, 199, 2999])
def test_statistic_critical_values_and_pvalue_agree(replications):
    for y in autoregression(0.85, 80, columns=(25,)).T:
        result = mlroot.robust_test(y, replications=replications)
        for name, value in result.critical_values.items():
            assert (result.stat < value) == (result.pvalue <= int(name[:-1]) / 100)


def test_one_answer_on_any_cores_alone_or_in_a_table(monkeypatch):
    frame = pd.DataFrame(autoregression(0.95, 300, columns=(3,)))
    table, alone = mlroot.screen(frame, test="robust"), mlroot.robust_test(frame[2])
    assert table.loc[2, ["stat", "pvalue"]].tolist() == [alone.stat, alone.pvalue]
    monkeypatch.setattr(progress, "cores", lambda: 1)
    pd.testing.assert_frame_equal(table, mlroot.screen(frame, test="robust"), check_exact=True)
    moved = mlroot.robust_test(1e6 - 1000 * frame[2])
    assert (moved.stat, moved.pvalue) == pytest.approx((alone.stat, alone.pvalue))


def test_the_summary_says_what_was_chosen(walk):
    noise = autoregression(0.3, 100)
    for y, trend, words in (
        (noise, "c", "a constant mean"),
        (noise + TIME, "ct", "a linear trend"),
    ):
        result = mlroot.robust_test(y)
        assert (result.trend, result.warnings) == (trend, ())
        assert f"looks stationary around {words}" in " ".join(result.summary().split())
    assert "does not prove" in mlroot.robust_test((walk + 50).cumsum() ** 2).summary()


def test_it_warns_only_of_what_it_does_not_allow_for():
    shocks = np.random.default_rng(3).standard_t(3, 200) * np.repeat([1, 4], 100)
    rough = lfilter([1], [1, -1.5, 0.5], shocks + 1)
    assert all("robust_test" in text for text in mlroot.mle_test(rough).warnings)
    assert mlroot.mle_test(rough).warnings
    assert mlroot.robust_test(rough).warnings == ()
    assert "explosive" in mlroot.robust_test(autoregression(1.03, 300)).warnings[0]
    assert (
        "at 30 is an outlier"
        in mlroot.robust_test(shocks[:100].cumsum() + 300 * (TIME == 30)).warnings[0]
    )
    shifted = autoregression(0.3, 100) + 9 * (TIME >= 60)
    assert "shift at 60" in mlroot.robust_test(shifted).warnings[0]


@pytest.mark.parametrize(
    ("y", "cause"),
    [
        (autoregression(1, 19), "at least 20"),
        (np.ones(50), "constant"),
        (autoregression(1, 10).repeat(8), "mostly repeated"),
        (np.where(TIME % 7 == 0, autoregression(0, 100), 0), "mostly repeated"),
        (np.tile([1, -1], 30), "period 2"),
        (np.tile(autoregression(0, 30), 3), "period 30"),
        (np.tile([1, 5, 2, 3], 25) + 0.1 * TIME + 1e6, "period 4"),
        (np.sin(TIME), "periodic"),
        (TIME**2, "exact curve"),
        (1.05**TIME, "exact curve"),
    ],
)
def test_series_that_are_not_random_are_refused(y, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.robust_test(y)


def test_memory_does_not_hold_the_resamples():
    y = autoregression(1, 200)
    mlroot.robust_test(y, replications=9)  # imports and compilation
    tracemalloc.start()
    mlroot.robust_test(y, replications=100_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    # The resamples would take 160 MB. Their statistics and the blocks in waiting take about 11.
    assert peak < 100_000 * y.nbytes / 4
