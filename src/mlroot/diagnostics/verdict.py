"""The verdict on a tested series, and its limits for rho.

stationary   A unit root is rejected.
unit root    It is not, and a quick return to the mean is rejected.
undecided    Neither is rejected, or the model that rejects one is in doubt.

A trend that the test chose is not taken as known: a quick return must be rejected both with and
without one. docs/method.md has the reasons for each doubt.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from mlroot.diagnostics import patterns
from mlroot.diagnostics.ar1_checks import AR1Regressions
from mlroot.diagnostics.residuals import Diagnostics, diagnose
from mlroot.distributions.exact_interval import ExactInversion
from mlroot.distributions.inversion import Inversion, Limits, quick_rho
from mlroot.sample.series import Series
from mlroot.sample.terms import Terms

if TYPE_CHECKING:
    from mlroot.distributions.grid_bootstrap import GridBootstrap

Verdict = Literal["stationary", "unit root", "undecided"]
Doubt = Literal["autocorrelation", "far start", "missing trend"]
Fault = Literal["autocorrelation", "far start", "missing trend", "heavy tails", "ARCH effects"]

SUMMARY_LEVEL = 0.05
_JUST_BELOW_ONE = 0.1  # n (1 - rho); no sample can tell such a rho from 1


class Finding(NamedTuple):
    """A verdict and, if a doubt about the model left it undecided, that doubt."""

    verdict: Verdict
    doubt: Doubt | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Evidence:
    """What one tested series says of rho. Each bootstrap is run once, and only if it is needed.

    Attributes
    ----------
    terms, lags, rho : Terms, int, float
        As the test reports them.
    trend_was_chosen, lags_were_chosen : bool
        Whether it took those from the data.
    is_wild : bool
        Whether its p-value allows for heavy tails and a changing variance.
    is_robust : bool
        Whether its p-value allows for any trend and short run, and so rests on no one model.
    pvalue, smallest_pvalue : float
        The p-value, and the least that its source can give.
    decisive_pvalue : float
        The q-value if there is one, and otherwise the p-value.
    """

    series: Series
    terms: Terms
    lags: int
    rho: float
    trend_was_chosen: bool
    lags_were_chosen: bool
    is_wild: bool
    is_robust: bool
    pvalue: float
    smallest_pvalue: float
    decisive_pvalue: float
    _findings: dict[float, Finding] = field(default_factory=dict, init=False)

    @property
    def is_exact(self) -> bool:
        """Whether the test took the series for a Gaussian AR(1), which has an exact interval."""
        return self.lags == 0 and self.terms.plain and not self.is_wild

    @property
    def estimates_with_trend(self) -> bool:
        """Whether a trend that was left open is in the model of the estimate of rho.

        It is, unless the series was found stationary without one.
        """
        is_flat = self.terms.trend == "c" and self.pvalue <= SUMMARY_LEVEL
        return self.trend_was_chosen and not is_flat

    @property
    def interval_lags(self) -> int:
        """The lags of the model that gives the estimate of rho and the half-life."""
        if self.is_exact:
            return 0
        return self._lags_with(
            replace(self.terms, trend="ct") if self.estimates_with_trend else self.terms
        )

    def finding(self, level: float) -> Finding:
        """Return the verdict of the two tests at this level."""
        if level not in self._findings:
            rejects = self.decisive_pvalue <= level
            self._findings[level] = self._on_rejection() if rejects else self._on_the_rest(level)
        return self._findings[level]

    def limits(self, tail: float) -> Limits:
        """Return the limits for rho that leave this probability on each side."""
        limits = self._inversion.limits(tail)
        if self.trend_was_chosen:
            _, with_other_trend = self._bootstraps
            limits = limits._replace(lower=min(limits.lower, with_other_trend.limits(tail).lower))
        # A test with too few resamples to reject at this tail says nothing of rho = 1.
        is_beyond_the_test = tail < self.pvalue <= self.smallest_pvalue
        if self.is_exact or is_beyond_the_test:
            return limits
        if self.decisive_pvalue > tail:
            return limits._replace(upper=1.0)
        if limits.upper < 1:
            return limits
        highest = just_below_one(self.terms.nobs)
        if highest <= limits.median < 1:  # a very smooth series can tell such a rho from 1
            highest = (limits.median + 1) / 2
        return Limits(*(min(rho, highest) for rho in limits))

    def half_lives(self, limits: Limits) -> Limits:
        """Return the half-life at the median, and its range between the limits for rho."""
        return self._inversion.half_lives(limits)

    def faults(self) -> list[Fault]:
        """Return each assumption of the interval that the series visibly fails."""
        if self.is_robust:
            return []
        checks = self._diagnostics
        doubt = self.finding(SUMMARY_LEVEL).doubt
        found: dict[Fault, bool] = {
            "autocorrelation": checks.is_autocorrelated,
            "far start": self.is_exact and (doubt == "far start" or self._returns_from_far_start),
            "missing trend": self.terms.trend != "ct"
            and (doubt == "missing trend" or checks.drifts),
            "heavy tails": self.is_exact and checks.has_heavy_tails,
            "ARCH effects": self.is_exact and checks.has_arch_effects,
        }
        return [fault for fault, is_found in found.items() if is_found]

    def _on_rejection(self) -> Finding:
        if self.is_robust or not self._diagnostics.is_autocorrelated:
            return Finding("stationary")
        if patterns.rejection_survives_lags(self._y[:, None], self.terms, self.lags)[0]:
            return Finding("stationary")
        return Finding("undecided", "autocorrelation")

    def _on_the_rest(self, level: float) -> Finding:
        if not self.is_robust and self._diagnostics.is_autocorrelated:
            return Finding("undecided", "autocorrelation")
        if self.is_exact:
            return self._on_exact_ar1(level)
        if self._returns_from_far_start:
            return Finding("undecided", "far start")
        if not all(bootstrap.rules_out_quick_return(level) for bootstrap in self._bootstraps):
            return Finding("undecided")
        if not self.is_robust and self._may_lack_trend:
            with_trend = self._grid_bootstrap(replace(self.terms, trend="ct"))
            if not with_trend.rules_out_quick_return(level):
                return Finding("undecided", "missing trend")
        return Finding("unit root")

    def _on_exact_ar1(self, level: float) -> Finding:
        """The plain version of `block_verdicts`, which also names the doubt."""
        with np.errstate(all="ignore"):
            checks = self._regressions.checks(level)
        if checks.returns_from_far_start[0]:
            return Finding("undecided", "far start")
        if checks.quick_return_fits[0]:
            starts_far = patterns.starts_far(self._y, self.terms)
            return Finding("undecided", "far start" if starts_far else None)
        if checks.may_return_to_a_line[0]:
            return Finding("undecided", "missing trend")
        return Finding("unit root")

    @property
    def _y(self) -> np.ndarray:
        return self.series.values

    @cached_property
    def _diagnostics(self) -> Diagnostics:
        return diagnose(self.series, self.terms, self.lags)

    @property
    def _regressions(self) -> AR1Regressions:
        return AR1Regressions(self._y[:, None], self.terms, np.array([self.rho]))

    @property
    def _may_lack_trend(self) -> bool:
        with np.errstate(all="ignore"):
            return bool(self._regressions.may_lack_trend()[0])

    @property
    def _returns_from_far_start(self) -> bool:
        """A chosen trend may be that very return, so the mean is then tried without it."""
        terms = replace(self.terms, trend="c") if self.trend_was_chosen else self.terms
        lags = None if self.lags_were_chosen else self.lags
        return patterns.returns_from_far_start(self._y, terms, lags)

    @property
    def _inversion(self) -> Inversion:
        if self.is_exact:
            return ExactInversion(self.rho, self.terms.nobs, self.terms.trend)
        return self._bootstraps[0]

    @cached_property
    def _bootstraps(self) -> list["GridBootstrap"]:
        """One for each trend that the test could have chosen. The first gives the estimate."""
        if not self.trend_was_chosen:
            return [self._grid_bootstrap(self.terms)]
        with_trend = self._grid_bootstrap(replace(self.terms, trend="ct"))
        without_trend = self._grid_bootstrap(replace(self.terms, trend="c"))
        if self.estimates_with_trend:
            return [with_trend, without_trend]
        return [without_trend, with_trend]

    def _grid_bootstrap(self, terms: Terms) -> "GridBootstrap":
        from mlroot.distributions.grid_bootstrap import GridBootstrap  # loads Numba

        return GridBootstrap(self._y, terms, self._lags_with(terms))

    def _lags_with(self, terms: Terms) -> int:
        if not self.lags_were_chosen:
            return self.lags
        return patterns.lags_for_persistence(self._y, terms)


class BlockVerdicts(NamedTuple):
    """For each series, whether its verdict is firm if a unit root is rejected, and if it is not.

    Which of the two holds may depend on other series, through the q-value.
    """

    stationary_if_rejected: np.ndarray
    unit_root_if_not: np.ndarray

    def given(self, rejects: np.ndarray) -> np.ndarray:
        """Return the verdicts, once it is known where a unit root is rejected."""
        verdicts = np.empty(len(rejects), object)
        verdicts.fill("undecided")  # np.full would make a new string for each series
        verdicts[rejects & self.stationary_if_rejected] = "stationary"
        verdicts[~rejects & self.unit_root_if_not] = "unit root"
        return verdicts


def block_verdicts(y: np.ndarray, terms: Terms, rho: np.ndarray, level: float) -> BlockVerdicts:
    """Return what `Evidence` finds for each column of y that was tested as a Gaussian AR(1).

    One step is left to the caller, since few series need it: a rejection with autocorrelated
    residuals is firm after all if `patterns.rejection_survives_lags`.
    """
    checks = AR1Regressions(y, terms, rho).checks(level)
    return BlockVerdicts(~checks.is_autocorrelated, ~np.any(checks, axis=0))


def verdict_from(lower: float, upper: float, nobs: int) -> Verdict:
    """Return the verdict that these limits for rho would suggest."""
    if upper < 1:
        return "stationary"
    return "unit root" if lower >= quick_rho(nobs) else "undecided"


def just_below_one(nobs: int) -> float:
    """Return the upper limit of an interval that holds everything up to a rejected rho = 1."""
    return 1 - _JUST_BELOW_ONE / nobs
