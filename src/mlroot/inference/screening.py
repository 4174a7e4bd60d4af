"""`screen`: the test of every column of a table."""

from dataclasses import asdict, fields
from typing import TYPE_CHECKING, Any

import numpy as np

from mlroot.estimation.ar1 import Statistic
from mlroot.estimation.series import MIN_NOBS, warn_if_unordered
from mlroot.estimation.statistics import mle_statistics
from mlroot.estimation.terms import Terms
from mlroot.estimation.trends import Trend
from mlroot.inference.options import Lags, Method, Options
from mlroot.inference.pvalues import surface
from mlroot.inference.pvalues.persistence import Persistence, check_interval
from mlroot.inference.unit_root import mle_test
from mlroot.simulation.streams import blocks, generator
from mlroot.support.errors import InputError
from mlroot.support.progress import progress

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = ("stat", "pvalue", "rho", "nobs", "lags")
_INTERVAL_COLUMNS = {
    field.name: "median_unbiased" if field.name == "rho" else field.name
    for field in fields(Persistence)[1:]
}


def screen(
    frame: Any,
    *,
    trend: Trend = "c",
    statistic: Statistic = "pivotal",
    lags: Lags = 0,
    method: Method = "auto",
    replications: int = 9999,
    rng: Any = None,
    interval: float | None = None,
) -> "pd.DataFrame":
    """Test each column of a DataFrame, a two-dimensional array or a dict of series.

    The options are those of `mle_test`. The result has a row for each column: stat, pvalue,
    rho, nobs, lags and error. A column that cannot be tested has its reason under `error`
    and is missing elsewhere. `interval=0.95` adds median_unbiased, lower, upper, half_life,
    half_life_lower and half_life_upper; a column with lags gets its test and an error instead.
    """
    import pandas as pd

    options = Options(trend, statistic, lags, method, replications)
    frame, seed = _as_frame(frame), generator(rng).integers(1 << 63)
    names = list(_COLUMNS)
    if interval is not None:
        check_interval("interval", interval, lags)
        names += _INTERVAL_COLUMNS.values()
    found = np.full((frame.shape[1], len(names)), np.nan)
    errors = np.full(len(found), None)
    if options.method == "surface" and interval is None:
        _test_together(frame, options, found)
    for column in progress(np.flatnonzero(np.isnan(found[:, 0])).tolist(), "series"):
        try:
            result = mle_test(frame.iloc[:, column], **asdict(options), rng=seed)
            found[column, : len(_COLUMNS)] = [getattr(result, name) for name in _COLUMNS]
            if interval is not None:
                limits = asdict(result.persistence(interval))
                found[column, len(_COLUMNS) :] = [limits[name] for name in _INTERVAL_COLUMNS]
        except InputError as error:
            errors[column] = str(error)
    table = pd.DataFrame(found, frame.columns, names).astype({"nobs": "Int64", "lags": "Int64"})
    return table.assign(error=pd.Series(errors, table.index, object))


def _as_frame(frame: Any) -> "pd.DataFrame":
    import pandas as pd

    if isinstance(frame, list | tuple) and any(getattr(item, "ndim", 0) for item in frame):
        raise InputError("a list of series could be rows or columns; pass a dict or a DataFrame")
    try:
        if isinstance(frame, dict):
            return pd.DataFrame({name: pd.Series(column) for name, column in frame.items()})
        return frame if isinstance(frame, pd.DataFrame) else pd.DataFrame(frame, copy=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"screen() needs a table with a series in each column: {error}") from None


def _test_together(frame: "pd.DataFrame", options: Options, found: np.ndarray) -> None:
    """Fill the rows of ordinary numeric columns, all of one length at a time."""
    dtypes = frame.dtypes.to_numpy()
    columns = np.flatnonzero((dtypes == np.dtype(float)) | (dtypes == np.dtype(int)))
    if len(frame) < MIN_NOBS or not len(columns):
        return
    warn_if_unordered(frame.index)
    rows = (frame if len(columns) == len(dtypes) else frame.iloc[:, columns]).to_numpy(float).T
    starts, lengths = np.zeros(len(rows), int), np.full(len(rows), len(frame))
    ragged = np.isnan(rows[:, 0]) | np.isnan(rows[:, -1])
    present = ~np.isnan(rows[ragged])
    starts[ragged] = present.argmax(axis=1)
    lengths[ragged] -= starts[ragged] + present[:, ::-1].argmax(axis=1)
    for nobs in np.unique(lengths[lengths >= MIN_NOBS]).tolist():
        windows = np.lib.stride_tricks.sliding_window_view(rows, nobs, axis=1)
        group = np.flatnonzero(lengths == nobs)
        for part in np.split(group, np.cumsum(list(blocks(len(group), nobs)))[:-1]):
            found[columns[part]] = _test_block(windows[part, starts[part]].T, options)


def _test_block(y: np.ndarray, options: Options) -> np.ndarray:
    """Rows of results. A column that needs care or a message is left NaN, for `mle_test`."""
    nobs, found = len(y), mle_statistics(y, Terms(len(y), options.trend))
    stat = getattr(found, options.statistic)
    with np.errstate(all="ignore"):
        # Far from constant, straight, alternating, overflowing and underflowing.
        bend = np.abs(np.diff(y[:MIN_NOBS], 2, axis=0)).max(axis=0)
        size = np.maximum(np.abs(y[0]), np.abs(y[-1]))
        ordinary = (bend > 1e-9 * size + 1e-100) & (bend + size < 1e100) & (found.rho > -0.999)
    pvalue = surface.pvalue(stat, nobs, options.trend, options.statistic)
    results = np.column_stack(np.broadcast_arrays(stat, pvalue, found.rho, nobs, 0))
    return np.where(ordinary[:, None], results, np.nan)
