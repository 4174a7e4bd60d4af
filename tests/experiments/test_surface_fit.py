"""The fit of a response surface."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from mlroot.experiments.surfaces import evaluate, fit_surface

LENGTHS = np.array([20, 30, 50, 100, 200, 500])
THETAS = {"theta_inf": -3, "theta_1": -4, "theta_2": -50}
TRUTH = -3 - 4 / LENGTHS - 50 / LENGTHS**2


def test_the_fit_is_weighted_least_squares_on_the_mean_quantiles():
    noise = np.random.default_rng(0).standard_normal((40, 6)) / np.sqrt(LENGTHS)
    quantiles = TRUTH + noise
    regressors = np.column_stack([np.ones(6), 1 / LENGTHS, 1 / LENGTHS**2])
    expected = sm.WLS(quantiles.mean(axis=0), regressors, 1 / quantiles.var(axis=0)).fit()

    surface = pd.Series(fit_surface(quantiles, LENGTHS, degree=2))
    assert surface[list(THETAS)].tolist() == pytest.approx(expected.params)
    assert evaluate(surface, LENGTHS) == pytest.approx(expected.fittedvalues)


def test_standard_errors_are_honest_for_correlated_lengths():
    rng = np.random.default_rng(0)
    trials = 400
    scores = []
    for _ in range(trials):
        noise = rng.standard_normal((100, 6)).cumsum(axis=1) + 3 * rng.standard_normal((100, 1))
        fit = fit_surface(TRUTH + noise / 100, LENGTHS, degree=2)
        scores.append([(fit[name] - theta) / fit[f"se_{name}"] for name, theta in THETAS.items()])
    assert np.std(scores, axis=0) == pytest.approx(1, abs=4.5 / np.sqrt(2 * trials))
