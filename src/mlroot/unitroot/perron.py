"""The test of Perron (1989), "The Great Crash, the oil price shock, and the unit root
hypothesis", Econometrica 57, 1361-1401.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from mlroot.estimation.broken_trend import (
    KnownBreakFit,
    known_break_regression,
    most_lags_before_break,
    with_own_lags,
)
from mlroot.sample.specification import Specification
from mlroot.sample.terms import Terms
from mlroot.support.errors import InputError
from mlroot.unitroot.augmented import AugmentedTest
from mlroot.unitroot.statistics import Statistics


@dataclass(frozen=True, kw_only=True)
class Perron(AugmentedTest):
    """The Dickey-Fuller t ratio, with breaks at known dates among the regressors.

    estimation/broken_trend.py has the regression. `break_in` is "level" for his model A, "slope"
    for B and "both" for C. Both hypotheses have the breaks.
    """

    name = "Perron"
    title = "Perron unit root test with a known break"
    trends = ("ct", "c")
    supports = frozenset({"breaks"})

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        # A rule cannot have more lags than the first regime has room for.
        lags = np.minimum(self.lags_of(y, terms), most_lags_before_break(terms))
        fit = with_own_lags(lambda y, lags: known_break_regression(y, terms, lags), y, lags)
        statistic = self.statistic_of(fit, rows=len(y) - 1 - lags)
        return Statistics(statistic, lags=lags, rho=fit.rho, residual_sd=fit.residual_sd)

    @property
    def needs_units(self) -> bool:
        """For the standard deviation of its residuals."""
        return True

    def statistic_of(self, fit: KnownBreakFit, rows: np.ndarray) -> np.ndarray:
        return fit.t_ratio

    def specify(self, trend: Any = None, **terms: Any) -> Specification:
        specification = super().specify(trend, **terms)
        _check_has_dates(specification.breaks)
        return specification

    def check(self, terms: Terms) -> None:
        _check_has_dates(terms.breaks)
        super().check(terms)
        lags = self.fixed_lags(terms) or self.min_lags
        most = most_lags_before_break(terms)
        if lags > most:
            raise InputError(
                f"with {terms.breaks[0]} of its {terms.nobs} observations before the break, the "
                f"Perron test allows at most {most} lags, got {lags}"
            )


@dataclass(frozen=True, kw_only=True)
class PerronAlpha(Perron):
    """His other statistic, T (rho - 1) / (1 - c_1 - ... - c_k), for a regression with T rows."""

    name = "Perron-alpha"
    title = "Perron normalized bias test with a known break"

    def statistic_of(self, fit: KnownBreakFit, rows: np.ndarray) -> np.ndarray:
        return rows * (fit.rho - 1) / (1 - fit.lag_sum)


def _check_has_dates(breaks: Any) -> None:
    if breaks in ((), "auto"):
        raise InputError(
            "the Perron test needs the date of its break, as in breaks=[1930] (--break 1930, or "
            "in an experiment breaks: known); to search for one, use Zivot-Andrews or the "
            "robust test"
        )
