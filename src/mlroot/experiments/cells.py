"""The cells of a study. A cell is one model of the series, with a row for each test."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from mlroot.experiments.coverage import Coverage
from mlroot.experiments.entry import Entry
from mlroot.experiments.keys import Grid
from mlroot.experiments.nulls import Hypothesis, null_points, standing
from mlroot.experiments.setups import Setup, extras_in_use, set_up, terms_of
from mlroot.experiments.trials import Trial, trial_of
from mlroot.simulation.innovations import Law
from mlroot.simulation.model import Mean, Model, Outliers
from mlroot.simulation.processes.autoregression import Autoregression
from mlroot.simulation.processes.base import UNIT_ROOT, Process
from mlroot.support.settings import brief

_LARGEST_WHOLE = 1e15  # that a float holds exactly


class Variant(NamedTuple):
    """One case at one point of the sweep."""

    grid: Grid
    names: dict[str, Any]  # its entries in the columns of the case and the swept keys
    test_options: dict[str, Any]  # the swept options of the tests
    quoted: dict[str, float]


class Row(NamedTuple):
    """A row of the results, before it has its figures."""

    test: str
    null: str
    hypothesis: Hypothesis
    level: float
    trial: Trial | None = None
    quoted_pct: float = math.nan  # the figure of a row without a trial


@dataclass(frozen=True, eq=False)
class Cell:
    """All its tests see the same series."""

    names: dict[str, Any]  # its entries in the columns before `test`
    model: Model
    results: list[Row]
    interval: Trial | None
    rho_tells_its_null: bool

    def trials(self) -> list[Trial]:
        trials = [row.trial for row in self.results] + [self.interval]
        return [trial for trial in trials if trial is not None]

    def rows(self) -> list[dict[str, Any]]:
        """The columns that name each of its rows."""
        return [self.names | {"test": row.test} for row in self.results]


def cells_of(variant: Variant, entries: list[Entry]) -> Iterator[Cell]:
    """Innovations by lengths by roots."""
    grid = variant.grid
    for law in grid.innovations:
        for nobs in grid.lengths:
            setups = [set_up(entry, nobs, grid, variant.test_options) for entry in entries]
            for process in _processes(grid, nobs):
                model = Model(nobs, process, law, _mean(grid, nobs), _outliers(grid, nobs))
                rows = _rows(variant, model, list(zip(entries, setups, strict=True)))
                yield Cell(
                    names=_names(variant, nobs, process, law),
                    model=model.with_process(process),
                    results=rows,
                    interval=_interval_trial(grid, model.with_process(process)),
                    rho_tells_its_null=isinstance(process, Autoregression) and not grid.null_at,
                )


def _processes(grid: Grid, nobs: int) -> list[Process]:
    """The grid's process with its start, at each root."""
    start = {key: value for key, value in grid.given(Grid).items() if key in ("start", "start_at")}
    points = [start | {"rho": rho} for rho in grid.roots(nobs)] or [start]
    return [grid.process.with_parameters(point) for point in points]


def _mean(grid: Grid, nobs: int) -> Mean:
    if not (grid.shift or grid.bend):
        return Mean(grid.drift, tuple(grid.pattern))
    date = grid.break_date(nobs)
    if not 0 < date < nobs:
        raise ValueError(f"shift_at {grid.shift_at} puts the break outside a series of {nobs}")
    return Mean(grid.drift, tuple(grid.pattern), grid.shift, grid.bend, date)


def _outliers(grid: Grid, nobs: int) -> Outliers | None:
    if not grid.outlier_size or not (grid.outlier_rate or grid.outlier_at):
        return None
    dates = tuple(min(round(share * nobs), nobs - 1) for share in grid.outlier_at)
    return Outliers(grid.outlier_size, grid.outlier_rate, dates)


def _names(variant: Variant, nobs: int, process: Process, law: Law) -> dict[str, Any]:
    innovation = "own"
    if process.uses_errors():
        swept = [key.removeprefix("innovations.") for key in variant.names]
        innovation = law.label or law.name(without=swept)
    names = {"nobs": nobs, "rho": process.values().get("rho", math.nan), "innovation": innovation}
    return names | {key: _as_entry(value) for key, value in variant.names.items()}


def _as_entry(value: Any) -> Any:
    """A number stays one. Whole ones print without a point, even in a column with words."""
    if isinstance(value, float) and value.is_integer() and abs(value) < _LARGEST_WHOLE:
        return int(value)
    if isinstance(value, int | float):
        return value
    return brief(value)


def _rows(variant: Variant, model: Model, tests: list[tuple[Entry, Setup]]) -> list[Row]:
    grid = variant.grid
    process = model.process
    nulls = list(dict.fromkeys(setup.test.null for _, setup in tests))
    points = null_points(grid.null_at, process, nulls)
    model = model.with_process(process)
    rows = []
    for entry, setup in tests:
        null = setup.test.null
        hypothesis, reference = standing(process, null, points.get(null))
        null_model = model.with_process(reference) if reference else None
        tested = min(entry.replications or grid.replications, grid.replications)
        trial = trial_of(setup, model, null_model, grid.replications, tested)
        rows.append(Row(entry.title(), null, hypothesis, setup.level, trial))
    for name, percent in variant.quoted.items():
        hypothesis, _ = standing(process, UNIT_ROOT, points.get(UNIT_ROOT))
        rows.append(Row(f"{name} (quoted)", UNIT_ROOT, hypothesis, grid.level, quoted_pct=percent))
    return rows


def _interval_trial(grid: Grid, model: Model) -> Trial | None:
    if not grid.interval:
        return None
    if not isinstance(model.process, Autoregression):
        raise ValueError("interval: the interval for rho is that of an AR(1), not of this process")
    rho = model.process.rho
    if not -1 < rho <= 1:
        raise ValueError(f"interval needs rho above -1 and at most 1; got {rho}")
    if extras := extras_in_use(grid, grid):
        raise ValueError(f"interval: the interval for rho is not available with {extras[0]}")
    coverage = Coverage(rho=rho, confidence=grid.interval)
    terms = terms_of(grid, grid, model.nobs)
    setup = Setup(coverage, terms, grid.level, grid.missing_dates(model.nobs))
    return Trial(setup, model, None, grid.replications, grid.replications)
