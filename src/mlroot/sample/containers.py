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
