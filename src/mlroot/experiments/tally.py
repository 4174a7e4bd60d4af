"""Counts a test's rejections, at its own critical value and at equal size."""

import math
from typing import Any, NamedTuple

import numpy as np

from mlroot.distributions.resampling import rejecting_ranks

Record = dict[str, Any]  # the RATES of a row, and its "cutoffs"

RATES = ["power_pct", "se_pct", "adjusted_pct", "adjusted_se_pct", "replications", "failed"]
NULL_SCORES_KEPT = 100_000  # for the size adjustment, which bounds memory


class Cutoff(NamedTuple):
    """Scores below `value` reject, and a share of those equal to it, as in a randomised test."""

    value: float
    share_of_ties: float

    def rejections(self, scores: np.ndarray) -> float:
        below = np.count_nonzero(scores < self.value)
        tied = np.count_nonzero(scores == self.value)
        return below + self.share_of_ties * tied


NO_CUTOFFS = [Cutoff(math.nan, math.nan)] * 3  # they make the adjusted rate NaN


class Rate(NamedTuple):
    percent: float
    error: float


class Tally:
    """Low scores reject. Without cutoffs, the scores are under the null and the first give them.

    There are three cutoffs: the null's quantile at the level, and that moved by a standard
    error each way. Half the difference of the outer rates is the error that the quantile adds.
    """

    def __init__(self, critical_score: float, level: float, cutoffs: list[Cutoff] | None) -> None:
        self._critical_score = critical_score
        self._level = level
        self._cutoffs = cutoffs
        self._held: list[np.ndarray] = []
        self._tested = 0
        self._valid = 0
        self._rejected = 0
        self._rejected_at_cutoffs = np.zeros(len(NO_CUTOFFS))

    def add(self, scores: np.ndarray) -> None:
        self._held.append(scores)
        held_count = len(self._held) * len(self._held[0])
        if self._cutoffs is not None or held_count >= NULL_SCORES_KEPT:
            self._count_held()

    def record(self) -> Record:
        self._count_held()
        at_quantile, at_lower, at_upper = self._rejected_at_cutoffs.tolist()
        power = _rate(self._rejected, self._valid)
        adjusted = _rate(at_quantile, self._valid)
        quantile_error = 100 * (at_upper - at_lower) / 2 / max(self._valid, 1)
        return {
            "power_pct": power.percent,
            "se_pct": power.error,
            "adjusted_pct": adjusted.percent,
            "adjusted_se_pct": math.hypot(adjusted.error, quantile_error),
            "replications": self._tested,
            "failed": self._tested - self._valid,
            "cutoffs": self._cutoffs,
        }

    def _count_held(self) -> None:
        if not self._held:
            return
        scores = np.concatenate(self._held)
        self._held = []
        self._tested += len(scores)
        scores = scores[np.isfinite(scores)]
        if self._cutoffs is None:
            self._cutoffs = _cutoffs_of(np.sort(scores), self._level)
        self._valid += len(scores)
        self._rejected += int(np.count_nonzero(scores <= self._critical_score))
        self._rejected_at_cutoffs += [cutoff.rejections(scores) for cutoff in self._cutoffs]


def _cutoffs_of(null_scores: np.ndarray, level: float) -> list[Cutoff]:
    """The three cutoffs, from sorted scores. The rank of a quantile has a binomial error."""
    count = len(null_scores)
    rank = rejecting_ranks(level, count)
    if rank == 0:
        return NO_CUTOFFS
    error = round(math.sqrt(count * level * (1 - level)))
    ranks = np.clip([rank, rank - error, rank + error], 1, count)
    return [_cutoff_at(null_scores, rank) for rank in ranks.tolist()]


def _cutoff_at(null_scores: np.ndarray, rank: int) -> Cutoff:
    """The cutoff at which exactly `rank` of the sorted scores reject."""
    value = null_scores[rank - 1]
    below = np.searchsorted(null_scores, value, side="left")
    tied = np.searchsorted(null_scores, value, side="right") - below
    return Cutoff(float(value), float((rank - below) / tied))


def _rate(count: float, total: int) -> Rate:
    """A percentage and its binomial standard error."""
    if total == 0:
        return Rate(math.nan, math.nan)
    variance = count * (total - count) / total**3
    return Rate(100 * count / total, 100 * math.sqrt(variance))
