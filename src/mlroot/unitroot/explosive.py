"""The right-tailed tests of Phillips, Wu and Yu (2011) and of Phillips, Shi and Yu (2015)."""

import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from mlroot.distributions.explosive_null import drifting_sieve, highest_points, simulated_paths
from mlroot.distributions.null import NullDistribution
from mlroot.distributions.resampling import Simulator
from mlroot.distributions.simulated import SimulatedDistribution
from mlroot.estimation.lags import choose_lags
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import generator
from mlroot.support.checks import check_count
from mlroot.support.errors import InputError
from mlroot.unitroot.augmented import AugmentedTest
from mlroot.unitroot.base import BOOTSTRAPS
from mlroot.unitroot.statistics import Statistics

RESAMPLES = 1999
SHORTEST = 20  # observations
LONGEST = 20_000  # for all windows, whose number grows with the square of the length
_ROWS_BESIDE_LAGS = 3  # for the constant, the level and a degree of freedom
_ROWS_PER_CHOSEN_LAG = 4


def usual_window(nobs: int) -> int:
    """The least window of Phillips, Shi and Yu: n (0.01 + 1.8 / sqrt(n)), rounded down."""
    return math.floor(nobs / 100 + 1.8 * math.sqrt(nobs))


@dataclass(frozen=True, kw_only=True)
class SADF(AugmentedTest):
    """The highest Dickey-Fuller t ratio among the windows that begin with the sample.

    Each regression has a constant, and at least `min_window` rows. The estimate `path` has the
    ratio of the window that ends at each date. A rule chooses the lags on the whole sample.
    """

    name = "SADF"
    title = "Supremum ADF test"
    alternative = "explosive"
    tail = "right"
    trends = ("c",)
    longest_simulated = sys.maxsize  # the window is a number of rows, so the length matters
    every_start: ClassVar[bool] = False

    min_window: int | None = field(
        default=None, metadata={"help": "the fewest rows in a window (default: n/100 + 1.8 sqrt n)"}
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.min_window is not None:
            check_count("min_window", self.min_window, _ROWS_BESIDE_LAGS)

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        from mlroot.estimation.kernels.windows import highest_ratios  # loads Numba

        lags = self.lags_of(y, terms)
        if self.fixed_lags(terms) is None:
            lags = np.minimum(lags, self._most_lags(terms))
        path = np.empty(y.shape)
        for k in np.unique(lags).tolist():
            alike = lags == k
            path[:, alike] = highest_ratios(y[:, alike], k, self.window(terms), self.every_start)
        return Statistics(highest_points(path), lags=lags, path=path)

    def window(self, terms: Terms) -> int:
        """The fewest rows in a regression."""
        return self.min_window or usual_window(terms.nobs)

    def check(self, terms: Terms) -> None:
        super().check(terms)
        nobs, window, lags = terms.nobs, self.window(terms), self._most_lags(terms)
        if nobs < SHORTEST:
            raise InputError(f"{self.name} needs at least {SHORTEST} observations, got {nobs}")
        if self.every_start and nobs > LONGEST:
            raise InputError(
                f"{self.name} takes at most {LONGEST:,} observations, got {nobs:,}: its work grows "
                "with the square of the length. Use a shorter period or a lower frequency, or SADF"
            )
        if window < lags + _ROWS_BESIDE_LAGS:
            raise InputError(
                f"{lags} lags need a min_window of at least {lags + _ROWS_BESIDE_LAGS}, "
                f"and it is {window}"
            )
        if window > nobs - 1 - lags:
            raise InputError(
                f"{nobs} observations and {lags} lags allow a min_window of at most "
                f"{nobs - 1 - lags}, and it is {window}"
            )

    def null_distribution(self, y: np.ndarray, terms: Terms, rng: Any) -> NullDistribution:
        if self.method not in BOOTSTRAPS:
            return super().null_distribution(y, terms, rng)
        maxima = [highest_points(paths) for paths in self.null_paths(y, terms, rng)]
        return self.distribution_of(np.concatenate(maxima))

    def null_statistics(self, terms: Terms, count: int, rng: np.random.Generator) -> np.ndarray:
        blocks = self._paths(self._gaussian(terms), terms, count, rng)
        return np.concatenate([highest_points(paths) for paths in blocks])

    def null_paths(self, y: np.ndarray, terms: Terms, rng: Any) -> Iterator[np.ndarray]:
        """The paths of the series that y is judged by, according to `method`, in blocks."""
        simulate = self._gaussian(terms)
        if self.method in BOOTSTRAPS:
            lags = max(int(choose_lags(y[:, None], terms)[0]), self.fixed_lags(terms) or 0)
            simulate = drifting_sieve(y, lags, wild=self.method == "wild")
        return self._paths(simulate, terms, self.replications or RESAMPLES, generator(rng))

    def distribution_of(self, maxima: np.ndarray) -> SimulatedDistribution:
        """The null distribution, from the highest point of each of those paths."""
        if self.method not in BOOTSTRAPS:
            return SimulatedDistribution(maxima, self.tail)
        description = "sieve bootstrap" if self.method == "bootstrap" else None
        return SimulatedDistribution(maxima, self.tail, self.method, description)

    def _gaussian(self, terms: Terms) -> Simulator:
        return lambda rng, count: self.simulate_null(rng, terms, count)

    def _paths(
        self, simulate: Simulator, terms: Terms, count: int, rng: np.random.Generator
    ) -> Iterator[np.ndarray]:
        def paths_of(y: np.ndarray) -> np.ndarray:
            return self.compute(y, terms).estimates["path"]

        return simulated_paths(paths_of, simulate, terms.nobs, count, rng)

    def _most_lags(self, terms: Terms) -> int:
        """Those that were given. A rule takes no more than the window bears."""
        if (fixed := self.fixed_lags(terms)) is not None:
            return fixed
        window = self.window(terms)
        return max(min(window // _ROWS_PER_CHOSEN_LAG, terms.nobs - 1 - window), self.min_lags)


@dataclass(frozen=True, kw_only=True)
class GSADF(SADF):
    """The highest Dickey-Fuller t ratio among all windows, which also finds a later episode.

    `path` has the highest among those that end at each date: the backward SADF statistic.
    """

    name = "GSADF"
    title = "Generalised supremum ADF test"
    every_start = True
