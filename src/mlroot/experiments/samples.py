"""A block of series as one test sees it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from mlroot.estimation import least_squares
from mlroot.estimation.series import MIN_NOBS
from mlroot.estimation.statistics import Statistics, mle_statistics, most_lags
from mlroot.estimation.terms import Terms
from mlroot.estimation.trends import Trend
from mlroot.inference.options import Lags


@dataclass(frozen=True)
class Design:
    """What a test is told. The `nobs` dates count from 0, and include the `missing`."""

    nobs: int
    trend: Trend = "c"
    level: float = 0.05
    lags: Lags = 0
    resamples: int = 199
    seasons: int | None = None
    breaks: Any = None  # a date, or "auto"
    break_in: Literal["level", "slope", "both"] = "level"
    gaps: Literal["keep", "drop"] = "keep"
    missing: range = range(0)

    @cached_property
    def terms(self) -> Terms:
        return Terms(self.nobs - len(self.missing), self.trend)

    def extras(self) -> list[str]:
        """The options in use that not every test takes."""
        used = {"lags": self.lags, "seasons": self.seasons, "breaks": self.breaks is not None}
        used["gaps"] = bool(self.missing) and self.gaps == "keep"
        return [key for key, value in used.items() if value]

    def check(self) -> None:
        count = self.nobs - len(self.missing)
        if count < MIN_NOBS:
            raise ValueError(f"the gap leaves {count} observations; a test needs {MIN_NOBS}")
        if self.lags != "auto" and self.lags > most_lags(count):
            raise ValueError(f"{count} observations allow at most {most_lags(count)} lags")


@dataclass(frozen=True, eq=False)
class Sample:
    """`whole` has a column for each series, on all dates. `labels` name it, and seed resampling."""

    whole: np.ndarray
    design: Design
    labels: tuple[Any, ...] = ()

    @cached_property
    def y(self) -> np.ndarray:
        """The values that exist."""
        return np.delete(self.whole, self.design.missing, 0) if self.design.missing else self.whole

    @cached_property
    def mle(self) -> Statistics:
        return mle_statistics(self.y, self.design.terms)

    @cached_property
    def lags(self) -> np.ndarray:
        if self.design.lags == "auto":
            return least_squares.choose_lags(self.y, self.design.terms)
        return np.full(self.y.shape[1], self.design.lags)

    @cached_property
    def dickey_fuller(self) -> np.ndarray:
        return self.with_lags(least_squares.dickey_fuller)

    def with_lags(self, statistic: Callable[[np.ndarray, Terms, int], np.ndarray]) -> np.ndarray:
        """The statistic of each series, at its own lags."""
        found = np.empty(self.y.shape[1])
        for lags in np.unique(self.lags).tolist():
            chosen = self.lags == lags
            found[chosen] = statistic(self.y[:, chosen], self.design.terms, lags)
        return found

    def each(self, score: Callable[[np.ndarray, int], Any]) -> np.ndarray:
        """`score(y, column)` of each finite series, given as a user would: NaN in a kept gap."""
        series = (self.whole if self.design.gaps == "keep" else self.y).T.copy()
        if self.design.gaps == "keep":
            series[:, self.design.missing] = np.nan
        finite = np.isfinite(self.y).all(axis=0)
        return np.array([score(y, at) if finite[at] else np.nan for at, y in enumerate(series)])
