"""A failure to reject that shifts in the level would explain is warned of, with their dates."""

import numpy as np
import pytest
from conftest import autoregression, binomial_error
from statsmodels.datasets import nile

import mlroot
from mlroot.diagnostics.shifts import level_shifts
from mlroot.sample.terms import Terms

TIME = np.arange(150)
TWO_SHIFTS = autoregression(0, 150) + 6 * (TIME >= 50) + 6 * (TIME >= 100)


def words(result):
    return " ".join(result.summary().split())


@pytest.mark.parametrize(
    ("test", "flags"),
    [
        ("robust", "(--break auto --max-breaks 2)"),
        ({"name": "mle", "lags": 2}, "(--break auto --max-breaks 2)"),
        ({"name": "ADF", "lags": 2}, "(--break auto --max-breaks 2)"),
        ({"name": "DF-GLS", "lags": 2}, "(--robust --break auto --max-breaks 2)"),
    ],
)
def test_two_shifts_are_named_with_a_flag_that_the_test_takes(test, flags):
    result = mlroot.unit_root_test(TWO_SHIFTS, test, replications=99, rng=0)
    (warning,) = [warning for warning in result.warnings if "to shift at" in warning]
    assert "at 50 and at 100 (the first period of the new regime)" in warning
    assert flags in warning


def test_a_second_shift_is_named_beside_a_break_that_was_allowed_for():
    result = mlroot.unit_root_test(TWO_SHIFTS, "ADF", breaks=[50], lags=4, replications=99)
    assert "at 50 and at 100" in words(result)
    assert "to shift at" not in words(mlroot.robust_test(TWO_SHIFTS, max_breaks=2, replications=99))


@pytest.mark.parametrize("test", [mlroot.robust_test, mlroot.integration_order])
def test_the_nile_is_said_to_shift_and_not_to_be_noise(test):
    flow = nile.load_pandas().data.astype(int).set_index("year")["volume"]
    summary = words(test(flow, replications=199))
    assert "seems to shift at 1899" in summary
    assert "seems to shift in its level, and the test did not allow for that" in summary
    assert "mostly noise" not in summary


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_a_walk_is_seldom_said_to_shift(trend):
    walks = autoregression(1, 80, columns=(100,)).T
    share = np.mean([bool(level_shifts(y, Terms(80, trend))) for y in walks])
    assert share <= 0.01 + 3 * binomial_error(0.01, 100)


def test_the_slow_swings_of_a_walk_under_noise_are_seldom_taken_for_shifts():
    walks = autoregression(1, 120, columns=(200,)) + 3 * autoregression(0, 120, 1, columns=(200,))
    share = np.mean([bool(level_shifts(y, Terms(120))) for y in walks.T])
    assert share <= 0.05 + 2 * binomial_error(0.05, 200)
