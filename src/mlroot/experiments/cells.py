"""The cells of a study, and the trials in each: the pieces of work that give one row."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from mlroot.distributions import exact
from mlroot.distributions.resampling import rejecting_ranks
from mlroot.experiments.contenders import ENVELOPE, Test, coverage, find_test
from mlroot.experiments.keys import Entry, Grid, Testing
from mlroot.experiments.samples import Design, Sample
from mlroot.simulation.innovations import Normal
from mlroot.simulation.process import Process
from mlroot.simulation.streams import random_walks, stream
from mlroot.support import plugins
from mlroot.support.settings import brief

MAX_RHO = 1.5
_INTERVAL = "interval"


@dataclass(frozen=True)
class Trial:
    """One test on the series of one process. With the seed, it decides its numbers."""

    process: Process
    drawn: int  # series in the cell
    tested: int  # the first so many of them
    name: Any
    design: Design
    parameters: dict[str, Any] = field(default_factory=dict)
    null_rho: float | None = None  # where its size is adjusted

    @cached_property
    def key(self) -> str:
        return repr(self)

    def test(self) -> Test:
        if self.name == _INTERVAL:
            return coverage(self.process.rho, self.design, **self.parameters)
        return find_test(self.name, self.parameters)

    def under_null(self) -> Self:
        if self.null_rho is None:
            return self
        return replace(self, process=self.process.at(self.null_rho))

    def user_code(self) -> list[str]:
        """Checksums of the modules that it names."""
        named = (self.name, self.process.law.kind)
        return [plugins.digest(name) for name in named if plugins.is_plugin(name)]


@dataclass(frozen=True)
class Cell:
    """All its tests see the same series."""

    names: dict[str, Any]  # its entries in the columns before `test`
    process: Process
    tests: list[tuple[str, Trial]]
    interval: Trial | None
    quoted: dict[str, float]

    def trials(self) -> list[Trial]:
        return [trial for _, trial in self.tests] + ([self.interval] if self.interval else [])

    def rows(self) -> list[dict[str, Any]]:
        titles = [*(title for title, _ in self.tests), *(f"{q} (quoted)" for q in self.quoted)]
        return [self.names | {"test": title} for title in titles]


def cells_of(
    grid: Grid, entries: list[Entry], names: dict[str, Any], quoted: dict[str, float]
) -> Iterator[Cell]:
    """`names` are the case and the point of the sweep that this grid is."""
    added = {key: _as_entry(value) for key, value in names.items()}
    for law in grid.innovations:
        title, plain = law.label or law.name(without=names), law.model_copy(update={"label": None})
        for nobs in grid.lengths:
            date = round(grid.shift_at * nobs) if grid.shift or grid.bend else 0
            if (grid.shift or grid.bend) and not 0 < date < nobs:
                raise ValueError(
                    f"shift_at {grid.shift_at} puts the break outside a series of {nobs}"
                )
            mean = (grid.drift, tuple(grid.pattern), grid.shift, grid.bend, date)
            for rho in grid.roots(nobs):
                process = Process(nobs, rho, plain, grid.start, *mean).at(rho)
                tests = [(entry.title(), _trial(grid, process, entry)) for entry in entries]
                interval = None
                if grid.interval:
                    work = (process, grid.replications, grid.replications, _INTERVAL)
                    interval = Trial(*work, _design(grid, nobs), {"confidence": grid.interval})
                place = {"nobs": nobs, "rho": rho, "innovation": title, **added}
                yield Cell(place, process, tests, interval, quoted)


def _as_entry(value: Any) -> Any:
    """A number stays one. Whole ones print without a point, even in a column with words."""
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    return value if isinstance(value, int) else brief(value)


def _trial(grid: Grid, process: Process, entry: Entry) -> Trial:
    own, test = entry.given(Testing), find_test(entry.name)
    if refused := [key for key in own if key in test.ignores]:
        raise ValueError(f"the test {entry.name} takes no {refused[0]}")
    unused = {key: Testing.model_fields[key].default for key in test.ignores}
    design = _design(grid.model_copy(update=unused | dict(test.untold) | own), process.nobs)
    tested = min(entry.replications or grid.replications, grid.replications)
    null = None if entry.name == ENVELOPE else float(entry.null_hypothesis == "unit root")
    return Trial(process, grid.replications, tested, entry.name, design, entry.parameters, null)


def _design(grid: Grid, nobs: int) -> Design:
    first = round(grid.missing_at * (nobs - grid.missing))
    if grid.missing and not 0 < first < nobs - grid.missing:
        raise ValueError(f"{grid.missing} missing values must lie inside a series of {nobs}")
    keys = {key: getattr(grid, key) for key in Testing.model_fields}
    keys["seasons"] = None if grid.seasons == "none" else grid.seasons
    keys["breaks"] = {"known": round(grid.shift_at * nobs), "auto": "auto"}.get(grid.breaks)
    return Design(nobs, **keys, missing=range(first, first + grid.missing) or range(0))


def check(cell: Cell) -> None:
    """Raise a ValueError if the cell cannot be run."""
    rho = cell.process.rho
    if abs(rho) > MAX_RHO:
        raise ValueError(f"rho must be from -{MAX_RHO} to {MAX_RHO}; got {rho}")
    if cell.interval:
        if not -1 < rho <= 1:
            raise ValueError(f"interval needs rho above -1 and at most 1; got {rho}")
        if extras := cell.interval.design.extras():
            raise ValueError(f"interval: the interval for rho is not available with {extras[0]}")
    for _, trial in cell.tests:
        test, design, label = trial.test(), trial.design, plugins.name_of(trial.name)
        if refused := [key for key in design.extras() if key not in test.takes]:
            cure = {"gaps": "gaps: drop", "lags": "lags: 0"}.get(refused[0], f"{refused[0]}: none")
            raise ValueError(
                f"the test {label} takes no {refused[0]}; list it as {{name: {label}, {cure}}}"
            )
        design.check()
        if reason := test.refusal(design):
            raise ValueError(f"the test {label} {reason}")
        if test.resamples(design) and not rejecting_ranks(design.level, design.resamples):
            raise ValueError(
                f"with {design.resamples} resamples {label} cannot reject at this level"
            )
        if trial.name == ENVELOPE:
            _check_envelope(cell.process, design)
        elif plugins.is_plugin(trial.name):
            _try_once(trial, cell.process.nobs)


def _check_envelope(process: Process, design: Design) -> None:
    line = replace(process, drift=0.0) if design.trend == "ct" else process
    plain = process.law == Normal() and not line.mean().any() and not design.missing
    if not plain or not isinstance(process.start, str):
        raise ValueError(
            "the envelope needs independent normal innovations, a stationary or zero start, "
            "trend ct if there is a drift, and no pattern, shift or missing values"
        )
    exact.alternative_law(process.nobs, process.rho, design.trend, process.start)


def _try_once(trial: Trial, nobs: int) -> None:
    try:
        trial.test().score(Sample(random_walks(stream(0), nobs, 1), trial.design))
    except Exception as error:  # whatever the user's function raises
        label = plugins.name_of(trial.name)
        raise ValueError(f"{label}(y, trend) failed on a random walk: {error}") from None
