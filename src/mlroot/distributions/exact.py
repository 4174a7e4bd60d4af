"""Exact Gaussian results for the normalized statistic: its distribution, power and envelope.

An estimate is passed as 1 - rho, which near a unit root holds more digits than rho does.
docs/exact.md has the derivation.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from mlroot.distributions.imhof import probability_negative
from mlroot.distributions.null import NullDistribution, PValueSource
from mlroot.distributions.quadratic_forms import ResidualLaw, Start, ar1_law, likelihood_cubic
from mlroot.estimation.ar1 import Real
from mlroot.sample.trends import Trend
from mlroot.support.errors import InputError

MAX_NOBS = 100_000  # the largest n at which rounding leaves seven digits
SMALLEST_LEVEL = 1e-7
MAX_GROWTH = 1000  # of an explosive series over the sample; past it rounding takes over

_SOURCE = PValueSource("exact", "exact Gaussian distribution", SMALLEST_LEVEL, 0.9999)
_LOG_ODDS_RANGE = (-32, 40)  # of (1 + rho) / (1 - rho): as near to -1 and 1 as rounding allows
_LOG_RATIO_RANGE = (-25, 25)  # holds the threshold of every point-optimal test


@dataclass(frozen=True)
class ExactDistribution(NullDistribution):
    """The distribution of n (rho - 1) at the MLE, for a Gaussian random walk of `nobs` values."""

    nobs: int
    trend: Trend

    @property
    def source(self) -> PValueSource:
        return _SOURCE

    def pvalue(self, stat: Real) -> Real:
        law = _null_law(self.nobs, self.trend)
        pvalues = [estimate_cdf(-value / self.nobs, law) for value in np.ravel(stat).tolist()]
        return np.reshape(pvalues, np.shape(stat))[()]

    def critical_value(self, level: Real) -> Real:
        levels = np.ravel(level).tolist()
        one_minus_rho = [_null_quantile(value, self.nobs, self.trend) for value in levels]
        return -self.nobs * np.reshape(one_minus_rho, np.shape(level))[()]


def estimate_cdf(one_minus_r: float, law: ResidualLaw) -> float:
    """Return P(the MLE of rho <= r), which is P(g(r) <= 0) for the paper's cubic g."""
    if one_minus_r <= 0:
        return 1.0
    if one_minus_r >= 2:
        return 0.0
    return probability_negative(likelihood_cubic(one_minus_r, law.nobs), law)


def estimate_quantile(probability: float, law: ResidualLaw) -> float:
    """Return 1 - r, for the r at which `estimate_cdf` equals the probability."""
    return solve_for_one_minus_rho(lambda one_minus_r: estimate_cdf(one_minus_r, law) - probability)


def solve_for_one_minus_rho(function: Callable[[float], float]) -> float:
    """Return the root of a monotone function of 1 - rho, for rho between -1 and 1.

    The search is in log((1 + rho) / (1 - rho)), so it is as precise near either end.
    """
    from scipy.optimize import brentq

    def one_minus_rho(log_odds: float) -> float:
        return 2 / (1 + math.exp(log_odds))

    root = brentq(lambda log_odds: function(one_minus_rho(log_odds)), *_LOG_ODDS_RANGE, xtol=1e-11)
    return one_minus_rho(root)


def power(nobs: int, rho: float, level: float, trend: Trend, start: Start) -> float:
    """Return the probability that the normalized test rejects."""
    one_minus_critical_rho = _null_quantile(level, nobs, trend)
    return estimate_cdf(one_minus_critical_rho, alternative_law(nobs, rho, trend, start))


def envelope(nobs: int, rho: float, level: float, trend: Trend, start: Start) -> float:
    """Return the power of the best test against this rho that is invariant to scale and trend.

    With the precisions P1 at rho and P0 at 1, that test rejects when z'P1 z / z'P0 z <= k
    (Neyman and Pearson; King, 1980). That is the event z'(P1 - k P0)z <= 0.
    """
    from scipy.optimize import brentq

    null = _null_law(nobs, trend)
    alternative = alternative_law(nobs, rho, trend, start)
    if rho == 1:
        return level

    def rejection_rate(log_k: float, law: ResidualLaw) -> float:
        form = alternative.precision.minus(math.exp(log_k), null.precision)
        return probability_negative(form, law)

    def excess_size(log_k: float) -> float:
        return rejection_rate(log_k, null) - level

    critical_log_k = brentq(excess_size, *_LOG_RATIO_RANGE, xtol=1e-14)
    return rejection_rate(critical_log_k, alternative)


def alternative_law(nobs: int, rho: float, trend: Trend, start: Start) -> ResidualLaw:
    """Return the law of the residuals at `rho`, unless the series explodes too fast."""
    if abs(rho) > MAX_GROWTH ** (1 / nobs):
        raise InputError(f"exact power needs |rho|**nobs of at most {MAX_GROWTH}; got rho = {rho}")
    return ar1_law(nobs, 1 - rho, trend, start)


def _null_law(nobs: int, trend: Trend) -> ResidualLaw:
    if nobs > MAX_NOBS:
        raise InputError(
            f"the exact distribution is available up to {MAX_NOBS:,} observations, "
            f"got {nobs:,}; use method 'surface'"
        )
    return ar1_law(nobs, 0.0, trend)


@lru_cache(maxsize=1024)
def _null_quantile(level: float, nobs: int, trend: Trend) -> float:
    return estimate_quantile(level, _null_law(nobs, trend))
