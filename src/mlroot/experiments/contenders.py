"""The tests that an experiment can run. To add one, add an entry to `TESTS`."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from typing import Any

import numpy as np

from mlroot.estimation import least_squares
from mlroot.estimation.ar1 import Statistic
from mlroot.estimation.statistics import Statistics, mle_statistics
from mlroot.estimation.terms import Terms
from mlroot.estimation.trends import Trend
from mlroot.experiments import conventions_2011 as authors
from mlroot.inference.options import LEVELS, Lags, Method, Options
from mlroot.inference.pvalues import resampling, surface
from mlroot.simulation.streams import blocks, random_walks, stream
from mlroot.support import plugins
from mlroot.support.errors import InputError

_NULL_WALKS = 200_000  # for a critical value that no table has
_NULL_NOBS = 2000  # past which such a value has stopped changing


@dataclass(frozen=True)
class Design:
    """What all tests in a cell share."""

    nobs: int
    trend: Trend = "c"
    level: float = 0.05
    lags: Lags = 0
    resamples: int = 199

    @cached_property
    def terms(self) -> Terms:
        return Terms(self.nobs, self.trend)


@dataclass(frozen=True, eq=False)
class Sample:
    """A block of series, as columns. `labels` name it, and seed any resampling."""

    y: np.ndarray
    design: Design
    labels: tuple[Any, ...] = ()

    @cached_property
    def mle(self) -> Statistics:
        return mle_statistics(self.y, self.design.terms)

    @cached_property
    def lags(self) -> np.ndarray:
        if self.design.lags == "auto":
            return least_squares.choose_lags(self.y, self.design.terms)
        return np.full(self.y.shape[1], self.design.lags)

    @cached_property
    def dickey_fuller(self) -> np.ndarray:
        return self.with_lags(least_squares.dickey_fuller)

    def with_lags(self, statistic: Callable[[np.ndarray, Terms, int], np.ndarray]) -> np.ndarray:
        """The statistic of each series, at its own lags."""
        found = np.empty(self.y.shape[1])
        for lags in np.unique(self.lags).tolist():
            chosen = self.lags == lags
            found[chosen] = statistic(self.y[:, chosen], self.design.terms, lags)
        return found


@dataclass(frozen=True)
class Test:
    """It rejects when its score, a statistic or a p-value, is at most the critical value.

    Without a rule for that value, it is simulated from Gaussian random walks.
    """

    score: Callable[[Sample], np.ndarray]
    critical: Callable[[Design], float | None] = lambda _: None
    resamples: Callable[[Design], bool] = lambda _: False
    allows_lags: bool = True
    from_2011: bool = False

    def critical_value(self, design: Design) -> float:
        value = self.critical(design)
        return _simulated_critical_value(self, design) if value is None else value


def _mle(statistic: Statistic, method: Method = "auto") -> Test:
    """The library's own test."""

    def options(design: Design) -> Options:
        return Options(design.trend, statistic, design.lags, method, design.resamples)

    def resamples(design: Design) -> bool:
        return options(design).method != "surface"

    def score(sample: Sample) -> np.ndarray:
        if resamples(sample.design):
            return _resampled_pvalues(sample, options(sample.design))
        return getattr(sample.mle, statistic)

    def critical(design: Design) -> float:
        if resamples(design):
            return design.level
        return surface.critical_value(design.level, design.nobs, design.trend, statistic)

    return Test(score, critical, resamples, allows_lags=method != "monte-carlo")


def _resampled_pvalues(sample: Sample, options: Options) -> np.ndarray:
    rng = stream(*sample.labels, options.statistic, options.method)
    stats = sample.with_lags(lambda *given: getattr(mle_statistics(*given), options.statistic))
    pvalues = np.full(len(stats), np.nan)
    for column in np.flatnonzero(np.isfinite(stats)):
        with suppress(InputError):  # the sieve did not converge: counted as a failure
            y, lags = sample.y[:, column], int(sample.lags[column])
            simulated = resampling.null_statistics(y, sample.design.terms, options, lags, rng)
            pvalues[column] = resampling.pvalue(stats[column], simulated)
    # The statistic, which is negative, orders equal p-values for the size adjustment.
    return pvalues + 1e-10 * np.arctan(stats)


def _mackinnon(design: Design) -> float | None:
    from statsmodels.tsa.adfvalues import mackinnoncrit

    rows = design.nobs - 1 - (0 if design.lags == "auto" else design.lags)
    values = dict(zip(LEVELS.values(), mackinnoncrit(1, design.trend, rows), strict=True))
    return values.get(design.level)


@cache
def _simulated_critical_value(test: Test, design: Design) -> float:
    design = replace(design, nobs=min(design.nobs, _NULL_NOBS))
    rng = stream(0, "critical value", design.nobs)
    scores = [
        test.score(Sample(random_walks(rng, design.nobs, count), design))
        for count in blocks(_NULL_WALKS, design.nobs)
    ]
    return float(np.quantile(np.concatenate(scores), design.level))


_2011 = partial(Test, allows_lags=False, from_2011=True)

TESTS: dict[str, Test] = {
    "DF-2011": _2011(
        lambda sample: sample.dickey_fuller,
        lambda design: authors.fuller_critical_value(design.level, design.nobs),
    ),
    "MLEn-2011": _2011(
        lambda sample: sample.mle.normalized,
        lambda design: authors.published_critical_value("normalized", design.level, design.nobs),
    ),
    "MLEp-2011": _2011(
        lambda sample: authors.pivotal(sample.mle.pivotal, sample.design.nobs),
        lambda design: authors.published_critical_value("pivotal", design.level, design.nobs),
    ),
    "DF": Test(lambda sample: sample.dickey_fuller, _mackinnon),
    "MLEn": _mle("normalized"),
    "MLEp": _mle("pivotal"),
    "MLEn-monte-carlo": _mle("normalized", "monte-carlo"),
    "MLEp-monte-carlo": _mle("pivotal", "monte-carlo"),
    "MLEn-bootstrap": _mle("normalized", "bootstrap"),
    "MLEp-bootstrap": _mle("pivotal", "bootstrap"),
    "MLEn-wild": _mle("normalized", "wild"),
    "MLEp-wild": _mle("pivotal", "wild"),
    "DF-GLS": Test(lambda sample: sample.with_lags(least_squares.dickey_fuller_gls)),
    "WS": Test(
        lambda sample: least_squares.weighted_symmetric(sample.y, sample.design.terms),
        allows_lags=False,
    ),
}


def find_test(name: str | plugins.Function) -> Test:
    """A test from the table, or a user's `function(y, trend)` that returns a p-value."""
    if isinstance(name, str) and name in TESTS:
        return TESTS[name]
    function = plugins.load(name)

    def pvalue(y: np.ndarray, trend: Trend) -> float:
        found = float(function(y.copy(), trend)) if np.isfinite(y).all() else np.nan
        if found < 0 or found > 1:
            raise InputError(f"{plugins.name_of(name)} must return a p-value, not {found}")
        return found

    return Test(
        lambda sample: np.array([pvalue(y, sample.design.trend) for y in sample.y.T]),
        lambda design: design.level,
    )
