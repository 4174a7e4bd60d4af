"""Many ARMA models of a series' changes at once, each with its Gaussian likelihood."""

from typing import NamedTuple

import numpy as np

from mlroot.estimation.kernels.augmented import change_products, eliminate, solve
from mlroot.estimation.kernels.compiled import dot, kernel, subtract_lags
from mlroot.estimation.kernels.levinson import extend


class MovingAverages(NamedTuple):
    """The polynomials (1 + first L)(1 + further L**lag), one for each entry."""

    first: np.ndarray
    further: np.ndarray
    lag: np.ndarray


class Fits(NamedTuple):
    """By moving average and number of autoregressive lags."""

    deviance: np.ndarray  # -2 log-likelihood, up to a constant
    coefficients: np.ndarray
    slope: np.ndarray  # on the level


def fit(
    changes: np.ndarray, level: np.ndarray, averages: MovingAverages, limit: int, given: int
) -> Fits:
    """Undo each moving average, then regress on the lags and the level.

    A level of zeros imposes the unit root. Rows in which the change is NaN are left out,
    and the first `given` changes serve as lags only.
    """
    shape = (len(averages.lag), limit + 1)
    fits = Fits(np.empty(shape), np.zeros((*shape, limit)), np.zeros(shape))
    left_out = np.isnan(changes) | (np.arange(len(changes)) < given)
    _fit(changes, np.where(left_out, 0.0, level), given, *averages, *fits)
    return fits


@kernel
def residuals(
    changes: np.ndarray, first: float, further: float, lag: int, coefficients: np.ndarray
) -> np.ndarray:
    """Of one model, before the level is taken out."""
    errors, found = changes.copy(), np.empty(len(changes))
    _undo(errors, first, further, lag)
    subtract_lags(errors, coefficients, found)
    return found + 0 * changes


@kernel
def stabilise(models: np.ndarray) -> None:
    """Draw in the roots of each row of autoregressive coefficients until it is stationary."""
    for coefficients in models:
        while not _is_stationary(coefficients):
            coefficients *= 0.99 ** np.arange(1, len(coefficients) + 1)


@kernel
def _is_stationary(coefficients: np.ndarray) -> bool:
    beta = np.concatenate((np.ones(1), -coefficients))
    for j in range(len(coefficients), 0, -1):  # Levinson's recursion, undone
        kappa = -beta[j]
        if abs(kappa) >= 1:
            return False
        extend(beta, j, -kappa)
        beta /= 1 - kappa * kappa
    return True


@kernel
def _fit(
    changes: np.ndarray,
    level: np.ndarray,
    given: int,
    first: np.ndarray,
    further: np.ndarray,
    lag: np.ndarray,
    deviance: np.ndarray,
    coefficients: np.ndarray,
    slope: np.ndarray,
) -> None:
    limit, absent = deviance.shape[1] - 1, given + np.flatnonzero(np.isnan(changes[given:]))
    absent = np.concatenate((np.arange(given), absent))
    moments, path = np.zeros((limit + 2, limit + 2)), np.empty((limit + 1, 3))
    rows, has_level = len(changes) - len(absent), dot(level, level) > 0
    for model in range(len(lag)):
        errors = changes.copy()
        log_determinant = _undo(errors, first[model], further[model], lag[model])
        change_products(errors, moments)
        for t in absent:
            moments[-1, -1] -= errors[t] * errors[t]
            for i in range(min(t, limit)):
                moments[i, -1] -= errors[t - 1 - i] * errors[t]
                for j in range(i, min(t, limit)):
                    moments[i, j] -= errors[t - 1 - i] * errors[t - 1 - j]
        for i in range(limit):
            moments[i, -2] = dot(level[i + 1 :], errors[: -i - 1]) if has_level else 0.0
        moments[-2, -2], moments[-2, -1] = dot(level, level), dot(level, errors)
        eliminate(moments, path)
        for k in range(limit + 1):
            slope[model, k] = found = path[k, 1] / path[k, 0] if has_level else 0.0
            deviance[model, k] = rows * np.log(path[k, 2] - found * path[k, 1]) + log_determinant
            solve(moments, found, coefficients[model, k, :k])


@kernel
def _undo(errors: np.ndarray, first: float, further: float, lag: int) -> float:
    """Replace the values by their standardised innovations, and NaN by zero.

    Each factor gets the exact innovations algorithm. The result is the log-determinant.
    """
    log_determinant, precision = 0.0, np.zeros(len(errors))
    for theta, step in ((first, 1), (further, lag)):
        if theta == 0:
            continue
        for t in range(len(errors)):
            variance = 1 + theta * theta
            if t >= step and precision[t - step] > 0:
                errors[t] -= theta * errors[t - step] * precision[t - step]
                variance -= theta * theta * precision[t - step]
            precision[t] = 0.0 if np.isnan(errors[t]) else 1 / variance
        for t in range(len(errors)):
            if 0 < precision[t] < 1 - 1e-12:
                errors[t] *= np.sqrt(precision[t])
                log_determinant -= np.log(precision[t])
    for t in range(len(errors)):
        errors[t] = 0.0 if np.isnan(errors[t]) else errors[t]
    return log_determinant
