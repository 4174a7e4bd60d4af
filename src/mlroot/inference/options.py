"""The choices that define a test, checked once."""

from dataclasses import dataclass
from typing import Literal, get_args

from mlroot.estimation.ar1 import STATISTICS, Statistic
from mlroot.estimation.trends import TERMS, Trend
from mlroot.support.checks import check_choice, check_count
from mlroot.support.errors import InputError

Lags = int | Literal["auto"]
Method = Literal["auto", "surface", "exact", "monte-carlo", "bootstrap", "wild"]
METHODS = get_args(Method)
TABULATED = ("surface", "exact")  # the methods that simulate nothing
LEVELS = {"1%": 0.01, "5%": 0.05, "10%": 0.1}
MAX_REPLICATIONS = 10**7


@dataclass(frozen=True)
class Options:
    """`method="auto"` is replaced by the method that it stands for."""

    trend: Trend = "c"
    statistic: Statistic = "pivotal"
    lags: Lags = 0
    method: Method = "auto"
    replications: int = 9999

    def __post_init__(self) -> None:
        check_choice("trend", self.trend, TERMS)
        check_choice("statistic", self.statistic, STATISTICS)
        check_choice("method", self.method, METHODS)
        check_count("replications", self.replications, 1)
        if self.replications > MAX_REPLICATIONS:
            raise InputError(f"replications must be at most {MAX_REPLICATIONS:,}")
        if not (isinstance(self.lags, str) and self.lags == "auto"):
            check_count("lags, unless it is 'auto',", self.lags, 0)
        if self.method == "auto":
            object.__setattr__(self, "method", "surface" if self.lags == 0 else "bootstrap")
        if self.lags != 0 and self.method not in ("bootstrap", "wild"):
            raise InputError(
                f"method '{self.method}' holds only without lags; "
                "with lags use method 'bootstrap' or 'wild'"
            )
        if self.method == "exact" and self.statistic != "normalized":
            raise InputError(
                "the exact distribution is known for the normalized statistic, not the pivotal "
                "one; use statistic 'normalized' or method 'surface'"
            )
