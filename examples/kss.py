"""The test of Kapetanios, Shin and Snell (2003), against a nonlinear return to the mean."""

from dataclasses import dataclass

import numpy as np

import mlroot


@dataclass(frozen=True, kw_only=True)
class KSS(mlroot.UnitRootTest):
    alternative = "stationary, with a pull that grows with its distance from the mean"

    lags: int = 0

    def compute(self, y, terms):
        z = terms.detrend(y)
        dz = np.diff(z, axis=0)
        k = self.lags
        lagged = [dz[k - j : -j] for j in range(1, k + 1)]
        fit = mlroot.regress(dz[k:], [z[k:-1] ** 3, *lagged])
        return mlroot.Statistics(fit.t_ratios[0], lags=k, delta=fit.coefficients[0])
