"""Warnings: what a test did not allow for in this series, and what to do about it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from mlroot.report import patterns
from mlroot.report.diagnostics import Diagnostics, drift_pvalue
from mlroot.sample.series import Series, label_text
from mlroot.sample.terms import Terms

if TYPE_CHECKING:
    from mlroot.report.result import MLETestResult

_EXPLOSIVE = 3  # a Dickey-Fuller t ratio that a random walk hardly ever reaches
_ROBUST = "Use robust_test (--robust)"
_EXPLODES = (
    "The series looks explosive, which neither hypothesis allows, and the estimate of "
    "rho cannot pass 1. If it grows by a steady percentage, take logarithms (--log)."
)


def on_test(result: "MLETestResult") -> tuple[str, ...]:
    series, terms, options = result._series, result._terms, result._options
    found = list(_on_series(series, terms, options.gaps))
    if options.test == "mle":
        found += _on_assumptions(result, result.diagnostics())
    elif result.rejects():
        found += _on_stationarity(series)
    else:
        found += _on_unit_root(series, terms, result.lags)
    if result._degenerate:
        found.append(
            f"{result._degenerate:,} of the {options.replications:,} simulated series could not "
            "be fitted. They count in favour of a unit root, so the p-value may be too high."
        )
    return tuple(found)


def on_order(
    series: Series, terms: Terms, results: "dict[int, MLETestResult]", order: int | None
) -> tuple[str, ...]:
    last = results[min(results)]
    found = list(_on_series(series, last._terms if 0 in results else terms, last._options.gaps))
    if order == 0:
        found += _on_stationarity(series)
    elif 0 in results:
        found += _on_unit_root(series, last._terms, last.lags)
    else:
        found += _on_differences(series, terms)
    return tuple(found)


def _on_series(series: Series, terms: Terms, gaps: str) -> Iterator[str]:
    """What no test allows for unless it is told."""
    yield from series.warnings
    if gaps == "drop" and series.skipped is not None:
        harms = []
        if terms.trend == "ct" or drift_pvalue(series.values, terms) < 0.05:
            harms.append("bends the trend")
        if terms.seasons and (series.skipped % terms.seasons).any():
            harms.append("shifts the seasons")
        if harms:
            yield (
                f"Joining the observations across a gap {' and '.join(harms)}. "
                'Use gaps="keep" (--gaps keep), which leaves them at their true dates.'
            )
    if period := patterns.seasonal_period(series.values, terms):
        yield (
            f"The series has a seasonal pattern of period {period}, which can pass for "
            f"stationarity. Use seasons={period} (--seasons {period})."
        )


def _on_stationarity(series: Series) -> Iterator[str]:
    """What else may lie behind a rejection."""
    if (place := patterns.spike(series.values)) is not None:
        yield (
            f"The value at {label_text(series.label(place))} is an outlier, and the return from it "
            'can pass for stationarity. Check it, or blank it and use gaps="keep" (--gaps keep).'
        )


def _on_unit_root(series: Series, terms: Terms, lags: int) -> Iterator[str]:
    """What else may lie behind a failure to reject."""
    if patterns.dickey_fuller_ratio(series.values, terms, lags) > _EXPLOSIVE:
        yield _EXPLODES
    elif (place := patterns.level_shift(series.values, terms)) is not None:
        yield (
            f"The level seems to shift at {label_text(series.label(place))}, which can pass for a "
            'unit root. Use breaks="auto" (--break auto), or give the date if you know it.'
        )


def _on_differences(series: Series, terms: Terms) -> Iterator[str]:
    """Why a growth rate seems to need differencing."""
    if patterns.dickey_fuller_ratio(series.values, replace(terms, trend="c"), 1) > _EXPLOSIVE:
        yield _EXPLODES
    else:
        yield (
            "The changes of this series are persistent, so it seems to need a second difference. "
            "A growth rate that drifts or shifts between regimes does that. Try a shorter period, "
            'or breaks="auto" with break_in="slope" (--break auto --break-in slope).'
        )


def _on_assumptions(result: "MLETestResult", checks: Diagnostics) -> Iterator[str]:
    """Those of the paper's test. The robust test makes none of them."""
    options = result._options
    if checks.autocorrelation_pvalue < 0.05:
        other = "set more lags" if options.lags == "auto" else 'lags="auto" (--lags auto)'
        yield (
            f"The residuals are autocorrelated (Ljung-Box {_p(checks.autocorrelation_pvalue)}), "
            f"so the p-value is unreliable. {_ROBUST}, or {other}."
        )
    if result.trend != "ct" and checks.drift_pvalue < 0.05:
        yield (
            f"The series drifts ({_p(checks.drift_pvalue)}), and without a trend the test "
            f'mistakes that for a unit root. {_ROBUST}, or trend="ct" (--trend ct).'
        )
    if checks.dickey_fuller > _EXPLOSIVE:
        yield _EXPLODES
    faults = []
    if checks.jarque_bera_pvalue < 0.01 and checks.excess_kurtosis > 1:
        faults.append(f"heavy tails (excess kurtosis {checks.excess_kurtosis:.1f})")
    if checks.arch_pvalue < 0.01:
        faults.append(f"ARCH effects (McLeod-Li {_p(checks.arch_pvalue)})")
    if faults and options.method != "wild":
        yield (
            f"The residuals have {' and '.join(faults)}, which can distort the p-value. "
            f'{_ROBUST}, or method="wild" (--method wild).'
        )


def _p(pvalue: float) -> str:
    return "p < 0.001" if pvalue < 0.001 else f"p = {pvalue:.3f}"
