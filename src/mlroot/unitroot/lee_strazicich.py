"""The test of Lee and Strazicich (2003), "Minimum Lagrange multiplier unit root test with two
structural breaks", Review of Economics and Statistics 85, 1082-1089, also with one break.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from mlroot.distributions.null import NullDistribution
from mlroot.estimation.broken_trend import SearchedFit, with_own_lags
from mlroot.sample.terms import Terms
from mlroot.support.errors import InputError
from mlroot.unitroot.statistics import Statistics
from mlroot.unitroot.unknown_break import TRIM_HELP, UnknownBreakTest

LONGEST_SERIES = {1: 5000, 2: 500}  # by the number of breaks; time grows as n**2 or n**3
_PERIODS_APART = {"level": 2, "both": 3}  # the least from one break to the next


@dataclass(frozen=True, kw_only=True)
class LeeStrazicich(UnknownBreakTest):
    """The least LM ratio over the dates of one or two breaks, which the null allows for too.

    estimation/kernels/lm_search.py has the regression. `break_in` is "level" for their model A
    and "both" for C. A rule chooses the lags once, on the residuals from the broken trend that
    fits best, and again in every simulated series. Those series have no breaks.
    """

    name = "Lee-Strazicich"
    title = "Lee-Strazicich LM unit root test"
    null_has_breaks = True

    trim: float = field(default=0.1, metadata=TRIM_HELP)
    replications: int = 1999

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.break_in not in _PERIODS_APART:
            raise InputError(
                "the Lee-Strazicich test has no model for a break in the slope alone; "
                'use break_in="both" (--break-in both)'
            )

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        from mlroot.estimation.kernels.lm_search import least_lm_ratio  # loads Numba

        broken = self.broken(terms)

        def search(y: np.ndarray, lags: int) -> SearchedFit:
            dates = self.dates_searched(len(y), earliest=lags + 2)
            return least_lm_ratio(y, broken, lags, dates, _PERIODS_APART[broken.break_in])

        lags = self.lags_of(y, broken)
        fit = with_own_lags(search, y, lags)
        return Statistics(fit.t_ratio, lags=lags, rho=fit.rho, breaks=fit.breaks)

    def null_distribution(self, y: np.ndarray, terms: Terms, rng: Any) -> NullDistribution:
        """A bootstrap fits its sieve between the breaks."""
        return super().null_distribution(y, self.under_null(terms), rng)

    def check(self, terms: Terms) -> None:
        broken = self.broken(terms)
        longest = LONGEST_SERIES[broken.max_breaks]
        if broken.nobs > longest:
            raise InputError(
                f"the Lee-Strazicich test with {broken.breaks_in_words} takes at most "
                f"{longest:,} observations, got {broken.nobs:,}; the robust test takes more"
            )
        super().check(terms)
