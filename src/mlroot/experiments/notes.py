"""Warnings about a study's design: a null that is not known, and keys that change nothing."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from mlroot.experiments.design import Cell
from mlroot.experiments.entry import Entry
from mlroot.experiments.keys import CellGrid, Testing

_NOT_EVERY_TEST_HEARS = ("trend", "lags", "seasons", "breaks")
_NEEDS = {"outlier_size": ("outlier_rate", "outlier_at"), "missing_at": ("missing",)}


def on_unknown_nulls(cells: list[Cell]) -> Iterator[str]:
    """For each null, the tests whose size cannot be adjusted in some cell."""
    unadjusted = defaultdict(list)
    for cell in cells:
        for analysis in cell.tests:
            if analysis.null_dgp is None:
                unadjusted[analysis.test.null].append(analysis)
    for null, analyses in unadjusted.items():
        tests = ", ".join(dict.fromkeys(analysis.label for analysis in analyses))
        if any(analysis.hypothesis == "unknown" for analysis in analyses):
            yield (
                f"No null is known for the process, so the rejections of {tests} are called "
                "neither size nor power, and the size adjustment is left out. Give the "
                f"parameters at which its null ({null}) holds under null_at."
            )
        else:
            yield (
                f"No one null is known at which to adjust the size of {tests}, so the adjustment "
                f"of its power is left out. The key null_at can choose one ({null})."
            )


def on_idle_sweeps(cells: list[Cell], vary: Mapping[str, list[Any]]) -> Iterator[str]:
    """The swept keys whose every value gives the very same series and analyses."""
    for key, values in vary.items():
        if len(values) < 2:
            continue
        work_by_value: dict[Any, list[str]] = defaultdict(list)
        for cell in cells:
            work_by_value[cell.names[key]] += map(cell.key, cell.analyses)
        first, *others = work_by_value.values()
        if all(work == first for work in others):
            yield f"Nothing in this study depends on {key}, so its values give equal rows."


def on_unheard_keys(grids: list[CellGrid], entries: list[Entry]) -> Iterator[str]:
    """The keys for all tests that none of them takes."""
    for key in _NOT_EVERY_TEST_HEARS:
        default = Testing.model_fields[key].default
        is_set = any(getattr(grid, key) != default for grid in grids)
        if is_set and not any(entry.hears(key) for entry in entries):
            yield f"No test of this study takes {key} from it, so that key changes nothing."


def on_idle_warp_speed(cells: list[Cell], grids: list[CellGrid]) -> Iterator[str]:
    is_used = any(analysis.warp_speed for cell in cells for analysis in cell.tests)
    if not is_used and any(grid.warp_speed for grid in grids):
        yield "No test of this study can be run at warp speed, so that key changes nothing."


def on_incomplete_keys(grids: list[CellGrid], vary: Mapping[str, list[Any]]) -> Iterator[str]:
    """The keys that size or place something that no series has."""
    for key, needed in _NEEDS.items():
        is_given = any(key in grid.model_fields_set for grid in grids)
        is_complete = any(
            other in vary or getattr(grid, other) for other in needed for grid in grids
        )
        if is_given and not is_complete:
            yield f"Without {' or '.join(needed)}, {key} changes nothing."
