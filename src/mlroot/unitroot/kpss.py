"""The stationarity test of Kwiatkowski, Phillips, Schmidt and Shin (1992)."""

from dataclasses import dataclass

import numpy as np

from mlroot.sample.terms import Terms
from mlroot.sample.trends import inner
from mlroot.unitroot.base import Statistics, UnitRootTest


@dataclass(frozen=True, kw_only=True)
class KPSS(UnitRootTest):
    """eta = sum of S[t]**2 / (n**2 omega**2).

    S[t] is the running sum of the detrended series z, and omega**2 the long-run variance of z.
    """

    name = "KPSS"
    title = "KPSS stationarity test"
    null = "stationary"
    tail = "right"
    trends = ("c", "ct")

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        z = terms.detrend(y)
        n = len(z)
        running_sums = z.cumsum(axis=0)
        pilot = int(n ** (2 / 9))
        products = [inner(z[j:], z[: n - j]) for j in range(pilot + 1)]
        s0 = products[0] + 2 * sum(products[1:])
        s1 = 2 * sum(j * product for j, product in enumerate(products))
        bandwidth = np.minimum(1.1447 * np.cbrt(n * (s1 / s0) ** 2), n)
        bandwidth = np.where(s0 > 0, bandwidth, int(12 * (n / 100) ** 0.25)).astype(int)
        omega_squared = products[0] / n
        for j in range(1, min(bandwidth.max() + 1, n)):
            weight = np.maximum(1 - j / (bandwidth + 1), 0)
            omega_squared += 2 * weight * inner(z[j:], z[:-j]) / n
        eta = inner(running_sums, running_sums) / (n**2 * omega_squared)
        return Statistics(eta, lags=bandwidth)

    @property
    def lag_choice(self) -> str:
        return "the bandwidth of the long-run variance"
