"""The weighted symmetric test of Pantula, Gonzalez-Farias and Fuller (1994)."""

from dataclasses import dataclass

import numpy as np

from mlroot.sample.terms import Terms
from mlroot.sample.trends import inner
from mlroot.unitroot.base import CONVERGED, UnitRootTest
from mlroot.unitroot.statistics import Statistics


@dataclass(frozen=True, kw_only=True)
class WeightedSymmetric(UnitRootTest):
    """For the detrended series z and the weights w[t] = (t - 1)/n, rho minimises

        Q(rho) = sum of w[t] (z[t] - rho z[t-1])**2 + sum of (1 - w[t+1]) (z[t] - rho z[t+1])**2
               = (1 - 1/n) S - 2 rho P + rho**2 C,

    where S is the sum of z[t]**2, P that of z[t] z[t-1], and C = S - z[1]**2 - z[n]**2 + S/n.
    The statistic is (rho - 1) sqrt(C) / sigma, with sigma**2 = Q(rho) / (n - 1 - terms).
    """

    name = "WS"
    title = "Weighted symmetric unit root test"
    longest_simulated = CONVERGED

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        z = terms.detrend(y)
        n = len(z)
        squares = inner(z, z)
        products = inner(z[1:], z[:-1])
        curvature = squares - z[0] ** 2 - z[-1] ** 2 + squares / n
        rho = products / curvature
        least_q = (1 - 1 / n) * squares - rho * products
        variance = least_q / (n - 1 - terms.count)
        return Statistics((rho - 1) * np.sqrt(curvature / variance), rho=rho)
