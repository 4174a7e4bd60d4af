"""The exact AR(1) maximum-likelihood estimate and its two unit root statistics.

The model for the detrended series is z[t] = rho z[t-1] + a[t], with a stationary start
(Zhang, Yu and McLeod, 2011). Everything is written in terms of 1 - rho, which near a unit
root holds more digits than rho does.

The formulas use arithmetic alone, so they serve one series, a block of series and the
compiled kernels alike.
"""

from typing import Any, Literal, NamedTuple

import numpy as np

from mlroot.sample.trends import inner

Statistic = Literal["pivotal", "normalized"]
STATISTICS: tuple[Statistic, ...] = ("pivotal", "normalized")
Real = Any  # a float, or an array with one for each series

_EXACT_FIT = 1e-13


class Sums(NamedTuple):
    """The sufficient statistics of a detrended series z[1], ..., z[n] under an AR(1)."""

    nobs: int
    squares: Real  # the sum of z[t]**2
    squared_differences: Real  # the sum of (z[t] - z[t-1])**2
    first: Real  # z[1]
    last: Real  # z[n]


def sums_of(z: np.ndarray) -> Sums:
    """The sufficient statistics of one detrended series, or of each in a block."""
    differences = z[1:] - z[:-1]
    return Sums(len(z), inner(z, z), inner(differences, differences), z[0], z[-1])


def estimate_one_minus_rho(sums: Sums) -> Real:
    """1 - rho at the exact maximum-likelihood estimate.

    The concentrated log-likelihood is

        -(n/2) log S(rho) + (1/2) log(1 - rho**2),   S(rho) = a - 2 b rho + c rho**2,

    where a is the sum of z[t]**2, b that of z[t] z[t-1], and c = a - z[1]**2 - z[n]**2.
    """
    a_less_c = sums.first * sums.first + sums.last * sums.last
    s_at_one = sums.squared_differences
    s_at_minus_one = 4 * sums.squares - 2 * a_less_c - s_at_one
    return one_minus_maximiser(s_at_one, a_less_c, s_at_minus_one, sums.nobs, 1)


def one_minus_maximiser(
    s_at_one: Real, a_less_c: Real, s_at_minus_one: Real, n: int, j: int
) -> Real:
    """1 - r at the maximum of -(n/2) log S(r) + (j/2) log(1 - r**2), in closed form.

    S(r) = a - 2 b r + c r**2, with c > 0. The derivative vanishes at the root in (-1, 1) of

        (n - j) c r**3 - (n - 2j) b r**2 - (n c + j a) r + n b,

    which for j = 1 is the paper's cubic. Two of its roots crowd towards 1 as n grows, and the
    usual formula then loses its digits. So it is solved for w = (1 + r)/(1 - r), as

        j S(1) w**3 + ((2n - j) S(1) - 2(n - j)(a - c)) w**2
                    + (2(n - j)(a - c) - (2n - j) S(-1)) w - j S(-1).

    The maximiser is the only positive root, and 1 - r = 2/(1 + w).
    """
    end_term = 2 * (n - j) * a_less_c
    scale = 1 / (j * s_at_one)
    a2 = ((2 * n - j) * s_at_one - end_term) * scale
    a1 = (end_term - (2 * n - j) * s_at_minus_one) * scale
    a0 = -j * s_at_minus_one * scale
    return 2 / (1 + positive_root(a2, a1, a0))


def positive_root(a2: Real, a1: Real, a0: Real) -> Real:
    """The positive root of w**3 + a2 w**2 + a1 w + a0, whose other two are negative.

    Viete's trigonometric formula is accurate for the root that stands apart from the other
    two. Those two then solve a quadratic, and the largest of the three is the answer.
    """
    shift = a2 * (1 / 3)
    radius = np.sqrt(shift * shift - a1 * (1 / 3))
    cosine = (shift * (a1 - 2 * shift * shift) - a0) / (2 * radius * radius * radius)
    isolated_root = np.copysign(2 * radius * trisect(abs(cosine)), cosine) - shift

    reciprocal = 1 / isolated_root
    product_of_others = -a0 * reciprocal
    mean_of_others = (a1 - product_of_others) * reciprocal * 0.5
    half_distance = np.sqrt(abs(mean_of_others * mean_of_others - product_of_others))
    return np.maximum(isolated_root, mean_of_others + half_distance)


def trisect(cosine: Real) -> Real:
    """cos(angle / 3), given cos(angle)."""
    return np.cos(np.arccos(np.minimum(cosine, 1.0)) / 3)


def lagged_squares(sums: Sums) -> Real:
    """The sum of z[t-1]**2, over t = 2, ..., n."""
    return sums.squares - sums.last * sums.last


def residual_squares(sums: Sums, one_minus_rho: Real) -> Real:
    """The sum of (z[t] - rho z[t-1])**2, over t = 2, ..., n.

    Each residual is dz[t] + (1 - rho) z[t-1], where dz[t] = z[t] - z[t-1], and twice the sum
    of dz[t] z[t-1] is z[n]**2 - z[1]**2 less the sum of dz[t]**2.
    """
    twice_cross = sums.last * sums.last - sums.first * sums.first - sums.squared_differences
    correction = one_minus_rho * (twice_cross + one_minus_rho * lagged_squares(sums))
    return sums.squared_differences + correction


def is_exact_fit(residual_squares: Real, squared_differences: Real) -> Real:
    """Whether residuals are so small beside the differences that they are rounding error."""
    return residual_squares <= _EXACT_FIT * squared_differences


def degrees_of_freedom(nobs: int, term_count: int, lags: Real) -> Real:
    """The residuals of an AR(lags + 1), less its coefficients and deterministic terms.

    Without lags that is n - 2, n - 3 and n - 4 for the trends "n", "c" and "ct".
    """
    order = lags + 1
    residual_count = nobs - order
    return residual_count - order - term_count


def normalized(nobs: int, one_minus_rho: Real) -> Real:
    """The normalized statistic, n (rho - 1)."""
    return -nobs * one_minus_rho


def pivotal(
    one_minus_rho: Real, lagged_squares: Real, residual_squares: Real, degrees_of_freedom: Real
) -> Real:
    """The pivotal statistic, (rho - 1) sqrt(sum of z[t-1]**2) / sigma.

    sigma**2 is the sum of squared residuals over their degrees of freedom.
    """
    return -one_minus_rho * np.sqrt(lagged_squares * degrees_of_freedom / residual_squares)
