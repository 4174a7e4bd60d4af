"""A power study: its settings, checked before anything is simulated, and its cells."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, Self

import pandas as pd
from pydantic import Field, field_serializer, field_validator, model_validator

from mlroot.experiments import estimates, notes, nulls
from mlroot.experiments.analyse import analyse
from mlroot.experiments.design import Cell, cells_of, to_simulate, work_of
from mlroot.experiments.entry import Entry, NameOrEntry
from mlroot.experiments.envelope import Envelope
from mlroot.experiments.generate import Samples
from mlroot.experiments.keys import ROOT_KEYS, CellGrid, StudyCase, Summaries
from mlroot.experiments.presentation import Presentation
from mlroot.experiments.sweep import (
    Sweep,
    check_options_are_taken,
    checked_values,
    spread,
    sweep_of,
)
from mlroot.simulation.processes.autoregression import Autoregression
from mlroot.simulation.processes.base import UNIT_ROOT
from mlroot.simulation.streams import stream
from mlroot.support import plugins
from mlroot.support.keywords import unknown
from mlroot.support.settings import Distinct, Several, brief, fingerprint
from mlroot.unitroot.own import user_code

MAX_CELLS = 2000
MAX_ROWS = 100_000
MAX_VALUES = 10**13
_FACTS = ("null", "nominal_pct", "adjustable", "adjusted_elsewhere")

# The keys that the paper leaves at their defaults.
_AS_IN_THE_PAPER = (
    *("trend", "level", "lags", "start", "start_at", "drift", "pattern", "shift", "bend"),
    *("outlier_rate", "outlier_at", "missing", "seasons", "breaks", "null_at", "vary", "cases"),
    *("warp_speed", "members", "max_breaks"),
)


class Study(CellGrid, Summaries, Presentation):
    """The rejection rates of some tests, in each cell of cases by sweeps by the grid."""

    tests: Several[NameOrEntry] = Field(["DF", "MLEn", "MLEp"], min_length=1, validate_default=True)
    """Names of tests, envelope or module:function, or a mapping with a name and options."""
    vary: dict[str, Distinct[Any]] = Field(default={})
    """Values of other keys, or of parameters of the process, laws or tests. They are crossed."""
    cases: Several[StudyCase] = Field(default=[])
    """Cells that are not a full cross. Each case has a label, and the keys that it changes."""

    def cells(self) -> list[Cell]:
        cells: list[Cell] = []
        swept = self.sweep()
        for case in self._cases():
            grid = self.grid_of(case)
            quoted = case.quoted if case else {}
            for point in swept.points():
                names = {"case": case.label, **point} if case else point
                options = self.options_of(case) | swept.share(point, "tests")
                with faults_at(names):
                    grid_there = swept.grid_at(grid, point)
                    cells += cells_of(grid_there, self.tests, names, options, quoted, self)
        return cells

    def rows(self) -> pd.DataFrame:
        """What is known of each row of the results before anything is simulated.

        Beside the columns that name the row: the test's `null`, the `hypothesis` that holds
        ("null", "alternative" or "unknown"), the `nominal_pct`, whether it is `adjustable`, and
        whether it is `adjusted_elsewhere`, at other parameters than its own.
        """
        rows = []
        for cell in self.cells():
            facts: list[tuple[Any, ...]] = [
                (each.test.null, 100 * each.level, bool(each.null_dgp), cell.needs_null(each))
                for each in cell.tests
            ]
            facts += [(UNIT_ROOT, 100 * cell.level, False, False)] * len(cell.quoted)
            for names, hypothesis, known in zip(cell.rows(), cell.hypotheses(), facts, strict=True):
                rows.append(names | dict(zip(_FACTS, known, strict=True), hypothesis=hypothesis))
        return pd.DataFrame(rows)

    def notes(self) -> list[str]:
        """What the reader of its results should be warned of, whatever the figures."""
        cells = self.cells()
        return [
            *notes.on_unknown_nulls(cells),
            *notes.on_idle_sweeps(cells, self.vary),
            *notes.on_incomplete_keys(self.grids(), self.vary),
            *notes.on_idle_warp_speed(cells, self.grids()),
            *notes.on_unheard_keys(self.grids(), self.tests),
        ]

    def grid_of(self, case: StudyCase | None) -> CellGrid:
        """The series of a case, with the parameters that it gives their process and their laws."""
        own = self._parameters_of(case)
        return own.grid_at(self._keys_of(case), next(own.points()))

    def options_of(self, case: StudyCase | None) -> dict[str, Any]:
        """Those that a case gives the tests."""
        own = self._parameters_of(case)
        return own.share(next(own.points()), "tests")

    def _keys_of(self, case: StudyCase | None) -> CellGrid:
        """The keys of a case, and for the rest those of the experiment that it has a use for."""
        own = case.given(CellGrid) if case else {}
        inherited = self.given(CellGrid)
        whole = CellGrid.model_construct(**inherited | own)
        dropped = [key for key in inherited if not whole.uses(key)]
        if own.keys() & ROOT_KEYS:
            dropped += ROOT_KEYS
        if case and not nulls.applies_to(self.null_at, whole.process):
            dropped.append("null_at")
        kept = {key: value for key, value in inherited.items() if key not in dropped}
        return CellGrid.model_construct(**kept | own)

    def grids(self) -> list[CellGrid]:
        return [self.grid_of(case) for case in self._cases()]

    def sweep(self) -> Sweep:
        return sweep_of(self.vary, self.grids(), self.tests)

    def user_code(self) -> list[str]:
        """Checksums of the user's functions that it names."""
        checksums = [user_code(entry.plain_test()) for entry in self.tests]
        for grid in self.grids():
            checksums += [part.user_code() for part in (grid.process, *grid.innovations)]
        return sorted({checksum for of_a_part in checksums for checksum in of_a_part})

    def departures(self) -> list[str]:
        """The keys by which a row can differ from the paper's row of the same name."""
        fields = Study.model_fields
        keys = [key for key in _AS_IN_THE_PAPER if getattr(self, key) != fields[key].default]
        if not isinstance(self.process, Autoregression):
            keys.append("process")
        return keys

    def with_law(self, law: dict[str, Any]) -> "Study":
        """The same design under one other law, without what belongs to the present ones."""
        keys = self.model_dump(include=set(Study.model_fields) - set(Presentation.model_fields))
        keys |= {"innovations": law, "estimates": {}, "draws": False}
        tests = [entry for entry in self.tests if not isinstance(entry.plain_test(), Envelope)]
        keys["tests"] = tests or "MLEp"
        for key, target in self.sweep().targets.items():
            if target.owner == "innovations" and target.parameter not in ("ar", "ma"):
                del keys["vary"][key]
        for case in keys["cases"]:
            case.pop("innovations", None)
            case.pop("quoted", None)
        return Study.checked(keys)

    def _parameters_of(self, case: StudyCase | None) -> Sweep:
        """Those that a case sets, as a sweep of one point."""
        if case is None or not case.parameters():
            return Sweep({}, {})
        values = {key: [value] for key, value in case.parameters().items()}
        place = f"case '{case.label}'"
        own = sweep_of(values, [self._keys_of(case)], self.tests, place, StudyCase.model_fields)
        return replace(own, values=checked_values(values))

    def _cases(self) -> list[StudyCase | None]:
        return [*self.cases] or [None]

    # Reading and writing

    @field_serializer("tests", mode="wrap")
    def _plain_names(self, tests: list[Entry], write: Any):  # type: ignore[no-untyped-def]
        return [entry["name"] if len(entry) == 1 else entry for entry in write(tests)]

    @model_validator(mode="before")
    @classmethod
    def _spread_the_sweep(cls, given: Any) -> Any:
        if isinstance(given, dict) and isinstance(given.get("vary") or {}, dict):
            return spread(given)
        return given

    @field_validator("tests")
    @classmethod
    def _distinct_tests(cls, tests: list[Entry]) -> list[Entry]:
        by_keys = {fingerprint((each.given(Entry), each.own_options())): each for each in tests}
        return list(by_keys.values())

    @field_validator("vary")
    @classmethod
    def _values_of_the_sweep(cls, vary: dict[str, list[Any]]) -> dict[str, list[Any]]:
        return checked_values(vary)

    # Checks

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if "members" in self.vary or all(grid.members for grid in self.grids()):
            self.tests[:] = [entry.for_panels() for entry in self.tests]
        swept = self.sweep()
        by_case = [self.options_of(case) for case in self.cases if self.options_of(case)]
        options = swept.share(self.vary, "tests")
        self.tests[:] = [entry.swept(options, by_case) for entry in self.tests]
        self._check_sweep(swept)
        self._check_keys_are_used()
        self._check_names(swept)
        self._check_count()
        self._check_cells()
        self._check_estimates()
        self.check_presentation(self._dimensions())
        return self

    def _check_sweep(self, swept: Sweep) -> None:
        for key in swept.parameters("grid"):
            for case in self.cases:
                if key in case.given(CellGrid):
                    raise ValueError(f"vary: the case '{case.label}' sets {key} too")
            if all(key in entry.given(CellGrid) for entry in self.tests):
                raise ValueError(f"vary: every test has its own {key}")
        check_options_are_taken(swept, self.tests, "vary")
        for case in self.cases:
            own = self._parameters_of(case)
            check_options_are_taken(own, self.tests, f"case '{case.label}'")
            for owner in ("process", "innovations", "tests"):
                for key in own.share(own.values, owner).keys() & swept.share(self.vary, owner):
                    raise ValueError(f"vary: the case '{case.label}' sets {key} too")

    def _check_keys_are_used(self) -> None:
        """A key such as rho is refused where no process has a use for it."""
        grids = self.grids()
        _refuse_unused({**self.given(CellGrid), **self.vary}, grids)
        for case, grid in zip(self.cases, grids, strict=False):
            with faults_at({"case": case.label}):
                _refuse_unused(case.given(CellGrid), [grid])
        if self.null_at and not any(nulls.applies_to(self.null_at, g.process) for g in grids):
            nulls.null_points(self.null_at, grids[0].process, [])  # which names the fault

    def _check_names(self, swept: Sweep) -> None:
        refuse_repeats("cases", [case.label for case in self.cases])
        # Functions given as themselves may share a name, as two lambdas do.
        tests = [entry for entry in self.tests if entry.label or not callable(entry.name)]
        refuse_repeats("tests", [entry.title() for entry in tests])
        without = swept.parameters("innovations")
        for grid in self.grids():
            laws = [law for law in grid.innovations if law.label or not callable(law.kind)]
            refuse_repeats("innovations", [law.label or law.name(without=without) for law in laws])

    def _check_count(self) -> None:
        """Count the cells without making them, since there may be far too many."""
        points = math.prod(len(values) for values in self.vary.values())
        total = 0
        for case in self._cases():
            where = f"case '{case.label}': " if case else ""
            grid = self.grid_of(case)
            if not grid.lengths:
                raise ValueError(f"{where}give lengths")
            if grid.process.needs_rho() and not (grid.rho or grid.local_to_unity):
                raise ValueError(f"{where}give rho or local_to_unity")
            roots = sum(max(len(grid.roots(nobs)), 1) for nobs in grid.lengths)
            count = points * len(grid.innovations) * roots
            if case and case.quoted and count > 1:
                raise ValueError(f"{where}a quoted figure needs a case of one cell, not {count}")
            total += count
        if total > MAX_CELLS:
            raise ValueError(f"the grid has {total:,} cells; the limit is {MAX_CELLS:,}")
        if total * len(self.tests) > MAX_ROWS:
            raise ValueError(
                f"{total:,} cells by {len(self.tests):,} tests are too many rows; "
                f"the limit is {MAX_ROWS:,}"
            )

    def _check_cells(self) -> None:
        """Each distinct DGP and analysis is checked once, since a check may run a user's code."""
        cells = self.cells()
        checked = set()
        for cell in cells:
            dgps = [cell.dgp, *(each.null_dgp for each in cell.tests if each.null_dgp)]
            parts: dict[Any, Any] = {dgp.key: dgp for dgp in dgps}
            parts |= {each.judging_key: each for each in cell.analyses}
            place = {key: cell.names[key] for key in ("case", *self.vary) if key in cell.names}
            for key, part in parts.items():
                if key not in checked:
                    with faults_at(place):
                        part.check()
                    checked.add(key)
        _, values = work_of(to_simulate(cells))
        if values > MAX_VALUES:
            raise ValueError(
                f"the study draws {values:.1e} values, with burn-in, resamples and series under "
                f"the null; the limit is {MAX_VALUES:.0e}"
            )

    def _check_estimates(self) -> None:
        """Each must be one that some test gives, which only running it on a few series tells."""
        for name, true in self.estimates.items():
            if isinstance(true, str) and not any(g.process.takes(true) for g in self.grids()):
                raise ValueError(
                    f"estimates: the true value of {name} is '{true}', which is neither a number "
                    "nor a parameter of the process"
                )
        taken = [*estimates.COLUMNS] if self.estimates else []
        taken += ["replication", "stat", "pvalue"] if self.draws else []
        for key in self.vary.keys() & taken:
            owner = self.sweep().targets[key].owner
            raise ValueError(f"vary: the results have a column {key}; write {owner}.{key}")

        if self.estimates:
            given = {estimates.STATISTIC}
            more = _estimates_given(self.cells())
            while missing := [name for name in self.estimates if name not in given]:
                if (names := next(more, None)) is None:
                    fault = unknown("estimate of these tests", missing[0], sorted(given))
                    raise ValueError(f"estimates: {fault}")
                given.update(names)

    def _dimensions(self) -> list[str]:
        """The columns that can tell its rows apart."""
        grids = self.grids()
        columns = ["nobs", "innovation", "test", *self.vary]
        if any(grid.rho or grid.local_to_unity for grid in grids):
            columns.append("rho")
        if any(grid.local_to_unity for grid in grids):
            columns.append("c")
        if self.cases:
            columns.append("case")
        return columns


def _estimates_given(cells: list[Cell]) -> Iterator[list[str]]:
    """The names of the estimates of each distinct test."""
    tried = set()
    for cell in cells:
        for analysis in cell.tests:
            if analysis.estimates and analysis.test_key not in tried:
                tried.add(analysis.test_key)
                samples = Samples(cell.dgp.simulate(stream(0), 2), first=0, labels=(0,))
                yield list(analyse([analysis], samples)[analysis].estimates)


@contextmanager
def faults_at(names: dict[str, Any]) -> Iterator[None]:
    """Say at which case and point of the sweep a fault lies."""
    try:
        yield
    except ValueError as error:
        if not names:
            raise
        place = ", ".join(f"{key} = {brief(value)}" for key, value in names.items())
        raise ValueError(f"at {place}: {error}") from None


def _refuse_unused(given: dict[str, Any], grids: list[CellGrid]) -> None:
    for key, value in given.items():
        if value != [] and not any(grid.uses(key) for grid in grids):
            kind = plugins.name_of(grids[0].process.kind)
            raise ValueError(f"the process {kind} takes no {key}; leave it out")


def refuse_repeats(key: str, names: list[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"{key}: two are called '{name}'; give each its own label")
