"""The tests that an experiment can run. To add one, add an entry to `TESTS`."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial
from typing import Any

import numpy as np

from mlroot.distributions import surface
from mlroot.distributions.null import LEVELS
from mlroot.distributions.persistence import covering_gaps
from mlroot.estimation import least_squares
from mlroot.estimation.ar1 import Real, Statistic
from mlroot.experiments.samples import Design, Sample
from mlroot.simulation.streams import blocks, random_walks, stream
from mlroot.support import plugins
from mlroot.support.errors import InputError
from mlroot.unitroot import conventions_2011 as authors
from mlroot.unitroot import robust
from mlroot.unitroot.mle import MLE, Method

ENVELOPE = "envelope"
_NULL_WALKS = 200_000  # for a critical value that no table has
_NULL_NOBS = 2000  # past which such a value has stopped changing
_TERMS = ("seasons", "breaks", "gaps")
_ALL = ("lags", *_TERMS)


@dataclass(frozen=True)
class Test:
    """It rejects when its score, a statistic or a p-value, is at most the critical value.

    Without a rule for that value, it is simulated from Gaussian random walks.
    """

    score: Callable[[Sample], np.ndarray]
    critical: Callable[[Design], float | None] = lambda _: None
    resamples: Callable[[Design], bool] = lambda _: False
    takes: tuple[str, ...] = ("lags",)  # of a design's extras; any other is refused
    ignores: tuple[str, ...] = ()  # keys that it has no use for
    untold: tuple[tuple[str, Any], ...] = ()  # keys that only its own options can set
    refusal: Callable[[Design], str] = lambda _: ""
    about: str = ""  # for the statement of a design

    def critical_value(self, design: Design) -> float:
        value = self.critical(design)
        return _simulated_critical_value(self, design) if value is None else value


def _mle(statistic: Statistic, method: Method = "auto") -> Test:
    """The library's own test."""

    def options(design: Design) -> MLE:
        return MLE(
            statistic=statistic, lags=design.lags, method=method, replications=design.resamples
        )

    def resamples(design: Design) -> bool:
        """Without lags, one simulated critical value stands for each series' Monte-Carlo test."""
        return method != "auto" or design.lags != 0

    def score(sample: Sample) -> np.ndarray:
        if resamples(sample.design):
            return _resampled_pvalues(sample, options(sample.design))
        return getattr(sample.mle, statistic)

    def critical(design: Design) -> float | None:
        if resamples(design):
            return design.level
        if not design.terms.plain:
            return None
        return surface.critical_value(design.level, design.terms.span, design.trend, statistic)

    return Test(score, critical, resamples, _TERMS if method == "monte-carlo" else _ALL)


def _resampled_pvalues(sample: Sample, test: MLE) -> np.ndarray:
    rng, terms = stream(*sample.labels, *test.stream_labels), sample.design.terms
    stats = test.compute(sample.y, terms).value
    pvalues = np.full(len(stats), np.nan)
    for column in np.flatnonzero(np.isfinite(stats)):
        with suppress(InputError):  # the sieve did not converge: counted as a failure
            pvalues[column] = test.null_distribution(sample.y[:, column], terms, rng).pvalue(
                stats[column]
            )
    return _untied(pvalues, stats)


def _untied(pvalue: Real, stat: Real) -> Real:
    """The statistic, which is negative, orders equal p-values for the size adjustment."""
    return pvalue + 1e-10 * np.arctan(stat)


def _robust(sample: Sample) -> np.ndarray:
    """Through the public function, as a user would call it."""
    design, rng = sample.design, stream(*sample.labels, "robust")
    told: dict[str, Any] = {"trend": design.trend, "seasons": design.seasons, "gaps": "keep"}
    told |= {"breaks": design.terms.breaks, "break_in": design.break_in}

    def score(y: np.ndarray, _: int) -> Real:
        try:
            result = robust.robust_test(y, **told, replications=design.resamples, rng=rng)
        except InputError:
            return np.nan
        return _untied(result.pvalue, result.stat)

    return sample.each(score)


def _outside_robust(design: Design) -> str:
    if design.terms.nobs < robust.MIN_NOBS:
        return f"needs {robust.MIN_NOBS} observations"
    return "needs trend auto, c or ct" if design.trend == "n" else ""


def _zivot_andrews(sample: Sample) -> np.ndarray:
    from arch.unitroot import ZivotAndrews
    from arch.utility.exceptions import InfeasibleTestException

    trend: Any = {"level": "c", "slope": "t", "both": "ct"}[sample.design.break_in]

    def score(y: np.ndarray, column: int) -> Real:
        try:
            test = ZivotAndrews(y, int(sample.lags[column]), trend)
            return _untied(test.pvalue, test.stat)
        except (InfeasibleTestException, np.linalg.LinAlgError):
            return np.nan

    return sample.each(score)


