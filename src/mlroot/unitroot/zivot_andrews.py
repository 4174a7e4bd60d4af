"""The test of Zivot and Andrews (1992), "Further evidence on the Great Crash, the oil-price shock,
and the unit-root hypothesis", Journal of Business & Economic Statistics 10, 251-270.
"""

from dataclasses import dataclass

import numpy as np

from mlroot.distributions.null import NullDistribution
from mlroot.distributions.packages import PACKAGE_TABLES, Lookup
from mlroot.estimation.broken_trend import SearchedFit, searched_break_regression, with_own_lags
from mlroot.sample.terms import Terms
from mlroot.support.errors import InputError
from mlroot.unitroot.statistics import Statistics
from mlroot.unitroot.unknown_break import UnknownBreakTest

_BREAKING_TERMS = {"level": "c", "slope": "t", "both": "ct"}  # as other packages name them


@dataclass(frozen=True, kw_only=True)
class ZivotAndrews(UnknownBreakTest):
    """The least Dickey-Fuller ratio over the dates of one break in a linear trend.

    estimation/broken_trend.py has the regression. The null has no break. A rule chooses the lags
    once, with the trend and without the break, and again in every simulated series.
    """

    name = "Zivot-Andrews"
    title = "Zivot-Andrews unit root test"
    null_has_breaks = False

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.max_breaks > 1:
            raise InputError(
                "the Zivot-Andrews test allows for one break; for two, use the robust test or "
                "Lee-Strazicich"
            )

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        broken = self.broken(terms)

        def search(y: np.ndarray, lags: int) -> SearchedFit:
            # The regression starts at row lags + 1. A level needs one row before the break, and
            # a slope two. A break in the slope alone is tried one date earlier, as in `arch`.
            earliest = lags + (2 if broken.break_in == "level" else 3)
            offset = -1 if broken.break_in == "slope" else 0
            dates = self.dates_searched(len(y), earliest, offset)
            return searched_break_regression(y, broken, lags, dates)

        lags = self.lags_of(y, self.under_null(terms))
        fit = with_own_lags(search, y, lags)
        return Statistics(fit.t_ratio, lags=lags, rho=fit.rho, breaks=fit.breaks)

    def _table_of_package(self, terms: Terms, lags: int) -> NullDistribution:
        lookup = Lookup(self.name, _BREAKING_TERMS[self.break_in], terms.nobs, lags)
        return PACKAGE_TABLES[self.method][self.name](lookup)
