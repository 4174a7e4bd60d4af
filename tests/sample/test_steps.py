"""Step series are tested where the size holds, and refused elsewhere."""

import numpy as np
import pytest
from conftest import autoregression, binomial_error

import mlroot


def policy_rates(nobs, steps, count):
    """Random walks, as columns, that move by a quarter or a half point on a few dates."""
    rng = np.random.default_rng(0)
    moves = np.zeros((nobs - 1, count))
    moves[:steps] = rng.choice([-0.5, -0.25, 0.25, 0.5], (steps, count))
    return 5 + np.vstack([np.zeros(count), rng.permuted(moves, axis=0)]).cumsum(axis=0)


def test_size_holds_and_each_is_warned_of():
    count = 400
    table = mlroot.screen(policy_rates(150, 20, count), test="robust", replications=39, rng=0)
    tested = table[table["error"].isna()]
    assert len(tested) > 0.95 * count
    assert np.mean(tested["pvalue"] <= 0.05) < 0.05 + 3.5 * binomial_error(0.05, count)
    assert tested["warnings"].str.contains("step series: it changes on only 20 of its 150").all()


def test_step_series_has_an_order():
    result = mlroot.integration_order(policy_rates(300, 30, 1)[:, 0], replications=199)
    assert result.order == 1
    assert "step series" in result.warnings[0]


@pytest.mark.parametrize(
    ("y", "cause"),
    [
        (autoregression(1, 5).repeat(20), "changes only 4 times"),
        (np.round(0.1 * autoregression(1, 400, seed=2)), "soon undone"),
        (np.where(np.arange(100) % 7 == 0, autoregression(0, 100), 0), "are one number"),
    ],
)
def test_refusal_names_its_cause(y, cause):
    with pytest.raises(mlroot.InputError, match=f"mostly repeated.*{cause}"):
        mlroot.robust_test(y)