def _mackinnon(design: Design) -> float | None:
    from statsmodels.tsa.adfvalues import mackinnoncrit

    rows = design.terms.span - 1 - (0 if design.lags == "auto" else design.lags)
    values = dict(zip(LEVELS.values(), mackinnoncrit(1, design.trend, rows), strict=True))
    return values.get(design.level) if design.terms.plain else None


@cache
def _simulated_critical_value(test: Test, design: Design) -> float:
    return float(np.quantile(_null_scores(test, replace(design, level=0.0)), design.level))


@lru_cache(maxsize=8)  # for a sweep of the level
def _null_scores(test: Test, design: Design) -> np.ndarray:
    if design.terms.plain:
        design = replace(design, nobs=min(design.terms.span, _NULL_NOBS), missing=range(0))
    elif design.gaps == "drop":  # the test takes the series to have no gap
        date = design.terms.breaks[0] if isinstance(design.breaks, int) else design.breaks
        design = replace(design, nobs=design.terms.span, breaks=date, missing=range(0))
    rng = stream(0, "critical value", design.nobs)
    scores = [
        test.score(Sample(random_walks(rng, design.nobs, count), design))
        for count in blocks(_NULL_WALKS, design.nobs)
    ]
    return np.concatenate(scores)


def _outside_2011(design: Design) -> str:
    fits = design.trend == "c" and design.level in authors.LEVELS
    return "" if fits else "needs trend c and a level of 0.01, 0.05 or 0.1"


_2011 = partial(Test, takes=(), refusal=_outside_2011)

TESTS: dict[str, Test] = {
    "DF-2011": _2011(
        lambda sample: sample.dickey_fuller,
        lambda design: authors.fuller_critical_value(design.level, design.terms.span),
    ),
    "MLEn-2011": _2011(
        lambda sample: sample.mle.normalized,
        lambda design: authors.published_critical_value(
            "normalized", design.level, design.terms.span
        ),
    ),
    "MLEp-2011": _2011(
        lambda sample: authors.pivotal(sample.mle.pivotal, len(sample.y)),
        lambda design: authors.published_critical_value("pivotal", design.level, design.terms.span),
    ),
    "DF": Test(lambda sample: sample.dickey_fuller, _mackinnon, takes=_ALL),
    "MLEn": _mle("normalized"),
    "MLEp": _mle("pivotal"),
    "MLEn-monte-carlo": _mle("normalized", "monte-carlo"),
    "MLEp-monte-carlo": _mle("pivotal", "monte-carlo"),
    "MLEn-bootstrap": _mle("normalized", "bootstrap"),
    "MLEp-bootstrap": _mle("pivotal", "bootstrap"),
    "MLEn-wild": _mle("normalized", "wild"),
    "MLEp-wild": _mle("pivotal", "wild"),
    "robust": Test(
        _robust,
        lambda design: design.level,
        lambda _: True,
        takes=_TERMS,
        ignores=("lags",),
        untold=(("trend", "auto"),),
        refusal=_outside_robust,
        about="chooses its own lags",
    ),
    "DF-GLS": Test(lambda sample: sample.with_lags(least_squares.dickey_fuller_gls)),
    "WS": Test(
        lambda sample: least_squares.weighted_symmetric(sample.y, sample.design.terms),
        takes=(),
    ),
    "Zivot-Andrews": Test(
        _zivot_andrews,
        lambda design: design.level,
        ignores=("trend", "breaks"),
        about="fits a trend and searches for a break, as in arch",
    ),
    ENVELOPE: Test(NotImplemented, takes=(), ignores=("lags",)),  # exact, so it has no score
}


def find_test(name: str | plugins.Function, parameters: dict[str, Any] | None = None) -> Test:
    """A test from the table, or a user's `function(y, trend)` that returns a p-value."""
    if isinstance(name, str) and name in TESTS:
        return TESTS[name]
    function = partial(plugins.load(name), **parameters or {})

    def pvalues(sample: Sample) -> np.ndarray:
        found = sample.each(lambda y, _: float(function(y, sample.design.trend)))
        for wrong in found[(found < 0) | (found > 1)]:
            raise InputError(f"{plugins.name_of(name)} must return a p-value, not {wrong}")
        return found

    ignores = ("lags", "resamples", "seasons", "breaks", "break_in")
    return Test(pvalues, lambda design: design.level, takes=("gaps",), ignores=ignores)


def coverage(rho: float, design: Design, confidence: float) -> Test:
    """It "rejects" when the interval covers rho."""
    least, greatest = covering_gaps(rho, design.terms.span, design.trend, confidence)

    def outside(sample: Sample) -> np.ndarray:
        gaps = 1 - sample.mle.rho
        return np.maximum(least - gaps, gaps - greatest)

    return Test(outside, lambda _: 0.0)
