"""What the labels of a pandas index say about time.

pandas is imported only once an index is at hand.
"""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np

from mlroot.support.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from mlroot.dates.times import Times

# The column, level or dimension that holds the time; several that make a date; or "none".
Time = Hashable | Sequence[Hashable]


def ignores_dates(time: Time) -> bool:
    return isinstance(time, str) and time.lower() == "none"


def label_text(label: Any) -> str:
    """A label as a message shows it: a day without its midnight."""
    return str(label).removesuffix(" 00:00:00")


def row_text(row: int, index: Any) -> str:
    """A position, with its label if that says more."""
    if index is None or str(index[row]) == str(row):
        return f"position {row}"
    return f"position {row} ({label_text(index[row])})"


def is_evenly_spaced(index: Any) -> bool:
    """Whether the labels rise by one constant step, or there are none. That is quick to see."""
    if index is None:
        return True
    kind = type(index).__name__
    if kind == "RangeIndex":
        return index.step > 0
    if kind in ("DatetimeIndex", "PeriodIndex"):
        steps = np.diff(index.asi8)
    elif index.dtype == np.dtype(int):
        steps = np.diff(index.to_numpy())
    else:
        return False
    return bool(len(steps) and steps[0] > 0 and (steps == steps[0]).all())


def is_counter(index: "pd.Index") -> bool:
    """Whether the labels are rising numbers, such as the row numbers that `dropna` leaves."""
    return index.dtype.kind in "iuf" and index.is_monotonic_increasing and index.is_unique


def is_panel(index: "pd.Index") -> bool:
    """Whether several levels vary, and together are not the time of one series."""
    if index.nlevels == 1:
        return False
    varying = sum(index.get_level_values(level).nunique() > 1 for level in range(index.nlevels))
    return varying > 1 and read_times(index) is None


def read_times(index: "pd.Index") -> "Times | None":
    """The time of each label, or None if they are no dates."""
    from mlroot.dates.frames import times_of_index

    return times_of_index(index)


def times_of(index: "pd.Index") -> np.ndarray | None:
    """The labels as the calendar takes them: datetime64 or floats. None if they are no dates."""
    times = read_times(index)
    return None if times is None else times.at


def row_from(index: "pd.Index", label: Any) -> int:
    """The row with this label or, among dates or numbers in order, the first row from then on."""
    import pandas as pd

    not_found = (KeyError, TypeError, ValueError, pd.errors.InvalidIndexError)
    times = read_times(index)
    has_dates = times is not None and times.unit is not None
    is_stored = isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)
    if index.dtype.kind in "iuf":
        with suppress(*not_found):
            number = float(str(label))
            is_in_years = times is not None and times.unit == "Y"
            if not has_dates or is_in_years or index[0] <= number <= index[-1]:
                return int(index.slice_locs(number)[0])
    elif not is_stored:
        with suppress(*not_found):
            return int(np.arange(len(index))[index.get_loc(label)].flat[0])
    if times is not None and has_dates:
        with suppress(*not_found):
            return _row_from_date(index if is_stored else times.labels(), label)
    raise InputError(
        f"the break {label!r} is not a date of this series, which runs from "
        f"{label_text(index[0])} to {label_text(index[-1])}"
    )


def _row_from_date(dates: "pd.Index", label: Any) -> int:
    import pandas as pd

    from mlroot.dates.text.bounds import period_bounds
    from mlroot.dates.text.numeric import FIRST_YEAR, LAST_YEAR

    if isinstance(label, Integral) and not FIRST_YEAR <= int(label) < LAST_YEAR:
        raise KeyError(label)
    text = str(label)
    try:
        if "Q" in text.upper() and isinstance(dates, pd.DatetimeIndex):
            text = str(pd.Period(text).start_time)
        return int(dates.slice_locs(text)[0])
    except (KeyError, TypeError, ValueError):
        start = period_bounds("the break", text, True, None).first
        return int(dates.slice_locs(str(start))[0])
