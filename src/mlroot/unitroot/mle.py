"""The exact maximum-likelihood unit root test of Zhang, Yu and McLeod (2011)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, cast, get_args

import numpy as np

from mlroot.distributions.bootstrap import sieve
from mlroot.distributions.exact import ExactDistribution
from mlroot.distributions.null import NullDistribution
from mlroot.distributions.resampling import resample
from mlroot.distributions.simulated import SimulatedDistribution
from mlroot.distributions.surface import ResponseSurface
from mlroot.estimation.ar1 import STATISTICS, Statistic
from mlroot.estimation.autoregression import no_maximum
from mlroot.estimation.statistics import mle_statistics, with_likeliest_break
from mlroot.report import advice
from mlroot.report.mle_result import MLETestResult
from mlroot.report.result import UnitRootResult
from mlroot.sample.calendar import Seasons
from mlroot.sample.series import Gaps
from mlroot.sample.terms import BreakIn, Terms
from mlroot.sample.trends import Trend
from mlroot.simulation.streams import generator
from mlroot.support.checks import check_choice
from mlroot.support.errors import InputError
from mlroot.unitroot.augmented import AugmentedTest
from mlroot.unitroot.base import Evaluation, Statistics
from mlroot.unitroot.procedure import ALL_TERMS

Method = Literal["auto", "surface", "exact", "monte-carlo", "bootstrap", "wild"]
METHODS = get_args(Method)
_TABULATED = ("surface", "exact")
_BOOTSTRAPS = ("bootstrap", "wild")
_ALTERNATING = -1 + 1e-13  # a rho below it is that of a series that alternates exactly


def mle_test(
    y: Any,
    *,
    trend: Trend = "c",
    statistic: Statistic = "pivotal",
    lags: int | str = 0,
    method: Method = "auto",
    replications: int = 9999,
    rng: Any = None,
    seasons: Seasons = None,
    breaks: Any = None,
    break_in: BreakIn = "level",
    gaps: Gaps = "refuse",
    min_lags: int = 0,
    max_lags: int | None = None,
) -> MLETestResult:
    """Test for a unit root with the exact maximum-likelihood estimate of an autoregression.

    This is the paper's test. For a real series whose dynamics you do not know, use
    `robust_test`.

    Parameters
    ----------
    y : array_like
        At least 10 observations, oldest first. Missing values at the ends are trimmed.
    trend : {"c", "n", "ct"}
        Stationarity around a constant, around zero, or around a linear trend.
    statistic : {"pivotal", "normalized"}
        (rho - 1) sqrt(sum of z[t-1]**2) / sigma, or n (rho - 1), for the detrended series z.
    lags : int or {"auto", "bic", "aic", "maic", "t-stat", "l4", "l12"}
        Lagged differences, as in the augmented Dickey-Fuller test, or a rule that chooses them
        in that regression, and again in every resample. "auto" is "bic".
    method : {"auto", "surface", "exact", "monte-carlo", "bootstrap", "wild"}
        Where the p-value comes from. "auto" is "bootstrap" with lags, otherwise "monte-carlo"
        with seasons, breaks or kept gaps, and otherwise "surface". "wild" allows heavy tails
        and changing variance. "exact" needs the normalized statistic.
    replications : int
        Series to simulate, for the last three methods.
    rng : int, Generator or None
        The source of their randomness.
    seasons : int or "auto"
        The length of a cycle, such as 4 or 12, in which each season has its own mean.
        "auto" takes it from the dates. Seasonal unit roots are not tested.
    breaks : sequence or "auto"
        The first observation of each new regime: index labels for a pandas Series, otherwise
        positions from 0. "auto" allows one break at an unknown date.
    break_in : {"level", "slope", "both"}
        What changes at a break. A break in the slope implies `trend="ct"`.
    gaps : {"refuse", "keep", "drop"}
        "keep" tests the observations at their true dates, and "drop" joins them.
    min_lags, max_lags : int
        The range in which a rule chooses. By default it ends at the least of 12 (n/100)**(1/4),
        n/4 - 1 and 36.

    Returns
    -------
    MLETestResult
        The statistic, its p-value and critical values, and a summary in words.

    Raises
    ------
    InputError
        A ValueError that names what is wrong with the series or the options.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> walk = np.random.default_rng(1).standard_normal(100).cumsum()
    >>> mlroot.mle_test(walk).rejects(0.05)
    False
    >>> mlroot.mle_test(np.diff(walk)).pvalue_text
    'p < 0.0001'
    """
    test = MLE(
        statistic=statistic,
        lags=lags,
        min_lags=min_lags,
        max_lags=max_lags,
        method=method,
        replications=replications,
    )
    specification = test.specify(
        trend, seasons=seasons, breaks=breaks, break_in=break_in, gaps=gaps
    )
    return cast(MLETestResult, test.apply(y, specification, rng))


@dataclass(frozen=True, kw_only=True)
class MLE(AugmentedTest):
    """Fit a stationary AR(lags + 1) to the detrended series z by exact maximum likelihood.

    With rho the sum of its coefficients and sigma its residual standard deviation,

        pivotal    = (rho - 1) sqrt(sum of z[t-1]**2) / sigma,
        normalized = n (rho - 1).

    estimation/ar1.py has the closed form of rho without lags.
    """

    name = "MLE"
    title = "Exact MLE unit root test"
    supports = ALL_TERMS
    default_rng = None
    result_class: ClassVar[type[UnitRootResult]] = MLETestResult

    statistic: Statistic = "pivotal"
    method: Method = "auto"
    replications: int = 9999

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("statistic", self.statistic, STATISTICS)
        check_choice("method", self.method, METHODS)
        if self.lags != 0 and self.method not in ("auto", *_BOOTSTRAPS):
            raise InputError(
                f"method '{self.method}' holds only without lags; "
                "with lags use method 'bootstrap' or 'wild'"
            )
        if self.method == "exact" and self.statistic != "normalized":
            raise InputError(
                "the exact distribution is known for the normalized statistic, not the pivotal "
                "one; use statistic 'normalized' or method 'surface'"
            )

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        lags = self.lags_of(y, terms) if isinstance(self.lags, str) else self.lags
        fit = mle_statistics(y, terms, lags)
        return Statistics(getattr(fit, self.statistic), lags, fit.rho)

    def null_distribution(self, y: np.ndarray, terms: Terms, rng: Any) -> NullDistribution:
        method = self._method_for(terms)
        if method in _TABULATED:
            return self._tabulated(terms)
        if method == "monte-carlo":
            statistics = self.null_statistics(terms, self.replications, generator(rng))
            return SimulatedDistribution(statistics)
        return self._bootstrap(y, terms, method, generator(rng))

    def resamples(self, terms: Terms) -> bool:
        """Unless a method is asked for, one critical value stands for each Monte-Carlo test."""
        return self.lags != 0 or self.method not in ("auto", *_TABULATED)

    def critical_value_at(self, level: float, terms: Terms) -> float:
        if terms.plain:
            return float(self._tabulated(terms).critical_value(level))
        return super().critical_value_at(level, terms)

    def evaluate(self, y: np.ndarray, terms: Terms, rng: Any) -> Evaluation:
        """An unknown break is reported at its likeliest date, and rho is fitted with it there."""
        lags = self._lags_of_one(y, terms)
        fit = mle_statistics(y, terms, lags)
        stat = float(getattr(fit, self.statistic))
        if not math.isfinite(stat) or (lags == 0 and fit.rho < _ALTERNATING):
            raise no_maximum(lags + 1)
        significance = self.null_distribution(y, terms, rng).significance(stat)
        if terms.breaks == "auto":
            terms = with_likeliest_break(y, terms, lags)
            fit = mle_statistics(y, terms, lags)
        return Evaluation(stat, significance, lags, float(fit.rho), terms)

    def check_supports(self, **terms: Any) -> None:
        if self.method in _TABULATED and any(terms.values()):
            raise InputError(
                f"method '{self.method}' holds only without seasons, breaks or kept gaps; "
                "with them use method 'monte-carlo', 'bootstrap' or 'wild'"
            )

    def warnings(self, result: UnitRootResult) -> Iterator[str]:
        checks = result.diagnostics()
        yield from advice.on_autocorrelation(checks, lags_were_chosen=bool(self.lag_choice))
        yield from advice.on_growth(checks, result._terms)
        if self.method != "wild":
            yield from advice.on_error_law(checks)

    def columns(self) -> dict[str, Any]:
        return super().columns() | {"verdict": object}

    @property
    def statistic_name(self) -> str:
        return self.statistic

    @property
    def stream_labels(self) -> tuple[str, ...]:
        return self.statistic, "bootstrap" if self.method == "auto" else self.method

    def _method_for(self, terms: Terms) -> str:
        """The method that "auto" stands for under these terms."""
        if self.method != "auto":
            return self.method
        if self.lags != 0:
            return "bootstrap"
        return "surface" if terms.plain else "monte-carlo"

    def _tabulated(self, terms: Terms) -> NullDistribution:
        if self.method == "exact":
            return ExactDistribution(terms.nobs, terms.trend)
        return ResponseSurface(terms.nobs, terms.trend, self.statistic)

    def _bootstrap(
        self, y: np.ndarray, terms: Terms, method: str, rng: np.random.Generator
    ) -> SimulatedDistribution:
        """Resample the series with a unit root imposed, and test each resample as it was tested."""
        simulate = sieve(y, terms, self._lags_of_one(y, terms), wild=method == "wild")
        blocks = resample(
            lambda resamples: self.compute(resamples, terms).value,
            simulate,
            terms,
            self.replications,
            rng,
        )
        description = "sieve bootstrap" if method == "bootstrap" and self.lags != 0 else None
        return SimulatedDistribution(np.concatenate(list(blocks)), "left", method, description)

    def _lags_of_one(self, y: np.ndarray, terms: Terms) -> int:
        if isinstance(self.lags, str):
            return int(self.lags_of(y[:, None], terms)[0])
        return int(self.lags)
