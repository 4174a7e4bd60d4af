"""Design: the cells of a study. Each is a way to generate series, and the analyses of them."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from numbers import Real
from typing import Any, Self

import numpy as np

from mlroot.experiments.analyse import NULL_PANELS, NULL_REPLICATIONS, Analysis
from mlroot.experiments.coverage import Coverage
from mlroot.experiments.entry import Entry
from mlroot.experiments.envelope import Envelope
from mlroot.experiments.generate import DGP, Break, Mean, Outliers
from mlroot.experiments.keys import CellGrid, Summaries, Testing
from mlroot.experiments.nulls import Hypothesis, null_points, standing
from mlroot.sample.specification import Specification
from mlroot.sample.terms import Terms
from mlroot.simulation.processes.autoregression import Autoregression
from mlroot.simulation.processes.base import STATIONARY, UNIT_ROOT, Process
from mlroot.simulation.streams import stream
from mlroot.support.settings import as_list, brief, fingerprint

_LARGEST_WHOLE = 1e15  # that a float holds exactly
_SWITCHED_OFF = {"lags": 0, "seasons": "none", "breaks": "none", "gaps": "drop"}


@dataclass(frozen=True, eq=False)
class Cell:
    """All its analyses see the same series. Each test's gives a row of the results."""

    dgp: DGP
    replications: int
    tests: list[Analysis]
    interval: Analysis | None = None
    names: dict[str, Any] = field(default_factory=dict)  # its entries in the columns before `test`
    quoted: dict[str, float] = field(default_factory=dict)  # further rows, with their percentages
    quoted_under: Hypothesis = "unknown"
    level: float = math.nan  # of those rows
    rho_tells_its_null: bool = True
    true_values: dict[str, list[float]] = field(default_factory=dict)  # of its estimates

    @property
    def analyses(self) -> list[Analysis]:
        return [*self.tests, self.interval] if self.interval else self.tests

    def key(self, analysis: Analysis) -> str:
        """With the seed, all that decides the numbers of an analysis in this cell."""
        return f"{self.dgp.key} {self.replications} {analysis.key}"

    def needs_null(self, analysis: Analysis) -> bool:
        """Whether its size is adjusted on other series than these."""
        null_dgp = analysis.null_dgp
        return analysis.is_simulated and null_dgp is not None and null_dgp.key != self.dgp.key

    def under_null(self, analysis: Analysis) -> Self:
        """The cell in which the size of an analysis is adjusted."""
        return type(self)(analysis.null_dgp or self.dgp, self.replications, [analysis])

    def rows(self) -> list[dict[str, Any]]:
        """The columns that name each of its rows."""
        labels = [*(analysis.label for analysis in self.tests), *self.quoted]
        return [self.names | {"test": label} for label in labels]

    def hypotheses(self) -> list[Hypothesis]:
        """The one that holds in each of its rows."""
        quoted = [self.quoted_under] * len(self.quoted)
        return [*(analysis.hypothesis for analysis in self.tests), *quoted]


def cells_of(
    grid: CellGrid,
    entries: list[Entry],
    names: dict[str, Any],
    swept_options: dict[str, Any],
    quoted: dict[str, float],
    summaries: Summaries,
) -> Iterator[Cell]:
    """Innovations by lengths by roots. `names` are those of the grid's case and swept values."""
    for law in grid.innovations:
        for nobs in grid.lengths:
            analyses = [set_up(entry, nobs, grid, swept_options) for entry in entries]
            nulls = list(dict.fromkeys(analysis.test.null for analysis in analyses))
            for process in _processes(grid, nobs):
                added = (_mean(grid, nobs), _outliers(grid, nobs))
                dgp = DGP(nobs, process.canonical(), law, *added, grid.cross_section())
                points = null_points(grid.null_at, process, nulls)
                tests = [_with_its_null(each, dgp, process, points) for each in analyses]
                yield Cell(
                    dgp,
                    grid.replications,
                    tests=[_with_summaries(analysis, summaries) for analysis in tests],
                    interval=_interval(grid, dgp),
                    names=_names(dgp, names),
                    quoted={f"{name} (quoted)": percent for name, percent in quoted.items()},
                    quoted_under=standing(process, UNIT_ROOT, points.get(UNIT_ROOT)).hypothesis,
                    level=grid.level,
                    rho_tells_its_null=isinstance(process, Autoregression) and not grid.null_at,
                    true_values=_true_values(summaries.estimates, grid, dgp, process),
                )


def to_simulate(
    cells: Sequence[Cell], is_done: Callable[[Cell, Analysis], bool] = lambda *_: False
) -> list[Cell]:
    """The work that is left, as a cell for each set of series. Those under a null come first."""
    first, later = [], []
    for cell in cells:
        for analysis in cell.analyses:
            if is_done(cell, analysis):
                continue
            if not cell.needs_null(analysis):
                first.append((cell, analysis))
                continue
            later.append((cell, analysis))
            if not is_done(cell.under_null(analysis), analysis):
                first.append((cell.under_null(analysis), analysis))
    return _merged(first) + _merged(later)


