"""The stationarity test of Kwiatkowski, Phillips, Schmidt and Shin (1992)."""

from dataclasses import dataclass

import numpy as np

from mlroot.estimation.long_run_variance import stationary_autoregressive_estimate
from mlroot.sample.terms import Terms
from mlroot.sample.trends import inner
from mlroot.unitroot.semiparametric import SemiparametricTest
from mlroot.unitroot.statistics import Statistics


@dataclass(frozen=True, kw_only=True)
class KPSS(SemiparametricTest):
    """eta = sum of S[t]**2 / (n**2 omega**2).

    S[t] is the running sum of the detrended series z, and omega**2 the long-run variance of z.
    """

    name = "KPSS"
    title = "KPSS stationarity test"
    null = "stationary"
    tail = "right"
    trends = ("c", "ct")

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        n = len(y)
        z = terms.detrend(y)
        if self.is_autoregressive:
            omega_squared, lags = stationary_autoregressive_estimate(z, self.lags_of(y, terms))
        else:
            omega_squared, lags = self.kernel_estimate(z, terms)
        running_sums = z.cumsum(axis=0)
        eta = inner(running_sums, running_sums) / (n**2 * omega_squared)
        return Statistics(eta, lags=lags)
