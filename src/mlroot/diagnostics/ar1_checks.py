"""What must hold before the test of a plain AR(1) gives a firm verdict, for a block of series.

The exact law of the MLE takes the start for a draw from the stationary law, the errors for
uncorrelated and the trend for known. Least squares,

    z[t] = (constant and trend) + r z[t-1] + e[t],

conditions on the start instead. With the standard error s,

    t(rho) = (r - rho) / s + s B(rho)

is close to standard normal at a quick return, wherever the series starts. The second term
removes the bias of r, and shrinks with s, as the bias does when the start is far. Each
deterministic term adds b = sum over j >= 1 of rho**(j-1) a[j] to B, where a[j] are that term's
autocorrelations, and the autoregression adds rho / (1 + rho) times the constant's b. In a long
series each b is 1 / (1 - rho).
"""

from functools import lru_cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from mlroot.diagnostics import patterns
from mlroot.diagnostics.residuals import are_autocorrelated
from mlroot.distributions.inversion import quick_rho
from mlroot.estimation.statistics import detrended
from mlroot.sample.terms import Terms
from mlroot.sample.trends import TERMS, Trend, orthonormal

_EVIDENT_SLOPE = NormalDist().inv_cdf(0.975)  # a t ratio, two-sided at 5%


class AR1Checks(NamedTuple):
    """A truth value for each series."""

    is_autocorrelated: np.ndarray
    returns_from_far_start: np.ndarray
    quick_return_fits: np.ndarray  # given the start
    may_return_to_a_line: np.ndarray  # quickly, and to one that the terms leave out


class _LeastSquares(NamedTuple):
    """r and its standard error s, beside so many deterministic terms."""

    r: np.ndarray
    s: np.ndarray
    residual_variance: np.ndarray
    nobs: int
    term_count: int

    def rules_out(self, rho: float, level: float) -> np.ndarray:
        """Whether t(rho) is in the upper tail."""
        bias = self.s * _bias_factor(rho, self.nobs, self.term_count)
        return (self.r - rho) / self.s + bias > NormalDist().inv_cdf(1 - level)


class AR1Regressions:
    """The cross products of z[t-1], the residuals at the MLE `rho`, a constant and a trend."""

    def __init__(self, y: np.ndarray, terms: Terms, rho: np.ndarray) -> None:
        z = detrended(y, terms)
        lagged = z[:-1]
        residuals = lagged * -rho
        residuals += z[1:]

        self._terms = terms
        self._rho = rho
        self._first = z[0]
        self._last = z[-1]
        self._lagged_squares = np.vecdot(lagged, lagged, axis=0)
        self._cross_product = np.vecdot(lagged, residuals, axis=0)
        self._residual_squares = np.vecdot(residuals, residuals, axis=0)
        line = _orthonormal_line(len(lagged))
        self._lagged_on_line = line @ lagged
        self._residuals_on_line = line @ residuals
        residuals -= self._residuals_on_line[0] * line[0, 0]  # their mean
        self._centred_residuals = residuals

    def checks(self, level: float) -> AR1Checks:
        """Make every check, with a quick return tested at this level."""
        terms = self._terms
        quick = quick_rho(terms.nobs)
        fit = self._least_squares(terms.trend)
        deviation = np.sqrt((self._lagged_squares + self._last**2) / terms.nobs)
        dickey_fuller = (fit.r - 1) / fit.s
        starts_far = np.abs(self._first) > patterns.FAR_START * deviation
        returns = dickey_fuller < patterns.DICKEY_FULLER_5_PERCENT[terms.trend]
        fits_around_line = ~self._least_squares("ct").rules_out(quick, level)
        return AR1Checks(
            is_autocorrelated=are_autocorrelated(self._centred_residuals),
            returns_from_far_start=starts_far & returns,
            quick_return_fits=~fit.rules_out(quick, level),
            may_return_to_a_line=self.may_lack_trend() & fits_around_line,
        )

    def may_lack_trend(self) -> np.ndarray:
        """Whether z[t] - rho z[t-1] has a significant slope, with rho that of a quick return."""
        if self._terms.trend != "c":  # the mean is known, or has its trend
            return np.zeros(len(self._rho), bool)
        beyond_quick = self._rho - quick_rho(self._terms.nobs)
        slope = self._residuals_on_line[1] + beyond_quick * self._lagged_on_line[1]
        return slope**2 > _EVIDENT_SLOPE**2 * self._least_squares("ct").residual_variance

    def _least_squares(self, trend: Trend) -> _LeastSquares:
        count = TERMS[trend]
        lagged_on_terms = self._lagged_on_line[:count]
        residuals_on_terms = self._residuals_on_line[:count]
        lagged_squares = self._lagged_squares - (lagged_on_terms**2).sum(axis=0)
        cross_product = self._cross_product - (lagged_on_terms * residuals_on_terms).sum(axis=0)
        residual_squares = self._residual_squares - (residuals_on_terms**2).sum(axis=0)

        step = cross_product / lagged_squares  # from the MLE to r
        variance = (residual_squares - step * cross_product) / (self._terms.nobs - 2 - count)
        s = np.sqrt(variance / lagged_squares)
        return _LeastSquares(self._rho + step, s, variance, self._terms.nobs, count)


@lru_cache(maxsize=16)
def _bias_factor(rho: float, nobs: int, term_count: int) -> float:
    """B(rho), for a regression with m = n - 1 rows."""
    m = nobs - 1
    j = np.arange(1.0, m)
    of_constant = 1 - j / m
    of_trend = of_constant * (1 - 2 * j * (m + j) / (m * m - 1))
    b = [float(rho ** (j - 1) @ autocorrelations) for autocorrelations in (of_constant, of_trend)]
    return sum(b[:term_count]) + b[0] * rho / (1 + rho)


@lru_cache(maxsize=4)
def _orthonormal_line(nobs: int) -> np.ndarray:
    """A row for the constant, and one for the trend."""
    return np.array(orthonormal([np.ones(nobs), np.arange(nobs) - (nobs - 1) / 2]))
