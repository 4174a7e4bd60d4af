"""Warnings: what a test did not allow for in this series, and what to do about it.

Each function yields the warnings on one subject. `on_assumptions` says which apply to a test.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import singledispatch
from typing import NamedTuple

from mlroot.diagnostics import patterns
from mlroot.diagnostics.residuals import Diagnostics, diagnose, dickey_fuller_ratio, drift_pvalue
from mlroot.diagnostics.seasonal_evidence import pattern_drifts
from mlroot.diagnostics.seasonal_pattern import CALENDAR_PERIODS, evident_period, is_fixed_pattern
from mlroot.diagnostics.shifts import level_shifts
from mlroot.distributions.null import LEVELS, PValueSource
from mlroot.distributions.resampling import fewest_replications
from mlroot.report.tables import format_pvalue
from mlroot.report.wording import BREAK_DATE, alternative_of
from mlroot.sample.series import Series, label_text
from mlroot.sample.steps import is_step_series, step_positions
from mlroot.sample.terms import Terms
from mlroot.unitroot.base import BOOTSTRAPS, UnitRootTest
from mlroot.unitroot.dickey_fuller import DickeyFuller
from mlroot.unitroot.mle import MLE
from mlroot.unitroot.perron import Perron
from mlroot.unitroot.robust import Robust

_EXPLOSIVE_RATIO = 3  # a Dickey-Fuller t ratio that a random walk hardly ever reaches
_USE_ROBUST = "Use robust_test (--robust)"
_NO_LONG_RUN_VARIANCE = (
    "With no lags and no bandwidth the test allows for no autocorrelation, so it also rejects "
    'a stationary series that has some. Use bandwidth="auto" (--bandwidth auto).'
)
_EXPLODES = (
    "The series looks explosive, which neither hypothesis allows, and the estimate of "
    "rho cannot pass 1. If it grows by a steady percentage, take logarithms (--log)."
)


class Tested(NamedTuple):
    """A series as a test took it, and whether the test rejects at 5%."""

    series: Series
    given_terms: Terms  # a trend or the date of a break may be left open
    terms: Terms  # with what the test chose for those
    lags: int  # or its bandwidth
    rejects: bool

    def checks(self, lags: int) -> Diagnostics:
        return diagnose(self.series, self.terms, lags)


@singledispatch
def on_assumptions(test: UnitRootTest, tested: Tested) -> Iterator[str]:
    """What this test in particular did not allow for. Any may miss autocorrelation."""
    has_kernel = not test.takes_lags and tested.lags > 0
    if test.null == "stationary":
        if tested.rejects and tested.lags == 0 and not test.is_own:
            yield _NO_LONG_RUN_VARIANCE
    elif test.takes_lags and (tested.lags or not test.is_own):
        yield from on_autocorrelation(tested.checks(tested.lags), test)
    elif has_kernel or test.method in BOOTSTRAPS:
        yield from on_noise(tested)
    else:
        yield from on_autocorrelation(tested.checks(0), test)
    if test.null == "unit root" and not test.is_own:
        yield from on_far_start(tested, tested.lags if test.takes_lags else None)
    yield from _on_shifts_left(test, tested)


@on_assumptions.register
def _on_dickey_fuller(test: DickeyFuller, tested: Tested) -> Iterator[str]:
    checks = tested.checks(tested.lags)
    yield from on_autocorrelation(checks, test)
    yield from on_growth(checks, tested.terms)
    yield from _on_shifts_left(test, tested)


@on_assumptions.register
def _on_mle(test: MLE, tested: Tested) -> Iterator[str]:
    checks = tested.checks(tested.lags)
    yield from on_autocorrelation(checks, test)
    yield from on_growth(checks, tested.terms)
    yield from on_far_start(tested, None if isinstance(test.lags, str) else tested.lags)
    yield from _on_shifts_left(test, tested)
    if test.method != "wild":
        yield from on_error_law(checks)


@on_assumptions.register
def _on_robust(test: Robust, tested: Tested) -> Iterator[str]:
    series, terms = tested.series, tested.terms
    yield from on_steps(series)
    if tested.rejects:
        yield from on_rejection(series)
        return
    if tested.given_terms.trend_is_optional and terms.trend == "ct":
        yield from on_chosen_trend(series, terms)
    else:
        yield from on_far_start(tested, lags=None)
    yield from on_failure_to_reject(series, terms, tested.lags)


def _on_shifts_left(test: UnitRootTest, tested: Tested) -> Iterator[str]:
    """For any test of a unit root against stationarity."""
    if not tested.rejects and alternative_of(test) == "stationary":
        can_search = "breaks" in test.supports and not isinstance(test, Perron)
        yield from on_shifts(tested.series, tested.terms, can_search)


def on_series(series: Series, terms: Terms) -> Iterator[str]:
    """What no test allows for unless it is told: faults of the dates, and gaps."""
    yield from series.warnings
    if series.skipped is not None and not terms.missing:  # the gaps were closed
        harms = []
        if terms.trend == "ct" or drift_pvalue(series.values, terms) < LEVELS["5%"]:
            harms.append("bends the trend")
        if terms.seasons and (series.skipped % terms.seasons).any():
            harms.append("shifts the seasons")
        if harms:
            yield (
                f"Joining the observations across a gap {' and '.join(harms)}. "
                'Use gaps="keep" (--gaps keep), which leaves them at their true dates.'
            )


def on_seasons(series: Series, terms: Terms) -> Iterator[str]:
    """A seasonal pattern that drifts, or else a fixed one that the terms leave out."""
    left_out = evident_period(series, terms)
    period = terms.seasons or (left_out if left_out in CALENDAR_PERIODS else None)
    if period and pattern_drifts(series.values, terms, period):
        yield (
            f"The seasonal pattern of period {period} seems to drift, as under a seasonal unit "
            "root, and may need a seasonal difference. Use seasonal_test, or integration_order "
            "with max_seasonal_order=1 (--seasonal-roots)."
        )
        return
    if left_out is None or not is_fixed_pattern(series, terms, left_out):
        return
    seasons = math.lcm(left_out, terms.seasons or 1)
    if seasons != terms.seasons:
        yield (
            f"The series has a seasonal pattern of period {seasons}, which can pass for "
            f"stationarity. Use seasons={seasons} (--seasons {seasons})."
        )


def on_simulation(pvalue: float, source: PValueSource) -> Iterator[str]:
    """Where the simulation, and not the series, may have decided the p-value."""
    if source.degenerate:
        yield (
            f"{source.degenerate:,} of the {source.replications:,} simulated series could not "
            "be fitted. They count in favour of the null, so the p-value may be too high."
        )
    if LEVELS["5%"] < pvalue <= source.smallest_pvalue:
        yield (
            f"The p-value is the least that {source.replications} replications can give. "
            f"Use at least {fewest_replications(LEVELS['5%'])} to be able to reject at 5%."
        )


def on_steps(series: Series) -> Iterator[str]:
    """For a series that stands still on most dates."""
    if is_step_series(series):
        yield (
            f"This is a step series: it changes on only {len(step_positions(series)):,} of its "
            f"{len(series.values):,} dates. The p-value allows for that, but it rests on those "
            "few changes, so a return to the mean is harder to find."
        )


def on_chosen_trend(series: Series, terms: Terms) -> Iterator[str]:
    """For the robust test, where it chose a trend and did not reject a unit root."""
    if patterns.returns_from_far_start(series.values, replace(terms, trend="c")):
        yield (
            "The series starts far from its mean and then levels off. The test read that as a "
            "drift, and so has little power here: without a trend, Dickey-Fuller rejects a unit "
            'root. If the series can have no trend, use trend="c" (--trend c).'
        )


def on_far_start(tested: Tested, lags: int | None) -> Iterator[str]:
    """For a test that does not reject, where Dickey-Fuller does with these lags, or with BIC's."""
    if tested.rejects:
        return
    if patterns.returns_from_far_start(tested.series.values, tested.terms, lags):
        yield (
            "The series starts far from its mean, and this test has little power against a "
            "return from there. Dickey-Fuller gains from such a start, and rejects a unit root: "
            'use unit_root_test with "ADF" (--test ADF).'
        )


