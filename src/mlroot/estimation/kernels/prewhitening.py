"""The two statistics of the robust test, with the lags chosen for each series.

Let z[1], ..., z[n] be the least-squares residuals of the series from its deterministic terms,
and dz[t] = z[t] - z[t-1]. The series is taken to have stood still at z[1] before the sample,
so every regression below has the same n - 1 rows.

1. For k = 0, ..., `lag_limit`, regress

       dz[t] = slope z[t-1] + b_1 dz[t-1] + ... + b_k dz[t-k] + e[t],   t = 2, ..., n,

   and take the k with the least `_capped_criterion`.
2. The Dickey-Fuller statistic is the t ratio of the slope in that regression.
3. Prewhiten the level with its lag coefficients,

       x[t] = z[t] - b_1 z[t-1] - ... - b_k z[t-k],   t = 1, ..., n,

   so that x is close to an AR(1). The MLE statistic is the paper's pivotal one of x, with no
   further detrending: (rho - 1) sqrt(sum of x[t-1]**2) / sigma, at the exact MLE of rho.

In both, the residual variance has n - 2 - k - (number of deterministic terms) degrees of freedom.
"""

from typing import NamedTuple

import numpy as np

from mlroot.estimation import ar1
from mlroot.estimation.kernels import augmented
from mlroot.estimation.kernels.compiled import inlined_kernel, interruptible_slices, kernel
from mlroot.estimation.kernels.vectors import ar1_sums, difference, subtract_lags
from mlroot.estimation.lags import lag_limit
from mlroot.sample.terms import Terms

# Ng and Perron's term asks for lags wherever they weaken the evidence against a unit root.
# Uncapped, it piles them on a plainly stationary series. 25 is about a t ratio of 5.
_LARGEST_TAU = 25.0


class Prewhitened(NamedTuple):
    """An entry for each series."""

    mle: np.ndarray
    dickey_fuller: np.ndarray
    lags: np.ndarray
    last_less_first: np.ndarray  # z[n] - z[1], which shows a drift


def prewhitened(y: np.ndarray, terms: Terms, k: int | None = None) -> Prewhitened:
    """The statistics of each column of y. If k is given, step 1 has no choice."""
    rows = np.ascontiguousarray(terms.detrend(y).T)
    count, nobs = rows.shape
    min_lags, max_lags = (0, lag_limit(terms.effective_nobs)) if k is None else (k, k)
    mle = np.empty(count)
    dickey_fuller = np.empty(count)
    lags = np.empty(count, dtype=np.int64)
    for part in interruptible_slices(count, augmented.operations_per_series(nobs, max_lags)):
        _fill_statistics(
            rows[part], min_lags, max_lags, terms.count, mle[part], dickey_fuller[part], lags[part]
        )
    return Prewhitened(mle, dickey_fuller, lags, last_less_first=rows[:, -1] - rows[:, 0])


@kernel
def _fill_statistics(
    rows: np.ndarray,
    min_lags: int,
    max_lags: int,
    term_count: int,
    mle: np.ndarray,
    dickey_fuller: np.ndarray,
    lags: np.ndarray,
) -> None:
    nobs = rows.shape[1]
    dz = np.empty(nobs - 1)
    x = np.empty(nobs)
    b = np.empty(max_lags)
    moments = np.zeros((max_lags + 2, max_lags + 2))
    partialled = np.empty((max_lags + 1, augmented.PARTIALLED_COLUMNS))

    for series in range(len(rows)):
        z = rows[series]

        # 1. The regressions at every number of lags, and the best of them.
        difference(z, dz)
        augmented.fill_difference_moments(dz, 0, moments)
        augmented.fill_level_moments(z, dz, 0, moments)
        augmented.eliminate_lags(moments, partialled)
        k = _best_lags(partialled, min_lags, nobs)
        lags[series] = k
        degrees_of_freedom = nobs - 2 - k - term_count

        # 2. The t ratio of the slope.
        level_squares, cross_product, difference_squares = partialled[k]
        slope = cross_product / level_squares
        residual_variance = (difference_squares - slope * cross_product) / degrees_of_freedom
        dickey_fuller[series] = slope / np.sqrt(residual_variance / level_squares)

        # 3. The pivotal statistic of the prewhitened series.
        augmented.solve_for_lags(moments, slope, b[:k])
        _prewhiten(z, b[:k], x)
        sums = ar1_sums(x)
        one_minus_rho = ar1.estimate_one_minus_rho(sums)
        mle[series] = ar1.pivotal(
            one_minus_rho,
            ar1.lagged_squares(sums),
            ar1.residual_squares(sums, one_minus_rho),
            degrees_of_freedom,
        )


@kernel
def _best_lags(partialled: np.ndarray, min_lags: int, nobs: int) -> int:
    """The number of lags with the least criterion, and the fewest among equals."""
    best_lags = min_lags
    least_criterion = np.inf
    for k in range(min_lags, len(partialled)):
        criterion = _capped_criterion(partialled, k, nobs)
        if criterion < least_criterion:
            best_lags = k
            least_criterion = criterion
    return best_lags


@inlined_kernel
def _capped_criterion(partialled: np.ndarray, k: int, nobs: int) -> float:
    """BIC of the regression with k lags, plus the capped term tau of Ng and Perron (2001):

    (n - 1) log RSS + k log n + min(tau, 25),
    tau = slope**2 (sum of z[t-1]**2) / (RSS / (n - 1)).

    Their own criteria multiply tau by 2 or by log n, and do not cap it.
    """
    level_squares, cross_product, difference_squares = partialled[k]
    slope = cross_product / level_squares
    residual_squares = difference_squares - slope * cross_product
    level_squares_without_lags = partialled[0, 0]
    tau = (nobs - 1) * slope * slope * level_squares_without_lags / residual_squares
    return (nobs - 1) * np.log(residual_squares) + k * np.log(nobs) + min(tau, _LARGEST_TAU)


@kernel
def _prewhiten(z: np.ndarray, b: np.ndarray, x: np.ndarray) -> None:
    """Set x[t] = z[t] - b_1 z[t-1] - ... - b_k z[t-k], with the first value before the sample."""
    subtract_lags(z, b, x)
    for lag in range(1, len(b) + 1):
        for t in range(lag):
            x[t] -= b[lag - 1] * z[0]
