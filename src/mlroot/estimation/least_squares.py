"""Former names, until their callers have moved to `adf`, `gls` and `lags`."""

from collections.abc import Callable

import numpy as np

from mlroot.estimation import ar1
from mlroot.estimation.adf import adf_regression
from mlroot.estimation.gls import gls_detrend
from mlroot.estimation.lags import choose_lags as choose_lags
from mlroot.estimation.lags import lag_limit as lag_limit
from mlroot.sample.terms import Terms


def dickey_fuller(y: np.ndarray, terms: Terms, lags: int = 0) -> np.ndarray:
    return adf_regression(y, terms, lags).t_ratio


def dickey_fuller_gls(y: np.ndarray, terms: Terms, lags: int = 0) -> np.ndarray:
    return dickey_fuller(gls_detrend(y, terms), Terms(len(y), "n"), lags)


def weighted_symmetric(y: np.ndarray, terms: Terms) -> np.ndarray:
    """The pivotal statistic of Pantula, Gonzalez-Farias and Fuller (1994).

    It minimises the forward squared errors, weighted by (t - 1)/n, plus the backward
    ones, weighted by 1 - t/n.
    """
    nobs, squares, changes, first, last = ar1.sums_of(terms.remove(y))
    ends = first**2 + last**2
    products = squares - (ends + changes) / 2
    curvature = squares - ends + squares / nobs
    rho = products / curvature
    minimum = squares * (1 - 1 / nobs) - rho * products
    return ar1.pivotal(1 - rho, curvature, minimum, nobs - 1 - terms.count)


def with_lags(
    statistic: Callable[..., np.ndarray], y: np.ndarray, terms: Terms, lags: np.ndarray
) -> np.ndarray:
    """The statistic of each series, at its own lags."""
    found = np.empty(y.shape[1])
    for count in np.unique(lags).tolist():
        found[lags == count] = statistic(y[:, lags == count], terms, count)
    return found
