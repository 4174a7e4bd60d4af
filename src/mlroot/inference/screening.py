"""`screen`: one test of every series of a table."""

import warnings
from collections.abc import Mapping
from dataclasses import asdict
from typing import TYPE_CHECKING, Any, Literal, cast

import numpy as np

from mlroot.diagnostics.verdict import BlockVerdicts
from mlroot.distributions.null import PValueSource
from mlroot.inference import multiplicity
from mlroot.inference.blocks import test_in_blocks
from mlroot.inference.explosions import warn_of_explosions
from mlroot.inference.results import columns, has_interval
from mlroot.inference.runner import Case, run_many
from mlroot.report.mle_result import MLETestResult
from mlroot.report.persistence import check_interval
from mlroot.report.records import Record, Result
from mlroot.report.wording import BREAK_DATE
from mlroot.sample.calendar import Seasons
from mlroot.sample.labels import Time
from mlroot.sample.series import MIN_NOBS, Gaps
from mlroot.sample.specification import Specification
from mlroot.sample.terms import BreakIn, Terms
from mlroot.sample.trends import Trend
from mlroot.simulation.streams import as_seed
from mlroot.support.checks import check_between, check_choice
from mlroot.support.errors import InputError
from mlroot.support.keywords import refuses_unknown_keywords
from mlroot.support.progress import cores, in_threads, progress
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.procedure import LEVEL_RANGE, Procedure
from mlroot.unitroot.registry import find_procedure

if TYPE_CHECKING:
    import pandas as pd

    from mlroot.sample.collection import Collection

_FROM_RECORD = ("stat", "pvalue", "qvalue", "rho", "lags", "trend", "seasons")
_INTERVAL_COLUMNS = {  # from the fields of `Persistence`
    "rho": "median_unbiased",
    "lower": "lower",
    "upper": "upper",
    "half_life": "half_life",
    "half_life_lower": "half_life_lower",
    "half_life_upper": "half_life_upper",
}


