"""Innovations, processes and the power engine."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import ADF, DFGLS
from arch.univariate import GARCH
from conftest import autoregression, binomial_error
from scipy import stats
from statsmodels.tsa.arima_process import arma_acovf

import mlroot
from mlroot.experiments.contenders import TESTS
from mlroot.experiments.exhibits import tables
from mlroot.experiments.samples import Design
from mlroot.experiments.study import Study
from mlroot.simulation import samplers
from mlroot.simulation.streams import stream


def simulate(innovation, rho, count=20_000, nobs=10, **settings):
    study = Study.checked({"lengths": nobs, "rho": rho, "innovations": [innovation], **settings})
    return study.cells()[0].process.simulate(stream(1), count)


def test_skewed_stable_has_the_papers_characteristic_function(monkeypatch):
    monkeypatch.setattr(type(stats.levy_stable), "parameterization", "S0")
    draws = samplers.stable(stream(1), (200, 200), 1.5, 0.8)
    expected = np.exp(-(1 - 0.8j * np.tan(0.75 * np.pi)))
    assert abs(np.exp(1j * draws).mean() - expected) < 4.5 / 200


@pytest.mark.parametrize("gamma", [0, 0.2])
def test_garch_across_paths_equals_archs_loop_over_one(gamma):
    shocks = stream(1).standard_normal((300, 4))
    looped = GARCH(1, 1, 1).simulate([1, 0.1, gamma, 0.6], 100, lambda _: shocks[:, 0], burn=200)[0]
    assert samplers.garch(shocks, 1, 0.1, gamma, 0.6)[200:, 0] == pytest.approx(looped)


@pytest.mark.parametrize("rho", [-0.9, 0.5, 0.95, 0.99999])
@pytest.mark.parametrize(
    ("innovation", "variance", "ar", "ma"),
    [
        ("normal", 1, 0, 0),
        ({"kind": "t", "df": 10}, 1.25, 0, 0),
        ({"kind": "garch", "omega": 0.2, "alpha": 0.1, "df": 12}, 1, 0, 0),
        ({"ar": 0.5}, 1, 0.5, 0),
        ({"ma": -0.5}, 1, 0, -0.5),
    ],
)
def test_stationary_start_has_the_stationary_variance(innovation, variance, ar, ma, rho):
    squares = simulate(innovation, rho, 5000)[[0, -1]] ** 2
    expected = arma_acovf(np.poly([rho, ar]), [1, ma], 1, variance)[0]
    assert squares.mean(axis=1) == pytest.approx(expected, abs=4.5 * squares.std() / np.sqrt(5000))


@pytest.mark.parametrize("rho", [0.5, 0.99999])
def test_stationary_start_of_a_cauchy_series(rho):
    first = simulate({"kind": "stable", "alpha": 1}, rho)[0]
    assert stats.kstest(first, stats.cauchy(scale=1 / (1 - rho)).cdf).pvalue > 1e-4


def test_start_drift_and_break():
    base = simulate("normal", 0.5, start="zero")
    time = np.arange(1, 11)[:, None]
    assert np.allclose(simulate("normal", 0.5, start=8, drift=2) - base, 8 * 0.5**time + 2 * time)
    spread = simulate({"kind": "break", "ratio": 4, "at": 0.3}, 0).std(axis=1)
    assert spread == pytest.approx([1] * 3 + [4] * 7, rel=4.5 / np.sqrt(2 * 20_000))


@pytest.mark.parametrize("start", ["stationary", "zero"])
@pytest.mark.parametrize("trend", ["n", "ct"])
def test_power_equals_the_exact_power(start, trend):
    where = {"start": start, "trend": trend, "level": 0.2}
    table = mlroot.power(40, [0.8, 1, 1.02], tests="MLEn", rng=1, **where)
    for row in table.itertuples():
        truth = 100 * mlroot.exact_power(40, row.rho, **where)
        assert row.power_pct == pytest.approx(truth, abs=4.5 * row.se_pct)
        assert row.adjusted_pct == pytest.approx(truth, abs=4.5 * row.adjusted_se_pct)


@pytest.mark.parametrize("level", [0.05, 0.025])
def test_gaussian_tests_have_their_nominal_size(level):
    table = mlroot.power(25, 1, tests=["DF", "MLEp", "DF-GLS", "WS"], level=level, rng=2)
    assert (abs(table["power_pct"] - 100 * level) < 4.5 * table["se_pct"]).all()
    assert table["adjusted_pct"].to_numpy() == pytest.approx(100 * level)


def test_critical_values_agree_with_arch():
    y, design = autoregression(1, 100), Design(100)
    # arch has its own run of MacKinnon's simulation, whose standard error is 0.0001.
    expected = ADF(y, 0).critical_values["5%"]
    assert TESTS["DF"].critical_value(design) == pytest.approx(expected, abs=4.5 * 0.0001)
    # A 5% quantile of 200,000 walks has a standard error of 0.004.
    expected = DFGLS(y, 0).critical_values["5%"]
    assert TESTS["DF-GLS"].critical_value(design) == pytest.approx(expected, abs=4.5 * 0.004)


@pytest.mark.parametrize(
    "settings",
    [
        {"innovation": {"ar": 0.5}, "lags": 1, "tests": "MLEp"},
        {"innovation": {"ar": -0.5}, "lags": "auto", "tests": "MLEp-wild"},
        {"innovation": {"kind": "break", "ratio": 0.25}, "tests": "MLEp-wild"},
    ],
)
def test_bootstraps_hold_their_size_where_the_surface_does_not(settings):
    plain = mlroot.power(100, 1, innovation=settings["innovation"], tests="MLEp", rng=3)
    robust = mlroot.power(100, 1, replications=4000, resamples=19, rng=3, **settings)
    tolerance = 450 * binomial_error(0.05, 4000)
    assert abs(robust["power_pct"][0] - 5) < tolerance < abs(plain["power_pct"][0] - 5)


def test_a_cell_does_not_depend_on_the_rest_of_the_grid():
    small = {"replications": 500, "resamples": 19, "rng": 7}
    alone = mlroot.power(30, 0.9, innovation="garch", tests=["MLEp-wild"], **small)
    among = mlroot.power(
        [20, 30], [1, 1.0], local_to_unity=[-3, 0], innovation=["normal", "garch"],
        tests=["MLEn-wild", "MLEp-wild"], **small,
    )  # fmt: skip
    assert len(among) == 2 * 2 * 2 * 2
    pd.testing.assert_frame_equal(alone, among.tail(1).reset_index(drop=True))


def adf_pvalue(y, trend):
    return ADF(y, lags=0, trend=trend).pvalue


def laplace(rng, size, scale):
    return rng.laplace(scale=scale, size=size)


def test_own_test_and_law_see_the_same_series():
    law = {"kind": f"{__name__}:laplace", "parameters": {"scale": 2}}
    table = mlroot.power(30, 0.7, innovation=law, tests=["DF", adf_pvalue], replications=200, rng=1)
    assert table["innovation"][0] == f"{__name__}:laplace(scale=2)"
    assert table["adjusted_pct"][0] == table["adjusted_pct"][1] > 10


@pytest.mark.parametrize(("alpha", "beta"), [(0.5, 0), (1, 1), (1, -1)])
def test_extreme_stable_laws_lose_no_replication(alpha, beta):
    law = {"kind": "stable", "alpha": alpha, "beta": beta}
    table = mlroot.power(50, [0.5, 1], innovation=law, replications=2000, rng=1)
    assert (table["failed"] == 0).all()
    assert (table["power_pct"][:3] > 80).all()


def test_overflow_is_counted_and_reported():
    law = {"kind": "stable", "alpha": 0.01}
    with pytest.warns(UserWarning, match="overflowed"):
        table = mlroot.power(100, 1, innovation=law, replications=1000, rng=1)
    assert table["failed"].between(1, 999).all()
    study = Study.checked({"lengths": 100, "rho": 1, "innovations": law})
    assert "overflowed" in tables.markdown(study, table)
    with pytest.warns(UserWarning, match="10 of 10"):
        assert mlroot.power(5000, 1.5, replications=10, rng=1)["power_pct"].isna().all()


def test_memory_stops_growing_with_the_replications():
    peaks = []
    for replications in (100, 125_000, 500_000):
        tracemalloc.start()
        mlroot.power(20, [0.9, 1], replications=replications, rng=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.1 * peaks[1]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"tests": ["DFGLS"]}, "did you mean 'DF-GLS'"),
        ({"tests": ["nowhere:test"]}, "cannot load"),
        ({"tests": ["math:hypot"]}, "failed on a random walk"),
        ({"tests": ["DF-2011"], "trend": "ct"}, "needs trend c"),
        ({"tests": ["WS"], "lags": 1}, "takes no lags"),
        ({"tests": ["MLEp-wild"], "resamples": 9}, "cannot reject"),
        ({"tests": ["envelope"], "innovations": "garch"}, "envelope needs"),
        ({"innovations": "gaussian"}, "unknown kind"),
        ({"innovations": {"kind": "t"}}, r"innovations\[0\].df"),
        ({"innovations": {"kind": "stable", "alpha": 2.5}}, "alpha"),
        ({"innovations": {"kind": "garch", "alpha": 0.3}}, "beta < 1"),
        ({"innovations": {"ar": [0.5, 0.5]}}, "stationary"),
        ({"lengths": 9}, "10"),
        ({"lengths": range(10, 200), "rho": np.linspace(0, 1, 20)}, "limit is 2,000"),
        ({"rho": [float("nan")]}, "finite"),
        ({"rho": [True]}, "expected a number"),
        ({"rho": []}, "give rho"),
        ({"start": "steady"}, "stationary"),
        ({"replication": 5}, "did you mean 'replications'"),
    ],
)
def test_impossible_settings_are_refused(settings, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        Study.checked({"lengths": 50, "rho": 1, **settings})
