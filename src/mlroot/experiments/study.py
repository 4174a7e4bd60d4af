"""A power study: its settings, checked before anything is simulated, and its cells."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import product, zip_longest
from typing import Any, Self

from pydantic import Field, field_serializer, field_validator, model_validator

from mlroot.experiments.cells import Cell, cells_of, check
from mlroot.experiments.contenders import ENVELOPE
from mlroot.experiments.keys import Case, Entry, Grid, NameOrEntry
from mlroot.simulation.innovations import parameters_of, with_parameters
from mlroot.support import plugins
from mlroot.support.errors import InputError
from mlroot.support.settings import (
    Distinct,
    Several,
    as_list,
    brief,
    maybe_number,
    unknown,
    with_ranges,
)

MAX_CELLS = 2000
MAX_VALUES = 10**13

_LISTS = ("lengths", "rho", "local_to_unity", "innovations", "tests")  # crossed in any case
_SWEPT = [key for key in Grid.model_fields if key not in (*_LISTS, "replications")]
_COLUMNS = ("nobs", "innovation", "test", "case", "c", "failed", "replications")
_PAPERS = ("trend", "level", "lags", "start", "drift", "pattern", "shift", "bend", "missing")


class Study(Grid):
    """The rejection rates of some tests, in each cell of cases by sweeps by the grid."""

    tests: Several[NameOrEntry] = Field(["DF", "MLEn", "MLEp"], min_length=1, validate_default=True)
    """Names of tests, envelope or module:function, or a mapping with a name and options."""
    vary: dict[str, Distinct[Any]] = Field(default={})
    """Values of other keys, or of parameters of the laws. They are crossed."""
    cases: Several[Case] = Field(default=[])
    """Cells that are not a full cross. Each case has a label, and the keys that it changes."""

    def cells(self) -> list[Cell]:
        return [
            cell
            for names, grid, quoted in self._variants()
            for cell in cells_of(grid, self.tests, names, quoted)
        ]

    def grid_of(self, case: Case | None) -> Grid:
        """The keys of a case, with the experiment's for the rest."""
        keys, own = {key: getattr(self, key) for key in Grid.model_fields}, {}
        if case and (own := case.given(Grid)).keys() & {"rho", "local_to_unity"}:
            keys |= {"rho": [], "local_to_unity": []}
        return Grid.model_construct(**keys | own)

    def grids(self) -> list[Grid]:
        return [self.grid_of(case) for case in self.cases] or [self.grid_of(None)]

    def user_code(self) -> list[str]:
        """Checksums of the modules that it names."""
        named = [entry.name for entry in self.tests]
        named += [law.kind for grid in self.grids() for law in grid.innovations]
        return sorted({plugins.digest(name) for name in named if plugins.is_plugin(name)})

    def departures(self) -> list[str]:
        """The keys by which a row can differ from the paper's row of the same name."""
        keys = (*_PAPERS, "seasons", "breaks", "vary", "cases")
        return [key for key in keys if getattr(self, key) != Study.model_fields[key].default]

    def with_law(self, law: dict[str, Any]) -> "Study":
        """The same design under one other law, without what belongs to the present ones."""
        keys = self.model_dump(include=set(Study.model_fields))
        tests = [entry for entry in self.tests if entry.name != ENVELOPE]
        vary = {key: values for key, values in self.vary.items() if key in (*_SWEPT, "ar", "ma")}
        cases = [
            {key: value for key, value in case.items() if key not in ("innovations", "quoted")}
            for case in keys["cases"]
        ]
        changes = {"innovations": law, "tests": tests or "MLEp", "vary": vary, "cases": cases}
        return Study.checked(keys | changes)

    def _variants(self) -> Iterator[tuple[dict[str, Any], Grid, dict[str, float]]]:
        """Each case at each point of the sweep, with its entries in the added columns."""
        for case, grid in zip_longest(self.cases, self.grids()):
            for values in product(*self.vary.values()):
                point = dict(zip(self.vary, values, strict=True))
                names = ({"case": case.label} if case else {}) | point
                yield names, _at(grid, point), case.quoted if case else {}

    @field_serializer("tests", mode="wrap")
    def _plain_names(self, tests: list[Entry], write: Any):  # type: ignore[no-untyped-def]
        return [entry["name"] if len(entry) == 1 else entry for entry in write(tests)]

    @model_validator(mode="before")
    @classmethod
    def _spread_the_sweep(cls, given: Any) -> Any:
        """Lists under `vary` go to their keys, and a law takes the parameters that it needs."""
        if not isinstance(given, dict) or not isinstance(given.get("vary") or {}, dict):
            return given
        vary = dict(given.get("vary") or {})
        given = given | {key: vary.pop(key) for key in _LISTS if key in vary} | {"vary": vary}
        first = {}
        for key in vary.keys() - Grid.model_fields.keys():
            try:
                first[key] = maybe_number(with_ranges(vary[key])[0])
            except (ValueError, IndexError) as error:
                reason = error if isinstance(error, ValueError) else "give at least one value"
                raise ValueError(f"vary.{key}: {reason}") from None

        def filled(keys: Any) -> Any:
            if not (first and isinstance(keys, dict) and "innovations" in keys):
                return keys
            laws = [with_parameters(law, first) for law in as_list(keys["innovations"])]
            return keys | {"innovations": laws}

        return filled(given) | {"cases": list(map(filled, as_list(given.get("cases"))))}

    @field_validator("tests")
    @classmethod
    def _distinct_tests(cls, tests: list[Entry]) -> list[Entry]:
        return list({repr(entry.given(Entry)): entry for entry in tests}.values())

    @field_validator("vary")
    @classmethod
    def _values_of_the_sweep(cls, vary: dict[str, list[Any]]) -> dict[str, list[Any]]:
        """As their keys read them, so that 1e-2 and 0.01 are one value."""
        checked = {}
        for key, values in vary.items():
            if not values:
                raise ValueError(f"{key}: give at least one value")
            if key in _COLUMNS:
                raise ValueError(f"'{key}' cannot be varied: the results have such a column")
            values = list(map(maybe_number, values))
            if key in _SWEPT:
                values = [getattr(Grid.checked({key: value}), key) for value in values]
            checked[key] = list({brief(value): value for value in values}.values())
        return checked

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self._check_names()
        count = 0
        for case, grid in zip_longest(self.cases, self.grids()):
            where = f"case '{case.label}': " if case else ""
            if not grid.lengths or not grid.roots(grid.lengths[0]):
                raise ValueError(
                    f"{where}give {'rho or local_to_unity' if grid.lengths else 'lengths'}"
                )
            cells = len(grid.innovations) * sum(len(grid.roots(nobs)) for nobs in grid.lengths)
            cells *= math.prod(map(len, self.vary.values()))
            if case and case.quoted and cells > 1:
                raise ValueError(f"{where}a quoted figure needs a case of one cell, not {cells}")
            count += cells
        if count > MAX_CELLS:
            raise ValueError(f"the grid has {count:,} cells; the limit is {MAX_CELLS:,}")
        values = 0
        for names, grid, quoted in self._variants():
            try:
                for cell in cells_of(grid, self.tests, names, quoted):
                    check(cell)
                    values += grid.replications * cell.process.nobs
            except ValueError as error:
                raise ValueError(_where(names) + str(error)) from None
        if values > MAX_VALUES:
            raise ValueError(f"the grid has {values:.1e} values; the limit is {MAX_VALUES:.0e}")
        return self

    def _check_names(self) -> None:
        laws = [law for grid in self.grids() for law in grid.innovations]
        known = dict.fromkeys([*_SWEPT, *(key for law in laws for key in parameters_of(law))])
        for key in self.vary:
            if key not in known:
                raise ValueError("vary: " + unknown("key or parameter", key, [*known, *_LISTS]))
            if setting := [case.label for case in self.cases if key in case.given(Grid)]:
                raise ValueError(f"vary: the case '{setting[0]}' sets {key} too")
            if all(key in entry.given(Grid) for entry in self.tests):
                raise ValueError(f"vary: every test has its own {key}")
        _refuse_repeats("cases", [case.label for case in self.cases])
        # Functions given as themselves may share a name, as two lambdas do.
        _refuse_repeats("tests", [e.title() for e in self.tests if e.label or not callable(e.name)])
        for grid in self.grids():
            named = [law for law in grid.innovations if law.label or not callable(law.kind)]
            _refuse_repeats("innovations", [w.label or w.name(without=self.vary) for w in named])


def _at(grid: Grid, point: dict[str, Any]) -> Grid:
    """The grid at one point of the sweep."""
    keys = {key: value for key, value in point.items() if key in _SWEPT}
    if parameters := {key: value for key, value in point.items() if key not in _SWEPT}:
        try:
            laws = [with_parameters(law, parameters) for law in grid.innovations]
            keys["innovations"] = Grid.checked({"innovations": laws}).innovations
        except InputError as error:
            raise ValueError(_where(parameters) + str(error)) from None
    return grid.model_copy(update=keys)


def _where(names: dict[str, Any]) -> str:
    place = ", ".join(f"{key} = {brief(value)}" for key, value in names.items())
    return f"at {place}: " if place else ""


def _refuse_repeats(key: str, names: list[str]) -> None:
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise ValueError(f"{key}: two are called '{repeated[0]}'; give each its own label")
