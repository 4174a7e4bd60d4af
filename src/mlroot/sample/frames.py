"""From any kind of table to a pandas frame with a series in each column."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from mlroot.support.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_TIME_NAMES = ("date", "year", "time", "period", "month", "quarter")


def as_frame(frame: Any) -> "pd.DataFrame":
    import pandas as pd

    if isinstance(frame, list | tuple) and any(getattr(item, "ndim", 0) for item in frame):
        raise InputError("a list of series could be rows or columns; pass a dict or a DataFrame")
    try:
        if isinstance(frame, pd.DataFrame | pd.Series):
            return pd.DataFrame(frame)
        if isinstance(frame, Mapping):
            return pd.DataFrame({name: pd.Series(column) for name, column in frame.items()})
        if hasattr(frame, "__arrow_c_stream__") and hasattr(frame, "schema"):
            return _from_arrow(frame)
        return pd.DataFrame(frame, copy=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"screen() needs a table with a series in each column: {error}") from None


def _from_arrow(table: Any) -> "pd.DataFrame":
    """Polars and Arrow tables have no index, so their first column of times becomes one."""
    import pandas as pd
    import pyarrow as pa

    frame = pa.table(table).to_pandas(date_as_object=False)
    if not isinstance(frame.index, pd.RangeIndex):  # it was made from a frame that had one
        return frame
    times = [name for name, column in frame.items() if column.dtype.kind == "M"]
    times += [name for name in frame if name.lower() in _TIME_NAMES]
    return frame.set_index(times[0]) if times else frame
