"""An upper bound on the p-values that lie below the lowest level of the response surfaces.

Screening 100,000 series needs p-values under 5e-7, which plain simulation cannot reach.
Far out, both statistics measure the same thing,

    u = (1 + rho) / 2 = 1 + normalized / (2n),   or about   u = 1 / (1 + pivotal**2 / df),

where df is the divisor of sigma**2. With k deterministic terms, a random walk's residuals
point in one of n - k - 1 free directions, and the probability of a lower u falls about as
u**((n - k - 1) / 2), like the tail of Student's t. The bound starts a little above the
surface's last point and falls more slowly than that:

    p = MARGIN * p0 * (u / u0)**(SLOWING * (n - k - 1) / 2).

The tests hold it above the exact law of the normalized statistic, and above importance
sampling for both. See docs/method.md.
"""

from dataclasses import dataclass

import numpy as np

from mlroot.estimation.ar1 import Real, Statistic
from mlroot.sample.trends import TERMS, Trend

SMALLEST_PVALUE = 1e-9  # as far as the bound has been checked

MARGIN = 1.25  # covers the simulation error of the surface's last point
# The true exponents are lowest near n = 20, at 0.87 and 0.72 of Student's.
SLOWING: dict[Statistic, float] = {"pivotal": 0.8, "normalized": 2 / 3}


@dataclass(frozen=True)
class LowerTail:
    """The bound below `first_quantile`, the statistic whose p-value p0 is `first_level`."""

    nobs: int
    trend: Trend
    statistic: Statistic
    first_level: float
    first_quantile: float

    def pvalue(self, stat: Real) -> Real:
        u = self._u(np.minimum(stat, self.first_quantile))
        u0 = self._u(self.first_quantile)
        bound = MARGIN * self.first_level * (u / u0) ** self._exponent
        return np.clip(bound, SMALLEST_PVALUE, self.first_level)

    def critical_value(self, level: Real) -> Real:
        level = np.clip(level, SMALLEST_PVALUE, self.first_level)
        u0 = self._u(self.first_quantile)
        u = u0 * (level / (MARGIN * self.first_level)) ** (1 / self._exponent)
        if self.statistic == "normalized":
            return 2 * self.nobs * (u - 1)
        return -np.sqrt(self._divisor * (1 / u - 1))

    def _u(self, stat: Real) -> Real:
        if self.statistic == "normalized":
            return np.maximum(1 + stat / (2 * self.nobs), 0)
        with np.errstate(over="ignore"):  # an infinite square rightly gives u = 0
            return 1 / (1 + np.square(stat) / self._divisor)

    @property
    def _divisor(self) -> int:
        return self.nobs - TERMS[self.trend] - 2

    @property
    def _exponent(self) -> float:
        directions = self.nobs - TERMS[self.trend] - 1
        return SLOWING[self.statistic] * directions / 2
