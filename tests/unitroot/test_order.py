"""`integration_order`."""

from statistics import mode

import numpy as np
import pytest
from conftest import autoregression

import mlroot

TIME = np.arange(200)
NOISE = autoregression(0.4, 200, seed=2)


def usual_result(order, pattern=0, **options):
    """One with the commonest order among five series, since any one can mislead."""
    series = autoregression(0.4, 200, columns=(5,))
    for _ in range(order):
        series = series.cumsum(axis=0)
    found = [mlroot.integration_order(y + pattern, replications=199, **options) for y in series.T]
    orders = [each.order for each in found]
    place = orders.index(mode(orders))
    return series[:, place], found[place]


@pytest.mark.parametrize(("order", "expected"), [(0, 0), (1, 1), (2, 2), (3, None)])
def test_each_step_is_the_robust_test_of_that_difference(order, expected):
    y, found = usual_result(order)
    assert found.order == expected
    assert found.steps["differences"].tolist() == [2, 1, 0][: min(4 - order, 3)]
    for step in found.steps.itertuples():
        trend = "c" if step.differences else "auto"
        alone = mlroot.robust_test(np.diff(y, step.differences), trend=trend, replications=199)
        assert (step.pvalue, step.reject) == (alone.pvalue, alone.pvalue <= 0.05)
    assert ("above I(2)" if expected is None else f"I({order})") in " ".join(str(found).split())
    assert bool(found.warnings) == (order > 1)


@pytest.mark.parametrize("order", [0, 1])
@pytest.mark.parametrize(
    ("pattern", "options", "lost"),
    [
        (0.5 * TIME, {}, 0),
        (5 * np.sin(TIME * np.pi / 2 + 0.4), {"seasons": 4}, 0),
        (40 * (TIME >= 90), {"breaks": [90]}, 1),
        (40 * (TIME >= 90), {"breaks": "auto"}, 1),
        (5 * np.maximum(TIME - 89, 0), {"breaks": [90], "break_in": "slope"}, 0),
        (5 * np.maximum(TIME - 89, 0), {"breaks": "auto", "break_in": "slope"}, 0),
        (np.where((TIME == 1) | (abs(TIME - 70) < 10), np.nan, TIME), {"gaps": "keep"}, 22),
    ],
)
def test_terms_carry_through_the_differences(order, pattern, options, lost):
    _, found = usual_result(order, pattern, **options)
    assert (found.order, found.results[1].nobs) == (order, 199 - lost)


@pytest.mark.parametrize(
    ("y", "options", "cause"),
    [
        (NOISE[:21], {}, "at least 22"),
        (NOISE, {"max_order": 9}, "at most 4"),
        (NOISE, {"level": 0.001, "replications": 99}, "at least 999"),
        (NOISE[:20].repeat(10).cumsum(), {}, "in second differences, .*mostly repeated"),
        (np.where(TIME % 2, np.nan, NOISE), {"gaps": "keep"}, "between the gaps"),
    ],
)
def test_faults_are_named(y, options, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.integration_order(y, **options)
