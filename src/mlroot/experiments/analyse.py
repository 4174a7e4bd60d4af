"""Analyse: a test's statistic for each series of a block, and the value that it is judged by."""

import math
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from mlroot.distributions.resampling import rejecting_ranks
from mlroot.experiments.envelope import Envelope
from mlroot.experiments.generate import DGP, Samples
from mlroot.experiments.nulls import Hypothesis
from mlroot.sample.panel_terms import PanelTerms
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import stream
from mlroot.support.errors import InputError
from mlroot.support.settings import fingerprint
from mlroot.support.sharing import sharing
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.own import try_out
from mlroot.unitroot.statistics import Statistics

NULL_REPLICATIONS = 200_000
NULL_PANELS = 20_000  # the same for a panel, which costs more
RESAMPLED = "resampled"  # at warp speed, the statistic of each series' one resample
_TIE_BREAK = 1e-10  # far below any step between two p-values


@dataclass(frozen=True, eq=False)
class Analysis:
    """A test with its options, its terms and its level."""

    test: UnitRootTest
    terms: Terms
    level: float
    replications: int  # it sees the first so many series of its cell
    missing: range = range(0)  # the positions that each of them loses
    critical_value: float | None = None  # a stated one
    null_replications: int = NULL_REPLICATIONS  # behind a simulated one
    null_dgp: DGP | None = None  # at which its size is adjusted, if one is known
    warp_speed: bool = False  # one resample of each series, for a critical value that all share
    estimates: tuple[str, ...] = ()  # the names of those to summarise
    draws: bool = False  # whether to keep every replication
    label: str = ""
    hypothesis: Hypothesis = "unknown"  # that holds in its cell

    @cached_property
    def test_key(self) -> str:
        """Equal for analyses with the same statistics, as at different levels."""
        method = (self.resamples, self.warp_speed, self.null_replications)
        return fingerprint((self.test, self.terms, *method))

    @cached_property
    def judging_key(self) -> str:
        """Equal for analyses that also have the same critical value."""
        return f"{self.test_key} {self.level} {self.critical_value}"

    @cached_property
    def key(self) -> str:
        """Equal for analyses that give the same series the same figures."""
        null_key = self.null_dgp.key if self.null_dgp else None
        kept = f"{self.estimates} {self.draws}"
        return f"{self.judging_key} {self.replications} {self.missing} {null_key} {kept}"

    @property
    def resamples(self) -> bool:
        """Whether each series is judged by its own resamples."""
        if self.warp_speed or self.critical_value is not None:
            return False
        return self.test.resamples(self.terms)

    @property
    def is_simulated(self) -> bool:
        """It is, unless it is a power envelope that is known exactly."""
        return not (isinstance(self.test, Envelope) and self.test.is_exact)

    def check(self) -> None:
        """Raise a ValueError if the test cannot be run so."""
        self.test.check(self.terms)
        try_out(self.test, self.terms)
        if self.critical_value is None:
            self.test.check_level(self.level)
        elif type(self.test).compute is UnitRootTest.compute:
            raise ValueError(
                f"the statistic of the test {self.test.name} depends on its bootstrap, "
                "so it takes no critical_value"
            )
        resamples = self.test.replications  # none for a function that has its own
        if self.resamples and resamples and not rejecting_ranks(self.level, resamples):
            raise ValueError(
                f"with {resamples} resamples the test {self.test.name} cannot reject at this level"
            )
        if self.warp_speed and not rejecting_ranks(self.level, self.replications):
            raise ValueError(
                f"at warp speed, {self.replications} replications cannot reject at this level"
            )

    # The statistic

    def statistics(self, y: np.ndarray, labels: tuple[Any, ...]) -> Statistics:
        """Those of the series y, with the dates of any search for breaks if they are wanted."""
        statistics = self._statistics(y, labels)
        wants_dates = self.terms.breaks == "auto" and ("breaks" in self.estimates or self.draws)
        if not wants_dates or "breaks" in statistics.estimates:
            return statistics
        dates = np.full((self.terms.break_count, y.shape[-1]), np.nan)
        for column in np.flatnonzero(np.isfinite(statistics.value)):
            dates[:, column] = self.test.with_break_dates(y[:, column], self.terms).break_rows
        return Statistics(statistics.value, **statistics.estimates, breaks=dates)

    def _statistics(self, y: np.ndarray, labels: tuple[Any, ...]) -> Statistics:
        """A test that resamples adds p-values, seeded by the labels."""
        if self.resamples:
            return self.test.pvalues(y, self.terms, stream(*labels, *self.test.stream_labels))
        statistics = self.test.compute(y, self.terms)
        if not self.warp_speed:
            return statistics
        rng = stream(*labels, *self.test.stream_labels)
        resampled = self._of_one_resample(y, np.isfinite(statistics.value), rng)
        return Statistics(statistics.value, **statistics.estimates | {RESAMPLED: resampled})

    def _of_one_resample(
        self, y: np.ndarray, is_valid: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        """The statistic of one resample of each series, which is the median of its bootstrap."""
        test = UnitRootTest.with_options(self.test, replications=1)
        distributions = {}
        for column in np.flatnonzero(is_valid):
            with suppress(InputError):
                distributions[column] = test.null_distribution(y[..., column], self.terms, rng)
        resampled = np.full(len(is_valid), np.nan)
        for column, distribution in distributions.items():
            if distribution.source.replications != 1:
                raise InputError(f"warp_speed: the bootstrap of {test.name} ignores `replications`")
            resampled[column] = distribution.critical_value(0.5)
        return resampled

    def to_judge(self, statistics: Statistics) -> np.ndarray:
        """The numbers whose low values reject: the statistic with a sign, or else the p-value.

        The statistic orders equal p-values, for the size adjustment.
        """
        signed = self.sign * statistics.value
        if self.resamples:
            return statistics.estimates["pvalue"] + _TIE_BREAK * np.arctan(signed)
        return signed

    @property
    def sign(self) -> int:
        """The factor with which low values of the statistic reject."""
        return 1 if self.test.tail == "left" else -1

    # Its critical value

    @property
    def simulates_critical_value(self) -> bool:
        if self.resamples or self.warp_speed or self.critical_value is not None:
            return False
        is_asked_to = self.test.method == "monte-carlo"
        return is_asked_to or not self.test.critical_value_source(self.level, self.terms)

    def critical_value_source(self) -> str:
        """Where it comes from, in words."""
        if self.resamples:
            return "resampled for each series"
        if self.warp_speed:
            return "at warp speed, from one resample of each series"
        if self.critical_value is not None:
            return "as stated"
        if not self.simulates_critical_value:
            return self.test.critical_value_source(self.level, self.terms)
        drawn = "panels" if isinstance(self.terms, PanelTerms) else "series"
        words = f"simulated from {self.null_replications:,} Gaussian {drawn}"
        if self.null_terms.span < self.terms.span:
            words += f" cut to {self.null_terms.span:,} values"
        return words

    @property
    def null_terms(self) -> Terms:
        """Those of the series behind a simulated one. Seasons, breaks and gaps need all dates."""
        if not self.terms.plain:
            return self.terms
        return replace(self.terms, span=min(self.terms.span, 2 * self.test.longest_simulated))

    def critical_values(self, seed: int) -> list[float]:
        """The highest number `to_judge` that rejects, and that moved by a standard error each way.

        Only a simulated one has an error: that of the share of M null statistics below it,
        sqrt(level (1 - level) / M).
        """
        if self.resamples:
            return [self.level + _TIE_BREAK * math.pi] * 3  # whatever breaks the tie at the level
        if self.warp_speed:
            return [math.nan] * 3  # it is known only when all series have been resampled
        if self.critical_value is not None:
            return [self.sign * self.critical_value] * 3
        if not self.simulates_critical_value:
            return [self.sign * self.test.critical_value_at(self.level, self.terms)] * 3
        if self.test.is_own:  # afresh, since it may be edited
            null = _null_statistics(self.test, self.null_terms, self.null_replications, seed)
        else:  # one table serves every study
            null = _kept_null_statistics(self.test, self.null_terms, self.null_replications, 0)
        error = math.sqrt(self.level * (1 - self.level) / len(null))
        levels = np.clip([self.level, self.level - error, self.level + error], 0, 1)
        return [_highest_rejecting(self.sign * null, level) for level in levels]


def analyse(analyses: Iterable[Analysis], samples: Samples) -> dict[Analysis, Statistics]:
    """The statistics of each analysis that sees some of these samples.

    Those that see the same values share their regressions, and one test serves every level.
    """
    same_values = defaultdict(list)
    for analysis in analyses:
        count = min(samples.y.shape[-1], analysis.replications - samples.first)
        if count > 0:
            same_values[analysis.missing, count].append(analysis)

    statistics: dict[Analysis, Statistics] = {}
    for (missing, count), group in same_values.items():
        y = samples.y[..., :count]
        if missing:
            y = np.delete(y, missing, axis=0)
        distinct = {analysis.test_key: analysis for analysis in group}
        with sharing(y), np.errstate(all="ignore"):  # what overflows turns NaN, and is counted
            by_test = {key: each.statistics(y, samples.labels) for key, each in distinct.items()}
        statistics |= {analysis: by_test[analysis.test_key] for analysis in group}
    return statistics


def _null_statistics(test: UnitRootTest, terms: Terms, count: int, seed: int) -> np.ndarray:
    statistics = test.null_statistics(terms, count, stream(seed, "critical value", terms.span))
    statistics = statistics[np.isfinite(statistics)]
    if len(statistics) == 0:
        raise InputError(f"{test.name} returned no finite statistic under its null")
    return statistics


_kept_null_statistics = lru_cache(maxsize=32)(_null_statistics)


def _highest_rejecting(null: np.ndarray, level: float) -> float:
    """The quantile at the level. If ties there would lift the size above it, they do not reject."""
    quantile = float(np.quantile(null, level))
    if np.count_nonzero(null <= quantile) > level * len(null) + 1:
        return math.nextafter(quantile, -math.inf)
    return quantile
