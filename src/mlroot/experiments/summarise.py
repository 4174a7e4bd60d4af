"""Summarise: how often a test rejects, at its own critical value and at equal size.

A summary is given the `Statistics` of one block after another, and then gives its figures.
"""

import math
from typing import Any, NamedTuple, Protocol

import numpy as np

from mlroot.distributions.resampling import rejecting_ranks
from mlroot.experiments.analyse import RESAMPLED, Analysis
from mlroot.experiments.envelope import Envelope
from mlroot.unitroot.statistics import Statistics

Figures = dict[str, Any]  # the RATES of a row, its "cutoffs" and its "estimates"

RATES = ["power_pct", "se_pct", "adjusted_pct", "adjusted_se_pct", "replications", "failed"]
NULL_STATISTICS_KEPT = 100_000  # for the size adjustment, which bounds memory
_NEAR_THE_LEVEL = 0.2  # a size is so if it is off by at most this share of the level
_SLOPE_OVER = 3  # standard errors of a critical value, each way


class Summary(Protocol):
    def add(self, statistics: Statistics) -> None: ...

    def figures(self) -> Figures: ...


class Cutoff(NamedTuple):
    """Statistics below `value` reject, and a share of those equal to it: a randomised test."""

    value: float
    share_of_ties: float = 1.0

    def rejections(self, statistics: np.ndarray) -> float:
        below = np.count_nonzero(statistics < self.value)
        tied = np.count_nonzero(statistics == self.value)
        return below + self.share_of_ties * tied


NO_CUTOFFS = [Cutoff(math.nan, math.nan)] * 3  # they make a rate NaN


class Rejections:
    """The share of the valid statistics at or below a cutoff, in percent.

    Each rate has three cutoffs: one at the level, and that moved by a standard error each way.
    Those at equal size are quantiles under the null. If none are given, these statistics are
    under the null, and the first of them give the cutoffs.
    """

    def __init__(
        self, analysis: Analysis, critical_values: list[float], cutoffs: list[Cutoff] | None
    ) -> None:
        self._analysis = analysis
        self._own_cutoffs = [Cutoff(value) for value in critical_values]
        self._cutoffs = cutoffs
        self._held: list[np.ndarray] = []
        self._tested = 0
        self._valid = 0
        self._rejected = np.zeros(3)
        self._rejected_at_equal_size = np.zeros(3)

    def add(self, statistics: Statistics) -> None:
        self._held.append(self._analysis.to_judge(statistics))
        held_count = len(self._held) * len(self._held[0])
        if self._cutoffs is not None or held_count >= NULL_STATISTICS_KEPT:
            self._count_held()

    def figures(self) -> Figures:
        self._count_held()
        power = _percent_and_error(self._rejected, self._valid)
        adjusted = _percent_and_error(self._rejected_at_equal_size, self._valid)
        if isinstance(self._analysis.test, Envelope):  # which has exactly the nominal size
            power = adjusted
        rates = (*power, *adjusted, self._tested, self._tested - self._valid)
        return dict(zip(RATES, rates, strict=True), cutoffs=self._cutoffs)

    def _count_held(self) -> None:
        if not self._held:
            return
        statistics = np.concatenate(self._held)
        self._held = []
        self._tested += len(statistics)
        statistics = statistics[np.isfinite(statistics)]
        if self._cutoffs is None:
            self._cutoffs = _cutoffs_of(np.sort(statistics), self._analysis.level)
        self._valid += len(statistics)
        self._rejected += [cutoff.rejections(statistics) for cutoff in self._own_cutoffs]
        self._rejected_at_equal_size += [cutoff.rejections(statistics) for cutoff in self._cutoffs]


