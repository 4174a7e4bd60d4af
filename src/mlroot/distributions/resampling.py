"""The one loop behind every simulated p-value."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from mlroot.inference.options import LEVELS
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import blocks
from mlroot.support.progress import in_threads, progress

# From a generator and a count to that many series with a unit root, as columns on all dates.
Null = Callable[[np.random.Generator, int], np.ndarray]
_TIE = 1e-9  # relative; a resample that repeats the series differs from it by rounding


class Significance(NamedTuple):
    """The statistic is below a critical value exactly when the p-value is at most its level."""

    pvalue: float
    critical_values: dict[str, float]
    degenerate: int = 0  # simulated series that could not be fitted


def resample(
    statistic: Callable[[np.ndarray], np.ndarray],
    null: Null,
    terms: Terms,
    replications: int,
    rng: np.random.Generator,
) -> Iterator[np.ndarray]:
    """The statistics of one block of simulated series after another, with the same gaps."""

    def work(y: np.ndarray) -> np.ndarray:
        with np.errstate(all="ignore"):
            return statistic(y.T[:, terms.dates].T if terms.missing else y)

    counts = list(blocks(replications, terms.span))
    drawn = (null(rng, count) for count in progress(counts, "resamples"))
    return in_threads(work, drawn, workers=int(len(counts) > 2))


def significance(stat: float, simulated: Iterable[np.ndarray]) -> Significance:
    """The p-value is (k + 1) / (M + 1), where k of M simulated statistics are at or below `stat`.

    A degenerate series counts as the lowest of all, which can only raise the p-value. A
    critical value is -inf if M is too small for its level.
    """
    ranked = np.concatenate(list(simulated))
    ranked[np.isnan(ranked)] = -np.inf
    ranked.sort()
    low, high = np.searchsorted(ranked, [stat, stat + _TIE * abs(stat)], side="right")
    ranked[low:high] = stat
    ranks = {name: rejecting_ranks(level, len(ranked)) for name, level in LEVELS.items()}
    critical = {
        name: float(ranked[rank - 1]) if rank else -math.inf for name, rank in ranks.items()
    }
    return Significance(int(high + 1) / (len(ranked) + 1), critical, int(np.isinf(ranked).sum()))


def rejecting_ranks(level: float, replications: int) -> int:
    """How many of the M + 1 possible p-values are at most the level."""
    return math.floor(level * (replications + 1) + 1e-9)
