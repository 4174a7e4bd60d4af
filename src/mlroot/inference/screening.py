"""`screen`: the test of every column of a table."""

import warnings
from dataclasses import asdict, fields
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from mlroot.distributions import surface
from mlroot.distributions.persistence import Persistence, check_interval
from mlroot.estimation.statistics import mle_statistics
from mlroot.inference import multiplicity
from mlroot.inference.options import TABULATED, Options, Test
from mlroot.inference.runner import run_tests, seeded
from mlroot.sample import labels
from mlroot.sample.frames import as_frame
from mlroot.sample.series import MIN_NOBS
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import blocks
from mlroot.support.checks import check_choice
from mlroot.support.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = ("stat", "pvalue", "rho", "nobs", "lags")
_WHOLE = ("nobs", "lags", "order")
_INTERVAL_COLUMNS = {
    field.name: "median_unbiased" if field.name == "rho" else field.name
    for field in fields(Persistence)[1:]
}


def screen(
    frame: Any,
    *,
    test: Test = "mle",
    adjust: Literal["fdr"] | None = None,
    interval: float | None = None,
    **options: Any,
) -> "pd.DataFrame":
    """Test each column of a table, on all cores.

    Parameters
    ----------
    frame : table
        A pandas or Polars frame, an Arrow table, a two-dimensional array or a dict of series.
    test : {"mle", "robust", "order"}
        `mle_test`, `robust_test` or `integration_order`.
    adjust : {"fdr"}
        Add Benjamini-Hochberg q-values, which the orders then follow.
    interval : float
        A confidence level. It adds median_unbiased, lower, upper, half_life, half_life_lower
        and half_life_upper; a column with lags gets its test and an error instead.
    **options
        Those of the chosen test, with its defaults.

    Returns
    -------
    DataFrame
        A row for each column: stat, pvalue, rho, nobs, lags and error. A column that cannot be
        tested has its reason under `error`. "robust" adds trend and warnings. "order" has
        order, nobs, stat and pvalue for the levels, stat_1 and pvalue_1 for the first
        differences and so on, warnings and error. An unknown break adds the column break.
    """
    import pandas as pd

    checked, frame = seeded(Options.of(test, **options)), as_frame(frame)
    if adjust is not None:
        check_choice("adjust", adjust, multiplicity.ADJUSTMENTS)
    if interval is not None:
        if test == "order":
            raise InputError("an interval for rho belongs to one test; use test='mle'")
        check_interval("interval", interval, checked.lags, not (checked.seasons or checked.breaks))
    quick = np.full((frame.shape[1], len(_COLUMNS)), np.nan)
    plain = not (checked.seasons or checked.breaks or checked.lags or interval)
    if plain and checked.method in ("auto", "surface"):
        _test_together(frame, checked, quick)
    rest = np.flatnonzero(np.isnan(quick[:, 0])).tolist()
    outcomes = dict(zip(rest, run_tests([(frame.iloc[:, i], checked) for i in rest]), strict=True))
    results: dict[int, Any] = {i: r for i, r in outcomes.items() if not isinstance(r, InputError)}
    if adjust and test == "order":
        results = dict(zip(results, multiplicity.adjusted(list(results.values())), strict=True))

    names = _names(checked, bool(adjust), interval)
    columns = {name: np.full(len(quick), kind) for name, kind in names.items()}
    if test == "mle":
        columns |= dict(zip(_COLUMNS, quick.T.copy(), strict=True))
    for place, outcome in outcomes.items():
        row = _row(results[place], interval) if place in results else {"error": str(outcome)}
        for name in row.keys() & names.keys():
            columns[name][place] = row[name]
    if adjust and test != "order":
        columns["qvalue"] = multiplicity.qvalues(columns["pvalue"])
    table = pd.DataFrame({n: pd.Series(c, frame.columns, c.dtype) for n, c in columns.items()})
    if adjust and any(getattr(each, "method", "") not in TABULATED for each in results.values()):
        count = int(table["nobs"].count())
        if note := multiplicity.resolution_note(count, checked.replications, checked.level):
            warnings.warn(note, stacklevel=2)
    return table.astype({name: "Int64" for name in _WHOLE if name in names})


def _names(options: Options, adjust: bool, interval: float | None) -> dict[str, Any]:
    """The columns, each with what stands for a missing value."""
    measures = ["stat", "pvalue", *["qvalue"] * adjust]
    numbers, words = [*measures, *_COLUMNS[2:]], ["break"] * (options.breaks == "auto")
    if options.test == "order":
        steps = [f"_{count}" * (count > 0) for count in range(options.max_order + 1)]
        numbers = ["order", "nobs", *(name + step for step in steps for name in measures)]
    numbers += _INTERVAL_COLUMNS.values() if interval else []
    words += [] if options.test == "mle" else ["trend", "warnings"]
    return dict.fromkeys(numbers, np.nan) | dict.fromkeys([*words, "error"])


def _row(result: Any, interval: float | None) -> dict[str, Any]:
    row: dict[str, Any] = {}
    for count, test in getattr(result, "results", {0: result}).items():
        found = {name: getattr(test, name) for name in (*_COLUMNS, "qvalue", "trend")}
        found["break"] = next(iter(test.breaks), None)
        row |= {name + f"_{count}" * (count > 0): value for name, value in found.items()}
    row |= {"nobs": result.nobs, "order": getattr(result, "order", None)}
    if getattr(result, "statistic", "union") == "union":
        row["warnings"] = " ".join(result.warnings) or None
    if interval:
        try:
            limits = asdict(result.persistence(interval))
            row |= {column: limits[name] for name, column in _INTERVAL_COLUMNS.items()}
        except InputError as error:
            row["error"] = str(error)
    return row


def _test_together(frame: "pd.DataFrame", options: Options, found: np.ndarray) -> None:
    """Fill the rows of ordinary numeric columns, all of one length at a time."""
    dtypes = frame.dtypes.to_numpy()
    columns = np.flatnonzero((dtypes == np.dtype(float)) | (dtypes == np.dtype(int)))
    irregular = labels.absent_rows(frame.index, options.gaps != "refuse") is not None
    if len(frame) < MIN_NOBS or not len(columns) or irregular or labels.index_fault(frame.index):
        return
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
    assert options.trend != "auto"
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
