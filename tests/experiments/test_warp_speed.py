"""One resample a replication, against a test whose power is known."""

import numpy as np
import pytest
from scipy import stats

import mlroot
from mlroot.experiments.analyse import RESAMPLED
from mlroot.experiments.published.claims import z_limit
from mlroot.experiments.study import Study
from mlroot.experiments.summarise import NO_CUTOFFS, WarpSpeedRejections


def von_neumann(y, trend):
    return np.diff(y, axis=0).var(axis=0) / y.var(axis=0)


WILD = {"name": "DF", "method": "wild"}
RATIO = {"name": von_neumann, "returns": "statistic", "tail": "right", "per": "block"}


def analyses(**keys):
    (cell,) = Study.checked({"lengths": 30, "rho": 1, "warp_speed": True, **keys}).cells()
    return cell.tests


@pytest.mark.parametrize(("shift", "correlation"), [(0, 0), (0, 0.9), (-1.5, 0), (-1.5, 0.9)])
def test_the_standard_error_is_the_spread_between_studies(shift, correlation):
    (analysis,) = analyses(tests=WILD)
    rng = np.random.default_rng(0)
    studies = 400
    figures = []
    for _ in range(studies):
        resampled, noise = rng.standard_normal((2, 2000))
        observed = shift + correlation * resampled + np.sqrt(1 - correlation**2) * noise
        summary = WarpSpeedRejections(analysis, [np.nan] * 3, NO_CUTOFFS)
        summary.add(mlroot.Statistics(observed, **{RESAMPLED: resampled}))
        figures.append([summary.figures()[key] for key in ("power_pct", "se_pct")])
    rates, errors = np.transpose(figures)
    assert errors.mean() == pytest.approx(rates.std(), rel=z_limit() / np.sqrt(2 * studies))
    power = 100 * stats.norm.cdf(stats.norm.ppf(0.05) - shift)
    assert abs(rates.mean() - power) < z_limit() * rates.std() / np.sqrt(studies)


@pytest.mark.parametrize("test", [{"name": "DF"}, RATIO])
def test_a_pivotal_statistic_keeps_the_rates_of_its_critical_value(test):
    tests = [test | {"null_replications": 20_000}, test | {"method": "wild"}]
    plain, warp = mlroot.power(
        100, 0.87, tests=tests, warp_speed=True, replications=1000, rng=0
    ).to_dict("records")
    difference = warp["power_pct"] - plain["power_pct"]
    assert abs(difference) < z_limit() * np.hypot(warp["se_pct"], plain["se_pct"])
    assert warp["se_pct"] > plain["se_pct"]


def test_it_passes_over_the_tests_that_it_cannot_serve():
    tests = analyses(tests=[WILD, "DF", "robust", WILD | {"warp_speed": False}])
    assert [test.warp_speed for test in tests] == [True, False, False, False]
    assert [test.resamples for test in tests] == [False, False, True, True]
    with pytest.raises(mlroot.InputError, match="robust takes no warp_speed"):
        analyses(tests={"name": "robust", "warp_speed": True})
    with pytest.raises(mlroot.InputError, match="10 replications cannot reject"):
        analyses(tests=WILD, replications=10)
    with pytest.warns(UserWarning, match="can be run at warp speed"):
        mlroot.power(20, 1, tests="DF", warp_speed=True, replications=100)
