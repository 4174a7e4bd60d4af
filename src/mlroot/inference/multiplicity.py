"""Many tests at once: q-values, and what chance alone would give."""

import math
from collections.abc import Iterable, Sequence
from itertools import count

import numpy as np

from mlroot.distributions.null import PValueSource
from mlroot.distributions.resampling import fewest_replications
from mlroot.report.records import Result

ADJUSTMENTS = ("fdr",)


def qvalues(pvalues: Sequence[float] | np.ndarray) -> np.ndarray:
    """Benjamini and Hochberg's (1995). A test that was not made is NaN, and does not count."""
    from scipy.stats import false_discovery_control

    adjusted = np.array(pvalues, float)
    was_made = ~np.isnan(adjusted)
    if was_made.any():
        adjusted[was_made] = false_discovery_control(adjusted[was_made])
    return adjusted


def with_qvalues(results: Sequence[Result]) -> list[Result]:
    """The results with their q-values, which their conclusions then follow.

    The first hypothesis is adjusted among all the series, then the second among the series
    that still have one, and so on.
    """
    adjusted = list(results)
    for position in count():
        pvalues = {}
        for number, result in enumerate(adjusted):
            records = result.records()
            if position < len(records):
                pvalues[number] = records[position].pvalue
        if not pvalues:
            break
        for number, qvalue in zip(pvalues, qvalues(list(pvalues.values())), strict=True):
            adjusted[number] = adjusted[number].with_qvalue(position, float(qvalue))
    return adjusted


def chance_note(series: int, level: float = 0.05, null: str = "unit root") -> str:
    """How many of so many true nulls would be rejected."""
    expected = series * level
    decimals = 1 if expected >= 1 else 2
    truth = "were stationary" if null == "stationary" else f"had a {null}"
    return (
        f"If all {series:,} series {truth}, chance alone would give about "
        f"{expected:.{decimals}f} rejections at {100 * level:g}%."
    )


def floor_note(series: int, sources: Iterable[PValueSource], level: float = 0.05) -> str | None:
    """A warning if the smallest possible p-value is too high to count among so many tests.

    The q-value of the k smallest p-values p is at best p * series / k.
    """
    source = max(sources, key=lambda source: source.smallest_pvalue, default=None)
    if source is None:
        return None
    together = math.ceil(round(source.smallest_pvalue * series / level, 9))
    if together <= 1:
        return None
    consequence = f"no q-value can reach {level:g}"
    if together <= series:
        consequence += f" unless {together} or more series reject together"
    if not source.replications:
        return (
            f"P-values from the {source.description} stop at {source.smallest_pvalue:g}, which is "
            f"too high for {series:,} tests: {consequence}."
        )
    return (
        f"{source.replications:,} replications are too few for {series:,} tests: {consequence}. "
        f"Use at least {fewest_replications(level / series)} replications."
    )
