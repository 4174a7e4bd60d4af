"""The choices that define a test, checked once and carried as one value."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal, Self, get_args

from mlroot.estimation.ar1 import STATISTICS, Statistic
from mlroot.sample.series import Gaps
from mlroot.sample.terms import BreakIn, Terms
from mlroot.sample.trends import TERMS, Trend
from mlroot.support.checks import check_between, check_choice, check_count
from mlroot.support.errors import InputError

Test = Literal["mle", "robust", "order"]
Lags = int | Literal["auto"]
Method = Literal["auto", "surface", "exact", "monte-carlo", "bootstrap", "wild"]
METHODS = get_args(Method)
TABULATED = ("surface", "exact")  # the methods that simulate nothing
LEVELS = {"1%": 0.01, "5%": 0.05, "10%": 0.1}
MAX_REPLICATIONS = 10**7
MAX_ORDER = 4

_ROBUST_DEFAULTS: dict[str, Any] = {"trend": "auto", "replications": 1999, "rng": 0}
_ROBUST_FIXED: dict[str, Any] = {"lags": "auto", "method": "wild", "statistic": "pivotal"}


@dataclass(frozen=True)
class Options:
    """The defaults are those of `mle_test`. `Options.of` gives each test its own."""

    trend: Trend | Literal["auto"] = "c"
    statistic: Statistic = "pivotal"
    lags: Lags = 0
    method: Method = "auto"
    replications: int = 9999
    seasons: int | None = None
    breaks: Any = ()  # "auto", or a tuple of labels or positions
    break_in: BreakIn = "level"
    gaps: Gaps = "refuse"
    rng: Any = None
    test: Test = "mle"
    max_order: int = 2
    level: float = 0.05

    @classmethod
    def of(cls, test: Test = "mle", **given: Any) -> Self:
        check_choice("test", test, get_args(Test))
        if test != "order" and "max_order" in given:
            raise InputError("max_order belongs to the order of integration")
        if test == "mle":
            return cls(**given)
        if chosen := [name for name in _ROBUST_FIXED if name in given]:
            raise InputError(
                f"the robust test chooses its own {chosen[0]}; leave that out, or use the plain "
                "MLE test"
            )
        return cls(test=test, **(_ROBUST_DEFAULTS | given | _ROBUST_FIXED))

    def __post_init__(self) -> None:
        check_choice("trend", self.trend, TERMS if self.test == "mle" else ("auto", "c", "ct"))
        check_choice("statistic", self.statistic, STATISTICS)
        check_choice("method", self.method, METHODS)
        check_choice("gaps", self.gaps, get_args(Gaps))
        check_count("replications", self.replications, 1)
        if self.replications > MAX_REPLICATIONS:
            raise InputError(f"replications must be at most {MAX_REPLICATIONS:,}")
        if not (isinstance(self.lags, str) and self.lags == "auto"):
            check_count("lags, unless it is 'auto',", self.lags, 0)
        check_between("level", self.level, 0.0001, 0.5)
        check_count("max_order", self.max_order, 0)
        if self.max_order > MAX_ORDER:
            raise InputError(f"max_order must be at most {MAX_ORDER}")
        self._check_terms()
        self._check_method(plain=not (self.seasons or self.breaks))

    def settled(self, terms: Terms) -> Self:
        """With the method that "auto" stands for under these terms."""
        self._check_method(terms.plain)
        if self.method != "auto":
            return self
        simple: Method = "surface" if terms.plain else "monte-carlo"
        return replace(self, method=simple if self.lags == 0 else "bootstrap")

    def _check_terms(self) -> None:
        check_choice("break_in", self.break_in, get_args(BreakIn))
        if self.seasons is not None:
            check_count("seasons, the length of the cycle,", self.seasons, 2)
        object.__setattr__(self, "breaks", _as_breaks(self.breaks))
        if self.trend == "n" and (self.seasons or self.breaks):
            raise InputError("seasons and breaks need a mean; use trend 'c' or 'ct'")
        if self.breaks and self.break_in != "level":  # a slope that breaks is a trend
            object.__setattr__(self, "trend", "ct")

    def _check_method(self, plain: bool) -> None:
        if self.lags != 0 and self.method not in ("auto", "bootstrap", "wild"):
            raise InputError(
                f"method '{self.method}' holds only without lags; "
                "with lags use method 'bootstrap' or 'wild'"
            )
        if self.method in TABULATED and not plain:
            raise InputError(
                f"method '{self.method}' holds only without seasons, breaks or kept gaps; "
                "with them use method 'monte-carlo', 'bootstrap' or 'wild'"
            )
        if self.method == "exact" and self.statistic != "normalized":
            raise InputError(
                "the exact distribution is known for the normalized statistic, not the pivotal "
                "one; use statistic 'normalized' or method 'surface'"
            )


def _as_breaks(given: Any) -> Any:
    if given is None:
        return ()
    breaks = (
        tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else (given,)
    )
    if not any(isinstance(each, str) and each == "auto" for each in breaks):
        return breaks
    if len(breaks) > 1:
        raise InputError("breaks takes known dates, or 'auto' for one unknown date, but not both")
    return "auto"