class WarpSpeedRejections(Rejections):
    """The rejections of a bootstrap test, as in Giacomini, Politis and White (2013).

    Each of R series has a statistic T and that of one resample, T*. The critical value c is the
    quantile of all T* at the level. To first order the rate errs as the mean of

        1{T <= c} - r 1{T* <= c},

    where r is the density of T at c over that of T*. So its standard error allows for the error
    of c, and for T and T* coming from one series. The size is adjusted on T alone.
    """

    def __init__(
        self, analysis: Analysis, critical_values: list[float], cutoffs: list[Cutoff] | None
    ) -> None:
        super().__init__(analysis, critical_values, cutoffs)
        self._pairs: list[np.ndarray] = []

    def add(self, statistics: Statistics) -> None:
        pairs = np.stack([statistics.value, statistics.estimates[RESAMPLED]])
        is_valid = ~np.isnan(pairs[1])
        self._pairs.append(self._analysis.sign * pairs[:, is_valid])
        super().add(Statistics(np.where(is_valid, statistics.value, np.nan)))

    def figures(self) -> Figures:
        observed, resampled = np.concatenate(self._pairs, axis=1)
        count, level = len(observed), self._analysis.level
        rank = rejecting_ranks(level, count)
        if rank == 0:
            return super().figures()
        reach = math.ceil(_SLOPE_OVER * math.sqrt(count * level * (1 - level)))
        ranks = np.clip([rank - reach, rank, rank + reach], 1, count)
        lower, critical_value, upper = np.sort(resampled)[ranks - 1]
        between = np.count_nonzero((lower < observed) & (observed <= upper))
        density_ratio = between / max(ranks[2] - ranks[0], 1)

        rejects = observed <= critical_value
        influence = rejects - density_ratio * (resampled <= critical_value)
        error = influence.std() / math.sqrt(count)
        return super().figures() | {"power_pct": 100 * rejects.mean(), "se_pct": 100 * error}


def exact_figures(analysis: Analysis) -> Figures:
    """Those of a power envelope that needs no simulation."""
    assert isinstance(analysis.test, Envelope)
    power = 100 * analysis.test.exact_power(analysis.level, analysis.terms)
    return dict(zip(RATES, (power, 0.0, power, 0.0, 0, 0), strict=True))


def _percent_and_error(rejections: np.ndarray, total: int) -> tuple[float, float]:
    """A rate and its standard error, from the rejections at its three cutoffs.

    The error is binomial, and that of the cutoff: half the difference of the outer rates.
    """
    if total == 0:
        return math.nan, math.nan
    count, at_lower, at_upper = rejections.tolist()
    binomial_error = math.sqrt(count * (total - count) / total**3)
    cutoff_error = (at_upper - at_lower) / 2 / total
    return 100 * count / total, 100 * math.hypot(binomial_error, cutoff_error)


def _cutoffs_of(null: np.ndarray, level: float) -> list[Cutoff]:
    """The three cutoffs, from sorted statistics. The rank of a quantile has a binomial error."""
    count = len(null)
    rank = rejecting_ranks(level, count)
    error = round(math.sqrt(count * level * (1 - level)))
    if rank == 0 or _is_too_coarse(null, rank, error):
        return NO_CUTOFFS
    cutoffs = []
    for moved in np.clip([rank, rank - error, rank + error], 1, count).tolist():
        below, tied = _below_and_tied(null, moved)
        cutoffs.append(Cutoff(float(null[moved - 1]), (moved - below) / tied))
    return cutoffs


def _is_too_coarse(null: np.ndarray, rank: int, error: int) -> bool:
    """Whether one value holds more than the level, and no cutoff beside it has nearly that size.

    So it is with a p-value that is only 0 or 1. To split such a tie at random would give the
    power of a lottery, and not that of the test with another critical value.
    """
    below, tied = _below_and_tied(null, rank)
    nearest_miss = min(rank - below, below + tied - rank)
    return tied > rank and nearest_miss > max(_NEAR_THE_LEVEL * rank, 2 * error)


def _below_and_tied(null: np.ndarray, rank: int) -> tuple[int, int]:
    """How many of the sorted statistics are below the one of this rank, and equal to it."""
    below = int(np.searchsorted(null, null[rank - 1], side="left"))
    return below, int(np.searchsorted(null, null[rank - 1], side="right")) - below
