"""From an array of any type to floats that keep the digits of its variation."""

from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from mlroot.sample.labels import row_text
from mlroot.support.errors import InputError

_EPSILON = float(np.finfo(float).eps)
_LARGEST_EXACT_INTEGER = 2**53  # in a float
_ROUNDINGS = 8  # in epsilons: how much rounding can bend a straight line


class Standardised(NamedTuple):
    """The observations are `origin + scale * values`."""

    values: np.ndarray
    origin: float
    scale: float


def real_numbers(data: np.ndarray, index: Any) -> tuple[np.ndarray, np.ndarray]:
    """The data as real numbers, and which of them are observed. `index` is for the messages."""
    kind = data.dtype.kind
    if kind == "c":
        raise InputError("the series has complex values; the test needs real ones")
    if kind in "mM":
        raise InputError("the series holds dates or durations, not numbers")
    if kind not in "biufO":
        raise InputError("the series holds text, not numbers")

    floats = data
    if kind == "O":
        numbers = [_real_number(item, row, index) for row, item in enumerate(data)]
        data = np.array(numbers, dtype=object)
        floats = np.array([number if isinstance(number, float) else 0.0 for number in numbers])
    observed = np.isfinite(floats)
    if not observed.all() and np.isinf(floats).any():
        row = int(np.isinf(floats).argmax())
        raise InputError(f"the series has an infinite value at {row_text(row, index)}")
    return data, observed


def standardise(data: np.ndarray, has_mean: bool, dates: np.ndarray | None) -> Standardised:
    """Values near 1 in size, so that no square overflows. A constant or a line is refused.

    If a mean is estimated they also start from zero, so that a large level costs no digits.
    `dates` are those of the observations, if some periods are missing.
    """
    origin = 0.0
    epsilon = float(np.finfo(data.dtype).eps) if data.dtype.kind == "f" else _EPSILON
    if data.dtype.kind in "iu" and max(int(data.max()), -int(data.min())) > _LARGEST_EXACT_INTEGER:
        data = data.astype(object)
    if data.dtype.kind == "O" and has_mean and not isinstance(data[0], float):
        origin = float(data[0])
        data = data - data[0]  # exact, for whole numbers and fractions
    if data.dtype != np.longdouble:
        data = data.astype(float, copy=False)

    lowest = data.min()
    highest = data.max()
    size = max(-lowest, highest)
    half_range = highest / 2 - lowest / 2  # the whole range could overflow
    if half_range <= min(epsilon, _EPSILON) * size:
        raise InputError("the series is constant, so there is nothing to test")
    _, size_exponent = np.frexp(size)
    exponent = int(size_exponent) - 1
    values = np.ldexp(data, -exponent)  # dividing by a power of two is exact
    _refuse_straight_line(values, dates, epsilon)
    if has_mean:
        origin += float(data[0])
        values -= values[0]
    return Standardised(values.astype(float, copy=False), origin, float(np.ldexp(1.0, exponent)))


def _real_number(item: Any, row: int, index: Any) -> float | int | Fraction:
    """A float, or an exact number that stays exact until the level is removed."""
    if item is None or item is np.ma.masked or type(item).__name__ == "NAType":
        return np.nan
    if isinstance(item, Integral | np.bool_):
        return int(item)
    if isinstance(item, Fraction) or (isinstance(item, Decimal) and item.is_finite()):
        return Fraction(item)
    if isinstance(item, Real | Decimal):
        return float(item)
    fault = "a complex value" if isinstance(item, complex) else "not a number"
    raise InputError(f"{item!r} at {row_text(row, index)} is {fault}")


def _refuse_straight_line(values: np.ndarray, dates: np.ndarray | None, epsilon: float) -> None:
    """The slopes of a line differ only by rounding, and by less than half their own size."""
    slopes = values[1:] - values[:-1]
    if dates is not None:
        slopes /= np.diff(dates)
    least = slopes.min()
    greatest = slopes.max()
    typical = abs(greatest + least) / 2
    if greatest - least <= min(_ROUNDINGS * epsilon, typical / 2):
        raise InputError("the series is an exact straight line: deterministic, with no noise")
