"""SADF and GSADF against plain regressions and the published critical values."""

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import ADF
from conftest import ROOT, autoregression, binomial_error

import mlroot
from mlroot.distributions.explosive_null import drifting_sieve, maxima_and_line
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import stream
from mlroot.unitroot.registry import find_test

# Phillips, Shi and Yu (2015), Table 8, and Table 1 of its working paper.
PUBLISHED = pd.read_csv(ROOT / "tests/data/psy_critical_values.csv")
PUBLISHED_REPLICATIONS = 2000


def plain_ratio(y, lags):
    d = np.diff(y)
    lagged = [d[lags - lag : -lag] for lag in range(1, lags + 1)]
    q, r = np.linalg.qr(np.column_stack([np.ones(len(d) - lags), *lagged, y[lags:-1]]))
    residuals = d[lags:] - q @ (q.T @ d[lags:])
    sigma = np.sqrt(residuals @ residuals / (len(q) - len(r)))
    return np.sign(r[-1, -1]) * (q[:, -1] @ d[lags:]) / sigma


def plain_path(y, lags, window, every_start):
    path = np.full(len(y), np.nan)
    for end in range(window + lags, len(y)):
        starts = range(end - window - lags + 1) if every_start else [0]
        path[end] = max(plain_ratio(y[start : end + 1], lags) for start in starts)
    return path


def millionfold():
    y = autoregression(1.35, 50, seed=2)
    assert np.abs(y[-1]) > 1e6 * np.abs(y[:3]).max()
    return y


SERIES = {
    "walk": autoregression(1, 50),
    "steep drift": autoregression(1, 50) + 1e5 * np.arange(50),
    "millionfold": millionfold(),
    "millionfold and burst": np.r_[millionfold(), autoregression(1, 20)],
}


@pytest.mark.parametrize("name", ["SADF", "GSADF"])
@pytest.mark.parametrize("lags", [0, 1, 3])
@pytest.mark.parametrize("series", SERIES)
def test_the_path_is_that_of_plain_regressions(series, lags, name):
    y = SERIES[series]
    result = mlroot.unit_root_test(y, name, lags=lags, min_window=12, replications=19)
    expected = plain_path(y, lags, 12, every_start=name == "GSADF")
    np.testing.assert_allclose(result.estimates["path"], expected, rtol=1e-6, atol=1e-6)
    assert result.stat == pytest.approx(np.nanmax(expected), rel=1e-6, abs=1e-6)


def test_the_longest_window_gives_the_adf_ratio(walk):
    result = mlroot.unit_root_test(walk, "GSADF", lags=2, min_window=117, replications=19)
    assert result.stat == pytest.approx(ADF(walk, lags=2).stat)


def test_each_series_of_a_block_keeps_its_lane_and_its_lags():
    y = autoregression([1.3, -0.3], 60, columns=(70,))
    y[5, 3], y[:, 40] = np.nan, 1
    test = find_test("GSADF", lags="bic")
    block = test.compute(y, Terms(60))
    assert np.flatnonzero(np.isnan(block.value)).tolist() == [3, 40]
    assert len(set(block.lags)) > 1
    for column in (0, 31, 32, 69):
        expected = plain_path(y[:, column], block.lags[column], 14, every_start=True)
        np.testing.assert_allclose(block.estimates["path"][:, column], expected, atol=1e-9)


def test_a_stretch_that_stands_still_or_is_straight_is_not_explosive(walk):
    y = np.r_[np.full(40, walk[0]), walk, walk[-1] + 0.1 * np.arange(1, 41)]
    for lags in (0, 2):
        path = mlroot.unit_root_test(y, "GSADF", lags=lags, replications=19).estimates["path"]
        assert np.isfinite(path[30:]).all()
        assert (path[30:40] == 0).all()
        assert path[-10:].max() < 2


@pytest.mark.parametrize(("key", "rows"), list(PUBLISHED.groupby(["T", "min_window", "statistic"])))
def test_the_published_critical_values_have_their_levels(key, rows):
    nobs, window, name = int(key[0]), int(key[1]), key[2]
    count = 1000 if nobs > 1000 else 10_000
    statistics = find_test(name, min_window=window).null_statistics(Terms(nobs), count, stream(0))
    for quantile, value in zip(rows["quantile"], rows["value"], strict=True):
        errors = [binomial_error(quantile, each) for each in (count, PUBLISHED_REPLICATIONS)]
        assert np.mean(statistics <= value) == pytest.approx(quantile, abs=3.5 * np.hypot(*errors))


def test_resamples_have_the_drift_the_dynamics_and_the_variance():
    errors = np.random.default_rng(0).standard_normal(4000) * np.repeat([1, 3], 2000)
    changes = np.zeros(4000)
    for t in range(1, 4000):
        changes[t] = 0.6 * changes[t - 1] + errors[t]
    d = np.diff(drifting_sieve((2 + changes).cumsum(), 1, wild=True)(stream(0), 50), axis=0)
    z = d - d.mean()
    assert d.mean() == pytest.approx(2, abs=0.3)
    assert np.sum(z[1:] * z[:-1]) / np.sum(z**2) == pytest.approx(0.6, abs=0.06)
    assert z[2000:].std() / z[:2000].std() == pytest.approx(3, rel=0.1)


def test_the_line_needs_only_the_highest_values_of_each_date():
    paths = np.random.default_rng(0).standard_normal((6, 199))
    maxima, line = maxima_and_line(np.array_split(paths, 9, axis=1), rank=10)
    assert maxima.tolist() == paths.max(axis=0).tolist()
    assert line.tolist() == np.sort(paths)[:, -10].tolist()


@pytest.mark.parametrize(
    ("nobs", "options", "cause"),
    [
        (19, {}, "at least 20 observations"),
        (20_001, {}, "at most 20,000 observations"),
        (50, {"min_window": 50}, "min_window of at most 49"),
        (50, {"min_window": 0.2}, "min_window must be"),
        (50, {"min_window": 6, "lags": 4}, "min_window of at least 7"),
        (50, {"trend": "ct"}, "trend must be"),
    ],
)
def test_what_cannot_be_tested_is_refused(nobs, options, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.unit_root_test(autoregression(1, nobs), "GSADF", **options)
