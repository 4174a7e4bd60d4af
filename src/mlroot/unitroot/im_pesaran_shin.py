"""The test of Im, Pesaran and Shin (2003), Journal of Econometrics 115, 53-74."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from mlroot.estimation.adf import adf_regression
from mlroot.sample.terms import Terms
from mlroot.unitroot.augmented import AugmentedTest
from mlroot.unitroot.panel import PanelTest
from mlroot.unitroot.statistics import Statistics


@dataclass(frozen=True, kw_only=True)
class ImPesaranShin(PanelTest, AugmentedTest):
    """t-bar: the mean of the members' augmented Dickey-Fuller ratios.

    Their W standardises it by tabulated moments, to be judged as normal. Here t-bar is judged by
    its own distribution, for the panel's spans and its rule for the lags.
    """

    name = "IPS"
    title = "Im-Pesaran-Shin test"
    statistic_name = "t-bar"

    def compute(self, y: np.ndarray, terms: Any) -> Statistics:
        ratios, lags = terms.by_member(self._ratios, y)
        return Statistics(ratios.mean(axis=0), member_stat=ratios, lags=lags)

    def _ratios(self, y: np.ndarray, terms: Terms) -> tuple[np.ndarray, np.ndarray]:
        lags = self.lags_of(y, terms)
        return adf_regression(y, terms, lags).t_ratio, lags
