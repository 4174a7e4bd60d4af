"""The interval for rho in a Gaussian AR(1), from the exact law of its MLE (Andrews, 1993)."""

from dataclasses import dataclass
from typing import NamedTuple

from mlroot.distributions.exact import estimate_cdf, estimate_quantile, solve_for_one_minus_rho
from mlroot.distributions.half_life import ar1_half_life
from mlroot.distributions.inversion import Inversion, Limits
from mlroot.distributions.quadratic_forms import ar1_law
from mlroot.sample.trends import Trend

_EDGE = 1e-7  # a rho this near to -1, or n times as near to 1, is reported as -1 or 1
_MEDIAN = 0.5


@dataclass(frozen=True)
class ExactInversion(Inversion):
    """With F(rho) = P(the MLE <= `estimate`), which falls as rho rises, the limits solve

    F(lower) = 1 - tail,    F(median) = 1/2,    F(upper) = tail.
    """

    estimate: float
    nobs: int
    trend: Trend

    def limits(self, tail: float) -> Limits:
        return Limits(
            median=self._rho_with(_MEDIAN),
            lower=self._rho_with(1 - tail),
            upper=self._rho_with(tail),
        )

    def half_lives(self, limits: Limits) -> Limits:
        return Limits(*map(ar1_half_life, limits))  # it rises with rho

    def _cdf(self, one_minus_rho: float) -> float:
        return estimate_cdf(1 - self.estimate, ar1_law(self.nobs, one_minus_rho, self.trend))

    def _rho_with(self, probability: float) -> float:
        """Return the rho at which F equals the probability, held between -1 and 1."""
        near_one = _EDGE / self.nobs  # both as 1 - rho
        near_minus_one = 2 - _EDGE
        if self._cdf(near_one) >= probability:
            return 1.0
        # With a known mean the stationary laws do not tend to the random walk from zero.
        # Then 1 can be an upper limit or the median, while the lower limit stays stationary.
        if probability <= _MEDIAN and self._cdf(0.0) >= probability:
            return 1.0
        if self._cdf(near_minus_one) <= probability:
            return -1.0

        def excess(one_minus_rho: float) -> float:
            inside = min(max(one_minus_rho, near_one), near_minus_one)
            return self._cdf(inside) - probability

        return 1 - solve_for_one_minus_rho(excess)


class CoveringEstimates(NamedTuple):
    """The range of 1 - estimate over which the interval holds the true rho."""

    least: float
    greatest: float


def covering_gaps(rho: float, nobs: int, trend: Trend, level: float) -> CoveringEstimates:
    """Return the estimates whose interval at this confidence level holds rho."""
    tail = (1 - level) / 2
    law = ar1_law(nobs, 1 - rho, trend)
    random_walk = ar1_law(nobs, 0.0, trend)
    least = 0.0 if rho == 1 else estimate_quantile(1 - tail, law)
    greatest = max(estimate_quantile(tail, law), estimate_quantile(tail, random_walk))
    return CoveringEstimates(least, greatest)
