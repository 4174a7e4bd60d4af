"""The MLE unit root statistics of one series or many, with or without lags."""

from typing import NamedTuple

import numpy as np

from mlroot.estimation import ar1
from mlroot.estimation.ar1 import Real
from mlroot.sample.terms import Terms

_EXACT_FIT = 1e-13  # residual squares this far below the squared changes are rounding error


class Statistics(NamedTuple):
    """NaN for a series that leaves no residual, or whose fit did not converge."""

    rho: Real
    pivotal: Real
    normalized: Real


def mle_statistics(y: np.ndarray, terms: Terms, lags: int | np.ndarray = 0) -> Statistics:
    """With lags, rho is the sum of the coefficients of an AR(lags + 1)."""
    if isinstance(lags, np.ndarray):
        table = np.empty((3, len(lags)))
        for count in np.unique(lags).tolist():
            table[:, lags == count] = mle_statistics(y[:, lags == count], terms, count)
        return Statistics(*table)
    with np.errstate(all="ignore"):
        z = terms.remove(y)
        if lags == 0:
            sums = ar1.sums_of(z)
            gap, changes, lagged = ar1.unit_gap(sums), sums.changes, ar1.lagged_squares(sums)
            residual = ar1.residual_squares(sums, gap)
        else:
            from mlroot.estimation.kernels import arp  # loads Numba

            fit = arp.estimate(z.reshape(len(z), -1), lags + 1)
            gap, residual, changes, lagged = (each.reshape(z.shape[1:]) for each in fit[1:])
        gap = np.where(residual > _EXACT_FIT * changes, gap, np.nan)[()]
        divisor = ar1.residual_freedom(len(z), terms.count, lags)
        pivotal = ar1.pivotal(gap, lagged, residual, divisor)
        return Statistics(1 - gap, pivotal, ar1.normalized(len(z), gap))


def with_likeliest_break(y: np.ndarray, terms: Terms, lags: int) -> Terms:
    """The terms with an unknown break put where the likelihood at the fitted rho is highest.

    The date that a statistic uses suits a root near one, and can be years off for another.
    """
    found = terms
    for _ in range(3 if terms.breaks == "auto" else 0):
        rho = np.nan_to_num(mle_statistics(y, found, lags).rho)
        found = terms.dated(y, float(np.clip(rho, -0.99, 0.999)))
    return found


def most_lags(nobs: int) -> int:
    """The most lags that a sample can carry: four observations for each coefficient."""
    return min(nobs // 4 - 1, 100)
