"""What the labels of a pandas index say about time.

Dates may be timestamps, periods, text in any spelling that a file may have, numbers such as
1990, 1990.25 or 19900131, or a year and its parts on several levels. pandas is imported only
once an index is at hand.
"""

import re
from contextlib import suppress
from functools import lru_cache
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np

from mlroot.sample import date_parts
from mlroot.sample.date_parts import TIME_NAMES, YEAR_NAMES, name_of
from mlroot.support.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_FIRST_YEAR = 1000
_YEAR_LIMIT = 3000
_COMPACT_SCALES = (100, 10_000)  # of the year, in 199001 and in 19900131
_LONGEST_MONTH = 31
_FIRST_UNIX_TIME = 1e8  # seconds, in 1973; no row number is that large
_LEAST_READABLE = 0.9  # the share of labels that must be dates, for them to be meant as dates
_SPREADSHEET_EPOCH = "1899-12-30"
_FIRST_LABELS = 5  # among which a date must be, for text to be searched for dates
_TWO_DIGITS = re.compile(r"\d\d")  # which every spelling of a date has
_ISO_DAY = re.compile(r"[12]\d{3}-\d\d-\d\d")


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
    levels = _varying_levels(index)
    if len(levels) < 2 or _dates_from_levels(levels) is not None:
        return False
    outer, *inner = levels
    return as_dates(outer) is None or not all(map(date_parts.part_in_level, inner))


def as_dates(index: "pd.Index") -> "pd.Index | None":
    """The labels as timestamps, periods or numbers that measure time, or None if they do not.

    A label that cannot be read among dates is missing in the result.
    """
    import pandas as pd

    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return index
    if not len(index):
        return None
    if index.nlevels > 1:
        return _dates_from_levels(_varying_levels(index))
    if isinstance(index, pd.CategoricalIndex):
        return as_dates(pd.Index(np.asarray(index), name=index.name))
    if index.dtype.kind == "M":  # held by Arrow
        return pd.DatetimeIndex(index)
    if index.dtype.kind in "iuf":
        return _dates_from_numbers(index)
    if index.dtype.kind in "OU":
        return _dates_from_text(index)
    return None


def times_of(index: "pd.Index") -> np.ndarray | None:
    """The labels as the calendar takes them: datetime64 or floats. None if they are no dates."""
    import pandas as pd

    dates = as_dates(index)
    if dates is None:
        return None
    if isinstance(dates, pd.DatetimeIndex):
        return _moments(dates)
    if isinstance(dates, pd.PeriodIndex):
        return _period_starts(dates)
    numbers = dates.to_numpy(float, na_value=np.nan)
    if _are_years(numbers) and not (numbers % 1).any():
        return date_parts.year_starts(numbers)
    return numbers


def row_from(index: "pd.Index", label: Any) -> int:
    """The row with this label or, among dates or numbers in order, the first row from then on."""
    import pandas as pd

    is_numeric = index.dtype.kind in "iuf"
    not_found = (KeyError, TypeError, ValueError, pd.errors.InvalidIndexError)
    dates = as_dates(index)
    if is_numeric:
        with suppress(*not_found):
            number = float(str(label))
            if dates is None or dates is index or index[0] <= number <= index[-1]:
                return int(index.slice_locs(number)[0])
    elif dates is not index:
        with suppress(*not_found):
            return int(np.arange(len(index))[index.get_loc(label)].flat[0])
    if dates is not None:
        with suppress(*not_found):
            return _row_from_date(dates, label)
    raise InputError(
        f"the break {label!r} is not a date of this series, which runs from "
        f"{label_text(index[0])} to {label_text(index[-1])}"
    )


def _row_from_date(dates: "pd.Index", label: Any) -> int:
    import pandas as pd

    if dates.dtype.kind in "iuf":
        times = times_of(dates)
        if times is None or times.dtype.kind != "M":
            raise KeyError(label)
        dates = pd.DatetimeIndex(times).to_period("Y")
    if isinstance(label, Integral) and not _FIRST_YEAR <= int(label) < _YEAR_LIMIT:
        raise KeyError(label)
    text = str(label)
    try:
        if "Q" in text.upper() and isinstance(dates, pd.DatetimeIndex):
            text = str(pd.Period(text).start_time)
        return int(dates.slice_locs(text)[0])
    except (KeyError, TypeError, ValueError):
        from mlroot.sample.date_text import period_bounds

        start = period_bounds("the break", text, True, None).first
        return int(dates.slice_locs(str(start))[0])


def _varying_levels(index: "pd.Index") -> list["pd.Index"]:
    levels = [index.get_level_values(number) for number in range(index.nlevels)]
    return [level for level in levels if level.nunique() > 1]


