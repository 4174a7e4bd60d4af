"""The interval for rho with lags and a changing variance: Hansen's (1999) grid bootstrap.

The augmented Dickey-Fuller regression gives an estimate r of rho, with the standard error s.
The statistic for any value of rho is

    t(rho) = (r - rho) / s.

Its distribution depends on rho, most of all near 1. So it is simulated anew at each rho of a
grid, from the autoregression fitted with that rho imposed. The shocks are that fit's residuals
with random signs, which keeps their variance at each date. With q(rho, p) the p quantile of the
simulated statistics, the limits solve

    t(lower) = q(lower, 1 - tail),    t(median) = q(median, 1/2),    t(upper) = q(upper, tail).

Every rho gets the same signs, so q is smooth in rho and can be interpolated.
"""

import math
from statistics import median_low

import numpy as np

from mlroot.distributions.bootstrap import random_signs
from mlroot.distributions.half_life import impulse_half_life
from mlroot.distributions.inversion import Inversion, Limits, quick_rho
from mlroot.distributions.resampling import fewest_replications, resample
from mlroot.distributions.simulated import SimulatedDistribution
from mlroot.estimation.adf import adf_regression
from mlroot.estimation.kernels.compiled import kernel
from mlroot.estimation.restricted_adf import RestrictedADF, not_explosive
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import stream
from mlroot.support.errors import InputError

# In standard errors from the estimate. That is biased down, so the grid reaches further up.
_GRID_STEPS = np.arange(-3, 6)
_FEWEST_RESAMPLES = 399
_MOST_RESAMPLES = 99_999
_RESAMPLES_IN_A_TAIL = 5  # at least, beyond the quantile that is wanted
_MEDIAN = 0.5
_LATTICE_STEP = 0.2  # standard errors, near the estimate


