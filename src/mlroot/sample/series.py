"""From whatever a user passes to a checked series of floats on its dates."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from mlroot.dates.calendar import Gaps, Seasons
from mlroot.sample import containers, labels
from mlroot.sample.calendar import place_observations
from mlroot.sample.labels import Time, label_text
from mlroot.sample.numbers import real_numbers, standardise
from mlroot.support.errors import InputError
from mlroot.support.user_warnings import warn_user

__all__ = ["MIN_NOBS", "Gaps", "Series", "checked_series", "label_text"]

MIN_NOBS = 10
_MOST_MISSING_PER_OBSERVATION = 20  # simulating a sparser series would take too long


@dataclass(frozen=True, eq=False)
class Series:
    """The observations `origin + scale * values`, oldest first.

    Attributes
    ----------
    values : ndarray
        Near 1 in size, and starting from zero unless the mean is known to be zero.
    index : pandas.Index or None
        The label of each observation, if they have labels.
    rows : sequence of int
        The position of each observation in what the user passed.
    skipped : ndarray or None
        The periods missing after each observation but the last, if `gaps` keeps or drops any.
    warnings, notes : tuple of str
        What is suspect about the dates, and how they were read.
    dates : ndarray or None
        The date of each observation, from 0, if missing periods are kept between them.
    seasons : int or None
        The length of the seasonal cycle, as given or as the dates imply.
    positional_rows : int
        A whole number below this is a position and not a label, as it is for an xarray.
    """

    values: np.ndarray
    origin: float
    scale: float
    name: str | None
    index: Any
    rows: Sequence[int] | np.ndarray
    skipped: np.ndarray | None = None
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    dates: np.ndarray | None = None
    seasons: int | None = None
    positional_rows: int = 0

    def label(self, observation: int) -> Any:
        """What the user calls this observation: its label, or else its position."""
        if self.index is None:
            return int(self.rows[observation])
        (label,) = self.index[[observation]].tolist()  # as a Python object, not a NumPy one
        return label

    def observation_from(self, label: Any) -> int:
        """The first observation from this label or position on, or nobs if there is none."""
        is_whole = isinstance(label, Integral) and not isinstance(label, bool)
        if is_whole and (self.index is None or label < self.positional_rows):
            rows = np.asarray(self.rows)
            later = np.flatnonzero(rows >= label)
            return int(later[rows[later].argmin()]) if len(later) else len(rows)
        if self.index is None:
            raise InputError(f"without dates or labels a break is a position from 0; got {label!r}")
        return labels.row_from(self.index, label)


class _Unwrapped(NamedTuple):
    data: np.ndarray
    name: str | None
    index: Any


def checked_series(
    y: Any, trend: str, gaps: Gaps = "refuse", seasons: Seasons = None, time: Time = None
) -> Series:
    """Put a series on its calendar, and refuse it if it cannot be tested.

    Missing values at the ends are trimmed. Those inside are kept, joined or refused by `gaps`.
    """
    data, name, index = _unwrap(y, time)
    positional_rows = len(data) if containers.is_xarray(y) else 0
    data, observed = real_numbers(data, index)
    placement = place_observations(index, observed, gaps, seasons)
    rows = placement.rows
    if len(rows) < MIN_NOBS:
        raise InputError(f"the test needs at least {MIN_NOBS} observations, got {len(rows)}")
    if placement.dates is not None:
        _check_not_sparse(placement.dates)
    if len(rows) < len(data) or placement.warnings:  # some were left out, or they may be sorted
        data = data[rows]
        index = None if index is None else index[rows]
    for warning in placement.warnings:
        warn_user(warning)

    values, origin, scale = standardise(data, trend != "n", placement.dates)
    return Series(
        values,
        origin,
        scale,
        name,
        index,
        rows,
        skipped=placement.skipped,
        warnings=placement.warnings,
        notes=placement.notes,
        dates=placement.dates,
        seasons=placement.seasons,
        positional_rows=positional_rows,
    )


def _unwrap(y: Any, time: Time) -> _Unwrapped:
    is_frame = containers.is_pandas(y) and y.ndim == 2
    if is_frame or containers.is_arrow_table(y) or containers.is_xarray(y) or time is not None:
        from mlroot.sample.frames import one_series

        y = one_series(y, time)
    name = getattr(y, "name", None)
    index = y.index if containers.is_pandas(y) else None
    data = _as_array(y)
    if data.ndim == 2 and 1 in data.shape:
        data = data.ravel()
    if data.ndim == 0:
        raise InputError(f"expected a sequence of numbers, got a {type(y).__name__}")
    if data.ndim > 1:
        raise InputError(f"expected one series, got shape {data.shape}; screen() tests many")
    return _Unwrapped(data, None if name is None else str(name), index)


def _as_array(y: Any) -> np.ndarray:
    """Missing whole numbers make an array of objects, since floats would lose their digits."""
    if np.ma.isMaskedArray(y):
        return np.ma.filled(y if y.dtype.kind in "fc" else y.astype(object), np.nan)
    if containers.is_pandas(y) and y.dtype.kind in "iu" and y.hasnans:
        return y.to_numpy(object, na_value=None)
    if containers.is_grouped(y):
        raise InputError("expected one series, got a groupby; screen() tests each group")
    try:
        return np.asarray(y)
    except ValueError:
        raise InputError("expected one series, got rows of different lengths") from None


def _check_not_sparse(dates: np.ndarray) -> None:
    nobs = len(dates)
    missing = dates[-1] + 1 - nobs
    if missing > _MOST_MISSING_PER_OBSERVATION * nobs:
        raise InputError(
            f'{missing:,} periods are missing among {nobs:,} observations, and gaps="keep" allows '
            f'{_MOST_MISSING_PER_OBSERVATION} for each; choose a period, or use gaps="drop"'
        )