def _dates_from_levels(levels: list["pd.Index"]) -> "pd.Index | None":
    """One level that dates every row, a year and its parts, or a day and a clock."""
    for level in levels:
        if level.is_unique and (dates := as_dates(level)) is not None:
            return dates
    if len(levels) < 2:
        return None
    outer, *inner = levels
    dates = as_dates(outer)
    if dates is None:
        return None
    if len(inner) == 1 and name_of(inner[0]) in date_parts.CLOCK_NAMES:
        return date_parts.with_clock(dates, inner[0])
    parts = {date_parts.part_in_level(level): level for level in inner}
    if None in parts or dates.dtype.kind not in "iuf":
        return None
    return date_parts.join_parts(outer, parts)


def _are_years(numbers: np.ndarray) -> bool:
    return bool(numbers.min() >= _FIRST_YEAR and numbers.max() < _YEAR_LIMIT)


def _dates_from_numbers(index: "pd.Index") -> "pd.Index | None":
    """Years and compact dates are told by their size, and Unix times if they are regular too.

    Other numbers need a name that says time.
    """
    numbers = index.to_numpy(float, na_value=np.nan)
    present = numbers[~np.isnan(numbers)]
    if not len(present) or np.isinf(present).any():
        return None
    name = name_of(index)
    is_whole = not (present % 1).any()
    if is_whole and _are_years(present):
        return index
    if is_whole and _are_compact_dates(present):
        dates = _dates_from_text(index.astype("Int64"))
        if dates is not None:
            return dates
    is_called_time = _are_years(present) or name in TIME_NAMES
    if not is_called_time and present.min() < _FIRST_UNIX_TIME:
        return None
    if name in YEAR_NAMES and is_whole:
        return index

    from mlroot.sample.date_text import is_regular, times_from_numbers

    times = times_from_numbers(numbers, _SPREADSHEET_EPOCH)
    if not is_called_time and (times.unit is None or not is_regular(times.at)):
        return None
    return index if times.unit is None else times.labels()


def _are_compact_dates(numbers: np.ndarray) -> bool:
    """Whether they could be written as 199001 or as 19900131."""
    if not any(_are_years(numbers / scale) for scale in _COMPACT_SCALES):
        return False
    last_two_digits = numbers % 100
    return bool(last_two_digits.min() >= 1 and last_two_digits.max() <= _LONGEST_MONTH)


def _dates_from_text(index: "pd.Index") -> "pd.Index | None":
    """Any other object, such as a `datetime.date`, is read as it prints."""
    present = index.dropna()
    if not any(_TWO_DIGITS.search(str(label)) for label in present[:_FIRST_LABELS].tolist()):
        return None
    dates, readable = _read_dates(tuple(str(label).strip() for label in index.tolist()))
    return dates if readable > _LEAST_READABLE * len(present) else None


@lru_cache(maxsize=1)  # the series of a table share their labels
def _read_dates(texts: tuple[str, ...]) -> tuple["pd.Index", int]:
    """The date of each text, and how many of them are written as dates."""
    import pandas as pd

    if all(map(_ISO_DAY.fullmatch, texts)):  # the commonest spelling needs no search
        with suppress(ValueError):
            return pd.DatetimeIndex(np.array(texts, "M8[s]")), len(texts)

    import pyarrow as pa

    from mlroot.sample.date_text import parse_dates

    times = parse_dates(pa.array(texts))
    readable = int(times.known.sum())
    if len(times.orders) > 1:  # day and month cannot be told apart, so no date is known
        return pd.DatetimeIndex([pd.NaT] * len(texts)), readable
    return times.labels(), readable


def _moments(dates: "pd.DatetimeIndex") -> np.ndarray:
    """Local times if all have the same clock time, and otherwise UTC, which has no summer time."""
    if dates.tz is None:
        return dates.to_numpy()
    local = dates.tz_localize(None).to_numpy()
    clock = local - local.astype("M8[D]")
    if (clock == clock[0]).all():
        return local
    return dates.tz_convert(None).to_numpy()


def _period_starts(periods: "pd.PeriodIndex") -> np.ndarray:
    """When each period starts. Counting in NumPy is quick, and reaches back before 1677."""
    numbers = periods.asi8  # counted from 1970
    unit = periods.freqstr.partition("-")[0]
    if periods.hasnans:
        return np.where(periods.isna(), np.nan, numbers)
    if unit == "B":
        return np.busday_offset(np.datetime64("1970-01-01"), numbers)
    if unit == "Q":
        return (date_parts.MONTHS_IN_QUARTER * numbers).astype("M8[M]").astype("M8[D]")
    if unit in ("Y", "M", "D"):
        return numbers.astype(f"M8[{unit}]").astype("M8[D]")
    return periods.to_timestamp().to_numpy()
