"""`compare`: the MLE test beside ADF, DF-GLS and KPSS."""

import warnings
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from mlroot.distributions.bootstrap import gaussian
from mlroot.distributions.resampling import resample, significance
from mlroot.estimation import least_squares
from mlroot.report.result import MLETestResult
from mlroot.report.wording import wrapped
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import stream
from mlroot.support.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = ["test", "null", "lags", "stat", "pvalue", "critical_value", "reject"]
_RIVALS = {"ADF": least_squares.dickey_fuller, "DF-GLS": least_squares.dickey_fuller_gls}
_LONGEST_WALK = 1000  # past it the distributions have all but stopped changing


@dataclass(frozen=True, eq=False)
class Comparison:
    """`table` has a row for each test, at the 5% level, and `conclusion` reads it."""

    table: "pd.DataFrame"
    conclusion: str

    def summary(self) -> str:
        shown = self.table.assign(reject=self.table["reject"].map({True: "yes", False: "no"}))
        shown["pvalue"] = shown["pvalue"].map(_brief)
        shown.columns = ["test", "null", "lags", "statistic", "p-value", "5% value", "rejects"]
        text = shown.to_string(index=False, float_format="{:.3f}".format)
        return f"{text}\n\n{wrapped(self.conclusion)}"

    def __str__(self) -> str:
        return self.summary()


def compare(result: MLETestResult) -> Comparison:
    """Run the usual tests on the series of `result`, with its trend and lags.

    ADF and DF-GLS take their p-values and critical values from Gaussian random walks of the
    same length, whose lags are fixed or chosen as the series' were. KPSS, from `arch`, has
    stationarity as its null and chooses its own bandwidth. With `trend="n"` it keeps a
    constant, and DF-GLS is left out because it equals ADF.
    """
    import pandas as pd

    if not isinstance(result, MLETestResult):
        raise InputError("compare() takes the result of mle_test() or robust_test()")
    y, terms, options, lags = result._series.values, result._terms, result._options, result.lags
    if not terms.plain:
        raise InputError(
            "the other tests allow for no seasons, breaks or kept gaps; "
            "compare a result without them, or use robust_test, which includes ADF"
        )
    name = "MLE" if options.test == "mle" else "robust"
    rows = [_row(name, lags, result.stat, result.pvalue, result.critical_values["5%"])]
    rule = options.test if options.lags == "auto" else lags
    simulated = _null_statistics(Terms(min(len(y), _LONGEST_WALK), terms.trend), rule)
    for (name, statistic), null in zip(_RIVALS.items(), simulated, strict=True):
        with np.errstate(all="ignore"):
            stat = float(statistic(y[:, None], terms, lags)[0])
        if not np.isfinite(stat):
            raise InputError(f"{name} cannot be run on this series: its regression is singular")
        found = significance(stat, [null])
        if terms.trend != "n" or name == "ADF":
            rows.append(_row(name, lags, stat, found.pvalue, found.critical_values["5%"]))
    table = pd.DataFrame([*rows, _kpss(y, terms)], columns=_COLUMNS)
    return Comparison(table, _conclusion(dict(zip(table["test"], table["reject"], strict=True))))


@lru_cache(maxsize=32)
def _null_statistics(terms: Terms, rule: int | str) -> np.ndarray:
    """A row for each rival. `rule` is the lags, or the test whose way of choosing them to use."""

    def statistics(y: np.ndarray) -> np.ndarray:
        if rule == "robust":
            from mlroot.estimation.kernels.prewhitening import prewhitened  # loads Numba

            lags = prewhitened(y, terms).lags
        else:
            lags = least_squares.choose_lags(y, terms) if rule == "mle" else np.full(len(y.T), rule)
        return np.array(
            [least_squares.with_lags(each, y, terms, lags) for each in _RIVALS.values()]
        )

    rng, walks = stream(0, "comparison", terms.span), 19_999 if terms.span <= 250 else 4999
    return np.hstack(list(resample(statistics, gaussian(terms), terms, walks, rng)))


def _kpss(y: np.ndarray, terms: Terms) -> list[Any]:
    from arch.unitroot import KPSS
    from arch.utility.exceptions import InfeasibleTestException

    for lags in (None, least_squares.lag_limit(len(y))):  # its own choice can fail on noise
        with (
            suppress(InfeasibleTestException, ValueError),
            warnings.catch_warnings(action="ignore"),
        ):
            test = KPSS(y, lags, "ct" if terms.trend == "ct" else "c")
            return _row("KPSS", test.lags, test.stat, test.pvalue, test.critical_values["5%"])
    raise InputError("KPSS cannot be run on this series: its long-run variance is zero")


def _brief(pvalue: float) -> str:
    return "<0.001" if pvalue < 0.001 else f"{pvalue:.3f}"


def _row(name: str, lags: int, stat: float, pvalue: float, critical: float) -> list[Any]:
    null = "stationary" if name == "KPSS" else "unit root"
    return [name, null, lags, stat, pvalue, critical, bool(pvalue <= 0.05)]


def _conclusion(rejects: dict[str, bool]) -> str:
    kpss = rejects.pop("KPSS")
    against = [name for name, reject in rejects.items() if reject]
    if 0 < len(against) < len(rejects):
        reason = (
            "which is typical of a series that starts far from its mean or trend, where ADF gains"
            if against == ["ADF"]
            else "which is typical of a root near one, where the tests differ in power"
        )
        if "robust" in rejects and not rejects["robust"]:
            reason = "which noise or a changing variance can cause, and the robust test allows for"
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
