"""The tests that allow for short-run dynamics through lagged differences."""

from dataclasses import dataclass

import numpy as np

from mlroot.estimation.lags import choose_lags, most_lags
from mlroot.sample.terms import Terms
from mlroot.support.checks import check_count
from mlroot.support.errors import InputError
from mlroot.unitroot.base import UnitRootTest

ROBUST_LAGS = "capped-mbic"  # the robust test's rule
_RULES = {"auto": "chosen by BIC", ROBUST_LAGS: "chosen as in the robust test"}


@dataclass(frozen=True, kw_only=True)
class AugmentedTest(UnitRootTest):
    """`lags` is a number, or a rule that chooses them for each series, simulated ones too."""

    lags: int | str = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        if not (isinstance(self.lags, str) and self.lags in _RULES):
            check_count("lags, unless it is 'auto',", self.lags, 0)

    def lags_of(self, y: np.ndarray, terms: Terms) -> np.ndarray:
        """The number of lagged differences for each column of y."""
        if self.lags == ROBUST_LAGS:
            from mlroot.estimation.kernels.prewhitening import prewhitened  # loads Numba

            return prewhitened(y, terms).lags
        if self.lags == "auto":
            return choose_lags(y, terms)
        return np.full(y.shape[1], self.lags)

    def check(self, terms: Terms) -> None:
        super().check(terms)
        most = most_lags(terms.effective_nobs)
        if isinstance(self.lags, str) or self.lags <= most:
            return
        sample = f"{terms.nobs} observations"
        if terms.effective_nobs < terms.nobs:
            sample += f" and {terms.count} deterministic terms"
        raise InputError(f"{sample} allow at most {most} lags, got {self.lags}")

    @property
    def lag_choice(self) -> str:
        return _RULES[self.lags] if isinstance(self.lags, str) else ""

    @property
    def lags_for_comparison(self) -> int | str:
        return self.lags
