"""What a test is: a statistic, a null hypothesis, and the distribution of the one under the other.

A new test subclasses `UnitRootTest`, states its name and writes `compute`. Its p-values and
critical values are then simulated. docs/extending.md works through an example.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from numbers import Integral
from typing import Any, ClassVar, NamedTuple

import numpy as np

from mlroot.distributions.null import NullDistribution, Significance, Tail
from mlroot.distributions.resampling import resample
from mlroot.distributions.simulated import SimulatedDistribution
from mlroot.report import wording
from mlroot.report.records import NullHypothesis, Result
from mlroot.report.result import UnitRootResult
from mlroot.sample.series import Series
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import generator, random_walks, stream
from mlroot.support.errors import InputError
from mlroot.unitroot.procedure import Procedure

# Series behind a simulated p-value, where `replications` does not say. Long ones cost more.
_SHORT_SERIES = 250
_REPLICATIONS_IF_SHORT = 19_999
_REPLICATIONS_IF_LONG = 4999
_LONGEST_SIMULATED = 1000


class Statistics(NamedTuple):
    """What a test computes from a block of series. Each is an array with an entry per series.

    `value` is NaN for a series that leaves nothing to test. `lags` are the lagged differences or
    the bandwidth, and may be one number for all. `rho` is the largest root, or the sum of the
    autoregressive coefficients, if the test estimates it.
    """

    value: np.ndarray
    lags: np.ndarray | int = 0
    rho: np.ndarray | float = math.nan


class Evaluation(NamedTuple):
    """A test of one series, in numbers. `terms` hold any trend or break date that it chose."""

    stat: float
    significance: Significance
    lags: int
    rho: float
    terms: Terms


@dataclass(frozen=True, kw_only=True)
class UnitRootTest(Procedure):
    """A test of one hypothesis. It declares what a `Procedure` does, and these.

    Attributes
    ----------
    null : {"unit root", "stationary", "seasonal unit root"}
        Its null hypothesis.
    tail : {"left", "right"}
        Whether low or high values of the statistic reject.
    about : str
        What the statement of an experiment's design should add to its name.
    why_it_alone_rejects, why_it_does_not_reject : str
        A likely reason, if there is a known one, for `compare` to give when the tests disagree.
    critical_value_replications : int
        The series behind a simulated critical value for an experiment.
    """

    null: ClassVar[NullHypothesis] = "unit root"
    tail: ClassVar[Tail] = "left"
    about: ClassVar[str] = ""
    why_it_alone_rejects: ClassVar[str] = ""
    why_it_does_not_reject: ClassVar[str] = ""
    critical_value_replications: ClassVar[int] = 200_000
    result_class: ClassVar[type[UnitRootResult]] = UnitRootResult

    # The statistic

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        """The statistic of each column of y, whose shape is (nobs, series).

        Every test writes this, unless its statistic depends on its own bootstrap. Such a test
        writes `evaluate` instead.
        """
        raise NotImplementedError

    # Its distribution under the null

    def null_distribution(self, y: np.ndarray, terms: Terms, rng: Any) -> NullDistribution:
        """The distribution that the series y is judged by. By default, a simulated Gaussian one."""
        seed = rng if isinstance(rng, Integral) else generator(rng).integers(1 << 63)
        return _gaussian_distribution(self, _shortened(terms, self.longest_simulated), int(seed))

    @property
    def longest_simulated(self) -> int:
        """The length past which the null distribution has all but stopped changing.

        Longer series are not simulated. Critical values for experiments go up to twice that.
        """
        return _LONGEST_SIMULATED

    def resamples(self, terms: Terms) -> bool:
        """Whether each series needs a simulation of its own, as in a bootstrap."""
        return False

    def critical_value_at(self, level: float, terms: Terms) -> float:
        """The one critical value that serves a whole experiment, if the test does not resample."""
        statistics = _many_null_statistics(self, _shortened(terms, 2 * self.longest_simulated))
        return float(np.nanquantile(statistics, level if self.tail == "left" else 1 - level))

    def check_level(self, level: float) -> None:
        """Refuse a level at which the test has no critical value."""

    def simulate_null(self, rng: np.random.Generator, terms: Terms, count: int) -> np.ndarray:
        """Gaussian series under the null, of shape (span, count): walks, or white noise."""
        if self.null == "stationary":
            return rng.standard_normal((count, terms.span)).T
        return random_walks(rng, terms.span, count)

    def null_statistics(self, terms: Terms, count: int, rng: np.random.Generator) -> np.ndarray:
        """The statistics of so many Gaussian series under the null."""
        blocks = resample(
            lambda y: self.compute(y, terms).value,
            lambda rng, size: self.simulate_null(rng, terms, size),
            terms,
            count,
            rng,
        )
        return np.concatenate(list(blocks))

    # The test of one series

    def evaluate(self, y: np.ndarray, terms: Terms, rng: Any) -> Evaluation:
        """The statistic of one series, of shape (nobs,), and its p-value."""
        with np.errstate(all="ignore"):
            statistics = self.compute(y[:, None], terms)
        stat, lags, rho = (np.ravel(figure)[0] for figure in statistics)
        if not np.isfinite(stat):
            raise InputError(
                f"{self.name} cannot be run on this series, which is deterministic or nearly so"
            )
        significance = self.null_distribution(y, terms, rng).significance(float(stat))
        fitted_terms = terms.with_estimated_break(y)
        return Evaluation(float(stat), significance, int(lags), float(rho), fitted_terms)

    def run(self, series: Series, terms: Terms, rng: Any) -> Result:
        self.check(terms)
        evaluation = self.evaluate(series.values, terms, rng)
        fitted_terms, significance = evaluation.terms, evaluation.significance
        break_positions = []
        if fitted_terms.breaks:
            break_positions = fitted_terms.dates.searchsorted(fitted_terms.breaks).tolist()
        return self.result_class(
            stat=evaluation.stat,
            pvalue=significance.pvalue,
            critical_values=significance.critical_values,
            rho=evaluation.rho,
            nobs=terms.nobs,
            lags=evaluation.lags,
            trend=fitted_terms.trend,
            statistic=self.statistic_name,
            method=significance.source.method,
            name=series.name,
            seasons=terms.seasons,
            breaks=tuple(map(series.label, break_positions)),
            _test=self,
            _source=significance.source,
            _series=series,
            _given_terms=terms,
            _terms=fitted_terms,
        )

    # How it is reported

    @property
    def statistic_name(self) -> str:
        return self.name

    @property
    def lag_choice(self) -> str:
        """How the lags came about, such as "chosen by BIC". Empty if they were given."""
        return ""

    @property
    def default_in_words(self) -> str:
        """A choice that was left to the test, and that a table's note should state."""
        return ""

    @property
    def takes_lags(self) -> bool:
        """Whether lags that are meant for several tests at once apply to it, with its options."""
        return False

    @property
    def lags_for_comparison(self) -> dict[str, Any]:
        """The lags, or the rule for them and its options, that `compare` gives to other tests."""
        return {"lags": "auto"}

    @property
    def stream_labels(self) -> tuple[str, ...]:
        """What names its resamples' random stream in an experiment."""
        return (self.name,)

    def hypotheses(self, terms: Terms) -> tuple[str, str]:
        """The null and the alternative, in words."""
        unit_root = wording.unit_root_hypothesis(terms)
        stationary = wording.stationary_hypothesis(terms)
        if self.null == "stationary":
            return stationary, unit_root
        return unit_root, stationary

    def warnings(self, result: UnitRootResult) -> Iterable[str]:
        """What this test in particular did not allow for. See report/advice.py."""
        return ()

    def columns(self) -> dict[str, Any]:
        floats = dict.fromkeys(["stat", "pvalue", "qvalue", "rho"], float)
        return floats | {"nobs": "Int64", "lags": "Int64"}


def _shortened(terms: Terms, longest: int) -> Terms:
    """The terms of the series to simulate. Seasons, breaks and gaps need all their dates."""
    return replace(terms, span=min(terms.span, longest)) if terms.plain else terms


@lru_cache(maxsize=128)
def _gaussian_distribution(test: UnitRootTest, terms: Terms, seed: int) -> SimulatedDistribution:
    """Series of one length share it. Tests with one null see the same draws."""
    default = _REPLICATIONS_IF_SHORT if terms.span <= _SHORT_SERIES else _REPLICATIONS_IF_LONG
    rng = stream(seed, "comparison", terms.span)
    statistics = test.null_statistics(terms, test.replications or default, rng)
    return SimulatedDistribution(statistics, test.tail)


@lru_cache(maxsize=32)
def _many_null_statistics(test: UnitRootTest, terms: Terms) -> np.ndarray:
    rng = stream(0, "critical value", terms.span)
    return test.null_statistics(terms, test.critical_value_replications, rng)
