"""The test for seasonal unit roots of Hylleberg, Engle, Granger and Yoo (1990), or HEGY.

estimation/hegy.py has the regression and its statistics. Their p-values come from one set of
resamples with a unit root at every frequency (distributions/seasonal_null.py), in each of which
the lags are chosen again.
"""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from mlroot.distributions.null import Significance, Tail
from mlroot.distributions.resampling import resample
from mlroot.distributions.seasonal_null import seasonal_null
from mlroot.distributions.simulated import SimulatedDistribution
from mlroot.estimation.hegy import HEGYStatistics, hegy_statistics, is_t_ratio, most_hegy_lags
from mlroot.estimation.seasonal_models import (
    CYCLES_FOR_A_DRIFT,
    NOBS_FOR_A_DRIFT,
    SeasonalFits,
    fit_seasonal_models,
)
from mlroot.sample.specification import Specification
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import generator
from mlroot.support.checks import check_between, check_count
from mlroot.support.errors import InputError
from mlroot.unitroot.base import NullHypothesis, UnitRootTest, evaluated_in_turn
from mlroot.unitroot.procedure import LEVEL_RANGE
from mlroot.unitroot.statistics import Evaluation, Statistics

LONGEST_PERIOD = 60  # the regression has over twice as many coefficients
_ROUNDED_FREQUENCY = 0.001  # so that 0.083 stands for 1/12


class Hypothesis(NamedTuple):
    """A unit root at the frequency harmonic / period or, for None, at all the seasonal ones."""

    harmonic: int | None
    period: int

    @property
    def is_t_ratio(self) -> bool:
        return self.harmonic is not None and is_t_ratio(self.harmonic, self.period)

    @property
    def tail(self) -> Tail:
        return "left" if self.is_t_ratio else "right"

    def statistic(self, statistics: HEGYStatistics) -> np.ndarray:
        if self.harmonic is None:
            return statistics.joint
        return statistics.by_frequency[self.harmonic]


class Bootstrap(NamedTuple):
    """The statistics of one series, and of its resamples in blocks."""

    observed: HEGYStatistics
    resampled: list[HEGYStatistics]
    fits: SeasonalFits

    def stat(self, hypothesis: Hypothesis) -> float:
        return float(hypothesis.statistic(self.observed)[0])

    def significance(self, hypothesis: Hypothesis) -> Significance:
        simulated = np.concatenate([hypothesis.statistic(block) for block in self.resampled])
        distribution = SimulatedDistribution(simulated, hypothesis.tail, method="wild")
        return distribution.significance(self.stat(hypothesis))


@dataclass(frozen=True, kw_only=True)
class HEGY(UnitRootTest):
    """Its result has every hypothesis. A row of an experiment counts the rejections of one.

    That is the joint one or, with `frequency` in cycles per observation, a unit root there.
    """

    name = "HEGY"
    title = "Seasonal unit root test (HEGY)"
    trends = ("ct", "c")
    supports = frozenset({"seasons"})
    chooses = frozenset({"method"})
    methods = ("wild",)

    method: str = "wild"
    lags: int | str = "auto"
    level: float = 0.05
    replications: int = 1999
    frequency: float | None = field(default=None, metadata={"experiments_only": True})

    def __post_init__(self) -> None:
        super().__post_init__()
        check_between("level", self.level, *LEVEL_RANGE)
        if not (isinstance(self.lags, str) and self.lags == "auto"):
            check_count("lags, unless it is 'auto',", self.lags, 0)
        if self.frequency is not None:
            check_between("frequency", self.frequency, 0, 0.5)

    @property
    def null(self) -> NullHypothesis:  # type: ignore[override]
        return "unit root" if self.frequency == 0 else "seasonal unit root"

    @property
    def tail(self) -> Tail:  # type: ignore[override]
        return "left" if self.frequency in (0, 0.5) else "right"

    def specify(self, trend: Any = None, **terms: Any) -> Specification:
        """Without a period, the dates of each series must give one."""
        if terms.get("seasons") is None:
            terms["seasons"] = "auto"
        return super().specify(trend, **terms)

    def check_supports(self, **terms: Any) -> None:
        if terms.get("breaks"):
            raise InputError("the seasonal test allows for no breaks; test each regime apart")
        if terms.get("gaps"):
            raise InputError(
                "the seasonal test allows for no gaps, nor for holidays in daily data; "
                "test a period without them, or fill them in"
            )

    def check(self, terms: Terms) -> None:
        super().check(terms)
        period = period_of(terms)
        cycles = max(CYCLES_FOR_A_DRIFT, math.ceil(NOBS_FOR_A_DRIFT / period))
        need = f"{cycles} whole cycles, or {cycles * period:,} observations"
        if period > LONGEST_PERIOD:
            raise InputError(
                f"the seasonal test takes periods up to {LONGEST_PERIOD}, and {period} would need "
                f"{need}; sum or average the series to a lower frequency"
            )
        if terms.nobs < cycles * period:
            raise InputError(
                f"with {period} seasons the seasonal test needs {need}; the series has {terms.nobs}"
            )
        self._counted_hypothesis(terms)
        most = most_hegy_lags(terms, period)
        if not isinstance(self.lags, str) and self.lags > most:
            raise InputError(
                f"{terms.nobs} observations with {period} seasons allow at most {most} lags, "
                f"got {self.lags}"
            )

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        hypothesis = self._counted_hypothesis(terms)
        statistics = hegy_statistics(y, terms, hypothesis.period, self.lags)
        return Statistics(hypothesis.statistic(statistics), lags=statistics.lags)

    def resamples(self, terms: Terms) -> bool:
        return True

    def evaluate(self, y: np.ndarray, terms: Terms, rng: Any) -> Evaluation:
        """The one hypothesis that an experiment counts."""
        bootstrap = self.bootstrap(y, terms, rng)
        hypothesis = self._counted_hypothesis(terms)
        lags = int(bootstrap.observed.lags[0])
        significance = bootstrap.significance(hypothesis)
        return Evaluation(bootstrap.stat(hypothesis), significance, terms, {"lags": lags})

    def pvalues(self, y: np.ndarray, terms: Terms, rng: np.random.Generator) -> Statistics:
        return evaluated_in_turn(self, y, terms, rng)

    def _counted_hypothesis(self, terms: Terms) -> Hypothesis:
        period = period_of(terms)
        if self.frequency is None:
            return Hypothesis(None, period)
        harmonic = round(self.frequency * period)
        if abs(self.frequency - harmonic / period) > _ROUNDED_FREQUENCY:
            raise InputError(f"with {period} seasons a frequency is a multiple of 1/{period}")
        return Hypothesis(harmonic, period)

    def bootstrap(self, y: np.ndarray, terms: Terms, rng: Any) -> Bootstrap:
        """One set of resamples, which serves every hypothesis."""
        period = period_of(terms)

        def statistics(block: np.ndarray) -> HEGYStatistics:
            return hegy_statistics(block, terms, period, self.lags)

        with np.errstate(all="ignore"):
            observed = statistics(y[:, None])
            fits = fit_seasonal_models(y, terms, period)
        if not (np.isfinite(observed.joint).all() and np.isfinite(fits.criterion).all()):
            raise InputError("the series is deterministic or nearly so, and leaves nothing to test")
        null = seasonal_null(fits, terms.nobs, period)
        resampled = resample(statistics, null.simulate, terms, self.replications, generator(rng))
        return Bootstrap(observed, list(resampled), fits)


def period_of(terms: Terms) -> int:
    if terms.seasons is None:
        raise InputError(
            "the seasonal test needs a period, such as seasons=12, and annual data have none"
        )
    return terms.seasons
