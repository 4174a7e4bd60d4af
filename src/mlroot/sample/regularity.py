"""Series too regular for a bootstrap to say anything about."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from mlroot.sample.series import Series
from mlroot.sample.steps import check_repeats, rounding_error
from mlroot.support.errors import InputError

_SCREENING_STEPS = 66  # differences that weed out periods before any is checked in full
_RECURSION_ORDER = 8  # enough for four sine waves
_ROWS_PER_COEFFICIENT = 4
_MOST_FITTED_ROWS = 500
_AMPLIFIED_ROUNDING = 100  # how much a recursion may magnify the rounding of its inputs
_NEGLIGIBLE_ERROR = 1e-6  # of the standard deviation of the differences


def check_random(series: Series) -> None:
    """Refuse a series that mostly repeats its values, or that a formula gives exactly."""
    check_repeats(series)
    differences = np.diff(series.values)
    rounding = rounding_error(series)
    if period := _exact_period(differences, rounding):
        raise InputError(
            f"the series is exactly periodic, with period {period}: deterministic, with no noise"
        )
    if _follows_recursion(differences, rounding):
        raise InputError(
            "the series is an exact curve or periodic wave: deterministic, with no noise"
        )


def _exact_period(differences: np.ndarray, rounding: float) -> int | None:
    """The least p with d_{t+p} = d_t at every t, up to rounding, if there is one."""
    count = len(differences)
    periods = np.arange(1, (count + 1) // 2 + 1)
    moves = np.flatnonzero(np.abs(differences[: count // 2]) > rounding)  # zeros repeat anywhere
    for t in moves[:_SCREENING_STEPS].tolist():
        repeats_at_t = np.abs(differences[t + periods] - differences[t]) <= rounding
        periods = periods[repeats_at_t]
        if len(periods) == 0:  # nearly always, after a step or two
            return None
    for period in periods.tolist():
        if np.abs(differences[period:] - differences[:-period]).max() <= rounding:
            return period
    return None


def _follows_recursion(differences: np.ndarray, rounding: float) -> bool:
    """Whether d_t = a_1 d_{t-1} + ... + a_p d_{t-p} without error.

    Sums of sines, exponentials and polynomials do. The a_j are fitted by least squares on evenly
    spread rows, and the errors are then checked on all rows.
    """
    order = min(_RECURSION_ORDER, len(differences) // _ROWS_PER_COEFFICIENT)
    windows = sliding_window_view(differences, order + 1)
    fitted_rows = windows[:: 1 + len(windows) // _MOST_FITTED_ROWS]
    lagged = fitted_rows[:, :-1]
    current = fitted_rows[:, -1]
    oldest_first, *_ = np.linalg.lstsq(lagged, current)
    lag_polynomial = np.concatenate([[1.0], -oldest_first[::-1]])
    errors = np.convolve(differences, lag_polynomial, "valid")
    tolerance = min(_AMPLIFIED_ROUNDING * rounding, _NEGLIGIBLE_ERROR * differences.std())
    return bool(np.abs(errors).max() <= tolerance)
