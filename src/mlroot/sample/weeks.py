"""The numbered weeks and days of a year."""

import numpy as np

MOST_WEEKS = 53
MOST_DAYS = 366

_WEEK = np.timedelta64(7, "D")
_TO_FOURTH_OF_JANUARY = np.timedelta64(3, "D")


def monday_of_week(first_of_january: np.ndarray, week: np.ndarray) -> np.ndarray:
    """The day on which each week begins. By ISO 8601, week 1 holds the fourth of January."""
    fourth_of_january = first_of_january + _TO_FOURTH_OF_JANUARY
    first_monday = np.busday_offset(fourth_of_january, 0, "backward", weekmask="Mon")
    return first_monday + (week - 1) * _WEEK
