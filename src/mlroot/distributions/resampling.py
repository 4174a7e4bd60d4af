"""The one loop behind every simulated p-value and critical value."""

import math
from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from mlroot.sample.terms import Terms
from mlroot.simulation.streams import blocks
from mlroot.support.errors import InputError
from mlroot.support.progress import cores, in_threads, progress

# From a generator and a count to that many series under the null, of shape (span, count).
Simulator = Callable[[np.random.Generator, int], np.ndarray]
Statistic = TypeVar("Statistic")

_FEWEST_BLOCKS_FOR_A_THREAD = 3
_MOST_WORKERS = 3  # about as many as one drawing thread can keep busy
_ROUNDING = 1e-9  # so that 0.05 * 20 counts as 1


def resample(
    statistic: Callable[[np.ndarray], Statistic],
    simulate: Simulator,
    terms: Terms,
    replications: int,
    rng: np.random.Generator,
) -> Iterator[Statistic]:
    """Yield the statistic of simulated series, a block of them at a time.

    Each series is simulated on all dates and then loses those that the sample lacks. One thread
    draws the blocks in order while others fit them, so the cores do not affect the result.
    """

    def fit(y: np.ndarray) -> Statistic:
        if terms.missing:
            y = y.T[:, terms.dates].T  # each series stays contiguous in memory
        with np.errstate(all="ignore"):  # a degenerate series gives NaN, and is counted
            return statistic(y)

    counts = list(blocks(replications, math.prod(terms.shape)))
    drawn = (simulate(rng, count) for count in progress(counts, "resamples"))
    workers = min(cores(), _MOST_WORKERS) if len(counts) >= _FEWEST_BLOCKS_FOR_A_THREAD else 0
    return in_threads(fit, drawn, workers)


def rejecting_ranks(level: float, replications: int) -> int:
    """How many of the p-values 1/(M + 1), ..., 1 are at most the level, for M replications."""
    return math.floor(level * (replications + 1) + _ROUNDING)


def check_can_reject(level: float, replications: int) -> None:
    """Refuse replications that are too few for any p-value to reach this level."""
    if not rejecting_ranks(level, replications):
        raise InputError(
            f"{replications} replications cannot reject at the level {level:g}; "
            f"use at least {fewest_replications(level)}"
        )


def fewest_replications(level: float) -> int:
    """The least M for which a p-value can be at most the level."""
    return math.ceil(1 / level - _ROUNDING) - 1
