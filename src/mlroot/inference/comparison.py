"""`compare`: the MLE test beside ADF, DF-GLS and KPSS from `arch`."""

import math
import textwrap
import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from mlroot.inference.results.result import MLETestResult
from mlroot.support.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = ["test", "null", "lags", "stat", "pvalue", "critical_value", "reject"]


@dataclass(frozen=True, eq=False)
class Comparison:
    """`table` has a row for each test, at the 5% level, and `conclusion` reads it.

    DF-GLS has no p-value, because the one in `arch` ignores the sample size.
    """

    table: "pd.DataFrame"
    conclusion: str

    def summary(self) -> str:
        shown = self.table.assign(reject=self.table["reject"].map({True: "yes", False: "no"}))
        shown["pvalue"] = shown["pvalue"].map(_brief)
        shown.columns = ["test", "null", "lags", "statistic", "p-value", "5% value", "rejects"]
        text = shown.to_string(index=False, float_format="{:.3f}".format)
        return f"{text}\n\n{textwrap.fill(self.conclusion, 80, break_on_hyphens=False)}"

    def __str__(self) -> str:
        return self.summary()


def compare(result: MLETestResult) -> Comparison:
    """Run the usual tests on the series of `result`, with its trend and lags.

    KPSS has stationarity as its null and chooses its own bandwidth. With `trend="n"` it
    keeps a constant, and DF-GLS is left out because it equals ADF.
    """
    import pandas as pd
    from arch import unitroot
    from arch.utility.exceptions import InfeasibleTestException

    if not isinstance(result, MLETestResult):
        raise InputError("compare() takes the result of mle_test()")
    y, trend, lags = result._series.values, result.trend, result.lags
    rows = [_row("MLE", result, result.pvalue, result.pvalue <= 0.05)]
    try:
        with warnings.catch_warnings(action="ignore"):
            adf = unitroot.ADF(y, lags=lags, trend=trend)
            rows.append(_row("ADF", adf, adf.pvalue, adf.stat < adf.critical_values["5%"]))
            if trend != "n":
                gls = unitroot.DFGLS(y, lags=lags, trend=trend)
                rows.append(_row("DF-GLS", gls, math.nan, gls.stat < gls.critical_values["5%"]))
            kpss = unitroot.KPSS(y, trend="ct" if trend == "ct" else "c")
            rows.append(_row("KPSS", kpss, kpss.pvalue, kpss.stat > kpss.critical_values["5%"]))
    except (InfeasibleTestException, ValueError) as error:
        raise InputError(f"the other tests cannot be run on this series: {error}") from None
    table = pd.DataFrame(rows, columns=_COLUMNS)
    return Comparison(table, _conclusion(dict(zip(table["test"], table["reject"], strict=True))))


def _brief(pvalue: float) -> str:
    return "-" if math.isnan(pvalue) else "<0.001" if pvalue < 0.001 else f"{pvalue:.3f}"


def _row(name: str, test: Any, pvalue: float, reject: bool) -> list[Any]:
    null = "stationary" if name == "KPSS" else "unit root"
    return [name, null, test.lags, test.stat, pvalue, test.critical_values["5%"], bool(reject)]


def _conclusion(rejects: dict[str, bool]) -> str:
    kpss = rejects.pop("KPSS")
    against = [name for name, reject in rejects.items() if reject]
    if 0 < len(against) < len(rejects):
        reason = (
            "which is typical of a series that starts far from its mean or trend, where ADF gains"
            if against == ["ADF"]
            else "which is typical of a root near one, where the tests differ in power"
        )
        return (
            f"The tests disagree: only {' and '.join(against)} reject{'s' * (len(against) == 1)} "
            f"a unit root, {reason}; KPSS {'rejects' if kpss else 'does not reject'} stationarity."
        )
    return {
        (True, False): "The tests agree that the series is stationary.",
        (False, True): "The tests agree that the series is not stationary.",
        (False, False): "Neither a unit root nor stationarity is rejected: "
        "the sample is too short to tell them apart.",
        (True, True): "The tests disagree: both a unit root and stationarity are rejected, "
        "which points to a break, a missing trend, or a series that is stationary but slow.",
    }[bool(against), kpss]
