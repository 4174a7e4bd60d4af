"""The least-squares rivals of the MLE test, and the choice of lags. A series is a column."""

from collections.abc import Callable

import numpy as np

from mlroot.estimation import ar1
from mlroot.estimation.statistics import most_lags
from mlroot.sample.terms import Terms
from mlroot.sample.trends import TERMS

_GLS_ALTERNATIVE = {"c": -7.0, "ct": -13.5}  # Elliott, Rothenberg and Stock (1996)
_ROWS = 1 << 15  # of the regression at a time, to bound memory


def dickey_fuller(y: np.ndarray, terms: Terms, lags: int = 0) -> np.ndarray:
    """The t ratio of y[t-1] in the (augmented) Dickey-Fuller regression."""
    count, moments = TERMS[terms.trend], _moments(y, terms, lags)
    for column in [*range(count), *range(count + 1, count + 1 + lags)]:
        moments = _partial_out(moments, column)
    level, cross, total = moments[:, count, count], moments[:, count, -1], moments[:, -1, -1]
    unexplained = np.maximum(level * total - cross**2, 0)
    return cross * np.sqrt(ar1.residual_freedom(len(y), terms.count, lags) / unexplained)


def dickey_fuller_gls(y: np.ndarray, terms: Terms, lags: int = 0) -> np.ndarray:
    """Dickey-Fuller after detrending by GLS against a local alternative, from a zero start."""
    if terms.count:
        rho = 1 + _GLS_ALTERNATIVE[terms.trend] / len(y)
        y, x = terms.remove(y), terms.columns()
        quasi_y, quasi_x = (np.concatenate([v[:1], v[1:] - rho * v[:-1]]) for v in (y, x))
        y = y - x @ (np.linalg.pinv(quasi_x) @ quasi_y)
    return dickey_fuller(y, Terms(len(y), "n"), lags)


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


def lag_limit(nobs: int) -> int:
    """The most lags that `choose_lags` tries: Schwert's rule, within reason."""
    return min(int(12 * (nobs / 100) ** 0.25), most_lags(nobs), 36)


def choose_lags(y: np.ndarray, terms: Terms) -> np.ndarray:
    """The lags with the least BIC in the Dickey-Fuller regression, on a common sample."""
    limit, count = lag_limit(terms.room), TERMS[terms.trend]
    rows = len(y) - 1 - limit
    moments, criteria = _moments(y, terms, limit), []
    with np.errstate(all="ignore"):
        for column in range(count + 1 + limit):
            moments = _partial_out(moments, column)
            criteria.append(rows * np.log(moments[:, -1, -1]) + column * np.log(rows))
    return np.argmin(np.nan_to_num(criteria[count:], nan=np.inf), axis=0)


def with_lags(
    statistic: Callable[..., np.ndarray], y: np.ndarray, terms: Terms, lags: np.ndarray
) -> np.ndarray:
    """The statistic of each series, at its own lags."""
    found = np.empty(y.shape[1])
    for count in np.unique(lags).tolist():
        found[lags == count] = statistic(y[:, lags == count], terms, count)
    return found


def _moments(y: np.ndarray, terms: Terms, lags: int) -> np.ndarray:
    """Cross products of [constant and trend, z[t-1], lagged changes, change], for each series."""
    z = terms.remove(y).T
    change, fixed = np.diff(z), Terms(len(y), terms.trend).columns().T
    moments = np.zeros(1)
    for start in range(lags, change.shape[1], _ROWS):
        stop = min(start + _ROWS, change.shape[1])
        changes = [change[:, start - lag : stop - lag] for lag in [*range(1, lags + 1), 0]]
        columns = np.broadcast_arrays(*fixed[:, start:stop], z[:, start:stop], *changes)
        design = np.stack(columns, axis=1)
        moments = moments + design @ design.swapaxes(1, 2)
    return moments


def _partial_out(moments: np.ndarray, column: int) -> np.ndarray:
    """Cross products of the residuals on one column. A singular series alone turns NaN."""
    row = moments[:, None, column]
    return moments - row * row.swapaxes(1, 2) / moments[:, column, column, None, None]
