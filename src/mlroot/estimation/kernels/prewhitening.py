"""The paper's statistic after an autoregressive filter, with the lags chosen for each series."""

from typing import NamedTuple

import numpy as np

from mlroot.estimation import ar1
from mlroot.estimation.kernels.augmented import change_products, eliminate, solve
from mlroot.estimation.kernels.compiled import dot, kernel, subtract_lags
from mlroot.estimation.least_squares import lag_limit
from mlroot.sample.terms import Terms

# Ng and Perron's term asks for lags wherever they weaken the evidence against a unit root.
# Uncapped, it piles them on a plainly stationary series. 25 is a t ratio of 5.
_CAP = 25.0


class Prewhitened(NamedTuple):
    """One value for each series."""

    mle: np.ndarray
    dickey_fuller: np.ndarray
    lags: np.ndarray
    rise: np.ndarray  # from the first residual to the last


def prewhitened(y: np.ndarray, terms: Terms) -> Prewhitened:
    rows = np.ascontiguousarray(terms.remove(y).T)
    found = np.empty((3, len(rows)))
    _statistics(rows, lag_limit(terms.room), terms.count, found)
    return Prewhitened(found[0], found[1], found[2].astype(int), rows[:, -1] - rows[:, 0])


@kernel
def _statistics(rows: np.ndarray, limit: int, count: int, found: np.ndarray) -> None:
    nobs = rows.shape[1]
    moments, path = np.zeros((limit + 2, limit + 2)), np.empty((limit + 1, 3))
    changes, filtered, coefficients = np.empty(nobs - 1), np.empty(nobs), np.empty(limit)
    for row in range(len(rows)):
        z = rows[row]
        _differences(z, changes)
        change_products(changes, moments)
        _level_products(z[:-1], changes, moments)
        eliminate(moments, path)
        lags = _best_lags(path, nobs)
        level, cross, total = path[lags]
        slope, freedom = cross / level, nobs - 2 - count - lags
        solve(moments, slope, coefficients[:lags])
        subtract_lags(z, coefficients[:lags], filtered)
        for lag in range(lags):  # the series stood still before the sample
            for t in range(lag + 1):
                filtered[t] -= coefficients[lag] * z[0]
        _differences(filtered, changes)
        squares, steps = dot(filtered, filtered), dot(changes, changes)
        sums = ar1.Sums(nobs, squares, steps, filtered[0], filtered[-1])
        gap = ar1.unit_gap(sums)
        residual = ar1.residual_squares(sums, gap)
        found[0, row] = ar1.pivotal(gap, ar1.lagged_squares(sums), residual, freedom)
        found[1, row] = ar1.pivotal(-slope, level, total - slope * cross, freedom)
        found[2, row] = lags


@kernel
def _differences(z: np.ndarray, changes: np.ndarray) -> None:
    later = z[1:]
    for t in range(len(changes)):
        changes[t] = later[t] - z[t]


@kernel
def _level_products(level: np.ndarray, changes: np.ndarray, moments: np.ndarray) -> None:
    """Since z[t] = z[t-1] + change, each product follows from the one before."""
    moments[-2, -2] = dot(level, level)
    moments[-2, -1] = total = dot(level, changes)
    for lag in range(len(moments) - 2):
        total += moments[0, lag] - level[-1] * changes[-1 - lag]
        moments[lag, -2] = total


@kernel
def _best_lags(path: np.ndarray, nobs: int) -> int:
    """By BIC, plus the capped term of Ng and Perron (2001)."""
    best, least, penalty = 0, np.inf, np.log(nobs)
    for lags in range(len(path)):
        level, cross, total = path[lags]
        slope = cross / level
        squares = total - slope * cross
        evidence = (nobs - 1) * slope * slope * path[0, 0] / squares
        criterion = (nobs - 1) * np.log(squares) + penalty * lags + min(evidence, _CAP)
        if criterion < least:
            best, least = lags, criterion
    return best