def on_rejection(series: Series) -> Iterator[str]:
    """What else than stationarity may lie behind the rejection of a unit root."""
    outlier = patterns.spike(series.values)
    if outlier is not None:
        date = label_text(series.label(outlier))
        yield (
            f"The value at {date} is an outlier, and the return from it "
            'can pass for stationarity. Check it, or blank it and use gaps="keep" (--gaps keep).'
        )


def on_failure_to_reject(series: Series, terms: Terms, lags: int) -> Iterator[str]:
    """What else than a unit root may lie behind the failure to reject one."""
    if dickey_fuller_ratio(series.values, terms, lags) > _EXPLOSIVE_RATIO:
        yield _EXPLODES
    else:
        yield from on_shifts(series, terms)


def on_shifts(series: Series, terms: Terms, test_can_search: bool = True) -> Iterator[str]:
    """For a test that does not reject a unit root, where one or two shifts would explain that."""
    rows = level_shifts(series.values, terms)
    if not rows:
        return
    dates = " and at ".join(label_text(series.label(row)) for row in rows)
    arguments, flags, known = 'breaks="auto"', "--break auto", "the date if you know it"
    if len(rows) > 1:
        arguments += ", max_breaks=2"
        flags += " --max-breaks 2"
        known = "the dates if you know them"
    if not test_can_search:
        arguments = f"robust_test with {arguments}"
        flags = f"--robust {flags}"
    yield (
        f"The level seems to shift at {dates} ({BREAK_DATE}), which can pass for a unit root. "
        f"Use {arguments} ({flags}), or give {known}."
    )


