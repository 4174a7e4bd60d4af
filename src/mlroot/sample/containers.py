"""The containers of other libraries, told by what they can do, so that none is imported."""

from typing import Any

from mlroot.support.user_warnings import warn_user

_ALL_ROWS = 2**31 - 1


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


def groups_of(grouped: Any) -> list[tuple[Any, Any]]:
    """The key and the rows of each group. A lazy groupby of Polars must be run first."""
    if not hasattr(grouped, "__iter__"):
        *keys, _ = grouped.len().collect_schema().names()
        grouped = grouped.head(_ALL_ROWS).collect().group_by(keys, maintain_order=True)
    return list(grouped)


def frame_of_groups(grouped: Any) -> Any:
    """The whole frame behind a pandas groupby, of which it may have selected a part; or None.

    pandas has no public way to it from `frame.groupby(key)[column]`, so this is the last resort.
    """
    if not hasattr(grouped, "ngroup"):
        return None
    try:
        whole = grouped._grouper.groupings[0].obj
    except (AttributeError, IndexError):
        warn_user(
            "The groups have no dates, and this pandas does not show the frame behind them, so "
            "their rows were taken as oldest first. Select the dates too, as in "
            "groupby(key)[[date, column]]."
        )
        return None
    return whole if is_pandas(whole) and hasattr(whole, "columns") else None
