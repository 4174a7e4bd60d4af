"""The deterministic terms of a series, on its dates."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from mlroot.sample import break_search
from mlroot.sample.trends import TERMS, Trend, orthonormal, without
from mlroot.support.errors import InputError

BreakIn = Literal["level", "slope", "both"]
_POWERS = {"level": (0,), "slope": (1,), "both": (0, 1)}  # of the time since a break
_WORDS = {"n": "zero", "c": "a constant mean", "ct": "a linear trend"}
_BREAK_WORDS = {"level": "level", "slope": "slope", "both": "level and slope"}


@dataclass(frozen=True)
class Terms:
    """What a series may be stationary around. Its dates are 0, ..., span - 1, less the `missing`.

    A break is the first date of a new regime. With `breaks="auto"` each series gets one of
    its own, so that a statistic of the residuals includes the search.
    """

    span: int
    trend: Trend = "c"
    seasons: int | None = None
    breaks: tuple[int, ...] | Literal["auto"] = ()
    break_in: BreakIn = "level"
    missing: tuple[int, ...] = ()

    @property
    def plain(self) -> bool:
        """Whether the surfaces and the exact distribution apply."""
        return not (self.seasons or self.breaks or self.missing)

    @property
    def nobs(self) -> int:
        return self.span - len(self.missing)

    @cached_property
    def dates(self) -> np.ndarray:
        return np.delete(np.arange(self.span), np.array(self.missing, int))

    @property
    def powers(self) -> tuple[int, ...]:
        return _POWERS[self.break_in]

    @property
    def count(self) -> int:
        breaks = 1 if self.breaks == "auto" else len(self.breaks)
        return TERMS[self.trend] + (self.seasons or 1) - 1 + breaks * len(self.powers)

    @property
    def room(self) -> int:
        """The observations, less one for each term past a line. It bounds the lags."""
        return self.nobs - max(self.count - 2, 0)

    @property
    def words(self) -> str:
        words = _WORDS[self.trend]
        if self.seasons:
            means = f"a mean for each of {self.seasons} seasons"
            words = f"{words} and {means}" if self.trend == "ct" else means
        if self.breaks:
            count = 1 if self.breaks == "auto" else len(self.breaks)
            some = "a break" if count == 1 else f"{count} breaks"
            words = words.replace("a constant mean", "a mean")
            words += f", with {some} in the {_BREAK_WORDS[self.break_in]}"
        return words

    def columns(self) -> np.ndarray:
        """The regressors, but for a break that is still to be found."""
        season = self.dates[:, None] % (self.seasons or 1) == np.arange(self.seasons or 1)
        return np.column_stack([season, *self._others()])[:, self.trend == "n" :].astype(float)

    def remove(self, y: np.ndarray) -> np.ndarray:
        """The least-squares residuals of each series."""
        if self.trend == "n":
            return y
        z = self._less_means(y)
        if self.breaks != "auto":
            return without(z, self._basis)
        columns = z.reshape(len(z), -1)
        found = self._best_breaks(columns, break_search.near_one(self.span))
        since = (self.dates - found[:, None]).T
        own = [without(self._less_means(each), self._basis) for each in self._regimes(since)]
        return without(without(columns, self._basis), orthonormal(own)).reshape(z.shape)

    def dated(self, y: np.ndarray, rho: float | None = None) -> "Terms":
        """With an unknown break put where it fits an AR(1) best; by default, where tests put it."""
        if self.breaks != "auto":
            return self
        rho = break_search.near_one(self.span) if rho is None else rho
        return replace(self, breaks=(int(self._best_breaks(self._less_means(y)[:, None], rho)[0]),))

    def differenced(self) -> "Terms":
        """The terms of the first differences, each dated by the earlier of its two values.

        A difference across a gap or a jump in the level is missing. Breaks must be `dated`.
        """
        assert self.breaks != "auto"
        earlier = tuple(date - 1 for date in self.breaks)
        lost = {*self.missing, *(date - 1 for date in self.missing)}
        lost |= set(earlier if 0 in self.powers else ())
        return Terms(
            self.span - 1,
            "c" if self.trend == "ct" or self.seasons else "n",
            self.seasons,
            earlier if 1 in self.powers else (),
            missing=tuple(sorted(date for date in lost if 0 <= date < self.span - 1)),
        )

    def spread(self, values: np.ndarray) -> np.ndarray:
        """One series on all the dates, with NaN where it is missing."""
        full = np.full(self.span, np.nan)
        full[self.dates] = values
        return full

    def changes(self, y: np.ndarray) -> np.ndarray:
        """The span - 1 differences of one series less their own terms, with NaN where missing."""
        terms = self.dated(y).differenced()
        observed = np.diff(self.spread(y))[terms.dates]
        if len(observed) < terms.count + 4:
            raise InputError(
                f"only {len(observed)} observations follow another without a gap, and this test "
                f'needs {terms.count + 4}; use gaps="drop" (--gaps drop)'
            )
        return terms.spread(terms.remove(observed))

    def _others(self) -> list[np.ndarray]:
        """The columns beside the means. Time runs from its middle, which keeps its digits."""
        columns = [self.dates - (self.span - 1) / 2] if self.trend == "ct" else []
        for date in () if self.breaks == "auto" else self.breaks:
            columns += self._regimes(self.dates - date)
        return columns

    def _regimes(self, since: np.ndarray) -> list[np.ndarray]:
        """A step at the break, or a ramp that leaves the old line there, or both."""
        ramp = np.maximum(since + 1.0, 0)
        return [ramp if power else np.minimum(ramp, 1) for power in self.powers]

    @cached_property
    def _basis(self) -> list[np.ndarray]:
        return orthonormal([self._less_means(column) for column in self._others()])

    def _less_means(self, y: np.ndarray) -> np.ndarray:
        z = y - y[0]  # exact for nearby values, so a large level costs no digits
        if not self.seasons:
            z -= z.sum(axis=0) / len(z)
            return z
        season = self.dates % self.seasons
        cycles = np.zeros((-(-self.span // self.seasons) * self.seasons, *z.shape[1:]))
        cycles[self.dates] = z
        totals = cycles.reshape(-1, self.seasons, *z.shape[1:]).sum(axis=0)
        z -= (totals.T / np.bincount(season, minlength=self.seasons).clip(1)).T[season]
        return z

    def _best_breaks(self, z: np.ndarray, rho: float) -> np.ndarray:
        if self.seasons:  # their means are taken out along with the trend, and not refitted
            z = without(z, self._basis)
        fixed = [np.ones(self.nobs), *self._others()]
        return break_search.best_dates(z, self.dates, fixed, self.powers, rho)
