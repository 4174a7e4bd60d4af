"""The DF-GLS test of Elliott, Rothenberg and Stock (1996)."""

from dataclasses import dataclass

import numpy as np

from mlroot.estimation.adf import adf_regression
from mlroot.estimation.gls import gls_detrend
from mlroot.sample.terms import Terms
from mlroot.unitroot.augmented import AugmentedTest
from mlroot.unitroot.statistics import Statistics


@dataclass(frozen=True, kw_only=True)
class DickeyFullerGLS(AugmentedTest):
    """The Dickey-Fuller ratio, with no terms, of the series detrended by GLS."""

    name = "DF-GLS"
    title = "DF-GLS unit root test"

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        lags = self.lags_after_gls(y, terms)
        regression = adf_regression(gls_detrend(y, terms), Terms(len(y), "n"), lags)
        return Statistics(regression.t_ratio, lags=lags, rho=1 + regression.slope)