@refuses_unknown_keywords
def screen(
    frame: Any,
    *,
    test: Any = "mle",
    adjust: Literal["fdr"] | None = None,
    interval: float | None = None,
    level: float = 0.05,
    trend: Trend | Literal["auto"] | None = None,
    seasons: Seasons = None,
    breaks: Any = None,
    break_in: BreakIn = "level",
    max_breaks: int = 1,
    gaps: Gaps = "refuse",
    time: Time = None,
    statistic: str | None = None,
    lags: int | str | None = None,
    min_lags: int | None = None,
    max_lags: int | None = None,
    kernel: str | None = None,
    bandwidth: int | str | None = None,
    method: str | None = None,
    max_order: int | None = None,
    max_seasonal_order: int | None = None,
    replications: int | None = None,
    like: str | None = None,
    rng: Any = "auto",
) -> "pd.DataFrame":
    """Test each series of a table, on all cores.

    Parameters
    ----------
    frame : table
        A pandas or Polars frame, a groupby, an xarray, an Arrow table, a two-dimensional array
        or a dict of series. Dates are used wherever they are. A long frame, whose dates repeat,
        gives a row for each member.
    test : str, class, object, function or dict
        "mle", "robust", "order" or "seasonal" for `mle_test`, `robust_test`, `integration_order`
        or `seasonal_test`, or any test that `unit_root_test` takes. A dict gives it any of its
        options: ``{"name": "ADF", "lags": 4}``.
    adjust : {"fdr"}
        Add Benjamini-Hochberg q-values, which the orders then follow.
    interval : float
        A confidence level. It adds median_unbiased, lower, upper, half_life, half_life_lower
        and half_life_upper; a series with kept gaps gets its test and an error instead.
    level : float
        The level of what follows from the p-values, such as a verdict or an order.
    trend, seasons, breaks, break_in, max_breaks, gaps, time
        As in `mle_test`. No trend means the test's own default.
    statistic, lags, min_lags, max_lags, kernel, bandwidth, method, replications, like
        Options of the test. None means its default, and one that it does not have is refused.
    max_order, max_seasonal_order
        Likewise, for "order".
    rng : int, Generator, None or "auto"
        With a number, each series gets the same answer as alone. "auto" is the test's default.

    Returns
    -------
    DataFrame
        A row for each series: stat, pvalue, rho, nobs, lags and error. A series that cannot be
        tested has its reason under `error`. "mle" adds verdict, and "robust" adds verdict, trend
        and warnings. "order" has order, orders (such as "I(0) or I(1)"), nobs, stat and pvalue
        for the levels, stat_1 and pvalue_1 for the first differences and so on, warnings and
        error. "seasonal" has seasonal_order and pattern, with the joint test under stat and
        pvalue. A search adds the columns break and break_2, each the first period of a new
        regime, and a test's further estimates a column each.

    Raises
    ------
    InputError
        If the table or an option is wrong for every series.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> noise = np.random.default_rng(1).standard_normal(100)
    >>> table = {"noise": noise, "walk": noise.cumsum()}
    >>> (mlroot.screen(table)["pvalue"] < 0.05).to_dict()
    {'noise': True, 'walk': False}
    >>> (mlroot.screen(table, test="KPSS")["pvalue"] < 0.05).to_dict()
    {'noise': False, 'walk': True}
    """
    from mlroot.sample.collection import as_collection  # it loads pandas

    options = {
        "statistic": statistic,
        "lags": lags,
        "min_lags": min_lags,
        "max_lags": max_lags,
        "kernel": kernel,
        "bandwidth": bandwidth,
        "method": method,
        "max_order": max_order,
        "max_seasonal_order": max_seasonal_order,
        "replications": replications,
        "like": like,
    }
    procedure = _procedure(test, options, level)
    specification = procedure.specify(
        trend, seasons=seasons, breaks=breaks, break_in=break_in, max_breaks=max_breaks, gaps=gaps
    )
    seed = as_seed(procedure.default_rng if isinstance(rng, str) and rng == "auto" else rng)
    if adjust is not None:
        check_choice("adjust", adjust, multiplicity.ADJUSTMENTS)
    if interval is not None:
        _check_interval(interval, procedure, specification)
    collection = as_collection(frame, time)

    column_types = _column_types(procedure, specification, adjust, interval)
    table = _Rows(column_types, len(collection.names))
    if interval is None:
        _test_ordinary_columns(collection, procedure, specification, seed, level, table)

    was_in_block = np.isfinite(table.columns["nobs"])
    positions = np.flatnonzero(~was_in_block).tolist()
    cases = [Case(collection.series(position), specification) for position in positions]
    results = {}
    for position, outcome in zip(positions, run_many(procedure, cases, seed), strict=True):
        if isinstance(outcome, InputError):
            table.columns["error"][position] = str(outcome)
        else:
            results[position] = outcome

    if adjust:
        results = _adjusted(results, table)
    if "verdict" in table.columns and was_in_block.any():
        table.add_block_verdicts(was_in_block, level)
    inferences = _inferences(list(results.values()), level, interval)
    for position, cells in zip(results, inferences, strict=True):
        table.add_result(position, results[position], cells)
    if "verdict" in table.columns and "warnings" not in table.columns:
        warn_of_explosions(collection, table.columns["verdict"], results, specification.gaps)
    if adjust:
        tested = int(np.isfinite(table.columns["nobs"]).sum())
        if note := multiplicity.floor_note(tested, table.sources, level):
            warnings.warn(note, stacklevel=3)
    outcome = table.to_frame(collection.names)
    if "break" in outcome:
        outcome.attrs["break"] = BREAK_DATE
    return outcome


class _Rows:
    """The columns of the outcome as they fill, with NaN or None where there is no value."""

    def __init__(self, types: dict[str, Any], rows: int) -> None:
        self._rows = rows
        self.types: dict[str, Any] = {}
        self.columns: dict[str, np.ndarray] = {}
        for name, dtype in types.items():
            self._add_column(name, dtype)
        self.sources: set[PValueSource] = set()
        self.possible_verdicts = BlockVerdicts(np.zeros(rows, bool), np.zeros(rows, bool))

    def add_result(self, position: int, result: Result, inferences: dict[str, Any]) -> None:
        row = {"nobs": result.nobs, **inferences}
        for record in result.records():
            self.sources.add(record.source)
            row |= {name + record.suffix: getattr(record, name) for name in _FROM_RECORD}
            self._add_estimates(position, record)
        if "warnings" in self.columns:
            row["warnings"] = " ".join(result.warnings) or None
        for name in row.keys() & self.columns.keys():
            self.columns[name][position] = row[name]

    def _add_estimates(self, position: int, record: Record) -> None:
        """The dates that a test found, and its further estimates. Each makes its column."""
        if record.suffix:
            return
        dates = record.breaks if record.found_breaks else ()
        cells = {"break" if k == 1 else f"break_{k}": date for k, date in enumerate(dates, 1)}
        types = dict.fromkeys(cells, object) | dict.fromkeys(record.estimates, float)
        for name, value in {**cells, **record.estimates}.items():
            if name not in self.columns:
                self._add_column(name, types[name])
            self.columns[name][position] = value

    def _add_column(self, name: str, dtype: Any) -> None:
        self.types[name] = dtype
        self.columns[name] = np.full(self._rows, None if dtype is object else np.nan)

    def add_block_verdicts(self, was_in_block: np.ndarray, level: float) -> None:
        decisive = self.columns.get("qvalue", self.columns["pvalue"])
        found = self.possible_verdicts.given(decisive <= level)
        self.columns["verdict"][was_in_block] = found[was_in_block]

    def to_frame(self, index: "pd.Index") -> "pd.DataFrame":
        import pandas as pd

        names = sorted(self.columns, key=lambda name: name == "error")  # which comes last
        return pd.DataFrame(
            {name: pd.Series(self.columns[name], index, self.types[name]) for name in names}
        )


