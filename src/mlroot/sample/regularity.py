"""Series too regular for a bootstrap to say anything about."""

import numpy as np

from mlroot.sample.series import Series
from mlroot.support.errors import InputError

_MOST_REPEATS = 2 / 3
_ROUNDING = 1e-12  # of the size of the observations
_ORDER, _ROWS = 8, 500  # of the recursions that are looked for, and the rows that fit them


def check_random(series: Series) -> None:
    y = series.values
    changes = np.diff(y)
    noise = _ROUNDING * np.abs(y).max() + 8 * np.spacing(abs(series.origin / series.scale))
    repeats = max(np.sum(np.abs(changes) <= noise), np.unique(y, return_counts=True)[1].max() - 1)
    if repeats > _MOST_REPEATS * len(changes):
        raise InputError(
            f"the series is mostly repeated: {repeats:,} of its {len(y):,} values repeat an "
            "earlier one, and the test allows two thirds; sample it less often"
        )
    if period := _period(changes, noise):
        raise InputError(
            f"the series is exactly periodic, with period {period}: deterministic, with no noise"
        )
    if _follows_recursion(changes, noise):
        raise InputError(
            "the series is an exact curve or periodic wave: deterministic, with no noise"
        )


def _period(changes: np.ndarray, noise: float) -> int:
    """The least number of steps after which all the changes repeat, or zero."""
    periods = np.arange(1, (len(changes) + 1) // 2 + 1)
    for start in range(len(changes) // 2):  # nearly always a step or two rules all of them out
        periods = periods[np.abs(changes[start + periods] - changes[start]) <= noise]
        if len(periods) == 0 or start > 64:
            break
    repeats = (p for p in periods.tolist() if np.abs(changes[p:] - changes[:-p]).max() <= noise)
    return next(repeats, 0)


def _follows_recursion(changes: np.ndarray, noise: float) -> bool:
    """As sums of sines, powers and polynomials do."""
    order = min(_ORDER, len(changes) // 4)
    windows = np.lib.stride_tricks.sliding_window_view(changes, order + 1)
    sample = windows[:: 1 + len(windows) // _ROWS]
    weights = np.linalg.lstsq(sample[:, :-1], sample[:, -1])[0]
    errors = np.convolve(changes, [1, *-weights[::-1]], "valid")
    return bool(np.abs(errors).max() <= min(100 * noise, 1e-6 * changes.std()))
