"""The four M tests of Ng and Perron (2001), which all reject for low values.

With z the GLS-detrended series and omega**2 the long-run variance of its shocks, each is a
function of two numbers:

    kappa = (z[1]**2 + ... + z[n-1]**2) / (n**2 omega**2),
    end   = z[n]**2 / (n omega**2).

The authors choose the lags by the modified AIC, which is `lags="maic"`.
"""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from mlroot.estimation.gls import C_BAR, gls_detrend
from mlroot.sample.terms import Terms
from mlroot.sample.trends import Trend, inner
from mlroot.unitroot.semiparametric import SemiparametricGLSTest
from mlroot.unitroot.statistics import Statistics


@dataclass(frozen=True, kw_only=True)
class _MTest(SemiparametricGLSTest):
    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        n = len(y)
        z = gls_detrend(y, terms)
        omega_squared, lags = self.long_run_variance(y, terms)
        kappa = inner(z[:-1], z[:-1]) / (n**2 * omega_squared)
        end = z[-1] ** 2 / (n * omega_squared)
        return Statistics(self.formula(kappa, end, terms.trend), lags=lags)

    @abstractmethod
    def formula(self, kappa: np.ndarray, end: np.ndarray, trend: Trend) -> np.ndarray:
        """The statistic."""


@dataclass(frozen=True, kw_only=True)
class MZa(_MTest):
    """The modified Phillips-Perron coefficient, (end - 1) / (2 kappa)."""

    name = "MZa"
    title = "Ng-Perron MZa test"

    def formula(self, kappa: np.ndarray, end: np.ndarray, trend: Trend) -> np.ndarray:
        return (end - 1) / (2 * kappa)


@dataclass(frozen=True, kw_only=True)
class MZt(_MTest):
    """The modified Phillips-Perron t ratio, MZa times MSB."""

    name = "MZt"
    title = "Ng-Perron MZt test"

    def formula(self, kappa: np.ndarray, end: np.ndarray, trend: Trend) -> np.ndarray:
        return (end - 1) / (2 * np.sqrt(kappa))


@dataclass(frozen=True, kw_only=True)
class MSB(_MTest):
    """The modified Sargan-Bhargava statistic, sqrt(kappa)."""

    name = "MSB"
    title = "Ng-Perron MSB test"

    def formula(self, kappa: np.ndarray, end: np.ndarray, trend: Trend) -> np.ndarray:
        return np.sqrt(kappa)


@dataclass(frozen=True, kw_only=True)
class MPT(_MTest):
    """The modified point-optimal statistic, c_bar**2 kappa - c_bar end, plus end with a trend."""

    name = "MPT"
    title = "Ng-Perron MPT test"

    def formula(self, kappa: np.ndarray, end: np.ndarray, trend: Trend) -> np.ndarray:
        c_bar = C_BAR[trend]
        if trend == "ct":
            return c_bar**2 * kappa + (1 - c_bar) * end
        return c_bar**2 * kappa - c_bar * end
