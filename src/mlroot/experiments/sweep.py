"""`vary`: what each of its keys sets, and the grid at each point of the sweep."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

from mlroot.experiments.entry import Entry
from mlroot.experiments.keys import CellGrid
from mlroot.simulation.innovations import LAWS
from mlroot.simulation.processes.base import SHARED_PARAMETERS
from mlroot.simulation.processes.registry import PROCESSES
from mlroot.support.keywords import unknown
from mlroot.support.settings import as_list, fingerprint, maybe_number, with_ranges

CROSSED_ANYWAY = ("lengths", "rho", "local_to_unity", "innovations", "tests")
_NOT_VARIED = {
    "process": "give each process a case under `cases`",
    "null_at": "give each a case under `cases`",
    **dict.fromkeys(
        ["nobs", "innovation", "test", "case", "c", "failed", "replications", "hypothesis"],
        "the results have such a column",
    ),
}
GRID_KEYS = [key for key in CellGrid.model_fields if key not in (*CROSSED_ANYWAY, *_NOT_VARIED)]

# What has parameters. A key such as process.gamma names one of them, where several have a gamma.
_OWNERS = ("process", "innovations", "tests")


class Target(NamedTuple):
    """What a key of `vary` sets."""

    owner: str  # one of _OWNERS, or "grid"
    parameter: str


@dataclass(frozen=True)
class Sweep:
    values: dict[str, list[Any]]
    targets: dict[str, Target]
    shared: Collection[str] = ()  # keys of the process that are options of a test too

    def points(self) -> Iterator[dict[str, Any]]:
        for values in product(*self.values.values()):
            yield dict(zip(self.values, values, strict=True))

    def parameters(self, owner: str) -> list[str]:
        """The swept parameters of the grid, the process, the innovations or the tests."""
        return [target.parameter for target in self.targets.values() if target.owner == owner]

    def share(self, point: Mapping[str, Any], owner: str) -> dict[str, Any]:
        """The values at a point that are one owner's, by the names of its parameters."""
        targets = self.targets.items()
        values = {key: point[key] for key in self.shared} if owner == "tests" else {}
        return values | {each.parameter: point[key] for key, each in targets if each.owner == owner}

    def grid_at(self, grid: CellGrid, point: Mapping[str, Any]) -> CellGrid:
        changes = self.share(point, "grid")
        if parameters := self.share(point, "process"):
            changes["process"] = grid.process.with_parameters(parameters)
        if parameters := self.share(point, "innovations"):
            changes["innovations"] = [law.with_parameters(parameters) for law in grid.innovations]
        return grid.model_copy(update=changes)


def sweep_of(
    vary: dict[str, list[Any]],
    grids: list[CellGrid],
    entries: list[Entry],
    place: str = "vary",
    other_keys: Collection[str] = (*GRID_KEYS, *CROSSED_ANYWAY),
) -> Sweep:
    """The sweep. A key names one thing, or a parameter that the process and a test both have.

    `place` is where the keys stand in the config, and `other_keys` are what else may stand there.
    """
    laws = [law for grid in grids if grid.uses("innovations") for law in grid.innovations]
    parameters = {
        "process": [key for grid in grids for key in PROCESSES.parameter_names(grid.process)],
        "innovations": [key for law in laws for key in LAWS.parameter_names(law)],
        "tests": [key for entry in entries for key in entry.option_names()],
    }
    for shared in SHARED_PARAMETERS:  # the grid hands them on
        parameters["process"] = [key for key in parameters["process"] if key != shared]
    try:
        targets = {key: _target(key, parameters, other_keys) for key in vary}
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from None
    in_both = [key for key in vary if key in parameters["process"] and key in parameters["tests"]]
    return Sweep(vary, targets, in_both)


def _target(key: str, parameters: dict[str, list[str]], other_keys: Collection[str]) -> Target:
    owner, _, parameter = key.rpartition(".")
    if owner in _OWNERS and parameter in parameters[owner]:
        return Target(owner, parameter)
    owners = ["grid"] if key in GRID_KEYS and key in other_keys else []
    owners += [owner for owner in _OWNERS if key in parameters[owner]]
    if not owners:
        known = [*other_keys, *(name for owner in _OWNERS for name in parameters[owner])]
        raise ValueError(unknown("key or parameter", key, dict.fromkeys(known)))
    if "process" in owners and not set(owners) <= {"process", "tests"}:
        spellings = [f"{owner}.{key}" for owner in owners if owner in _OWNERS]
        raise ValueError(f"{key} names more than one thing; write {' or '.join(spellings)}")
    return Target(owners[0], key)


def check_options_are_taken(sweep: Sweep, entries: list[Entry], place: str) -> None:
    """Refuse an option that would change no test, since a test's own value stays."""
    for key in sweep.parameters("tests"):
        takers = [entry for entry in entries if key in entry.option_names()]
        if all(key in entry.own_options() for entry in takers):
            raise ValueError(f"{place}: every test that takes {key} has its own")


def checked_values(vary: dict[str, list[Any]]) -> dict[str, list[Any]]:
    """The values as their keys read them, so that 1e-2 and 0.01 are one value."""
    checked = {}
    for key, values in vary.items():
        if not values:
            raise ValueError(f"{key}: give at least one value")
        if key in _NOT_VARIED:
            raise ValueError(f"'{key}' cannot be varied: {_NOT_VARIED[key]}")
        values = [maybe_number(value) for value in values]
        if key in GRID_KEYS:
            values = [getattr(CellGrid.checked({key: value}), key) for value in values]
        elif key.removeprefix("tests.") == "critical_value":
            values = [_critical_value(value) for value in values]
        checked[key] = list({fingerprint(value): value for value in values}.values())
    return checked


def _critical_value(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError(f"critical_value: expected a number; got {value!r}")
    return value


def spread(keys: dict[str, Any]) -> dict[str, Any]:
    """A study's unchecked keys, made whole from those under `vary`.

    The lists that are crossed anyway go to their own keys. A law or a process gets the first
    value of each swept parameter, since it may be one that it cannot be without.
    """
    vary = dict(keys.get("vary") or {})
    keys = dict(keys)
    for key in vary.keys() & CROSSED_ANYWAY:
        keys[key] = vary.pop(key)
    first = {key: _first_value(key, vary[key]) for key in vary if key not in CellGrid.model_fields}
    cases = [_with_parameters(case, first) for case in as_list(keys.get("cases"))]
    return _with_parameters(keys, first) | {"vary": vary, "cases": cases}


def _first_value(key: str, values: Any) -> Any:
    try:
        listed = with_ranges(values)
    except ValueError as error:
        raise ValueError(f"vary.{key}: {error}") from None
    if not listed:
        raise ValueError(f"vary.{key}: give at least one value")
    return maybe_number(listed[0])


def _with_parameters(keys: Any, values: dict[str, Any]) -> Any:
    if not (values and isinstance(keys, dict)):
        return keys
    keys = dict(keys)
    if "innovations" in keys:
        for_laws = {str(key).removeprefix("innovations."): value for key, value in values.items()}
        laws = as_list(keys["innovations"])
        keys["innovations"] = [LAWS.keys_with(law, for_laws) for law in laws]
    if "process" in keys and not isinstance(keys["process"], list | tuple):
        for_process = {str(key).removeprefix("process."): value for key, value in values.items()}
        keys["process"] = PROCESSES.keys_with(keys["process"], for_process)
    return keys
