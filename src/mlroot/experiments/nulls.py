"""Where a cell stands to a test's null: from what its process knows, or from `null_at`."""

from collections.abc import Collection, Mapping
from typing import Any, Literal, NamedTuple

from mlroot.simulation.processes.base import STATIONARY, UNIT_ROOT, Process
from mlroot.support.keywords import unknown

Hypothesis = Literal["null", "alternative", "unknown"]
Point = Mapping[str, Any]  # values of some parameters of a process

_OTHER_SPELLINGS = {"stationarity": STATIONARY}


class Standing(NamedTuple):
    hypothesis: Hypothesis  # that holds: the rate is a size, a power, or neither for sure
    reference: Process | None  # at which the size is adjusted


def standing(process: Process, null: str, point: Point | None) -> Standing:
    """`point` is what `null_at` says of this null, if anything."""
    is_satisfied = process.satisfies(null)
    if point is None:
        reference = process.under(null)
    else:
        reference = process if process.is_at(point) else process.with_parameters(point)
        is_satisfied = is_satisfied or reference is process
    if is_satisfied is None:
        return Standing("unknown", reference)
    return Standing("null" if is_satisfied else "alternative", reference)


def null_points(null_at: Point, process: Process, nulls: Collection[str]) -> dict[str, Point]:
    """What `null_at` says, by the null. `nulls` are those of the experiment's tests.

    It is a point for each null, or one point. That one is for the tests' null if they have only
    one. Otherwise it is for the null that the process has there, and by default a unit root.
    """
    if not null_at:
        return {}
    if _names_its_nulls(null_at):
        points = {_OTHER_SPELLINGS.get(null, null): point for null, point in null_at.items()}
        known = dict.fromkeys([UNIT_ROOT, STATIONARY, *nulls])
        for null, point in points.items():
            if null not in known:
                raise ValueError("null_at: " + unknown("null", null, known))
            _check_point(point, process)
        return points
    _check_point(null_at, process)
    if len(nulls) == 1:
        return dict.fromkeys(nulls, null_at)
    satisfied = [null for null in nulls if process.with_parameters(null_at).satisfies(null)]
    return dict.fromkeys(satisfied or [UNIT_ROOT], null_at)


def applies_to(null_at: Point, process: Process) -> bool:
    """Whether the process has every parameter that `null_at` names."""
    points = null_at.values() if _names_its_nulls(null_at) else [null_at]
    return all(process.takes(key) for point in points for key in point)


def _names_its_nulls(null_at: Point) -> bool:
    return all(isinstance(value, dict) for value in null_at.values())


def _check_point(point: Point, process: Process) -> None:
    known = process.parameter_names(process.as_given())
    for key in point:
        if key not in known:
            raise ValueError("null_at: " + unknown("parameter of the process", key, known))
    try:
        process.with_parameters(point)
    except ValueError as error:
        raise ValueError(f"null_at: {error}") from None
