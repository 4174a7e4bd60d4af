"""Step series, such as a policy rate: they stand still on most dates.

The robust test holds its size on a random walk that moves only now and then, because random
signs leave each step at its date. It does not on a series that keeps coming back to one value,
or on a slow one that was rounded. benchmarks/verdicts.py measures all three.
"""

import numpy as np

from mlroot.sample.series import Series
from mlroot.support.errors import InputError

_MOST_REPEATS = 2 / 3  # as a share of the observations
_FEWEST_STEPS = 10  # the fewest at which the size was measured
_MOST_UNDONE = 1 / 3  # as a share of the steps
_RELATIVE_ROUNDING = 1e-12  # of the largest deviation from the first observation
_LEVEL_ROUNDING = 8  # units in the last place of the first observation


def rounding_error(series: Series) -> float:
    """Return the largest difference of two values that rounding alone can cause."""
    level = abs(series.origin / series.scale)
    spread = np.abs(series.values).max()
    return float(_RELATIVE_ROUNDING * spread + _LEVEL_ROUNDING * np.spacing(level))


def step_positions(series: Series) -> np.ndarray:
    """Return the positions of the first differences that are not zero."""
    return np.flatnonzero(np.abs(np.diff(series.values)) > rounding_error(series))


def is_step_series(series: Series) -> bool:
    """Whether more than two thirds of the differences are zero."""
    differences = len(series.values) - 1
    return differences - len(step_positions(series)) > _MOST_REPEATS * differences


def check_repeats(series: Series) -> None:
    """Refuse a series whose repeated values would make the robust test reject too often."""
    nobs = len(series.values)
    _, counts = np.unique(series.values, return_counts=True)
    if counts.max() - 1 > _MOST_REPEATS * (nobs - 1):
        raise InputError(
            f"the series is mostly repeated: {counts.max():,} of its {nobs:,} values are one "
            "number, and the test allows two thirds; test a period in which it moves, or sum it "
            "over longer periods"
        )
    if not is_step_series(series):
        return

    positions = step_positions(series)
    if len(positions) < _FEWEST_STEPS:
        raise InputError(
            f"the series is mostly repeated: it changes only {len(positions)} times, and the "
            f"test needs {_FEWEST_STEPS} changes; use a longer period"
        )
    undone = _steps_soon_undone(series, positions)
    if undone > _MOST_UNDONE * (len(positions) - 1):
        raise InputError(
            f"the series is mostly repeated, and {undone:,} of its {len(positions):,} changes are "
            "soon undone, as in a coarsely rounded series; that passes for stationarity, so use "
            "more digits, or sample it less often"
        )


def _steps_soon_undone(series: Series, positions: np.ndarray) -> int:
    """Count the steps that the next one cancels, within half the mean time between steps."""
    steps = np.diff(series.values)[positions]
    is_cancelled = np.abs(steps[1:] + steps[:-1]) <= rounding_error(series)
    mean_wait = (len(series.values) - 1) / len(positions)
    is_soon = np.diff(positions) <= mean_wait / 2
    return int(np.count_nonzero(is_cancelled & is_soon))
