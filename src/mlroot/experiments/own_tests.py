"""A user's function as a test: one that returns a p-value, or a statistic."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from mlroot.distributions.null import Tail
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import blocks, stream
from mlroot.support import plugins
from mlroot.support.errors import InputError
from mlroot.support.progress import progress
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.procedure import ALL_TERMS
from mlroot.unitroot.statistics import Statistics


@dataclass(frozen=True, kw_only=True)
class OwnTest(UnitRootTest):
    """`function(y, trend, **keywords)`, of one series or of a block with a column for each.

    The function is given what a user would give it: NaN in a kept gap, and a copy to change.
    """

    supports = ALL_TERMS

    function: plugins.Plugin
    keywords: dict[str, Any] = field(default_factory=dict, hash=False)
    per_block: bool = False
    null: Any = "unit root"  # type: ignore[misc]  # a registered test has it from its class

    @property
    def name(self) -> str:  # type: ignore[override]
        return plugins.name_of(self.function)

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        is_finite = np.isfinite(y).all(axis=0)
        series = np.full((np.count_nonzero(is_finite), terms.span), np.nan)
        series[:, terms.dates] = y.T[is_finite]
        values = np.full(len(is_finite), np.nan)
        if not self.per_block:
            values[is_finite] = [self._call(one, terms.trend, shape=()) for one in series]
        elif len(series):
            values[is_finite] = self._call(series.T, terms.trend, shape=(len(series),))
        return Statistics(values)

    def check(self, terms: Terms) -> None:
        """Try the function, so that a fault in it is named before any job starts."""
        y = self.simulate_null(stream(0), terms, count=2 if self.per_block else 1)
        series = "white noise" if self.null == "stationary" else "a random walk"
        with plugins.running(f"{self.name}(y, trend) failed on {series}"):
            self.compute(y[terms.dates], terms)

    def _call(self, y: np.ndarray, trend: str, shape: tuple[int, ...]) -> np.ndarray:
        """What the function returns, which must have this shape."""
        returned = plugins.load(self.function)(y, trend, **self.keywords)
        if returned is None:
            raise InputError(f"{self.name} must return a number, not None")
        values = np.asarray(returned, float)
        if not shape and values.size == 1:
            return values.reshape(())
        if values.shape != shape:
            wanted = f"a number for each column of y, of shape {shape}" if shape else "one number"
            raise InputError(f"{self.name} must return {wanted}, not shape {values.shape}")
        return values


@dataclass(frozen=True, kw_only=True)
class OwnPValue(OwnTest):
    """The p-value serves as the statistic, so the level is its critical value."""

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        pvalues = super().compute(y, terms).value
        impossible = pvalues[(pvalues < 0) | (pvalues > 1)]
        if len(impossible):
            raise InputError(
                f"{self.name} must return a p-value, not {impossible[0]}; "
                f"for a statistic, list it as {{name: {self.name}, returns: statistic}}"
            )
        return Statistics(pvalues)

    def critical_value_at(self, level: float, terms: Terms) -> float:
        return level


@dataclass(frozen=True, kw_only=True)
class OwnStatistic(OwnTest):
    """Its critical value is simulated from `replications` Gaussian series under its null."""

    tail: Tail = "left"  # type: ignore[misc]

    def null_statistics(self, terms: Terms, count: int, rng: np.random.Generator) -> np.ndarray:
        """In this thread alone, since a user's function need not be safe in several."""
        statistics = []
        for size in progress(list(blocks(count, terms.span)), "null series"):
            y = self.simulate_null(rng, terms, size)
            with np.errstate(all="ignore"):
                statistics.append(self.compute(y[terms.dates], terms).value)
        return np.concatenate(statistics)

    def critical_value_at(self, level: float, terms: Terms) -> float:
        """At the full length, since it need not converge, and afresh, since it may be edited."""
        count = self.replications or 200_000
        statistics = self.null_statistics(terms, count, stream(0, "critical value", terms.span))
        statistics = statistics[np.isfinite(statistics)]
        if len(statistics) == 0:
            raise InputError(f"{self.name} returned no finite statistic under its null")
        return float(np.quantile(statistics, level if self.tail == "left" else 1 - level))
