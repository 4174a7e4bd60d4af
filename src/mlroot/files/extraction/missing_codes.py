"""Numbers such as -999 that stand for a missing value."""

import numpy as np


def _nines(whole_digits: range) -> list[float]:
    return [float("9" * whole + "." + "9" * part) for whole in whole_digits for part in range(4)]


# From -99 and from 999 on, with up to three decimals.
_LONG_NINES = np.sort([-code for code in _nines(range(2, 10))] + _nines(range(3, 10)))
_SHORT_NINES = (-9.9, -9.99, -9.999, -9.9999, 99.9, 99.99, 99.999)  # which data can be, too
_FEWEST_LEVELS = 6  # among the other values, for one to stand out
# The distance of a value from the others, as a share of their range.
_FAR = 1 / 2
_FAR_FOR_NINES = 1 / 4
_FAR_FOR_ITS_SIZE = 1 / 3  # as a share of the value, since a rate may sit at 99.9 beside 99.7


def remove_codes(values: np.ndarray) -> list[str]:
    """Blank the values that can only be codes. The notes name these, and those that may be."""
    notes = []
    is_code = _is_long_code(values)
    if is_code.any():
        notes.append(_remove(values, is_code))
    for extreme in (np.fmin.reduce(values), np.fmax.reduce(values)):
        if note := _judge_extreme(values, extreme):
            notes.append(note)
    return notes


def _is_long_code(values: np.ndarray) -> np.ndarray:
    """Which values are long runs of nines, further from the others than these are apart."""
    next_code = _LONG_NINES.take(np.searchsorted(_LONG_NINES, values), mode="clip")
    is_nines = values == next_code  # several times faster than np.isin
    if not is_nines.any():
        return is_nines
    others = values[~is_nines & ~np.isnan(values)]
    if not others.size:
        return is_nines
    spread = _range(others)
    return is_nines & ((values < others.min() - spread) | (values > others.max() + spread))


def _judge_extreme(values: np.ndarray, extreme: float) -> str | None:
    """Blank the least or greatest value if it is a code, and point it out if it may be one."""
    is_extreme = values == extreme
    count = np.count_nonzero(is_extreme)
    is_nines = extreme in _SHORT_NINES
    if count < 2 and not is_nines:
        return None
    others = values[~is_extreme & ~np.isnan(values)]
    distance = np.abs(others - extreme).min(initial=np.inf)
    spread = _range(others)
    is_far = distance > max(_FAR * spread, _FAR_FOR_ITS_SIZE * abs(extreme))
    if is_nines and count > 1 and is_far:
        return _remove(values, is_extreme)
    stands_out = distance > (_FAR_FOR_NINES if is_nines else _FAR) * spread
    if stands_out and len(np.unique(others)) >= _FEWEST_LEVELS:
        return (
            f"{extreme:.12g} occurs {count} time(s), far from the other values, and was read "
            f"as a number; if it marks a missing value, pass --missing {extreme:.12g}"
        )
    return None


def _remove(values: np.ndarray, is_code: np.ndarray) -> str:
    code = values[is_code][0]
    values[is_code] = np.nan
    return (
        f"{code:.12g} was read as the code for a missing value; --missing none reads it as a number"
    )


def _range(values: np.ndarray) -> float:
    if not values.size:
        return 0.0
    return float(values.max()) - float(values.min())  # Python's floats overflow without a warning
