"""The tests that allow for short-run dynamics through lagged differences."""

from dataclasses import dataclass, field
from typing import Any, cast, get_args

import numpy as np

from mlroot.estimation.lags import SCHWERT_RULES, LagRule, bearable_lags, choose_lags, schwert_lags
from mlroot.sample.terms import Terms
from mlroot.support.checks import check_between, check_count
from mlroot.support.errors import InputError
from mlroot.unitroot.base import CONVERGED, UnitRootTest

LAG_RULES = get_args(LagRule)
LAG_WORDS = (*LAG_RULES, *SCHWERT_RULES)  # all that `lags` may be, if not a number
ROBUST_LAGS = "capped-mbic"  # the robust test's rule
_LAGS_AS_A_NUMBER = f"lags, unless it is one of {', '.join(map(repr, LAG_WORDS))},"
_LARGEST_PENALTY = 100


@dataclass(frozen=True, kw_only=True)
class AugmentedTest(UnitRootTest):
    """`lags` is a number, or a rule that chooses them for each series, simulated ones too.

    estimation/lags.py defines the rules. The other three options adjust a rule.
    """

    longest_simulated = CONVERGED

    lags: int | str = 0
    min_lags: int = field(default=0, metadata={"help": "the fewest lags that a rule may choose"})
    max_lags: int | None = field(
        default=None, metadata={"help": "the most lags that a rule may choose"}
    )
    lag_penalty: float = field(
        default=1, metadata={"help": "multiplies what bic, aic or maic charges for a lag"}
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if not (isinstance(self.lags, str) and self.lags in (*LAG_WORDS, ROBUST_LAGS)):
            check_count(_LAGS_AS_A_NUMBER, self.lags, 0)
        check_count("min_lags", self.min_lags, 0)
        if self.max_lags is not None:
            check_count("max_lags", self.max_lags, self.min_lags)
        check_between("lag_penalty", self.lag_penalty, 0, _LARGEST_PENALTY)

        if self.rule_options and self.lags not in LAG_RULES:
            given = " and ".join(self.rule_options)
            raise InputError(
                f"{given} can only adjust a rule for the lags, such as lags='bic'; "
                f"got lags={self.lags!r}"
            )
        if self.lags == "t-stat" and self.lag_penalty != 1:
            raise InputError("lag_penalty belongs to bic, aic and maic; a t test has no penalty")

    @property
    def rule_options(self) -> dict[str, Any]:
        """Those of `min_lags`, `max_lags` and `lag_penalty` that differ from their defaults."""
        return {
            name: getattr(self, name)
            for name in ("min_lags", "max_lags", "lag_penalty")
            if getattr(self, name) != getattr(AugmentedTest, name)
        }

    def fixed_lags(self, terms: Terms) -> int | None:
        """The lags of every series with these terms, or None if each chooses its own."""
        if not isinstance(self.lags, str):
            return self.lags
        return int(schwert_lags(terms.nobs, self.lags)) if self.lags in SCHWERT_RULES else None

    def lags_of(self, y: np.ndarray, terms: Terms) -> np.ndarray:
        """The number of lagged differences for each column of y."""
        if (fixed := self.fixed_lags(terms)) is not None:
            return np.full(y.shape[1], fixed)
        if self.lags == ROBUST_LAGS:
            from mlroot.estimation.kernels.prewhitening import prewhitened  # loads Numba

            return prewhitened(y, terms).lags
        rule = cast(LagRule, self.lags)
        return choose_lags(y, terms, rule, self.min_lags, self.max_lags, self.lag_penalty)

    def lags_after_gls(self, y: np.ndarray, terms: Terms) -> np.ndarray:
        """The same, for a regression on the GLS-detrended series, which has no terms.

        A rule is applied to that regression on the least-squares residuals instead, which
        keeps the power of the modified AIC (Perron and Qu, 2007). "auto" takes the same lags
        in every test.
        """
        if self.lags in LAG_RULES and self.lags != "auto":
            return self.lags_of(terms.detrend(y), Terms(len(y), "n"))
        return self.lags_of(y, terms)

    def check(self, terms: Terms) -> None:
        super().check(terms)
        if self.lags == 0:
            return
        most = bearable_lags(terms)
        asked = {
            "lags": self.fixed_lags(terms),
            "min_lags": self.min_lags,
            "max_lags": self.max_lags,
        }
        for name, lags in asked.items():
            if lags is None or lags <= most:
                continue
            sample = f"{terms.nobs} observations"
            if terms.count > 1:
                sample += f" and {terms.count} deterministic terms"
            given = str(lags) if name == "lags" else f"{name}={lags}"
            raise InputError(f"{sample} allow at most {most} lags, got {given}")
