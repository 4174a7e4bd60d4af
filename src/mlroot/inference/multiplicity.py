"""Many tests at once: q-values, and what chance alone would give."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from mlroot.report.order_result import IntegrationOrder

ADJUSTMENTS = ("fdr",)


def qvalues(pvalues: Sequence[float] | np.ndarray) -> np.ndarray:
    """Benjamini and Hochberg's. A test that was not made is NaN, and does not count."""
    from scipy.stats import false_discovery_control

    found = np.array(pvalues, float)
    made = ~np.isnan(found)
    if made.any():
        found[made] = false_discovery_control(found[made])
    return found


def adjusted(results: Sequence[Any]) -> list[Any]:
    """The results with their q-values, which their verdicts then follow.

    Orders are adjusted step by step, each time among the series that have come so far.
    """
    if not results or not isinstance(results[0], IntegrationOrder):
        found = qvalues([result.pvalue for result in results]).tolist()
        return [replace(result, qvalue=q) for result, q in zip(results, found, strict=True)]
    made: list[list[Any]] = [[] for _ in results]
    going = list(range(len(results)))
    for step in range(results[0].max_order + 1):
        for place, test in zip(
            going, adjusted([results[i]._tests[step] for i in going]), strict=True
        ):
            made[place].append(test)
        going = [place for place in going if made[place][-1].rejects(results[place].level)]
    return [replace(each, _tests=tuple(tests)) for each, tests in zip(results, made, strict=True)]


def chance_note(count: int, level: float = 0.05) -> str:
    return (
        f"If all {count:,} series had a unit root, chance alone would give about "
        f"{count * level:.{1 if count * level >= 1 else 2}f} rejections at {100 * level:g}%."
    )


def resolution_note(count: int, replications: int, level: float = 0.05) -> str | None:
    """None if the least simulated p-value is low enough to count among so many tests."""
    needed = math.ceil(count / level - 1e-9) - 1
    if replications >= needed:
        return None
    together = math.ceil(count / (level * (replications + 1)) - 1e-9)
    unless = f" unless {together} or more series reject together" if together <= count else ""
    return (
        f"{replications:,} replications are too few for {count:,} tests: no q-value can reach "
        f"{level:g}{unless}. Use at least {needed} replications."
    )
