"""The exact AR(1) maximum-likelihood estimate and its two unit root statistics.

The formulas use arithmetic alone, so they serve one series, an array of series
and the compiled kernels alike.
"""

from typing import Any, Literal, NamedTuple

import numpy as np

from mlroot.sample.trends import inner

Statistic = Literal["pivotal", "normalized"]
STATISTICS: tuple[Statistic, ...] = ("pivotal", "normalized")
Real = Any  # a float, or an array with one for each series


class Sums(NamedTuple):
    """All that the AR(1) statistics need to know of a detrended series z."""

    nobs: int
    squares: Real  # sum of z[t]**2
    changes: Real  # sum of (z[t] - z[t-1])**2
    first: Real
    last: Real


def sums_of(z: np.ndarray) -> Sums:
    change = z[1:] - z[:-1]
    return Sums(len(z), inner(z, z), inner(change, change), z[0], z[-1])


def trisect(cosine: Real) -> Real:
    """The cosine of a third of the angle that has this cosine."""
    return np.cos(np.arccos(np.minimum(cosine, 1.0)) / 3)


def likelihood_gap(at_one: Real, ends: Real, at_minus_one: Real, nobs: int, lag: int) -> Real:
    """1 - r at the maximum of -(n/2) log S(r) + (lag/2) log(1 - r**2), in closed form.

    S is the quadratic a - 2br + cr**2, given as S(1), a - c and S(-1). With lag = 1
    this is the root of the paper's cubic.

    In r, two roots crowd towards 1 as n grows and the trigonometric formula loses its
    digits. So the cubic is solved in w = (1 + r)/(1 - r), where the estimate is the only
    positive root: the formula gives the root that stands apart from the other two, and
    if that one is negative, a quadratic gives the rest.
    """
    outer, middle, scale = 2 * nobs - lag, 2 * (nobs - lag) * ends, 1 / (lag * at_one)
    # w**3 + a2 w**2 + a1 w + a0 = 0
    a2 = (outer * at_one - middle) * scale
    a1 = (middle - outer * at_minus_one) * scale
    a0 = -lag * at_minus_one * scale
    shift = a2 * (1 / 3)
    radius = np.sqrt(shift * shift - a1 * (1 / 3))
    cosine = (shift * (a1 - 2 * shift * shift) - a0) / (2 * radius * radius * radius)
    apart = np.copysign(2 * radius * trisect(abs(cosine)), cosine) - shift
    reciprocal = 1 / apart
    product = -a0 * reciprocal
    half_sum = (a1 - product) * reciprocal * 0.5
    return 2 / (1 + np.maximum(apart, half_sum + np.sqrt(abs(half_sum * half_sum - product))))


def unit_gap(sums: Sums) -> Real:
    """1 - rho at the exact MLE. Near a unit root it holds more digits than rho does."""
    ends = sums.first * sums.first + sums.last * sums.last
    at_minus_one = 4 * sums.squares - 2 * ends - sums.changes
    return likelihood_gap(sums.changes, ends, at_minus_one, sums.nobs, 1)


def lagged_squares(sums: Sums) -> Real:
    """The sum of z[t-1]**2."""
    return sums.squares - sums.last * sums.last


def residual_squares(sums: Sums, gap: Real) -> Real:
    """The sum of (z[t] - rho z[t-1])**2, for rho = 1 - gap."""
    cross = sums.last * sums.last - sums.first * sums.first - sums.changes
    return sums.changes + gap * (cross + gap * lagged_squares(sums))


def residual_freedom(nobs: int, terms: int, lags: int) -> int:
    """Residuals less parameters: n - 2, n - 3 and n - 4 for the three trends without lags."""
    return nobs - terms - 2 * (lags + 1)


def normalized(nobs: int, gap: Real) -> Real:
    """n (rho - 1)."""
    return -nobs * gap


def pivotal(gap: Real, lagged: Real, residual: Real, divisor: int) -> Real:
    """(rho - 1) sqrt(sum of z[t-1]**2) / sigma, with sigma**2 = residual / divisor."""
    return -gap * np.sqrt(lagged * divisor / residual)
