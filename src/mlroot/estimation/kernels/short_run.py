"""The short-run models that the robust test's bootstrap draws from, with their likelihoods.

A model of the differences d[t] of a detrended series is

    d[t] = (1 + theta L)(1 + Theta L**s) u[t],
    u[t] = b_1 u[t-1] + ... + b_k u[t-k] + slope level[t] + e[t],

where L is the lag operator. The moving average is given, not estimated: it is undone by the
innovations algorithm, and the rest is then a least-squares regression. With the level before
each difference as `level`, this is an autoregression in levels. With zeros it has a unit root.

A model's deviance is -2 times its Gaussian log-likelihood, up to a constant:

    (number of rows) log RSS + (log-determinant of the moving average's covariance matrix).

The rows leave out a presample. The determinant does not, which counts a little against a strong
moving average; the priors of the models were chosen with that.
"""

from typing import NamedTuple

import numpy as np

from mlroot.estimation.kernels import augmented
from mlroot.estimation.kernels.augmented import DIFFERENCE, LEVEL
from mlroot.estimation.kernels.compiled import interruptible_slices, kernel
from mlroot.estimation.kernels.levinson import step_down
from mlroot.estimation.kernels.vectors import dot, subtract_lags

_SHRINKAGE = 0.99  # of the inverse roots of an explosive autoregression, at each try
_SETTLED_PRECISION = 1 - 1e-12  # from here on, scaling an innovation would change nothing
_INVERSION_OPERATIONS = 100  # the time of a moving average's inversion, per observation


class MovingAverages(NamedTuple):
    """The polynomials (1 + theta L)(1 + seasonal_theta L**period), one for each entry."""

    theta: np.ndarray
    seasonal_theta: np.ndarray
    period: np.ndarray


class Fits(NamedTuple):
    """Indexed by the moving average, and then by the number k of autoregressive lags."""

    deviance: np.ndarray
    coefficients: np.ndarray  # b_1, ..., b_k on a third axis, and then zeros
    slope: np.ndarray


def fit(
    differences: np.ndarray,
    level: np.ndarray,
    moving_averages: MovingAverages,
    max_lags: int,
    presample: int,
) -> Fits:
    """Fit every pair of a moving average and k = 0, ..., max_lags autoregressive lags.

    A difference that is NaN is left out, and the first `presample` serve only as lags. Lags
    that are missing or before the sample count as zero.
    """
    is_left_out = np.isnan(differences)
    is_left_out[:presample] = True
    left_out = np.flatnonzero(is_left_out)
    level = np.where(is_left_out, 0.0, level)

    count = len(moving_averages.period)
    fits = Fits(
        deviance=np.empty((count, max_lags + 1)),
        coefficients=np.zeros((count, max_lags + 1, max_lags)),
        slope=np.zeros((count, max_lags + 1)),
    )
    operations = (
        _INVERSION_OPERATIONS * len(differences)
        + 2 * augmented.operations_per_series(len(differences), max_lags)
        + len(left_out) * max_lags**2
    )
    for part in interruptible_slices(count, operations):
        some = MovingAverages(*(field[part] for field in moving_averages))
        out = Fits(*(field[part] for field in fits))
        _fit_models(differences, level, left_out, some, out)
    return fits


def residuals(
    differences: np.ndarray, theta: float, seasonal_theta: float, period: int, b: np.ndarray
) -> np.ndarray:
    """u[t] - b_1 u[t-1] - ... - b_k u[t-k] for one model, and NaN where a difference is.

    The term in the level, if the model has one, is still to be subtracted.
    """
    u = differences.copy()
    _invert_moving_average(u, theta, seasonal_theta, period)
    errors = np.empty(len(u))
    subtract_lags(u, b, errors)
    errors[np.isnan(differences)] = np.nan
    return errors


def stabilise(models: np.ndarray) -> None:
    """Make each row of autoregressive coefficients stationary, in place.

    Multiplying b_j by 0.99**j multiplies every inverse root by 0.99. That is repeated until
    all of them are inside the unit circle.
    """
    shrinkage = _SHRINKAGE ** np.arange(1, models.shape[1] + 1)
    explosive = np.flatnonzero(~_are_stationary(models))
    explosive = explosive[np.isfinite(models[explosive]).all(axis=1)]
    while len(explosive):
        models[explosive] *= shrinkage
        explosive = explosive[~_are_stationary(models[explosive])]


