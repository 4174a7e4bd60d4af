"""The deterministic terms of a series: its mean or trend, its seasons and its breaks."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from mlroot.sample import break_search
from mlroot.sample.break_search import Shape
from mlroot.sample.trends import TERMS, Trend, orthonormal, partial_out
from mlroot.support.errors import InputError

BreakIn = Literal["level", "slope", "both"]

_BREAK_SHAPES: dict[BreakIn, tuple[Shape, ...]] = {
    "level": ("step",),
    "slope": ("ramp",),
    "both": ("step", "ramp"),
}
BREAK_WORDS = {"level": "level", "slope": "slope", "both": "level and slope"}
_FEWEST_FREE_DIFFERENCES = 4  # degrees of freedom that the differences must keep


@dataclass(frozen=True)
class Terms:
    """The regressors x_t in y_t = x_t'beta + u_t, on the dates at which y is observed.

    Methods take one series of shape (nobs,) or, where they say so, a block (nobs, series).

    Attributes
    ----------
    span : int
        The number of periods from the first observation to the last. Dates count from 0.
    trend : {"n", "c", "ct"}
        No term, a constant, or a constant and a linear trend.
    seasons : int or None
        The length of the seasonal cycle. Each season gets its own mean.
    breaks : tuple of int, or "auto"
        The first date of each new regime. With "auto" each series gets `max_breaks` breaks at its
        own estimated dates, so that a statistic of the residuals includes the search.
    break_in : {"level", "slope", "both"}
        What changes at a break.
    missing : tuple of int
        The dates without an observation.
    trend_is_optional : bool
        Whether the user left the trend open, so that a test may also try a constant alone.
    max_breaks : {1, 2}
        How many breaks "auto" stands for.
    """

    span: int
    trend: Trend = "c"
    seasons: int | None = None
    breaks: tuple[int, ...] | Literal["auto"] = ()
    break_in: BreakIn = "level"
    missing: tuple[int, ...] = ()
    trend_is_optional: bool = False
    max_breaks: int = 1

    @property
    def plain(self) -> bool:
        """Whether there are no seasons, breaks or gaps, as tabulated distributions assume."""
        return not (self.seasons or self.breaks or self.missing)

    @property
    def nobs(self) -> int:
        """The number of observations."""
        return self.span - len(self.missing)

    @property
    def shape(self) -> tuple[int, ...]:
        """That of one simulated sample. A panel has a further axis."""
        return (self.span,)

    @cached_property
    def dates(self) -> np.ndarray:
        """The date of each observation."""
        return np.delete(np.arange(self.span), np.array(self.missing, int))

    @property
    def break_shapes(self) -> tuple[Shape, ...]:
        """The regressors of one break: a "step" in the level, a "ramp" in the slope, or both."""
        return _BREAK_SHAPES[self.break_in]

    @property
    def break_count(self) -> int:
        """The number of breaks."""
        return self.max_breaks if self.breaks == "auto" else len(self.breaks)

    @property
    def break_rows(self) -> list[int]:
        """The first observation of each new regime, counted among those that exist."""
        assert self.breaks != "auto"
        return self.dates.searchsorted(self.breaks).tolist() if self.breaks else []

    @property
    def count(self) -> int:
        """The number of regressors."""
        seasonal_dummies = self.seasons - 1 if self.seasons else 0
        break_regressors = self.break_count * len(self.break_shapes)
        return TERMS[self.trend] + seasonal_dummies + break_regressors

    @property
    def effective_nobs(self) -> int:
        """The sample size that bounds the lags: nobs, less the regressors beyond a line's two."""
        return self.nobs - max(self.count - TERMS["ct"], 0)

    @property
    def description(self) -> str:
        """The terms in words, to follow "stationary around"."""
        if not self.breaks:
            return self._trend_description()
        what = BREAK_WORDS[self.break_in]
        return f"{self._trend_description()}, with {self.breaks_in_words} in the {what}"

    @property
    def breaks_in_words(self) -> str:
        """Such as "a break" or "2 breaks". A search need not find as many as it allows."""
        if self.break_count == 1:
            return "a break"
        return f"{'up to ' if self.breaks == 'auto' else ''}{self.break_count} breaks"

    def columns(self) -> np.ndarray:
        """The matrix X, of shape (nobs, regressors). A break at an unknown date is left out."""
        columns = [*self._mean_columns(), *self._trend_and_break_columns()]
        if not columns:
            return np.empty((self.nobs, 0))
        return np.column_stack(columns)

    def detrend(self, y: np.ndarray) -> np.ndarray:
        """The least-squares residuals y - X (X'X)^(-1) X'y, of one series or of a block."""
        if self.trend == "n":
            return y
        demeaned = self._demean(y)
        if self.breaks != "auto":
            return partial_out(demeaned, self._basis)

        block = demeaned.reshape(len(y), -1)
        break_dates = self._estimate_break_dates(block, break_search.dating_root(self.span))
        break_columns = [
            partial_out(self._demean(column), self._basis)
            for date_by_series in break_dates
            for column in self._break_columns((self.dates - date_by_series[:, None]).T)
        ]
        residuals = partial_out(block, self._basis)
        residuals = partial_out(residuals, orthonormal(break_columns))
        return residuals.reshape(y.shape)

    def with_estimated_break(self, y: np.ndarray, rho: float | None = None) -> "Terms":
        """These terms, with unknown breaks put at their GLS estimates under AR(1) errors.

        By default `rho` is the root at which the tests date a break.
        """
        if self.breaks != "auto":
            return self
        if rho is None:
            rho = break_search.dating_root(self.span)
        dates = self._estimate_break_dates(self._demean(y)[:, None], rho)
        return replace(self, breaks=tuple(dates[:, 0].tolist()))

    def differenced(self) -> "Terms":
        """The terms of the first differences, where y_{t+1} - y_t has the date t.

        A trend becomes a constant, and a break in the slope a break in the level. A difference
        across a gap or across a jump in the level is missing. Break dates must be known.
        """
        assert self.breaks != "auto"
        span = self.span - 1
        before_breaks = tuple(date - 1 for date in self.breaks)
        missing = set(self.missing) | {date - 1 for date in self.missing}
        if "step" in self.break_shapes:
            missing.update(before_breaks)
        return Terms(
            span,
            trend="c" if self.trend == "ct" or self.seasons else "n",
            seasons=self.seasons,
            breaks=before_breaks if "ramp" in self.break_shapes else (),
            missing=tuple(sorted(date for date in missing if 0 <= date < span)),
        )

    def on_all_dates(self, values: np.ndarray) -> np.ndarray:
        """One series on all `span` dates, with NaN at the missing ones."""
        complete = np.full(self.span, np.nan)
        complete[self.dates] = values
        return complete

    def detrended_differences(self, y: np.ndarray) -> np.ndarray:
        """The span - 1 first differences of one series, less their own deterministic terms.

        Those that `differenced` calls missing are NaN.
        """
        terms = self.with_estimated_break(y).differenced()
        differences = np.diff(self.on_all_dates(y))[terms.dates]
        needed = terms.count + _FEWEST_FREE_DIFFERENCES
        if len(differences) < needed:
            raise InputError(
                f"only {len(differences)} observations follow another without a gap, and this "
                f'test needs {needed}; use gaps="drop" (--gaps drop)'
            )
        return terms.on_all_dates(terms.detrend(differences))

    def _trend_description(self) -> str:
        if self.seasons:
            means = f"a mean for each of {self.seasons} seasons"
            return f"a linear trend and {means}" if self.trend == "ct" else means
        if self.trend == "ct":
            return "a linear trend"
        if self.trend == "n":
            return "zero"
        return "a mean" if self.breaks else "a constant mean"

    def _mean_columns(self) -> list[np.ndarray]:
        """A constant, or a dummy for each season."""
        if self.trend == "n":
            return []
        if not self.seasons:
            return [np.ones(self.nobs)]
        season_of_date = self.dates % self.seasons
        return [(season_of_date == season).astype(float) for season in range(self.seasons)]

    def _trend_and_break_columns(self) -> list[np.ndarray]:
        columns = []
        if self.trend == "ct":
            middle = (self.span - 1) / 2  # centring time loses fewer digits
            columns.append(self.dates - middle)
        if self.breaks != "auto":
            for date in self.breaks:
                columns += self._break_columns(self.dates - date)
        return columns

    def _break_columns(self, periods_since: np.ndarray) -> list[np.ndarray]:
        """The regressors of a break. From its date on, a step is 1 and a ramp is 1, 2, 3, ..."""
        ramp = np.maximum(periods_since + 1.0, 0)
        return [ramp if shape == "ramp" else np.minimum(ramp, 1) for shape in self.break_shapes]

    @cached_property
    def _basis(self) -> list[np.ndarray]:
        """An orthonormal basis of the trend and the known breaks, after the means are removed."""
        return orthonormal([self._demean(column) for column in self._trend_and_break_columns()])

    def _demean(self, y: np.ndarray) -> np.ndarray:
        """A new array: y less its mean, or less the mean of each season."""
        deviations = y - y[0]  # exact for nearby values, so a large level costs no digits
        if not self.seasons:
            deviations -= deviations.sum(axis=0) / len(y)
            return deviations

        block_shape = y.shape[1:]
        cycles = math.ceil(self.span / self.seasons)
        padded = np.zeros((cycles * self.seasons, *block_shape))
        padded[self.dates] = deviations
        totals = padded.reshape(cycles, self.seasons, *block_shape).sum(axis=0)
        season_of_date = self.dates % self.seasons
        counts = np.bincount(season_of_date, minlength=self.seasons)
        means = (totals.T / np.maximum(counts, 1)).T
        deviations -= means[season_of_date]
        return deviations

    def _estimate_break_dates(self, demeaned: np.ndarray, rho: float) -> np.ndarray:
        """Their shape is (breaks, series)."""
        if self.seasons:  # their means are removed by least squares, and not refitted by GLS
            demeaned = partial_out(demeaned, self._basis)
        fixed = [np.ones(self.nobs), *self._trend_and_break_columns()]
        return break_search.best_dates(
            demeaned, self.dates, fixed, self.break_shapes, rho, self.max_breaks
        )
