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
from mlroot.estimation import ar1
from mlroot.estimation.statistics import detrended, detrended_sums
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
        self._terms = terms
        self._rho = rho
        self._z = detrended(y, terms)
        self._sums = sums = detrended_sums(y, terms)

        self._lagged_squares = ar1.lagged_squares(sums)
        self._residual_squares = ar1.residual_squares(sums, 1 - rho)
        lagged_by_change = (sums.last**2 - sums.first**2 - sums.squared_differences) / 2
        self._cross_product = lagged_by_change + (1 - rho) * self._lagged_squares

        self._lagged_on_line, current_on_line = _on_line(self._z)
        self._residuals_on_line = current_on_line - rho * self._lagged_on_line
        self._around_line = self._least_squares("ct")

    def checks(self, level: float) -> AR1Checks:
        """Make every check, with a quick return tested at this level."""
        terms = self._terms
        quick = quick_rho(terms.nobs)
        fit = self._least_squares(terms.trend)
        deviation = np.sqrt(self._sums.squares / terms.nobs)
        dickey_fuller = (fit.r - 1) / fit.s
        starts_far = np.abs(self._sums.first) > patterns.FAR_START * deviation
        returns = dickey_fuller < patterns.DICKEY_FULLER_5_PERCENT[terms.trend]
        fits_around_line = ~self._around_line.rules_out(quick, level)
        return AR1Checks(
            is_autocorrelated=are_autocorrelated(self._centred_residuals()),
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
        return slope**2 > _EVIDENT_SLOPE**2 * self._around_line.residual_variance

    def _centred_residuals(self) -> np.ndarray:
        residuals = self._z[:-1] * -self._rho
        residuals += self._z[1:]
        residuals -= self._residuals_on_line[0] / np.sqrt(len(residuals))  # their mean
        return residuals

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


def _on_line(z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The products of z[t-1], and of z[t], with the orthonormal constant and trend.

    The second follow from the first and the two ends, which spares a pass over the block.
    """
    constant, trend = _orthonormal_line(len(z) - 1)
    on_constant = np.vecdot(z[:-1].T, constant)
    on_trend = np.vecdot(z[:-1].T, trend)
    step = trend[1] - trend[0]
    current_on_constant = on_constant + constant[0] * (z[-1] - z[0])
    ends_on_trend = trend[-1] * z[-1] - (trend[0] - step) * z[0]
    current_on_trend = on_trend - step * on_constant / constant[0] + ends_on_trend
    return np.array([on_constant, on_trend]), np.array([current_on_constant, current_on_trend])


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