@kernel
def _are_stationary(models: np.ndarray) -> np.ndarray:
    count, order = models.shape
    stationary = np.empty(count, dtype=np.bool_)
    polynomials = np.ones((order + 1, order + 1))
    for model in range(count):
        for lag in range(1, order + 1):
            polynomials[order, lag] = -models[model, lag - 1]
        stationary[model] = step_down(polynomials)
    return stationary


@kernel
def _fit_models(
    differences: np.ndarray,
    level: np.ndarray,
    left_out: np.ndarray,
    moving_averages: MovingAverages,
    out: Fits,
) -> None:
    max_lags = out.deviance.shape[1] - 1
    row_count = len(differences) - len(left_out)
    has_level = dot(level, level) > 0
    moments = np.zeros((max_lags + 2, max_lags + 2))
    partialled = np.empty((max_lags + 1, augmented.PARTIALLED_COLUMNS))

    for model in range(len(moving_averages.period)):
        u = differences.copy()
        log_determinant = _invert_moving_average(
            u,
            moving_averages.theta[model],
            moving_averages.seasonal_theta[model],
            moving_averages.period[model],
        )
        augmented.fill_difference_moments(u, 0, moments)
        _remove_rows(u, left_out, moments)
        if has_level:
            _fill_level_moments(level, u, moments)
        augmented.eliminate_lags(moments, partialled)

        for k in range(max_lags + 1):
            level_squares, cross_product, difference_squares = partialled[k]
            slope = cross_product / level_squares if has_level else 0.0
            residual_squares = difference_squares - slope * cross_product
            out.slope[model, k] = slope
            out.deviance[model, k] = row_count * np.log(residual_squares) + log_determinant
            augmented.solve_for_lags(moments, slope, out.coefficients[model, k, :k])


@kernel
def _remove_rows(u: np.ndarray, rows: np.ndarray, moments: np.ndarray) -> None:
    """Take these rows of the regression out of the products of u and its lags."""
    max_lags = len(moments) - 2
    for t in rows:
        lag_count = min(t, max_lags)
        moments[DIFFERENCE, DIFFERENCE] -= u[t] * u[t]
        for i in range(lag_count):
            moments[i, DIFFERENCE] -= u[t - 1 - i] * u[t]
            for j in range(i, lag_count):
                moments[i, j] -= u[t - 1 - i] * u[t - 1 - j]


@kernel
def _fill_level_moments(level: np.ndarray, u: np.ndarray, moments: np.ndarray) -> None:
    """Fill the products with the level, which is zero in the rows that are left out."""
    moments[LEVEL, LEVEL] = dot(level, level)
    moments[LEVEL, DIFFERENCE] = dot(level, u)
    for lag in range(1, len(moments) - 1):
        moments[lag - 1, LEVEL] = dot(level[lag:], u)


@kernel
def _invert_moving_average(
    x: np.ndarray, theta: float, seasonal_theta: float, period: int
) -> float:
    """Turn the differences into u, in place, and NaN into zero. Returns the log-determinant.

    The two factors are undone one after the other, which is exact if there is only one.
    """
    log_determinant = 0.0
    if theta != 0:
        log_determinant += _innovations(x, theta, 1)
    if seasonal_theta != 0:
        log_determinant += _innovations(x, seasonal_theta, period)
    for t in range(len(x)):
        if np.isnan(x[t]):
            x[t] = 0.0
    return log_determinant


@kernel
def _innovations(x: np.ndarray, theta: float, s: int) -> float:
    """Turn x[t] = a[t] + theta a[t-s] into its standardised innovations, in place.

    By the innovations algorithm (Brockwell and Davis, 1991, section 5.2), the prediction
    error w[t] and its variance v[t] are

        w[t] = x[t] - theta w[t-s] / v[t-s],   v[t] = 1 + theta**2 - theta**2 / v[t-s].

    At the start and after a missing value, the terms in t - s drop out. x[t] becomes
    w[t] / sqrt(v[t]), and the result is the sum of log v[t].
    """
    precision = np.zeros(len(x))  # 1 / v[t], and zero where x[t] is missing
    for t in range(len(x)):
        variance = 1 + theta * theta
        if t >= s and precision[t - s] > 0:
            x[t] -= theta * x[t - s] * precision[t - s]
            variance -= theta * theta * precision[t - s]
        if not np.isnan(x[t]):
            precision[t] = 1 / variance

    log_determinant = 0.0
    for t in range(len(x)):
        if 0 < precision[t] < _SETTLED_PRECISION:
            x[t] *= np.sqrt(precision[t])
            log_determinant -= np.log(precision[t])
    return log_determinant
