"""The containers of other libraries, told by what they can do, so that none is imported."""

from typing import Any


def is_pandas(data: Any) -> bool:
    """Whether it is a pandas Series or DataFrame."""
    return hasattr(type(data), "iloc")


def is_xarray(data: Any) -> bool:
    """Whether it is a DataArray or a Dataset."""
    return hasattr(type(data), "coords") and hasattr(type(data), "dims")


def is_arrow_table(data: Any) -> bool:
    """Whether it is a Polars frame, lazy or not, or an Arrow table."""
    kind = type(data)
    is_table = hasattr(kind, "__arrow_c_stream__") and hasattr(kind, "schema")
    return is_table or hasattr(kind, "collect_schema")


def is_grouped(data: Any) -> bool:
    """Whether it is a groupby of pandas, Polars or xarray."""
    return type(data).__name__.endswith("GroupBy")


def frame_of_groups(grouped: Any) -> Any:
    """The whole frame behind a pandas groupby, of which it may have selected a part; or None.

    pandas has no public way to it from `frame.groupby(key)[column]`.
    """
    groupings = getattr(getattr(grouped, "_grouper", None), "groupings", None)
    whole = getattr(groupings[0], "obj", None) if groupings else None
    return whole if is_pandas(whole) and hasattr(whole, "columns") else None