def _procedure(test: Any, options: dict[str, Any], level: float) -> Procedure:
    check_between("level", level, *LEVEL_RANGE)
    given = {name: value for name, value in options.items() if value is not None}
    procedure = find_procedure(test, **given)
    has_its_own_level = isinstance(test, Mapping) and "level" in test
    if "level" in procedure.option_names() and not has_its_own_level:
        return procedure.with_options(level=level)
    return procedure


def _check_interval(interval: float, procedure: Procedure, specification: Specification) -> None:
    if not has_interval(procedure):
        raise InputError("an interval for rho belongs to one test; use test='mle'")
    check_interval("interval", interval, specification.breaks)


def _column_types(
    procedure: Procedure, specification: Specification, adjust: str | None, interval: float | None
) -> dict[str, Any]:
    """The columns in their order: the numbers, and then the words."""
    numbers = {}
    words: dict[str, Any] = {"break": object} if specification.breaks == "auto" else {}
    for name, dtype in columns(procedure).items():
        if dtype is object:
            words[name] = dtype
        elif adjust or not name.startswith("qvalue"):
            numbers[name] = dtype
    if interval is not None:
        numbers |= dict.fromkeys(_INTERVAL_COLUMNS.values(), float)
    return numbers | words | {"error": object}


def _test_ordinary_columns(
    collection: "Collection",
    procedure: Procedure,
    specification: Specification,
    seed: int,
    level: float,
    table: _Rows,
) -> None:
    """Fill the rows of the series that can be tested in blocks, if the test allows it.

    A user's test may have further estimates, or fail on one series, so it takes them singly.
    """
    if not isinstance(procedure, UnitRootTest) or procedure.is_own or not specification.plain:
        return
    trend = specification.trend
    if trend == "auto" or procedure.resamples(Terms(MIN_NOBS, trend)):
        return
    verdict_level = level if "verdict" in table.columns else None
    for positions, rows in collection.regular_blocks(specification.gaps):
        for block in test_in_blocks(procedure, rows, trend, seed, verdict_level):
            tested = positions[block.positions]
            table.sources.add(block.source)
            for name, values in block.figures.items():
                table.columns[name][tested] = values
            if block.verdicts:
                for column, values in zip(table.possible_verdicts, block.verdicts, strict=True):
                    column[tested] = values


def _adjusted(results: dict[int, Result], table: _Rows) -> dict[int, Result]:
    """The results with q-values. The series that were tested in blocks get theirs in the table."""
    pvalues = table.columns["pvalue"].copy()
    if np.isnan(pvalues).all():
        return dict(zip(results, multiplicity.with_qvalues(list(results.values())), strict=True))
    for position, result in results.items():
        (record,) = result.records()
        pvalues[position] = record.pvalue
    qvalues = table.columns["qvalue"] = multiplicity.qvalues(pvalues)
    return {
        position: result.with_qvalue(0, qvalues[position]) for position, result in results.items()
    }


def _inferences(
    results: list[Result], level: float, interval: float | None
) -> list[dict[str, Any]]:
    """The findings and the interval of each result, on all cores: each may need a bootstrap."""

    def infer(result: Result) -> dict[str, Any]:
        if interval is None:
            return result.findings(level)
        return result.findings(level) | _interval_cells(cast(MLETestResult, result), interval)

    workers = cores() if len(results) > 1 else 0
    return list(in_threads(infer, progress(results, "series"), workers))


def _interval_cells(result: MLETestResult, level: float) -> dict[str, Any]:
    try:
        persistence = asdict(result.persistence(level))
    except InputError as error:
        return {"error": str(error)}
    return {column: persistence[name] for name, column in _INTERVAL_COLUMNS.items()}
