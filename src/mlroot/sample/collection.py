"""Many series, each on its own dates, from any kind of table."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from mlroot.dates import members
from mlroot.dates.frames import levels_of
from mlroot.dates.text.seasons import first_months
from mlroot.sample import containers, frames, labels
from mlroot.sample.calendar import Gaps, is_regular
from mlroot.sample.dated_frames import DatedFrame, codes_of, on_dates
from mlroot.sample.labels import Time
from mlroot.support.errors import InputError
from mlroot.support.user_warnings import warn_user

_FIRST_ROWS = 100
_MOST_SEASON_LABELS = 20  # twelve months, and some totals


class SeriesArray(NamedTuple):
    """Series with the same dates, as one array."""

    positions: np.ndarray  # in the collection
    values: np.ndarray  # floats of shape (series, rows), with NaN where a value is missing


@dataclass(frozen=True, eq=False)
class Collection:
    """The columns of `frames`, one after another, are the series called `names`."""

    names: pd.Index
    frames: list[pd.DataFrame]

    def series(self, position: int) -> pd.Series:
        """One of the series, on its dates."""
        number = int(np.searchsorted(self._starts, position, "right")) - 1
        return self.frames[number].iloc[:, position - self._starts[number]]

    def times(self, position: int) -> np.ndarray | None:
        """The time of each row of one series, as datetime64 or numbers. None if it has none."""
        return labels.times_of(self.series(position).index)

    def regular_blocks(self, gaps: Gaps) -> Iterator[SeriesArray]:
        """The series of plain numbers whose dates are in order and have no hole."""
        for start, frame in zip(self._starts, self.frames, strict=True):
            dtypes = frame.dtypes.to_numpy()
            is_plain = (dtypes == np.dtype(float)) | (dtypes == np.dtype(int))
            if len(frame) and is_plain.any() and is_regular(frame.index, gaps):
                plain = frame if is_plain.all() else frame.iloc[:, is_plain]
                yield SeriesArray(start + np.flatnonzero(is_plain), plain.to_numpy(float).T)

    @cached_property
    def _starts(self) -> np.ndarray:
        """The position of the first series of each frame."""
        widths = [frame.shape[1] for frame in self.frames]
        return np.cumsum(widths) - widths


def as_collection(table: Any, time: Time = None) -> Collection:
    """The series in a wide or long frame, a groupby, an xarray, a mapping or an array."""
    if isinstance(table, list | tuple) and any(getattr(item, "ndim", 0) for item in table):
        raise InputError("a list of series could be rows or columns; pass a dict or a DataFrame")
    if containers.is_grouped(table):
        return _of_groups(table, time)
    if containers.is_xarray(table):
        return _of_xarray(table, time)
    if isinstance(table, Mapping) and _holds_frames(table):
        return _stacked(list(table), [as_collection(frame, time) for frame in table.values()])
    if isinstance(table, Mapping) and _has_own_dates(table):
        columns = [frames.one_series(series, time).to_frame() for series in table.values()]
        return Collection(pd.Index(list(table)), columns)
    frame = _as_frame(table)
    if isinstance(table, np.ndarray) and table.dtype.kind in "biuf" and time is None:
        return Collection(frame.columns, [frame])  # bare numbers are all data
    dated = on_dates(frame, time)
    if time is None:
        _warn_of_time_across(dated)
    return _of_dated_frame(dated)


def _as_frame(table: Any) -> pd.DataFrame:
    try:
        if containers.is_pandas(table):
            return pd.DataFrame(table)
        if containers.is_arrow_table(table):
            return frames.from_arrow(table)
        if isinstance(table, Mapping):
            columns = {
                name: frames.one_series(item) if containers.is_xarray(item) else pd.Series(item)
                for name, item in table.items()
            }
            return pd.DataFrame(columns)
        return pd.DataFrame(table, copy=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"screen() needs a table with a series in each column: {error}") from None


def _holds_frames(table: Mapping[Any, Any]) -> bool:
    return bool(table) and all(
        isinstance(item, pd.DataFrame) or containers.is_arrow_table(item) for item in table.values()
    )


def _has_own_dates(table: Mapping[Any, Any]) -> bool:
    """Whether it maps to pandas Series with different dates, which must not be aligned."""
    columns = list(table.values())
    if not all(isinstance(column, pd.Series) for column in columns):
        return False
    if all(column.index.equals(columns[0].index) for column in columns):
        return False
    return any(labels.read_times(column.index) is not None for column in columns)


def _warn_of_time_across(dated: DatedFrame) -> None:
    """The reader of files turns and unfolds a table. A frame is tested down its columns."""
    index, columns = dated.frame.axes
    if columns.nlevels > 1:
        return
    times = labels.read_times(index[:_FIRST_ROWS])
    if times and times.unit == "Y" and _are_seasons(columns):
        warn_user(
            "The columns are months or quarters, and each was tested alone. For one series, "
            "set the years as the index, select those columns and pass frame.stack()."
        )
    elif times is None and _are_seasons(index) and _are_periods(columns):
        warn_user(
            "The rows are months or quarters, and each year was tested alone. For one series, "
            "select those rows and pass frame.T.stack()."
        )
    elif times is None and columns.dtype.kind not in "iuf" and _are_periods(columns):
        warn_user(
            "The columns are dates, and each was tested as a series. If time runs across, set "
            "the labels of the rows as the index and pass frame.T."
        )


def _are_seasons(axis: pd.Index) -> bool:
    if len(axis) > _MOST_SEASON_LABELS:
        return False
    if axis.dtype.kind in "iuf":
        return axis.tolist() == list(range(1, 13))
    months = first_months(pa.array([str(label) for label in axis], pa.string()))
    return len(set(months) - {0}) in (4, 12)


def _are_periods(columns: pd.Index) -> bool:
    if len(columns) < members.FEWEST_ROWS:
        return False
    periods = labels.read_times(columns[-members.FEWEST_ROWS :])
    return bool(periods and periods.unit and periods.regularity == 1)


def _of_dated_frame(dated: DatedFrame) -> Collection:
    """A series for each column, and in a long frame for each member and column."""
    frame, keys, _ = dated
    if not keys:
        return Collection(frame.columns, [frame])

    member_of_row = members.combined([codes_of(key) for key in keys])
    _, first_rows = np.unique(member_of_row, return_index=True)
    levels = [key[first_rows] for key in keys]
    member_names = levels[0] if len(keys) == 1 else pd.MultiIndex.from_arrays(levels)
    frame = frame.iloc[:, _value_columns(frame, member_of_row)]
    if frame.shape[1] == 0:
        raise InputError("the members of this panel have no column of numbers to test")
    names = member_names.repeat(frame.shape[1])
    if frame.shape[1] > 1:
        columns = np.tile(np.arange(frame.shape[1]), len(member_names))
        names = _side_by_side(names, frame.columns[columns])
    return Collection(names, _split_members(frame, member_of_row))


def _value_columns(frame: pd.DataFrame, member_of_row: np.ndarray) -> list[int]:
    """The columns of numbers that vary within some member. If there are none, those of numbers."""
    numeric = [
        position for position in range(frame.shape[1]) if _holds_numbers(frame.iloc[:, position])
    ]
    last_member = member_of_row.max()
    varying = [
        position
        for position in numeric
        if members.combined([member_of_row, codes_of(frame.iloc[:, position])]).max() > last_member
    ]
    return varying or numeric


def _holds_numbers(column: pd.Series) -> bool:
    """A column of numbers with a stray word is one too, so that the word is reported."""
    if column.dtype.kind in "biuf":
        return True
    if column.dtype.kind in "mM":
        return False
    distinct = column.dropna().astype(str).drop_duplicates()
    return bool(pd.to_numeric(distinct, errors="coerce").notna().mean() > 0.5)


def _split_members(frame: pd.DataFrame, member_of_row: np.ndarray) -> list[pd.DataFrame]:
    """Frames whose columns, one after another, are those of each member in turn."""
    rows_of_members = members.rows_of_members(member_of_row)
    dtype = frame.dtypes.iloc[0]
    is_one_array = isinstance(dtype, np.dtype) and (frame.dtypes == dtype).all()
    if is_one_array and len({len(rows) for rows in rows_of_members}) == 1:
        rows = np.array(rows_of_members)  # (member, time)
        dates = codes_of(frame.index)[rows]
        if (dates == dates[0]).all():  # a balanced panel is one wide frame, which is much faster
            values = frame.to_numpy()[rows.T]  # (time, member, column)
            return [pd.DataFrame(values.reshape(len(values), -1), frame.index[rows[0]])]
    return [frame.take(rows) for rows in rows_of_members]


def _of_groups(grouped: Any, time: Time) -> Collection:
    """Each group is a member, whatever its dates."""
    groups = containers.groups_of(grouped)
    if not groups:
        raise InputError("the groupby has no groups")
    # Polars and pandas put even a single key in a tuple, if it was given in a list.
    names = [key[0] if isinstance(key, tuple) and len(key) == 1 else key for key, _ in groups]
    tables = [table for _, table in groups]
    if containers.is_xarray(tables[0]):
        return _stacked(names, [_of_xarray(table, time) for table in tables])

    parts = [_as_frame(table) for table in tables]
    keys = levels_of(pd.Index(names).repeat([len(part) for part in parts]))
    selected = pd.concat(parts)
    try:
        dated = on_dates(selected, time, keys)
    except InputError:  # `time` may name a column that was not selected
        if (whole := _rows_behind(grouped, selected)) is None:
            raise
    else:
        is_settled = dated.has_dates or labels.ignores_dates(time)
        if is_settled or (whole := _rows_behind(grouped, selected)) is None:
            return _of_dated_frame(dated)
    # `groupby(key)[column]` left the dates behind.
    dated = on_dates(whole, time, keys)
    return _of_dated_frame(DatedFrame(selected.set_axis(dated.frame.index), keys, dated.has_dates))


def _rows_behind(grouped: Any, selected: pd.DataFrame) -> pd.DataFrame | None:
    """The same rows with all their columns, if a pandas groupby has selected only some."""
    whole = containers.frame_of_groups(grouped)
    if whole is None or whole.shape[1] == selected.shape[1]:
        return None
    group_of_row = grouped.ngroup().to_numpy(float)  # NaN for a row without a key, which sorts last
    return whole.take(np.argsort(group_of_row, kind="stable")[: len(selected)])


def _of_xarray(data: Any, time: Time) -> Collection:
    """A Dataset gives the series of each variable that runs in time."""
    if not hasattr(data, "data_vars"):
        frame = frames.from_data_array(data, time)
        return Collection(frame.columns, [frame])
    variables = dict(data.data_vars)
    in_time = {name: array for name, array in variables.items() if frames.time_axis(array, time)}
    variables = in_time or variables
    if not variables:
        raise InputError("the Dataset has no variables")
    return _stacked(list(variables), [_of_xarray(array, time) for array in variables.values()])


def _stacked(names: list[Any], collections: list[Collection]) -> Collection:
    """All their series. If any collection has several, each is named by both names."""
    all_frames = [frame for collection in collections for frame in collection.frames]
    counts = [len(collection.names) for collection in collections]
    if max(counts) == 1:
        return Collection(pd.Index(names), all_frames)
    first, *others = [collection.names for collection in collections]
    outer = pd.Index(names).repeat(counts)
    return Collection(_side_by_side(outer, first.append(others)), all_frames)


def _side_by_side(outer: pd.Index, inner: pd.Index) -> pd.MultiIndex:
    return pd.MultiIndex.from_arrays([*levels_of(outer), *levels_of(inner)])
