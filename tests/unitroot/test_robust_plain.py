"""The robust test's union, drift rule and model weights, against their formulas written plainly.

The constants are typed here from docs/method.md, so a change to any of them fails.
"""

import numpy as np
import pytest
from conftest import autoregression

import mlroot
from mlroot.distributions.averaged_null import averaged_null, model_families
from mlroot.estimation.kernels import short_run
from mlroot.estimation.kernels.prewhitening import prewhitened
from mlroot.estimation.lags import choose_lags, lag_limit
from mlroot.sample.terms import Terms

NOBS = 60
RESAMPLES = 199
CANDIDATES = [Terms(NOBS, "c"), Terms(NOBS, "ct")]


def plain_union(y):
    """The statistic, its p-value, and the share of the draws that end as far from their start."""
    resamples = averaged_null(y, CANDIDATES).simulate(np.random.default_rng(0), RESAMPLES)
    draws = np.column_stack([y, resamples])
    constant, trend = (prewhitened(draws, terms) for terms in CANDIDATES)
    distance = np.abs(draws[-1] - draws[0])
    share_as_far = np.mean(distance >= distance[0])

    weighted = [(0.9, trend.mle), (0.8, trend.dickey_fuller)]
    if share_as_far > 0.1:
        weighted += [(1.0, constant.mle), (0.9, constant.dickey_fuller)]
    union = np.min([w * t / abs(np.quantile(t, 0.05)) for w, t in weighted], axis=0)
    return union[0], np.mean(union <= union[0]), share_as_far


def test_the_union_and_the_drift_rule():
    shares = []
    for seed in range(60):
        y = autoregression(0.9, NOBS, seed) + 0.004 * seed * np.arange(NOBS)
        stat, pvalue, share_as_far = plain_union(y)
        result = mlroot.robust_test(y, replications=RESAMPLES)
        assert (result.stat, result.pvalue) == pytest.approx((stat, pvalue))
        shares.append(share_as_far)
    # Half or twice the level of the drift rule would have treated some series differently.
    assert np.histogram(shares, [0.051, 0.101, 0.2])[0].all()


def plain_weights(y):
    """prior * likelihood * (2n)**(-p/2) of each model in turn, as probabilities."""
    most_lags = lag_limit(NOBS)
    presample = int(choose_lags(y[:, None], CANDIDATES[-1])[0])
    log_weights = []
    for family, prior_of_family in zip(
        model_families(y, CANDIDATES), (1, 0.11, 0.016), strict=True
    ):
        averages = family.moving_averages
        fit = short_run.fit(family.differences, family.level, averages, most_lags, presample)
        for row, (theta, seasonal_theta, _) in enumerate(zip(*averages, strict=True)):
            prior = prior_of_family * (0.1 if theta else 1) * (0.007 if seasonal_theta else 1)
            ma_at_one = (1 + theta) * (1 + seasonal_theta)
            for p in range(most_lags + 1):
                ar_at_one = 1 - fit.coefficients[row, p].sum()
                if ma_at_one < 1 and ma_at_one / max(ar_at_one, 1) < 12 / NOBS:
                    continue
                log_likelihood = -fit.deviance[row, p] / 2
                log_weights.append(np.log(prior) + log_likelihood - p / 2 * np.log(2 * NOBS))
    weights = np.exp(np.array(log_weights) - max(log_weights))
    weights = weights[weights > 1e-6]
    return weights / weights.sum()


@pytest.mark.parametrize("noise", [0, 2])
@pytest.mark.parametrize("ar", [[1], [0.5], [1.4, -0.4]])
def test_the_model_weights(ar, noise):
    y = autoregression(ar, NOBS) + noise * autoregression(0, NOBS, seed=9)
    assert averaged_null(y, CANDIDATES).probabilities == pytest.approx(plain_weights(y))
