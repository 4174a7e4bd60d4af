"""From the tables of Polars, Arrow and xarray to those of pandas."""

import re
from typing import Any

import numpy as np
import pandas as pd

from mlroot.dates.finder import names
from mlroot.dates.frames import times_of_index
from mlroot.sample.containers import is_arrow_table, is_pandas, is_xarray
from mlroot.sample.dated_frames import on_dates
from mlroot.sample.labels import Time, ignores_dates
from mlroot.support.errors import InputError


def from_arrow(table: Any) -> pd.DataFrame:
    """The same columns in pandas. Only a table that was made from pandas has an index."""
    import pyarrow as pa

    if not hasattr(table, "__arrow_c_stream__"):
        table = table.collect()
    return pa.table(table).to_pandas(date_as_object=False)


def from_data_array(array: Any, time: Time = None) -> pd.DataFrame:
    """A frame with time down its rows, and a column for each point of the other dimensions.

    Time is the dimension that has dates or is named like a time, and otherwise the first.
    """
    if array.ndim == 0:
        raise InputError("the array has no dimensions, so it holds no series")
    axis = time_axis(array, time)
    if axis is None and time is not None and not ignores_dates(time):
        raise InputError(f"time=: no dimension or coordinate is named {time!r}")
    dimension, dates = axis or (array.dims[0], None)
    others = [name for name in array.dims if name != dimension]
    points = [array.get_index(name).to_flat_index().rename(name) for name in others]
    if not points:
        columns = pd.Index([array.name], object)
    elif len(points) == 1:
        columns = points[0]
    else:
        columns = pd.MultiIndex.from_product(points)
    values = np.asarray(array.transpose(dimension, *others))
    return pd.DataFrame(values.reshape(len(values), len(columns)), dates, columns)


def time_axis(array: Any, time: Time = None) -> tuple[Any, pd.Index | None] | None:
    """The dimension of a DataArray that is time, with its dates if it has them, or None."""
    if ignores_dates(time):
        axis = time_axis(array)
        return axis and (axis[0], None)
    axes = {dimension: (dimension, None) for dimension in array.dims}
    for name, coordinate in array.coords.items():
        if coordinate.ndim == 1 and coordinate.size > 1:
            axes[name] = (coordinate.dims[0], pd.Index(np.asarray(coordinate), name=name))
    if time is not None:
        return axes.get(time) if isinstance(time, str) else None

    def merit(name: Any) -> tuple[bool, ...]:
        """A dimension's own coordinate comes first: each station may have an opening date too."""
        labels = axes[name][1]
        is_named = re.fullmatch(names.TIME, str(name), re.IGNORECASE) is not None
        has_dates = labels is not None and _are_dates(labels)
        is_time = is_named or has_dates
        return is_time and labels is not None, is_time and name in array.dims, has_dates, is_named

    merits = {name: merit(name) for name in axes}
    best = [name for name in axes if merits[name] == max(merits.values()) and any(merits[name])]
    if len({axes[name][0] for name in best}) > 1:
        raise InputError(f"{best[0]!r} and {best[1]!r} could both be the time; choose with time=")
    return axes[best[0]] if best else None


def one_series(table: Any, time: Time = None) -> pd.Series:
    """The only series in a frame or an xarray, on its dates."""
    if is_xarray(table):
        return _only_series_of_array(table, time)
    if is_arrow_table(table):
        table = from_arrow(table)
    elif not is_pandas(table):
        if ignores_dates(time):
            return table
        raise InputError(f"time={time!r} names a column, but a {type(table).__name__} has none")
    frame = pd.DataFrame(table)
    if frame.shape[1] > 1 or time is not None:
        frame = on_dates(frame, time).frame
    if frame.shape[1] != 1:
        raise InputError(f"expected one series, got shape {frame.shape}; screen() tests many")
    return frame.iloc[:, 0].rename(table.name) if table.ndim == 1 else frame.iloc[:, 0]


def _only_series_of_array(array: Any, time: Time) -> pd.Series:
    if hasattr(array, "data_vars"):
        if len(array.data_vars) != 1:
            raise InputError(
                f"expected one series, got {len(array.data_vars)} variables; screen() tests many"
            )
        (array,) = array.data_vars.values()
    array = array.squeeze()
    if array.ndim > 1:
        raise InputError(f"expected one series, got shape {array.shape}; screen() tests many")
    return from_data_array(array, time).iloc[:, 0]


def _are_dates(labels: pd.Index) -> bool:
    """Numbers need a telling name, or the stations 1001, 1002, ... would pass for years."""
    is_number = labels.dtype.kind in "iufm" or str(labels[0]).isdecimal()
    return not is_number and times_of_index(labels) is not None
