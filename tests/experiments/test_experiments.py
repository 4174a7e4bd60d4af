"""The power engine, through `mlroot.power`."""

import inspect
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import ADF, DFGLS
from conftest import autoregression, binomial_error

import mlroot
from mlroot.experiments.exhibits import tables
from mlroot.experiments.presentation import Presentation
from mlroot.experiments.study import Study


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
    y = autoregression(1, 100)
    (cell,) = Study.checked({"lengths": 100, "rho": 1, "tests": ["DF", "DF-GLS"]}).cells()
    dickey_fuller, gls = (analysis.critical_values(0)[0] for analysis in cell.analyses)
    # arch has its own run of MacKinnon's simulation, whose standard error is 0.0001.
    assert dickey_fuller == pytest.approx(ADF(y, 0).critical_values["5%"], abs=4.5 * 0.0001)
    # A 5% quantile of 200,000 walks has a standard error of 0.004.
    assert gls == pytest.approx(DFGLS(y, 0).critical_values["5%"], abs=4.5 * 0.004)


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
        ({"tests": ["math:hypot"]}, "on a random walk, math:hypot"),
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


def test_a_configs_spellings_are_accepted():
    small = {"rho": 1, "tests": "DF", "replications": 2000}
    ours = mlroot.power(100, innovation={"ma": -0.8}, rng=3, **small)
    configs = mlroot.power(lengths=100, innovations={"ma": -0.8}, seed=3, **small)
    pd.testing.assert_frame_equal(ours, configs)
    assert configs["power_pct"][0] > 99  # Schwert's (1989) size distortion


def test_every_key_that_decides_a_number_is_an_argument():
    keys = Study.model_fields.keys() - Presentation.model_fields.keys()
    assert keys <= inspect.signature(mlroot.power).parameters.keys()


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"lengths": 50}, "nobs and lengths are the same setting"),
        ({"innovation": "garch", "innovations": "stable"}, "innovation and innovations"),
        ({"rng": 1, "seed": 2}, "rng and seed"),
        ({"inovations": "garch"}, "^unknown keyword 'inovations'; did you mean 'innovations'"),
    ],
)
def test_no_keyword_is_ignored(keywords, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.power(100, 1, **keywords)


@pytest.mark.parametrize(
    ("keywords", "warning"),
    [
        ({"vary": {"shift_at": [0.3, 0.7]}}, "Nothing in this study depends on shift_at"),
        ({"vary": {"resamples": [99, 199]}}, "depends on resamples"),
        ({"vary": {"lags": [0, 4]}, "tests": adf_pvalue}, "depends on lags"),
        ({"outlier_size": 8}, "Without outlier_rate or outlier_at"),
        ({"lags": 4, "tests": adf_pvalue}, "No test of this study takes lags"),
    ],
)
def test_a_key_that_changes_nothing_is_warned_of(keywords, warning):
    with pytest.warns(UserWarning) as caught:
        mlroot.power(30, 1, replications=5, rng=1, **keywords)
    assert any(warning in str(record.message) for record in caught)
