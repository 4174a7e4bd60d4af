"""What a pandas index says about the dates of a series."""

import re
from contextlib import suppress
from datetime import date
from numbers import Integral
from typing import Any

import numpy as np

from mlroot.sample.calendar import Calendar
from mlroot.support.errors import InputError

_YEARS = (1000, 3000)
_PARTS_OF_A_YEAR = r"(?i)quarter|qtr|month|week|day|season"
_PANEL = (
    "The index is a panel's, but its members were joined into one series. "
    "Use unstack(), and test the columns with screen()."
)


def index_fault(index: Any) -> str | None:
    """Why the rows are not one series with its oldest value first, if they are not."""
    if index is None:
        return None
    if index.nlevels > 1:
        return _PANEL if _is_panel(index) else None
    at = _times(index)
    if at is None or (at[1:] > at[:-1]).all():
        return None
    return (
        "The dates of the index repeat or are out of order, but the observations were "
        "taken as they stand, oldest first. Use sort_index()."
    )


def absent_rows(index: Any, counters: bool = False) -> np.ndarray | None:
    """The periods left out after each row but the last, or None if the index has no such hole.

    Holidays are not holes. `counters` takes any rising numbers for dates, and not only years.
    """
    at = None if index is None or index.nlevels > 1 else _times(index, counters)
    if at is None or len(at) < 3 or not (at[1:] > at[:-1]).all():
        return None
    calendar = Calendar.of_times(at, np.ones(len(at), bool), "keep" if counters else "refuse")
    holes = np.zeros(len(at) - 1, int)
    holes[: len(calendar.skipped)] = calendar.periods_in(calendar.gaps)
    return holes if holes.any() else None


def row_from(index: Any, label: Any) -> int:
    """The row with this label or, among ordered dates, the first row from then on."""
    import pandas as pd

    try:
        if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
            if isinstance(label, Integral) and not _YEARS[0] <= int(label) < _YEARS[1]:
                raise KeyError(label)
            label = str(label)
            if "Q" in label.upper() and isinstance(index, pd.DatetimeIndex):
                label = str(pd.Period(label).start_time)
        elif index.dtype.kind in "iuf":
            label = float(str(label))
        else:
            return int(np.arange(len(index))[index.get_loc(label)].flat[0])
        return int(index.slice_locs(label)[0])
    except (KeyError, TypeError, ValueError, pd.errors.InvalidIndexError):
        raise InputError(
            f"the break {label!r} is not a date of this series, which runs from {index[0]} "
            f"to {index[-1]}"
        ) from None


def _times(index: Any, counters: bool = False) -> np.ndarray | None:
    """Dates, or numbers that look like years."""
    kind = type(index).__name__
    if kind == "DatetimeIndex":
        daily = index.tz is None or (index.normalize() == index).all()
        return (index.tz_localize(None) if daily else index.tz_convert(None)).to_numpy()
    if kind == "PeriodIndex":
        return index.to_timestamp().to_numpy() if index.freqstr == "D" else index.asi8
    if not len(index) or index.hasnans:
        return None
    if index.dtype.kind in "iuf":
        years = _YEARS[0] <= index.min() and index.max() < _YEARS[1]
        return index.to_numpy(float) if years or counters or _named(index, "(?i)year") else None
    if isinstance(index[0], date) or re.fullmatch(r"[12]\d{3}(-\d\d){0,2}", str(index[0])):
        with suppress(TypeError, ValueError):
            return np.array(index.tolist(), "M8[D]")
    return None


def _named(index: Any, pattern: str) -> bool:
    return bool(re.search(pattern, str(index.name)))


def _is_panel(index: Any) -> bool:
    """Whether two levels vary, unless they are a year and its parts."""
    levels = [index.get_level_values(place) for place in range(index.nlevels)]
    outer, *inner = [level for level in levels if level.nunique() > 1] or [None]
    if any(level.is_unique and _times(level) is not None for level in levels):
        return False
    parts = all(
        _named(level, _PARTS_OF_A_YEAR) or set(level) in ({1, 2, 3, 4}, set(range(1, 13)))
        for level in inner
    )
    return bool(inner) and not (parts and _times(outer) is not None)
