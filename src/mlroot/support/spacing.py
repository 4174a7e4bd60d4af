"""How often a series is observed, and so which periods it lacks."""

import numpy as np

_DAY = np.timedelta64(1, "D")


def skipped_periods(at: np.ndarray, observed: np.ndarray) -> tuple[np.ndarray, bool]:
    """The number of periods between each observation and the next, and whether they are days.

    `at` holds the increasing times of all rows, which set the frequency, and `observed` marks
    those with a value. A negative count is a step much shorter than the usual one.
    """
    if observed.sum() < 2:
        return np.zeros(0, np.int64), False
    step = _usual_step(at)
    if at.dtype.kind == "M":
        usual = step / _DAY
        if 0.8 < usual < 5:
            return _skipped_days(at[observed].astype("M8[D]")), True
        # Months differ in length and their last trading day moves, so count them, not their days.
        if usual >= 28 and np.diff(months := at.astype("M8[M]").astype(np.int64)).all():
            step, steps = _usual_step(months), np.diff(months[observed])
            return np.where(steps < step, -1, (steps - 1) // step), False
    return np.rint(np.diff(at[observed]) / step).astype(np.int64) - 1, False


def _usual_step(at: np.ndarray) -> np.ndarray:
    steps = np.diff(at)
    # NumPy sorts plain numbers many times faster than spans of time.
    return np.sort(steps.astype(float))[(len(steps) - 1) // 2].astype(steps.dtype)


def _skipped_days(days: np.ndarray) -> np.ndarray:
    """Days of the week that the series hardly ever has are its weekend, whichever they are."""
    counts = np.bincount((days.astype(np.int64) + 3) % 7, minlength=7)  # 1970 began on a Thursday
    skipped = np.busday_count(days[:-1] + 1, days[1:], weekmask=counts > counts.max() / 4)
    return np.where(days[1:] == days[:-1], -1, skipped)
