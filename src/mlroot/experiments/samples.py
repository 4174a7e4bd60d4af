"""A block of series as one test sees it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from mlroot.estimation import least_squares
from mlroot.estimation.statistics import Statistics, mle_statistics, most_lags
from mlroot.sample.series import MIN_NOBS
from mlroot.sample.specification import SHORTEST_REGIME, check_terms
from mlroot.sample.terms import BreakIn, Terms


@dataclass(frozen=True)
class Design:
    """What a test is told. The `nobs` dates count from 0, and include the `missing`."""

    nobs: int
    trend: Any = "c"  # or "auto", for a test that finds out
    level: float = 0.05
    lags: Any = 0
    resamples: int = 199
    seasons: int | None = None
    breaks: Any = None  # a date, or "auto"
    break_in: BreakIn = "level"
    gaps: Literal["keep", "drop"] = "keep"
    missing: range = range(0)

    @cached_property
    def terms(self) -> Terms:
        """As the library would make them for such a series."""
        sloped = self.trend == "auto" or (self.breaks is not None and self.break_in != "level")
        dates = np.delete(np.arange(self.nobs), self.missing)
        missing = tuple(self.missing) if self.gaps == "keep" else ()
        breaks = self.breaks or ()
        if isinstance(self.breaks, int):
            place = int(dates.searchsorted(self.breaks))
            if not SHORTEST_REGIME <= place <= len(dates) - SHORTEST_REGIME:
                raise ValueError(
                    f"shift_at puts the break after {place} of {len(dates)} observations; "
                    f"a regime needs at least {SHORTEST_REGIME}"
                )
            breaks = (int(dates[place]) if missing else place,)
        trend: Any = "ct" if sloped else self.trend
        return Terms(len(dates) + len(missing), trend, self.seasons, breaks, self.break_in, missing)

    def extras(self) -> list[str]:
        """The options in use that not every test takes."""
        used = {"lags": self.lags, "seasons": self.seasons, "breaks": self.breaks is not None}
        used["gaps"] = bool(self.missing) and self.gaps == "keep"
        return [key for key, value in used.items() if value]

    def check(self) -> None:
        if (count := self.nobs - len(self.missing)) < MIN_NOBS:
            raise ValueError(f"the gap leaves {count} observations; a test needs {MIN_NOBS}")
        if self.trend == "n" and (self.seasons or self.breaks is not None):
            raise ValueError("seasons and breaks need a mean; use trend c or ct")
        check_terms(self.terms)
        if self.lags != "auto" and self.lags > (most := most_lags(self.terms.room)):
            raise ValueError(f"{count} observations allow at most {most} lags")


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
        return least_squares.with_lags(statistic, self.y, self.design.terms, self.lags)

    def each(self, score: Callable[[np.ndarray, int], Any]) -> np.ndarray:
        """`score(y, column)` of each finite series, given as a user would: NaN in a kept gap."""
        series = (self.whole if self.design.gaps == "keep" else self.y).T.copy()
        if self.design.gaps == "keep":
            series[:, self.design.missing] = np.nan
        finite = np.isfinite(self.y).all(axis=0)
        return np.array([score(y, at) if finite[at] else np.nan for at, y in enumerate(series)])
