"""Exact Gaussian results for the normalized statistic: its distribution, power and envelope."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from mlroot.distributions.null import NullDistribution, PValueSource
from mlroot.distributions.quadratic_forms import Form, Law, Start, ar1_law, probability_negative
from mlroot.sample.trends import Trend
from mlroot.support.errors import InputError

MAX_NOBS = 100_000  # the largest n at which rounding leaves seven digits
SMALLEST_LEVEL = 1e-7
MAX_GROWTH = 1000  # of an explosive series over the sample; past it rounding takes over
_SOURCE = PValueSource("exact", "exact Gaussian distribution", SMALLEST_LEVEL, 0.9999)


@dataclass(frozen=True)
class ExactDistribution(NullDistribution):
    """The distribution of the normalized statistic for a Gaussian random walk of `nobs` values."""

    nobs: int
    trend: Trend

    @property
    def source(self) -> PValueSource:
        return _SOURCE

    def pvalue(self, stat: Any) -> Any:
        return np.vectorize(pvalue, [float])(stat, self.nobs, self.trend)[()]

    def critical_value(self, level: float) -> float:
        return critical_value(level, self.nobs, self.trend)


def estimate_cdf(gap: float, law: Law) -> float:
    """P(the MLE of rho <= 1 - gap).

    The MLE is at most r exactly when the paper's cubic is negative at r, and the cubic
    is linear in the sums of the series. Here it is times n, and in terms of gap = 1 - r.
    """
    if not 0 < gap < 2:
        return float(gap <= 0)
    r, weight = 1 - gap, law.nobs * gap * (2 - gap)
    ends = weight * (0.5 - gap) - r**2 * gap
    cubic = Form(gap * (weight - r * gap), -(weight / 2 + r**2), ends * np.eye(2))
    return probability_negative(cubic, law)


def estimate_quantile(level: float, law: Law) -> float:
    """The gap at which `estimate_cdf` equals the level."""
    return solve_for_gap(lambda gap: estimate_cdf(gap, law) - level)


def solve_for_gap(function: Callable[[float], float]) -> float:
    """The root of a monotone function of gap = 1 - rho, for rho between -1 and 1."""
    from scipy.optimize import brentq

    def on_log_scale(x: float) -> float:
        return function(2 / (1 + math.exp(x)))

    return 2 / (1 + math.exp(brentq(on_log_scale, -32, 40, xtol=1e-11)))


def pvalue(stat: float, nobs: int, trend: Trend) -> float:
    return estimate_cdf(-stat / nobs, _null(nobs, trend))


@lru_cache(maxsize=1024)
def critical_value(level: float, nobs: int, trend: Trend) -> float:
    return -nobs * estimate_quantile(level, _null(nobs, trend))


def power(nobs: int, rho: float, level: float, trend: Trend, start: Start) -> float:
    """The probability that the normalized test rejects."""
    gap = -critical_value(level, nobs, trend) / nobs
    return estimate_cdf(gap, alternative_law(nobs, rho, trend, start))


def envelope(nobs: int, rho: float, level: float, trend: Trend, start: Start) -> float:
    """The power of the best test against this rho that is invariant to scale and to the trend.

    By Neyman-Pearson it rejects when the ratio of the two laws' quadratic forms is small.
    """
    from scipy.optimize import brentq

    null, alternative = _null(nobs, trend), alternative_law(nobs, rho, trend, start)
    if rho == 1:
        return level

    def rejection(log_ratio: float, law: Law) -> float:
        form = alternative.precision.minus(math.exp(log_ratio), null.precision)
        return probability_negative(form, law)

    threshold = brentq(lambda x: rejection(x, null) - level, -25, 25, xtol=1e-14)
    return rejection(threshold, alternative)


def _null(nobs: int, trend: Trend) -> Law:
    if nobs > MAX_NOBS:
        raise InputError(
            f"the exact distribution is available up to {MAX_NOBS:,} observations, "
            f"got {nobs:,}; use method 'surface'"
        )
    return ar1_law(nobs, 0.0, trend)


def alternative_law(nobs: int, rho: float, trend: Trend, start: Start) -> Law:
    if abs(rho) > MAX_GROWTH ** (1 / nobs):
        raise InputError(f"exact power needs |rho|**nobs of at most {MAX_GROWTH}; got rho = {rho}")
    return ar1_law(nobs, 1 - rho, trend, start)
