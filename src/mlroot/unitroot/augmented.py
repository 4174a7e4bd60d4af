"""The tests that allow for short-run dynamics through lagged differences."""

from dataclasses import dataclass, field
from numbers import Integral
from typing import Any, cast

import numpy as np

from mlroot.distributions.null import NullDistribution
from mlroot.distributions.packages import PACKAGE_TABLES, Lookup, check_package_has
from mlroot.estimation.lags import (
    LAG_LIMITS,
    LAG_RULES,
    LAG_WORDS,
    SCHWERT_RULES,
    LagRule,
    bearable_lags,
    choose_lags,
    lag_spelling,
    schwert_lags,
)
from mlroot.sample.terms import Terms
from mlroot.support.checks import check_between, check_count
from mlroot.support.errors import InputError
from mlroot.unitroot.base import CONVERGED, UnitRootTest

RULE_OPTIONS = ("min_lags", "max_lags", "lag_penalty")  # which adjust a rule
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
    max_lags: int | str | None = field(
        default=None, metadata={"help": "the most lags that a rule may choose"}
    )
    lag_penalty: float = field(
        default=1, metadata={"help": "multiplies what a criterion such as bic charges for a lag"}
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "lags", lag_spelling(self.lags))
        if not (isinstance(self.lags, str) and self.lags in (*LAG_WORDS, ROBUST_LAGS)):
            check_count(_LAGS_AS_A_NUMBER, self.lags, 0)
        check_count("min_lags", self.min_lags, 0)
        if self.max_lags not in (None, *LAG_LIMITS):
            check_count("max_lags", self.max_lags, self.min_lags)
        check_between("lag_penalty", self.lag_penalty, 0, _LARGEST_PENALTY)

        if self.rule_options and self.lags not in LAG_RULES:
            given = " and ".join(self.rule_options)
            raise InputError(
                f"{given} can only adjust a rule for the lags, such as lags='bic'; "
                f"got lags={self.lags!r}"
            )
        if self.lags == "t-stat" and self.lag_penalty != 1:
            raise InputError(
                "lag_penalty belongs to a criterion such as bic; a t test has no penalty"
            )

    @property
    def rule_options(self) -> dict[str, Any]:
        """Those of `min_lags`, `max_lags` and `lag_penalty` that differ from their defaults."""
        return {
            name: getattr(self, name)
            for name in RULE_OPTIONS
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

    @property
    def methods(self) -> tuple[str, ...]:  # type: ignore[override]
        """Beside the usual ones, each package whose own p-values can be had for this test."""
        packages = [package for package, tests in PACKAGE_TABLES.items() if self.name in tests]
        return (*UnitRootTest.methods, *packages)

    def table(self, terms: Terms) -> NullDistribution | None:
        if self.method not in PACKAGE_TABLES:
            return None
        return self._table_of_package(terms, self.fixed_lags(terms) or 0)

    def null_distribution(self, y: np.ndarray, terms: Terms, rng: Any) -> NullDistribution:
        if self.method not in PACKAGE_TABLES:
            return super().null_distribution(y, terms, rng)
        lags = self.compute(y[:, None], terms).of_series(0)["lags"] if self.takes_lags else 0
        return self._table_of_package(terms, lags)

    def _table_of_package(self, terms: Terms, lags: int) -> NullDistribution:
        lookup = Lookup(self.name, terms.trend, terms.nobs, lags)
        return PACKAGE_TABLES[self.method][self.name](lookup)

    @property
    def needs_units(self) -> bool:
        return super().needs_units or self.lags == "bic-all-rows"

    def check(self, terms: Terms) -> None:
        super().check(terms)
        if self.method in PACKAGE_TABLES:
            check_package_has(self.method, self.name, terms)
        if self.lags == 0:
            return
        most = bearable_lags(terms)
        asked = {
            "lags": self.fixed_lags(terms),
            "min_lags": self.min_lags,
            "max_lags": self.max_lags,
        }
        for name, lags in asked.items():
            if not isinstance(lags, Integral) or int(lags) <= most:
                continue
            sample = f"{terms.nobs} observations"
            if terms.count > 1:
                sample += f" and {terms.count} deterministic terms"
            given = str(lags) if name == "lags" else f"{name}={lags}"
            raise InputError(f"{sample} allow at most {most} lags, got {given}")
