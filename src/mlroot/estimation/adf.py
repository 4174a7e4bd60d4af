"""The augmented Dickey-Fuller regression, for a block of series at once.

With z the series less its deterministic terms, and dz[t] = z[t] - z[t-1], it is

    dz[t] = (constant and trend) + slope z[t-1] + b_1 dz[t-1] + ... + b_k dz[t-k] + e[t],

over t = k + 2, ..., n (Dickey and Fuller, 1979; Said and Dickey, 1984). The constant and the
trend are those of the terms. They are fitted again because the regression has fewer rows than
the series. A singular regression gives NaN for its own series alone.
"""

from typing import NamedTuple

import numpy as np

from mlroot.estimation import ar1
from mlroot.sample.terms import Terms
from mlroot.sample.trends import TERMS, inner
from mlroot.support.sharing import shared

_ROWS_AT_A_TIME = 1 << 15  # bounds the memory for a long series


class ADFRegression(NamedTuple):
    """An entry for each series."""

    slope: np.ndarray  # rho - 1
    t_ratio: np.ndarray  # of the slope: the Dickey-Fuller statistic
    lag_sum: np.ndarray  # b_1 + ... + b_k
    residual_squares: np.ndarray  # the sum of e[t]**2, or NaN if that is only rounding error
    residual_variance: np.ndarray  # the same over its degrees of freedom
    level_squares: np.ndarray  # the sum of z[t-1]**2, after the other columns are partialled out


class PartialledMoments(NamedTuple):
    """Cross products of z[t-1] and dz[t], after both are regressed on the other columns."""

    level_squares: np.ndarray
    cross_product: np.ndarray
    difference_squares: np.ndarray

    @property
    def slope(self) -> np.ndarray:
        return self.cross_product / self.level_squares

    @property
    def residual_squares(self) -> np.ndarray:
        return self.difference_squares - self.slope * self.cross_product


class _Elimination(NamedTuple):
    equations: list[np.ndarray]  # each column's normal equation, once the earlier ones are out
    partialled: list[PartialledMoments]  # before any column is out, and after each


@shared
def adf_regression(y: np.ndarray, terms: Terms, lags: int | np.ndarray = 0) -> ADFRegression:
    """The regression of each column of y, with the same lags or each with its own."""
    if not isinstance(lags, np.ndarray):
        return _regression_with_fixed_lags(y, terms, lags)

    lag_counts = np.unique(lags).tolist()
    if len(lag_counts) == 1:
        return _regression_with_fixed_lags(y, terms, lag_counts[0])
    fields = np.empty((len(ADFRegression._fields), y.shape[1]))
    for lag_count in lag_counts:
        chosen = lags == lag_count
        fields[:, chosen] = _regression_with_fixed_lags(y[:, chosen], terms, lag_count)
    return ADFRegression(*fields)


@shared
def dickey_fuller_residuals(y: np.ndarray, terms: Terms) -> np.ndarray:
    """The n - 1 residuals of the regression without lags, or NaN if it fits exactly."""
    z = terms.detrend(y)
    trend = Terms(len(z) - 1, terms.trend)
    level = trend.detrend(z[:-1])
    differences = trend.detrend(z[1:] - z[:-1])
    with np.errstate(all="ignore"):
        slope = inner(level, differences) / inner(level, level)
    residuals = differences - slope * level
    is_exact = ar1.is_exact_fit(inner(residuals, residuals), inner(differences, differences))
    residuals[:, is_exact] = np.nan
    return residuals


def nested_regressions(y: np.ndarray, terms: Terms, max_lags: int) -> PartialledMoments:
    """The regressions with 0, ..., max_lags lags, all on the rows of the longest.

    Each field has the shape (max_lags + 1, series).
    """
    trend_terms = TERMS[terms.trend]
    if y.shape[1] > 1:  # a block repays loading Numba, and one series does not
        from mlroot.estimation.kernels import augmented

        z = y if terms.plain else terms.detrend(y)  # the regression has its own constant and trend
        return PartialledMoments(*augmented.partialled_moments(z, trend_terms, max_lags))

    with np.errstate(all="ignore"):
        elimination = _eliminate(_moments(terms.detrend(y), terms, max_lags))
    by_lags = elimination.partialled[trend_terms:]
    return PartialledMoments(*np.stack(by_lags, axis=1))


def _regression_with_fixed_lags(y: np.ndarray, terms: Terms, lags: int) -> ADFRegression:
    degrees_of_freedom = ar1.degrees_of_freedom(len(y), terms.count, lags)
    with np.errstate(all="ignore"):
        elimination = _eliminate(_moments(terms.detrend(y), terms, lags))
        partialled = elimination.partialled[-1]
        slope = partialled.slope
        residual_squares = np.maximum(partialled.residual_squares, 0)
        t_ratio = slope * np.sqrt(partialled.level_squares * degrees_of_freedom / residual_squares)
        lag_sum = _lag_sum(elimination.equations[TERMS[terms.trend] :], slope)

    squared_differences = elimination.partialled[0].difference_squares
    residual_squares[ar1.is_exact_fit(residual_squares, squared_differences)] = np.nan
    residual_variance = residual_squares / degrees_of_freedom
    return ADFRegression(
        slope, t_ratio, lag_sum, residual_squares, residual_variance, partialled.level_squares
    )


def _moments(z: np.ndarray, terms: Terms, lags: int) -> np.ndarray:
    """Cross products of the constant, the trend, the lags, z[t-1] and dz[t], in that order.

    The shape is (columns, columns, series).
    """
    levels = z.T
    differences = np.diff(levels)
    trend_columns = Terms(len(z), terms.trend).columns().T
    series_count, end = differences.shape
    column_count = len(trend_columns) + lags + 2

    moments = np.zeros((series_count, column_count, column_count))
    for start in range(lags, end, _ROWS_AT_A_TIME):
        stop = min(start + _ROWS_AT_A_TIME, end)
        columns = [
            *trend_columns[:, start:stop],
            *(differences[:, start - lag : stop - lag] for lag in range(1, lags + 1)),
            levels[:, start:stop],
            differences[:, start:stop],
        ]
        design = np.stack(np.broadcast_arrays(*columns), axis=1)
        moments += design @ design.swapaxes(1, 2)
    return np.ascontiguousarray(moments.transpose(1, 2, 0))


def _eliminate(moments: np.ndarray) -> _Elimination:
    """Partial out one column after another, until only z[t-1] and dz[t] are left."""
    equations = []
    partialled = [_level_and_difference(moments)]
    while len(moments) > 2:
        equations.append(moments[0].copy())
        products = moments[0, 1:]
        coefficients = products / moments[0, 0]
        moments = moments[1:, 1:] - coefficients[:, None] * products
        partialled.append(_level_and_difference(moments))
    return _Elimination(equations, partialled)


def _level_and_difference(moments: np.ndarray) -> PartialledMoments:
    corner = moments[-2:, -2:].copy()  # a view would keep the whole matrix in memory
    return PartialledMoments(corner[0, 0], corner[0, 1], corner[1, 1])


def _lag_sum(lag_equations: list[np.ndarray], slope: np.ndarray) -> np.ndarray:
    """b_1 + ... + b_k, by back substitution from the slope."""
    coefficients = slope[None]  # b_j, ..., b_k and the slope
    for equation in reversed(lag_equations):
        b = (equation[-1] - inner(equation[1:-1], coefficients)) / equation[0]
        coefficients = np.vstack([b, coefficients])
    return coefficients[:-1].sum(axis=0)