def work_of(cells: Sequence[Cell]) -> tuple[int, int]:
    """The series and the values that these cells `to_simulate` draw.

    That includes burn-in, resamples, and the series behind simulated critical values.
    """
    draws = []  # how many series, and of what length
    for_critical_values = {}
    for cell in cells:
        analyses = [analysis for analysis in cell.analyses if analysis.is_simulated]
        draws.append((max((each.replications for each in analyses), default=0), cell.dgp.steps))
        for analysis in analyses:
            if analysis.resamples:
                resamples = analysis.replications * (analysis.test.replications or 0)
                draws.append((resamples, math.prod(analysis.terms.shape)))
            elif analysis.warp_speed:
                draws.append((analysis.replications, math.prod(analysis.terms.shape)))
            elif analysis.simulates_critical_value:
                drawn = (analysis.null_replications, math.prod(analysis.null_terms.shape))
                for_critical_values[analysis.test_key] = drawn
    draws += for_critical_values.values()
    return sum(count for count, _ in draws), sum(count * length for count, length in draws)


def _merged(work: list[tuple[Cell, Analysis]]) -> list[Cell]:
    """One cell for those that have the same series, with their distinct analyses."""
    dgps = {cell.dgp.key: cell.dgp for cell, _ in work}
    groups: dict[tuple[str, int], dict[str, Analysis]] = defaultdict(dict)
    for cell, analysis in work:
        groups[cell.dgp.key, cell.replications][analysis.key] = analysis
    return [Cell(dgps[key], count, [*group.values()]) for (key, count), group in groups.items()]


# The series


def _processes(grid: CellGrid, nobs: int) -> list[Process]:
    """The grid's process with its start, at each root."""
    given = grid.given(CellGrid)
    start: dict[str, Any] = {key: given[key] for key in ("start", "start_at") if key in given}
    points = [start | {"rho": rho} for rho in grid.roots(nobs)] or [start]
    return [grid.process.with_parameters(point) for point in points]


def _mean(grid: CellGrid, nobs: int) -> Mean:
    shifts = grid.at_each_break("shift")
    bends = grid.at_each_break("bend")
    changes = map(Break, grid.break_dates(nobs), shifts, bends)
    breaks = tuple(change for change in changes if change.shift or change.bend)
    if not all(0 < change.date < nobs for change in breaks):
        raise ValueError(f"shift_at {grid.shift_at} puts the break outside a series of {nobs}")
    return Mean(grid.drift, tuple(grid.pattern), breaks)


def _outliers(grid: CellGrid, nobs: int) -> Outliers | None:
    if not grid.outlier_size or not (grid.outlier_rate or grid.outlier_at):
        return None
    dates = tuple(min(round(share * nobs), nobs - 1) for share in grid.outlier_at)
    return Outliers(grid.outlier_size, grid.outlier_rate, dates)


def _true_values(
    estimates: Mapping[str, Any], grid: CellGrid, dgp: DGP, process: Process
) -> dict[str, list[float]]:
    """Those that the config gives or names, and otherwise those that the series are known to have.

    With ARMA errors, the sum of the autoregressive coefficients is rho only if that is 1.
    """
    known: dict[str, Any] = {}
    has_white_errors = not (dgp.law.ar or dgp.law.ma)
    is_every_root = has_white_errors and all(each == dgp.process for each in dgp.processes)
    if isinstance(dgp.process, Autoregression) and (is_every_root or dgp.process.rho == 1):
        known["rho"] = dgp.process.rho
    missing = grid.missing_dates(dgp.nobs)  # a test counts only the values that it sees
    known["breaks"] = [date - sum(lost < date for lost in missing) for date, *_ in dgp.mean.breaks]

    true_values = {}
    for name, given in estimates.items():
        true = process.values().get(given) if isinstance(given, str) else given
        true_values[name] = as_list(known.get(name) if given is None else true)
        if not all(isinstance(value, Real) for value in true_values[name]):
            raise ValueError(f"estimates: the true value of {name} must be a number; got {true!r}")
    return true_values


def _names(dgp: DGP, of_the_grid: dict[str, Any]) -> dict[str, Any]:
    innovation = "own"
    if dgp.process.uses_errors():
        swept = [key.removeprefix("innovations.") for key in of_the_grid]
        innovation = dgp.law.label or dgp.law.name(without=swept)
    rho = dgp.process.values().get("rho", math.nan)
    names = {"nobs": dgp.nobs, "rho": rho, "innovation": innovation}
    return names | {key: in_a_column(value) for key, value in of_the_grid.items()}


def in_a_column(value: Any) -> Any:
    """A number stays one. Whole ones print without a point, even in a column with words."""
    if isinstance(value, float) and value.is_integer() and abs(value) < _LARGEST_WHOLE:
        return int(value)
    if isinstance(value, int | float):
        return value
    if hasattr(value, "shape"):  # its text may leave out the values by which it differs
        return f"{type(value).__name__} {fingerprint(value)[:8]}"
    return brief(value)


