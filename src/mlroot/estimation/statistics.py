"""The paper's two unit root statistics, of one series or a block, with or without lags.

With k lags the model is an AR(k + 1) for the detrended series z, fitted by exact maximum
likelihood, and rho is the sum of its coefficients. Then

    normalized = n (rho - 1),
    pivotal    = (rho - 1) sqrt(sum of z[t-1]**2) / sigma,

where sigma**2 is the variance of the residuals after the first k + 1 observations.
"""

from typing import NamedTuple

import numpy as np

from mlroot.estimation import ar1
from mlroot.estimation.ar1 import Real
from mlroot.sample.terms import Terms
from mlroot.support.sharing import shared

_DATING_ROUNDS = 3
_DATING_ROOTS = (-0.99, 0.999)  # the range of rho in which a break can be dated


class MLEStatistics(NamedTuple):
    """NaN for a series that leaves no residual, or whose fit did not converge."""

    rho: Real
    pivotal: Real
    normalized: Real


class _Fit(NamedTuple):
    one_minus_rho: Real
    residual_squares: Real
    squared_differences: Real
    lagged_squares: Real


@shared
def detrended(y: np.ndarray, terms: Terms) -> np.ndarray:
    """The series less their terms, which the statistics and their checks have in common."""
    return terms.detrend(y)


@shared
def detrended_sums(y: np.ndarray, terms: Terms) -> ar1.Sums:
    """The sufficient statistics of an AR(1), for the series less their terms."""
    return ar1.sums_of(detrended(y, terms))


@shared
def mle_statistics(y: np.ndarray, terms: Terms, lags: int | np.ndarray = 0) -> MLEStatistics:
    """The statistics of y, with the same lags for every series or each with its own."""
    with np.errstate(all="ignore"):
        has_lags = lags.any() if isinstance(lags, np.ndarray) else lags > 0
        if has_lags:
            fit = _fit_with_lags(detrended(y, terms), lags)
        else:
            fit = _fit_without_lags(detrended_sums(y, terms))

        is_exact = ar1.is_exact_fit(fit.residual_squares, fit.squared_differences)
        one_minus_rho = np.where(is_exact, np.nan, fit.one_minus_rho)[()]
        degrees_of_freedom = ar1.degrees_of_freedom(len(y), terms.count, lags)
        return MLEStatistics(
            rho=1 - one_minus_rho,
            pivotal=ar1.pivotal(
                one_minus_rho, fit.lagged_squares, fit.residual_squares, degrees_of_freedom
            ),
            normalized=ar1.normalized(len(y), one_minus_rho),
        )


def with_likeliest_break(y: np.ndarray, terms: Terms, lags: int) -> Terms:
    """The terms, with unknown breaks put where the likelihood at the fitted rho is highest.

    The date that a statistic uses suits a root near one, and can be years off for another.
    So rho and the date are estimated in turn.
    """
    if terms.breaks != "auto":
        return terms
    dated = terms
    for _ in range(_DATING_ROUNDS):
        rho = np.nan_to_num(mle_statistics(y, dated, lags).rho)
        earlier = dated
        dated = terms.with_estimated_break(y, float(np.clip(rho, *_DATING_ROOTS)))
        if dated == earlier:
            break
    return dated


def _fit_without_lags(sums: ar1.Sums) -> _Fit:
    one_minus_rho = ar1.estimate_one_minus_rho(sums)
    residual_squares = ar1.residual_squares(sums, one_minus_rho)
    return _Fit(one_minus_rho, residual_squares, sums.squared_differences, ar1.lagged_squares(sums))


def _fit_with_lags(z: np.ndarray, lags: int | np.ndarray) -> _Fit:
    from mlroot.estimation.kernels import arp  # loads Numba

    estimate = arp.estimate(z.reshape(len(z), -1), lags + 1)
    shape = z.shape[1:]  # which is () for one series
    return _Fit(
        estimate.one_minus_rho.reshape(shape),
        estimate.residual_squares.reshape(shape),
        estimate.squared_differences.reshape(shape),
        estimate.lagged_squares.reshape(shape),
    )
