"""Many series, each on its own dates, from any kind of table."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from mlroot.sample import containers, frames, labels, panels
from mlroot.sample.calendar import Gaps
from mlroot.sample.date_columns import DatedFrame, with_date_index
from mlroot.sample.placement import is_regular
from mlroot.support.errors import InputError


class Block(NamedTuple):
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

    def regular_blocks(self, gaps: Gaps) -> Iterator[Block]:
        """The series of plain numbers whose dates are in order and have no hole."""
        for start, frame in zip(self._starts, self.frames, strict=True):
            dtypes = frame.dtypes.to_numpy()
            is_plain = (dtypes == np.dtype(float)) | (dtypes == np.dtype(int))
            if len(frame) and is_plain.any() and is_regular(frame.index, gaps):
                plain = frame if is_plain.all() else frame.iloc[:, is_plain]
                yield Block(start + np.flatnonzero(is_plain), plain.to_numpy(float).T)

    @cached_property
    def _starts(self) -> np.ndarray:
        """The position of the first series of each frame."""
        widths = [frame.shape[1] for frame in self.frames]
        return np.cumsum(widths) - widths


def as_collection(table: Any) -> Collection:
    """The series in a wide or long frame, a groupby, an xarray, a mapping or an array."""
    if isinstance(table, list | tuple) and any(getattr(item, "ndim", 0) for item in table):
        raise InputError("a list of series could be rows or columns; pass a dict or a DataFrame")
    if containers.is_grouped(table):
        return _of_groups(table)
    if containers.is_xarray(table):
        return _of_xarray(table)
    if isinstance(table, Mapping) and _holds_frames(table):
        return _stacked(list(table), [_of_frame(_as_frame(frame)) for frame in table.values()])
    if isinstance(table, Mapping) and _has_own_dates(table):
        return Collection(pd.Index(list(table)), [series.to_frame() for series in table.values()])
    frame = _as_frame(table)
    dated = with_date_index(frame)
    if (key := _key_without_dates(frame, dated)) is not None:
        return _of_groups(frame.groupby(key, sort=False, observed=True, dropna=False))
    return _of_dated_frame(dated, given_keys=[])


def _as_frame(table: Any) -> pd.DataFrame:
    try:
        if containers.is_pandas(table):
            return pd.DataFrame(table)
        if containers.is_arrow_table(table):
            return frames.from_arrow(table)
        if isinstance(table, Mapping):
            return pd.DataFrame({name: _as_column(column) for name, column in table.items()})
        return pd.DataFrame(table, copy=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"screen() needs a table with a series in each column: {error}") from None


def _as_column(column: Any) -> pd.Series:
    if containers.is_xarray(column):
        return frames.one_series(column)
    return pd.Series(column)


def _holds_frames(table: Mapping[Any, Any]) -> bool:
    return bool(table) and all(
        isinstance(item, pd.DataFrame) or containers.is_arrow_table(item) for item in table.values()
    )


def _key_without_dates(frame: pd.DataFrame, dated: DatedFrame) -> pd.Index | None:
    """The column of text, named like `id`, of a long frame that has no dates to show it."""
    is_text = _is_text(frame)
    if not any(is_text) or labels.as_dates(dated.frame.index) is not None:
        return None
    text_columns = _columns(frame.iloc[:, is_text])
    return next(filter(panels.is_identifier, text_columns), None)


def _has_own_dates(table: Mapping[Any, Any]) -> bool:
    """Whether it maps to pandas Series with different dates, which must not be aligned."""
    columns = list(table.values())
    if not all(isinstance(column, pd.Series) for column in columns):
        return False
    if all(column.index.equals(columns[0].index) for column in columns):
        return False
    return any(labels.as_dates(column.index) is not None for column in columns)


def _of_frame(frame: pd.DataFrame, given_keys: list[pd.Index] | None = None) -> Collection:
    return _of_dated_frame(with_date_index(frame), given_keys or [])


def _of_dated_frame(dated: DatedFrame, given_keys: list[pd.Index]) -> Collection:
    """A series for each column, and in a long frame for each member and column."""
    frame, other_levels = dated
    keys = _keys(frame, other_levels, given_keys)
    if not keys:
        return Collection(frame.columns, [frame])

    members = panels.members_by(keys)
    frame = frame.iloc[:, panels.value_columns(frame, members)]
    if frame.shape[1] == 0:
        raise InputError("the members of this panel have no column of numbers to test")
    member_names = members.names.repeat(frame.shape[1])
    column_names = frame.columns[np.tile(np.arange(frame.shape[1]), len(members.names))]
    names = member_names if frame.shape[1] == 1 else _side_by_side(member_names, column_names)
    return Collection(names, panels.split_members(frame, members))


def _keys(frame: pd.DataFrame, levels: list[pd.Index], given: list[pd.Index]) -> list[pd.Index]:
    """The labels that tell the members of a long frame apart, or none for a wide frame."""
    dates = frame.index
    is_text = _is_text(frame)
    may_have_keys = not dates.is_unique or levels or any(is_text)
    if not may_have_keys or labels.as_dates(dates) is None:
        return given
    keys = given
    if not dates.is_unique:
        keys = panels.find_keys(dates, given, [*levels, *_columns(frame)])
    return keys or panels.find_lone_key(dates, [*levels, *_columns(frame.iloc[:, is_text])])


def _is_text(frame: pd.DataFrame) -> list[bool]:
    return [dtype.kind in "OU" for dtype in frame.dtypes.tolist()]


def _columns(frame: pd.DataFrame) -> list[pd.Index]:
    """Those that could be labels, which lists cannot."""
    return [
        pd.Index(column)
        for _, column in frame.items()
        if column.dtype != object or column.map(pd.api.types.is_hashable).all()
    ]


def _of_groups(grouped: Any) -> Collection:
    """Each group is a member, whatever its dates."""
    groups = list(grouped)
    if not groups:
        raise InputError("the groupby has no groups")
    # Polars and pandas put even a single key in a tuple, if it was given in a list.
    names = [key[0] if isinstance(key, tuple) and len(key) == 1 else key for key, _ in groups]
    tables = [table for _, table in groups]
    if containers.is_xarray(tables[0]):
        return _stacked(names, [_of_xarray(table) for table in tables])

    parts = [_as_frame(table) for table in tables]
    key_of_row = pd.Index(names).repeat([len(part) for part in parts])
    frame = pd.concat(parts)
    if (dates := _dates_not_selected(grouped, frame)) is not None:
        frame = frame.set_axis(dates)
    elif frame.index.dtype.kind in "iu" and frame.index.name is None and frame.index.is_unique:
        # The row numbers of the whole frame say nothing about the time of a member.
        frame = frame.set_axis(np.concatenate([np.arange(len(part)) for part in parts]))
    return _of_frame(frame, _levels(key_of_row))


def _dates_not_selected(grouped: Any, selected: pd.DataFrame) -> pd.Index | None:
    """The dates of the rows of `selected`, if `groupby(key)[column]` left them behind."""
    whole = containers.frame_of_groups(grouped)
    if whole is None or with_date_index(selected).frame is not selected:
        return None
    dated = with_date_index(whole).frame
    if dated is whole:
        return None
    group_of_row = grouped.ngroup().to_numpy(float)  # NaN for a row without a key, which sorts last
    rows_by_group = np.argsort(group_of_row, kind="stable")
    return dated.index[rows_by_group[: len(selected)]]


def _of_xarray(data: Any) -> Collection:
    """A Dataset gives the series of each variable that runs in time."""
    if not hasattr(data, "data_vars"):
        frame = frames.from_data_array(data)
        return Collection(frame.columns, [frame])
    variables = dict(data.data_vars)
    in_time = {name: array for name, array in variables.items() if frames.time_axis(array)}
    variables = in_time or variables
    if not variables:
        raise InputError("the Dataset has no variables")
    return _stacked(list(variables), [_of_xarray(array) for array in variables.values()])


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
    return pd.MultiIndex.from_arrays([*_levels(outer), *_levels(inner)])


def _levels(index: pd.Index) -> list[pd.Index]:
    return [index.get_level_values(number) for number in range(index.nlevels)]