class GridBootstrap(Inversion):
    """The tests of every rho for one series. Its random signs are the same in every call.

    The observations on either side of a gap count as neighbours.
    """

    def __init__(self, y: np.ndarray, terms: Terms, lags: int) -> None:
        self._terms = terms
        self._lags = lags
        self._fit = RestrictedADF(y, terms, lags)
        estimates, standard_errors = self._estimate(y[:, None])
        self._r = float(estimates[0])
        self._s = float(standard_errors[0])

    def rules_out_quick_return(self, level: float) -> bool:
        """Whether `quick_rho` is rejected at this level, in favour of a higher rho."""
        if not self._is_estimable:
            return False
        rho = quick_rho(self._terms.nobs)
        statistics = self._simulated_t(rho, _resamples_for(level))
        return bool(self._t(rho) > _upper_quantile(statistics, level))

    def limits(self, tail: float) -> Limits:
        if not self._is_estimable:
            raise InputError(
                f"there is no interval for rho: {self._lags} lags fit the series exactly"
            )
        quick = quick_rho(self._terms.nobs)
        near_estimate = np.minimum(self._r + self._s * _GRID_STEPS, 1.0)
        grid = np.unique([*near_estimate, quick, 1.0])
        simulated = [self._simulated_t(rho, _resamples_for(tail)) for rho in grid.tolist()]

        high = np.array([_upper_quantile(statistics, tail) for statistics in simulated])
        middle = np.array([_lower_quantile(statistics, _MEDIAN) for statistics in simulated])
        low = np.array([_lower_quantile(statistics, tail) for statistics in simulated])
        if not np.isfinite([high, low]).all():
            raise InputError(
                "there is no interval for rho: too many resamples of the series cannot be fitted"
            )
        lower = min(self._crossings(grid, high))
        if self.rules_out_quick_return(tail):  # it differs only if the crossing is not unique
            lower = max(lower, quick)
        upper = max(lower, *self._crossings(grid, low))
        median = min(self._crossings(grid, middle))
        return Limits(min(max(median, lower), upper), lower, upper)

    def half_lives(self, limits: Limits) -> Limits:
        """The other coefficients move with rho, so the half-life can fall as rho rises.

        Its range is taken on a lattice of rho that is the same at every level. At a limit it is
        held between its values at the two nearest points, so that the ranges are nested.
        """
        lattice = self._lattice_around(limits)
        on_lattice = [self._half_life(rho) for rho in lattice.tolist()]
        at_lower = median_low([self._half_life(limits.lower), *on_lattice[:2]])
        at_upper = median_low([self._half_life(limits.upper), *on_lattice[-2:]])
        at_median = self._half_life(limits.median)
        reached = [at_median, at_lower, at_upper, *on_lattice[1:-1]]
        return Limits(at_median, min(reached), max(reached))

    def _lattice_around(self, limits: Limits) -> np.ndarray:
        """Return the points r + s sinh(k step), for whole k, that just cover the limits."""
        ends = np.arcsinh(-self._t(np.array([limits.lower, limits.upper]))) / _LATTICE_STEP
        k = np.arange(math.floor(ends[0]), math.floor(ends[1]) + 2)
        return self._r + self._s * np.sinh(k * _LATTICE_STEP)

    def _half_life(self, rho: float) -> float:
        if rho >= 1:
            return math.inf
        return impulse_half_life(self._fit.lag_polynomial(rho))

    @property
    def _is_estimable(self) -> bool:
        return 0 < self._s < math.inf

    def _t(self, rho: float | np.ndarray) -> float | np.ndarray:
        return (self._r - rho) / self._s

    def _estimate(self, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return r and s for each column of y."""
        regression = adf_regression(y, self._terms, self._lags)
        with np.errstate(all="ignore"):  # a singular regression gives NaN
            return 1 + regression.slope, regression.slope / regression.t_ratio

    def _simulated_t(self, rho: float, resamples: int) -> np.ndarray:
        """Return t(rho) for series that start as the observed one, and whose true value is rho."""
        # A rho far from the estimate can force the other coefficients to be explosive.
        polynomial = not_explosive(self._fit.lag_polynomial(rho))
        true_rho = 1 - polynomial.sum()
        residuals = self._fit.residuals(rho)
        start = self._fit.z[: self._lags + 1]

        def simulate(rng: np.random.Generator, count: int) -> np.ndarray:
            signs = random_signs(rng, (count, len(residuals)))
            return _wild_autoregression(start, -polynomial[1:], residuals, signs).T

        def statistic(y: np.ndarray) -> np.ndarray:
            r, s = self._estimate(y)
            return (r - true_rho) / s

        no_gaps = Terms(self._terms.nobs)
        blocks = resample(statistic, simulate, no_gaps, resamples, stream(0, "grid bootstrap"))
        return np.concatenate(list(blocks))

    def _crossings(self, grid: np.ndarray, quantiles: np.ndarray) -> list[float]:
        """Return each rho at which t(rho) meets the quantile, or 1 if t(1) is still above it.

        The quantile is linear between the points of the grid, and constant below the first.
        """
        excess = self._t(grid) - quantiles
        is_above = excess > 0
        crossings = []
        if not is_above[0]:
            crossings.append(self._r - self._s * quantiles[0])
        for i in np.flatnonzero(is_above[:-1] != is_above[1:]):
            share = excess[i] / (excess[i] - excess[i + 1])
            crossings.append(grid[i] + share * (grid[i + 1] - grid[i]))
        if is_above[-1]:
            crossings.append(1.0)
        return [float(rho) for rho in crossings]


def _resamples_for(tail: float) -> int:
    needed = fewest_replications(tail / _RESAMPLES_IN_A_TAIL)
    return min(max(needed, _FEWEST_RESAMPLES), _MOST_RESAMPLES)


def _lower_quantile(statistics: np.ndarray, tail: float) -> float:
    return SimulatedDistribution(statistics, "left").critical_value(tail)


def _upper_quantile(statistics: np.ndarray, tail: float) -> float:
    return SimulatedDistribution(statistics, "right").critical_value(tail)


@kernel
def _wild_autoregression(
    start: np.ndarray, phi: np.ndarray, residuals: np.ndarray, signs: np.ndarray
) -> np.ndarray:
    """Return z[t] = phi_1 z[t-1] + ... + phi_p z[t-p] + sign e[t], a row for each row of signs."""
    order = len(phi)
    rows = np.empty((len(signs), order + len(residuals)))
    for row in range(len(rows)):
        z = rows[row]
        for t in range(order):
            z[t] = start[t]
        for t in range(len(residuals)):
            value = signs[row, t] * residuals[t]
            for j in range(order):  # the latest value comes last, since it must be waited for
                value += phi[order - 1 - j] * z[t + j]
            z[t + order] = value
    return rows
