"""The columns of a pandas frame as the finder of time takes them, and the times of an index."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.dates.finder import names
from mlroot.dates.finder.columns import LEAST_STAMP, AnyColumns, sample_of
from mlroot.dates.finder.timing import find_timing
from mlroot.dates.text.numeric import FIRST_YEAR, LAST_YEAR, times_from_years
from mlroot.dates.times import NOT_A_TIME, Times
from mlroot.support.user_warnings import warn_user

_FIRST_LABELS = 13  # of which one must have digits, for text to be searched for dates
_PARTS_OF_YEAR = {"quarter": 4, "month": 12}

_last_read: tuple[pd.Index, list, Times | None] | None = None  # a table's series share an index


class FrameColumns(AnyColumns):
    """The `levels` of an index, and then further `columns`."""

    option = "time="
    where_names_are = "give that of a column, or of a level of the index"

    def __init__(self, levels: list[pd.Index], columns: list[pd.Index]) -> None:
        self.columns = [*levels, *columns]
        self._names = [*_names_of_levels(levels), *(column.name for column in columns)]
        rows = sample_of(np.arange(len(self.columns[0])))
        self._sampled = np.column_stack([_numbers(column[rows]) for column in self.columns])
        figures = np.count_nonzero(~np.isnan(self._sampled), axis=0)
        written = np.array([column[rows].notna().sum() for column in self.columns])
        super().__init__(rows, figures, written - figures)

    def text(self, rows: np.ndarray, column: int) -> pa.Array:
        cells = self.columns[column][rows]
        if cells.dtype.kind in "iuf":
            return pa.array(cells.to_series()).cast(pa.string()).fill_null("")
        codes, distinct = pd.factorize(cells)
        spellings = pa.array([*map(str, distinct.tolist()), ""], pa.string())
        return pc.utf8_trim_whitespace(spellings).take(codes % len(spellings))

    def values(self, rows: np.ndarray, columns: np.ndarray | int) -> np.ndarray:
        if isinstance(columns, np.ndarray):  # only rows of the sample are compared so
            return self._sampled[np.searchsorted(self.rows, rows), columns]
        return _numbers(self.columns[columns][rows])

    def is_written(self, rows: np.ndarray, column: int) -> np.ndarray:
        return self.columns[column][rows].notna()

    def headings(self) -> tuple[pa.Array, np.ndarray]:
        named = [column for column, name in enumerate(self._names) if isinstance(name, str)]
        words = pa.array([self._names[column] for column in named], pa.string())
        return words, np.array(named, int)

    def called(self, name: str) -> list[int]:
        labels = [str(column.name) for column in self.columns]
        exact = [column for column, label in enumerate(labels) if label == name]
        alike = [column for column, label in enumerate(labels) if label.lower() == name.lower()]
        return exact or alike

    def place(self, column: int) -> str:
        name = self.columns[column].name
        return f"level {column} of the index" if name is None else repr(name)

    def object_to(self, doubt: str) -> None:
        warn_user(f"{doubt}.")

    def is_plausible(self, column: int) -> bool:
        if self.columns[column].dtype.kind == "m":  # durations may be data, whatever their order
            return self.is_named(column, names.TIME)
        return super().is_plausible(column)

    def read(self, rows: np.ndarray, column: int) -> Times:
        return stored_times(self.columns[column][rows]) or super().read(rows, column)


def levels_of(index: pd.Index) -> list[pd.Index]:
    return [index.get_level_values(number) for number in range(index.nlevels)]


def stored_times(labels: pd.Index) -> Times | None:
    """The times of timestamps, periods and durations, which need no reading. Otherwise None."""
    if isinstance(labels, pd.CategoricalIndex):
        return stored_times(labels.categories[:0]) and stored_times(pd.Index(np.asarray(labels)))
    if isinstance(labels, pd.PeriodIndex):
        return _period_starts(labels)
    if labels.dtype.kind == "M":
        return Times.of_dates(_moments(pd.DatetimeIndex(labels)))
    if labels.dtype.kind == "m":
        return Times(_numbers(labels), None)
    return None


def are_years(labels: pd.Index) -> bool:
    """Whether they are whole numbers of the size of years."""
    if labels.dtype.kind not in "iuf" or labels.isna().all():
        return False
    years = labels.dropna()
    return bool(years.min() >= FIRST_YEAR and years.max() < LAST_YEAR and (years % 1 == 0).all())


def times_of_index(index: pd.Index) -> Times | None:
    """The time of each label, if they are the times of one series."""
    global _last_read
    if not len(index):
        return None
    if are_years(index):
        return times_from_years(_numbers(index))
    if times := stored_times(index):
        return times
    last = _last_read
    if last is None or not (last[0].is_(index) and last[1] == list(index.names)):
        times = _times_of_levels(index) if index.nlevels > 1 else _times_of_labels(index)
        last = _last_read = (index, list(index.names), times)
    return last[2]


def _times_of_levels(index: pd.Index) -> Times | None:
    """One level that dates every row, or several that are the parts of a date."""
    levels = [level for level in levels_of(index) if level.nunique() > 1]
    if len(levels) < 2:
        return times_of_index(levels[0]) if levels else None
    table = FrameColumns(levels, [])
    timing = find_timing(table)
    if timing is None:
        return None
    times = timing.dating.times(table, np.arange(len(index)))
    has_no_members = len(timing.dating.columns) + len(timing.other_times) == len(levels)
    return times if has_no_members or len(times.distinct) == len(index) else None


def _times_of_labels(index: pd.Index) -> Times | None:
    """Row numbers are no dates, so small numbers need a name that says time."""
    first_labels = index.dropna()[:_FIRST_LABELS].tolist()
    if not any(character.isdigit() for label in first_labels for character in str(label)):
        return None
    is_number = index.dtype.kind in "iuf"
    if is_number and index.name is None and index.dtype.kind != "f" and index.max() < LEAST_STAMP:
        return None
    table = FrameColumns([index], [])
    times = table.read(np.arange(len(index)), 0)
    if table.is_named(0, names.TIME) and table.numeric:
        return times if times.known.any() else None
    if table.numeric and times.unit in (None, "D", "us") and not table.is_spelled(0):
        numbers = _numbers(index)
        if times.unit is None or np.nanmin(numbers) < LEAST_STAMP:
            return times if are_years(pd.Index(np.floor(numbers))) else None
        return times if table.is_plausible(0) or table.is_stamp(0) else None
    is_dated = times.known[index.notna()].all() if table.numeric else table.is_plausible(0)
    return times if is_dated else None


def _names_of_levels(levels: list[pd.Index]) -> list:
    """Without a name of its own, as `index.month` has none, a level is called by what it holds."""
    given = [level.name for level in levels]
    own = [name if given.count(name) == 1 else None for name in given]
    years = [number for number, level in enumerate(levels) if are_years(level)]
    if not years:
        return own
    year = years[-1]  # a panel's index usually has its time last
    own[year] = own[year] or "year"
    for number in range(year + 1, len(levels)):
        for part, count in _PARTS_OF_YEAR.items():
            if own[number] is None and set(levels[number].unique()) == set(range(1, count + 1)):
                own[number] = part
    return own


def _numbers(labels: pd.Index) -> np.ndarray:
    """Numbers, also where they are written as text, and durations in seconds. NaN for the rest."""
    if labels.dtype.kind == "m":
        return pd.TimedeltaIndex(labels).total_seconds().to_numpy()
    if labels.dtype.kind in "iuf":
        numbers = labels.to_numpy(float, na_value=np.nan)
    elif labels.dtype.kind in "OU" and not isinstance(labels, pd.PeriodIndex):
        numbers = pd.to_numeric(labels.astype(str), errors="coerce").to_numpy(float)
    else:
        return np.full(len(labels), np.nan)
    return np.where(np.isinf(numbers), np.nan, numbers)


def _moments(dates: pd.DatetimeIndex) -> np.ndarray:
    """Local times if all have the same clock time, and otherwise UTC, which has no summer time."""
    if dates.tz is None:
        return dates.to_numpy()
    local = dates.tz_localize(None).to_numpy()
    clock = local - local.astype("M8[D]")
    if (clock == clock[:1]).all():
        return local
    return dates.tz_convert(None).to_numpy()


def _period_starts(periods: pd.PeriodIndex) -> Times:
    """When each period starts. Counting in NumPy is quick, and reaches back before 1677."""
    numbers = np.where(periods.isna(), 0, periods.asi8)  # counted from 1970
    unit = periods.freqstr.partition("-")[0]
    if unit == "B":
        starts = np.busday_offset(np.datetime64("1970-01-01"), numbers)
    elif unit == "Q":
        starts = (3 * numbers).astype("M8[M]")
    elif unit in ("Y", "M", "D"):
        starts = numbers.astype(f"M8[{unit}]")
    else:
        starts = periods.to_timestamp().to_numpy()
    at = np.where(periods.isna(), NOT_A_TIME, starts)
    return Times.of_dates(at, unit if unit in ("Y", "Q", "M") else "D")