# The analyses


def set_up(
    entry: Entry, nobs: int, grid: CellGrid, swept_options: Mapping[str, Any] | None = None
) -> Analysis:
    """An entry's test, with its options and its terms for the grid's series of this length."""
    cross_section = grid.cross_section()
    if cross_section:
        entry = entry.for_panels()
    testing = entry.testing(grid)
    _refuse_what_it_does_not_take(entry, testing, grid)
    terms = _terms(testing, grid, nobs)
    if cross_section:
        terms = cross_section.terms(terms)
    swept_options = swept_options or {}
    test = entry.test(testing, swept_options, terms)
    critical_value = entry.options_at(swept_options).get("critical_value")
    return Analysis(
        test,
        terms,
        testing.level,
        replications=min(entry.replications or grid.replications, grid.replications),
        missing=grid.missing_dates(nobs),
        critical_value=critical_value,
        null_replications=entry.null_replications
        or (NULL_PANELS if grid.members else NULL_REPLICATIONS),
        warp_speed=testing.warp_speed and critical_value is None and test.resamples(terms),
        label=entry.title(),
    )


def _with_its_null(
    analysis: Analysis, dgp: DGP, process: Process, points: Mapping[str, Any]
) -> Analysis:
    """The analysis in one cell, whose `process` is as it was given. `points` are of `null_at`."""
    test = analysis.test
    hypothesis, reference = standing(process, test.null, points.get(test.null))
    if isinstance(test, Envelope):
        test = test.against(dgp, analysis.terms)
        reference = dgp.process.with_parameters({"rho": 1})
    null_dgp = replace(dgp, process=reference.canonical()) if reference else None
    panel = dgp.cross_section
    if null_dgp and panel and panel.stationary_share < 1 and test.null == STATIONARY:
        hypothesis = "alternative"  # the other members have a unit root
        null_dgp = replace(null_dgp, cross_section=replace(panel, stationary_share=1.0))
    return replace(analysis, test=test, hypothesis=hypothesis, null_dgp=null_dgp)


def _with_summaries(analysis: Analysis, summaries: Summaries) -> Analysis:
    if isinstance(analysis.test, Envelope):  # a bound, which estimates nothing
        return analysis
    return replace(analysis, estimates=tuple(summaries.estimates), draws=summaries.draws)


def _interval(grid: CellGrid, dgp: DGP) -> Analysis | None:
    if not grid.interval:
        return None
    if not isinstance(dgp.process, Autoregression):
        raise ValueError("interval: the interval for rho is that of an AR(1), not of this process")
    rho = dgp.process.rho
    if not -1 < rho <= 1:
        raise ValueError(f"interval needs rho above -1 and at most 1; got {rho}")
    if extras := _extras_in_use(grid, grid):
        raise ValueError(f"interval: the interval for rho is not available with {extras[0]}")
    coverage = Coverage(rho=rho, confidence=grid.interval)
    terms = _terms(grid, grid, dgp.nobs)
    missing = grid.missing_dates(dgp.nobs)
    return Analysis(coverage, terms, grid.level, grid.replications, missing, critical_value=0.0)


def _terms(testing: Testing, grid: CellGrid, nobs: int) -> Terms:
    """The terms that the library makes of such a series, when a user gives it the same options."""
    breaks = {"none": None, "known": grid.break_dates(nobs), "auto": "auto"}[testing.breaks]
    seasons = None if testing.seasons == "none" else testing.seasons
    break_in: Any = testing.break_in if breaks is not None else "level"
    max_breaks = testing.max_breaks if breaks == "auto" else 1
    specification = Specification(
        testing.trend, seasons, breaks, break_in, testing.gaps, max_breaks=max_breaks
    )
    return _resolved(specification, nobs, grid.missing_dates(nobs))


@lru_cache(maxsize=256)
def _resolved(specification: Specification, nobs: int, missing: range) -> Terms:
    y = stream(0).standard_normal(nobs)  # any values will do
    y[missing] = np.nan
    return specification.resolve(y).terms


def _extras_in_use(testing: Testing, grid: CellGrid) -> list[str]:
    """The keys in use that not every test takes."""
    in_use = {
        "lags": testing.lags != 0,
        "seasons": testing.seasons != "none",
        "breaks": testing.breaks != "none",
        "gaps": grid.missing > 0 and testing.gaps == "keep",
    }
    return [key for key, is_used in in_use.items() if is_used]


def _refuse_what_it_does_not_take(entry: Entry, testing: Testing, grid: CellGrid) -> None:
    test = entry.plain_test()
    name = entry.short_name
    if testing.trend not in test.trends:
        raise ValueError(f"the test {name} needs trend {' or '.join(test.trends)}")
    if entry.is_function:  # it has heard only what it takes
        return
    for key in _extras_in_use(testing, grid):
        if key not in (*test.supports, *test.option_names()):
            remedy = f"{{name: {name}, {key}: {_SWITCHED_OFF[key]}}}"
            raise ValueError(f"the test {name} takes no {key}; list it as {remedy}")
