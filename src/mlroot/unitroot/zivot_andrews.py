"""The test of Zivot and Andrews (1992), as `arch` computes it."""

from dataclasses import dataclass
from typing import Any, get_args

import numpy as np

from mlroot.distributions.tabulated import QuantileTable
from mlroot.sample.terms import BreakIn, Terms
from mlroot.support.checks import check_choice
from mlroot.unitroot.augmented import AugmentedTest
from mlroot.unitroot.statistics import Statistics

_ARCH_MODELS: dict[BreakIn, Any] = {"level": "c", "slope": "t", "both": "ct"}


@dataclass(frozen=True, kw_only=True)
class ZivotAndrews(AugmentedTest):
    """The least Dickey-Fuller ratio over the dates of one break in a linear trend.

    The break is allowed under the alternative only. P-values are from `arch`'s asymptotic table.
    """

    name = "Zivot-Andrews"
    title = "Zivot-Andrews unit root test"
    trends = ("c",)  # the terms of the regression that chooses the lags
    chooses = frozenset({"trend", "breaks"})
    alternative = "stationary around a linear trend with one break"

    break_in: BreakIn = "level"

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("break_in", self.break_in, get_args(BreakIn))

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        from arch import unitroot
        from arch.utility.exceptions import InfeasibleTestException

        lags = self.lags_of(y, terms)
        model = _ARCH_MODELS[self.break_in]
        ratios = np.full(y.shape[1], np.nan)
        for column in np.flatnonzero(np.isfinite(y).all(axis=0)):
            try:
                ratios[column] = unitroot.ZivotAndrews(y[:, column], int(lags[column]), model).stat
            except (InfeasibleTestException, np.linalg.LinAlgError):
                continue  # it stays NaN
        return Statistics(ratios, lags=lags)

    def table(self, terms: Terms) -> QuantileTable:
        from arch.unitroot.critical_values.zivot_andrews import za_critical_values

        percent, quantiles = za_critical_values[_ARCH_MODELS[self.break_in]].T
        return QuantileTable(percent / 100, quantiles, "asymptotic table")
