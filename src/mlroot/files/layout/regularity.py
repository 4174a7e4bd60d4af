"""The one measure by which the ways to tell the time of a table's rows are compared."""

import numpy as np

from mlroot.sample.calendar import LONGEST_HOLIDAY
from mlroot.sample.date_text import Times
from mlroot.sample.frequency import OpenDays, find_frequency


def regularity(times: Times) -> float:
    """From 0 to 1, which it is if each row has a time of its own, one period after the last.

    A row earns half its share for a time that no earlier row has, and half for keeping step.
    """
    distinct = distinct_times(times)
    if not distinct.size:
        return 0.0
    in_step = 1 + np.count_nonzero(keeps_step(distinct))
    return (len(distinct) + in_step) / (2 * len(times.at))


def distinct_times(times: Times) -> np.ndarray:
    return np.unique(times.at[times.known])


def keeps_step(increasing: np.ndarray) -> np.ndarray:
    """For each time but the first, whether it comes one period after the one before."""
    if len(increasing) < 2:
        return np.zeros(0, bool)
    frequency = find_frequency(increasing)
    skipped = frequency.skipped(increasing)
    if isinstance(frequency, OpenDays):
        return (skipped >= 0) & (skipped <= LONGEST_HOLIDAY)
    return skipped == 0
