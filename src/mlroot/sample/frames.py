"""From the tables of Polars, Arrow and xarray to those of pandas."""

from typing import Any

import numpy as np
import pandas as pd

from mlroot.sample import labels
from mlroot.sample.containers import is_xarray
from mlroot.sample.date_columns import with_date_index
from mlroot.sample.date_parts import TIME_NAMES, name_of
from mlroot.support.errors import InputError


def from_arrow(table: Any) -> pd.DataFrame:
    """The same columns in pandas. Only a table that was made from pandas has an index."""
    import pyarrow as pa

    if not hasattr(table, "__arrow_c_stream__"):
        table = table.collect()
    return pa.table(table).to_pandas(date_as_object=False)


def from_data_array(array: Any) -> pd.DataFrame:
    """A frame with time down its rows, and a column for each point of the other dimensions.

    Time is the dimension that has dates or is named like a time, and otherwise the first.
    """
    if array.ndim == 0:
        raise InputError("the array has no dimensions, so it holds no series")
    dimension, dates = time_axis(array) or (array.dims[0], None)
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


def time_axis(array: Any) -> tuple[Any, pd.Index | None] | None:
    """The dimension of a DataArray that is time, with its dates if it has them, or None."""
    coordinates = [
        coordinate
        for coordinate in array.coords.values()
        if coordinate.ndim == 1 and coordinate.size > 1
    ]
    # A dimension's own coordinate comes first: each station may also have an opening date.
    coordinates.sort(key=lambda coordinate: coordinate.name not in array.dims)
    for coordinate in coordinates:
        index = pd.Index(np.asarray(coordinate), name=coordinate.name)
        if _is_time(index):
            return coordinate.dims[0], index
    for dimension in array.dims:
        if str(dimension).lower() in TIME_NAMES:
            return dimension, None
    return None


def one_series(table: Any) -> pd.Series:
    """The only series in a frame or an xarray, on its dates."""
    if is_xarray(table):
        return _only_series_of_array(table)
    frame = table if isinstance(table, pd.DataFrame) else from_arrow(table)
    if frame.shape[1] > 1:
        frame = with_date_index(frame).frame
    if frame.shape[1] != 1:
        raise InputError(f"expected one series, got shape {frame.shape}; screen() tests many")
    return frame.iloc[:, 0]


def _only_series_of_array(array: Any) -> pd.Series:
    if hasattr(array, "data_vars"):
        if len(array.data_vars) != 1:
            raise InputError(
                f"expected one series, got {len(array.data_vars)} variables; screen() tests many"
            )
        (array,) = array.data_vars.values()
    array = array.squeeze()
    if array.ndim > 1:
        raise InputError(f"expected one series, got shape {array.shape}; screen() tests many")
    return from_data_array(array).iloc[:, 0]


def _is_time(index: pd.Index) -> bool:
    """Numbers need a telling name, or the stations 1001, 1002, ... would pass for years."""
    if name_of(index) in TIME_NAMES:
        return True
    is_number = index.dtype.kind in "iuf" or str(index[0]).isdecimal()
    return not is_number and labels.as_dates(index) is not None