def on_second_difference(series: Series, terms: Terms, is_decided: bool) -> Iterator[str]:
    """Why a growth rate seems to need differencing. It is decided if it is clearly persistent."""
    ratio = dickey_fuller_ratio(series.values, replace(terms, trend="c"), lags=1)
    if ratio > _EXPLOSIVE_RATIO:
        yield _EXPLODES
        return
    if not is_decided:
        return
    yield (
        "The changes of this series are persistent, so it seems to need a second difference. "
        "A growth rate that drifts or shifts between regimes does that. Try a shorter period, "
        'or breaks="auto" with break_in="slope" (--break auto --break-in slope).'
    )


def on_autocorrelation(checks: Diagnostics, test: UnitRootTest) -> Iterator[str]:
    """For a test that takes its residuals to be uncorrelated."""
    if not checks.is_autocorrelated:
        return
    found = f"The residuals are autocorrelated (Ljung-Box {_p(checks.autocorrelation_pvalue)})"
    if test.is_own:
        yield f"{found}, so the p-value is unreliable unless the test allows for that."
        return
    if not test.takes_lags:
        remedy = 'method="sieve" (--method sieve)'
    elif isinstance(getattr(test, "lags", 0), str):
        remedy = "set more lags"
    else:
        remedy = 'lags="auto" (--lags auto)'
    yield f"{found}, so the p-value is unreliable. {_USE_ROBUST}, or {remedy}."


def on_noise(tested: Tested) -> Iterator[str]:
    """For a test that allows for autocorrelation with a kernel or a sieve, and that rejects.

    Neither keeps up with a unit root under noise, whose AR(1) residuals alternate in sign.
    """
    if not tested.rejects:
        return
    checks = tested.checks(0)
    if checks.is_autocorrelated and checks.acf[0] < 0:
        yield (
            "The residuals are negatively autocorrelated (Ljung-Box "
            f"{_p(checks.autocorrelation_pvalue)}), as those of a unit root under noise are, "
            f"and this test then rejects too often. {_USE_ROBUST}."
        )


def on_growth(checks: Diagnostics, terms: Terms) -> Iterator[str]:
    """For a test that was told its trend: a drift that it lacks, or explosive growth."""
    if terms.trend != "ct" and checks.drifts:
        yield (
            f"The series drifts ({_p(checks.drift_pvalue)}), and without a trend the test "
            f'can mistake that for a unit root. {_USE_ROBUST}, or trend="ct" (--trend ct).'
        )
    if checks.dickey_fuller > _EXPLOSIVE_RATIO:
        yield _EXPLODES


def on_error_law(checks: Diagnostics) -> Iterator[str]:
    """For the MLE test, where its p-value takes the errors to be independent and light-tailed."""
    faults = []
    if checks.has_heavy_tails:
        faults.append(f"heavy tails (excess kurtosis {checks.excess_kurtosis:.1f})")
    if checks.has_arch_effects:
        faults.append(f"ARCH effects (McLeod-Li {_p(checks.arch_pvalue)})")
    if faults:
        yield (
            f"The residuals have {' and '.join(faults)}, which can distort the p-value. "
            f'{_USE_ROBUST}, or method="wild" (--method wild).'
        )


def _p(pvalue: float) -> str:
    return format_pvalue(pvalue, decimals=3, symbol="p", smallest=0.001)
