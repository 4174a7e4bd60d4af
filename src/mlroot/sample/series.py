"""From whatever a user passes to a checked series of floats."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, Literal

import numpy as np

from mlroot.sample import labels
from mlroot.support.errors import InputError

MIN_NOBS = 10
Gaps = Literal["refuse", "drop", "keep"]
_EPSILON = float(np.finfo(float).eps)
_SPARSEST = 20  # periods for each observation; simulating more would take too long


@dataclass(frozen=True, eq=False)
class Series:
    """The observations are `origin + scale * values`.

    The values are near 1 in size, so that no square overflows, and unless the mean is
    known they start from zero, so that a large level costs no digits.
    """

    values: np.ndarray
    origin: float
    scale: float
    name: str | None
    index: Any  # the labels of the values, if they came from pandas
    rows: Sequence[int] | np.ndarray  # their positions in what the user passed
    skipped: np.ndarray | None = None  # periods missing after each value but the last, if any
    warnings: tuple[str, ...] = ()

    def label(self, place: int) -> Any:
        """What the user calls this observation."""
        return int(self.rows[place]) if self.index is None else self.index[[place]].tolist()[0]


def label_text(label: Any) -> str:
    return str(label).removesuffix(" 00:00:00")


def checked_series(y: Any, trend: str, gaps: Gaps = "refuse") -> Series:
    """Trim missing values at the ends, find the gaps, and refuse what cannot be tested."""
    data, name, index = _unwrap(y)
    fault = labels.index_fault(index)
    data, missing = _numbers(data, index)
    rows: Any = np.flatnonzero(~missing) if missing.any() else range(len(data))
    if gaps == "refuse" and len(rows) and rows[-1] - rows[0] >= len(rows):
        place = _place(rows[0] + missing[rows[0] :].argmax(), index)
        raise InputError(
            f'the series has a missing value at {place}; use gaps="keep" to test the '
            'observations at their true dates, or gaps="drop" to join them'
        )
    if len(rows) < MIN_NOBS:
        raise InputError(f"the test needs at least {MIN_NOBS} observations, got {len(rows)}")
    skipped = _skipped(rows, labels.absent_rows(index, counters=gaps != "refuse"))
    if len(rows) < len(data):
        data, index = data[rows], None if index is None else index[rows]
    if skipped is not None and gaps == "refuse":
        fault = (
            f"The index lacks {skipped.sum():,} period(s), the first after "
            f"{label_text(index[(skipped > 0).argmax()])}, and the observations were joined. "
            'Use gaps="keep" to test them at their true dates.'
        )
        skipped = None
    if skipped is not None and gaps == "keep":
        if skipped.sum() > _SPARSEST * len(rows):
            raise InputError(
                f"{skipped.sum():,} periods are missing among {len(rows):,} observations, and "
                f'gaps="keep" allows {_SPARSEST} for each; choose a period, or use gaps="drop"'
            )
        dates = dates_of(skipped)
    else:
        dates = None
    if fault:
        warnings.warn(fault, stacklevel=4)
    values, origin, scale = _standardise(data, trend, dates)
    return Series(values, origin, scale, name, index, rows, skipped, (fault,) if fault else ())


def dates_of(skipped: np.ndarray) -> np.ndarray:
    """Dates from 0, given the periods that are missing after each row but the last."""
    return np.concatenate([[0], np.cumsum(skipped + 1)])


def _skipped(rows: Any, absent: np.ndarray | None) -> np.ndarray | None:
    """Empty rows and absent ones together."""
    if absent is None and rows[-1] - rows[0] < len(rows):
        return None
    dates = rows if absent is None else dates_of(absent)[rows]
    skipped = np.diff(dates) - 1
    return skipped if skipped.any() else None


def _unwrap(y: Any) -> tuple[np.ndarray, str | None, Any]:
    if hasattr(y, "iloc") and y.ndim == 2 and y.shape[1] == 1:
        y = y.iloc[:, 0]
    name, index = getattr(y, "name", None), y.index if hasattr(y, "iloc") else None
    if np.ma.isMaskedArray(y):
        data = np.ma.filled(y if y.dtype.kind in "fc" else y.astype(object), np.nan)
    elif index is not None and y.ndim == 1 and y.dtype.kind in "iu" and y.hasnans:
        data = y.to_numpy(object, na_value=None)  # as floats, large integers would lose digits
    else:
        try:
            data = np.asarray(y)
        except ValueError:
            raise InputError("expected one series, got rows of different lengths") from None
    if data.ndim == 2 and 1 in data.shape and index is None:
        data = data.ravel()
    if data.ndim == 0:
        raise InputError(f"expected a sequence of numbers, got a {type(y).__name__}")
    if data.ndim > 1:
        raise InputError(f"expected one series, got shape {data.shape}; screen() tests many")
    return data, None if name is None else str(name), index


def _numbers(data: np.ndarray, index: Any) -> tuple[np.ndarray, np.ndarray]:
    """The data as real numbers, and which are missing."""
    if data.dtype.kind == "c":
        raise InputError("the series has complex values; the test needs real ones")
    if data.dtype.kind not in "biufO":
        kind = "dates or durations" if data.dtype.kind in "mM" else "text"
        raise InputError(f"the series holds {kind}, not numbers")
    if data.dtype.kind == "O":
        data = np.array([_number(item, i, index) for i, item in enumerate(data)], dtype=object)
        rough = np.array([item if isinstance(item, float) else 0.0 for item in data])
    else:
        rough = data
    missing = ~np.isfinite(rough)
    if missing.any() and np.isinf(rough).any():
        place = _place(int(np.isinf(rough).argmax()), index)
        raise InputError(f"the series has an infinite value at {place}")
    return data, missing


def _number(item: Any, position: int, index: Any) -> Any:
    """A float, or an exact number that is kept exact until the level is removed."""
    if item is None or item is np.ma.masked or type(item).__name__ == "NAType":
        return np.nan
    if isinstance(item, Integral | np.bool_):
        return int(item)
    if isinstance(item, Fraction) or (isinstance(item, Decimal) and item.is_finite()):
        return Fraction(item)
    if isinstance(item, Real | Decimal):
        return float(item)
    kind = "a complex value" if isinstance(item, complex) else "not a number"
    raise InputError(f"{item!r} at {_place(position, index)} is {kind}")


def _place(position: int, index: Any) -> str:
    label = "" if index is None or str(index[position]) == str(position) else index[position]
    return f"position {position} ({label})" if label != "" else f"position {position}"


def _standardise(
    data: np.ndarray, trend: str, dates: np.ndarray | None
) -> tuple[np.ndarray, float, float]:
    origin, epsilon = 0.0, _EPSILON
    if data.dtype.kind in "iu" and max(int(data.max()), -int(data.min())) > 2**53:
        data = data.astype(object)
    if data.dtype.kind == "f":
        epsilon = float(np.finfo(data.dtype).eps)
    elif data.dtype.kind == "O" and trend != "n" and not isinstance(data[0], float):
        origin, data = float(data[0]), data - data[0]
    if data.dtype != np.longdouble:
        data = data.astype(float, copy=False)
    low, high = data.min(), data.max()
    size = max(-low, high)
    if high / 2 - low / 2 <= min(epsilon, _EPSILON) * size:
        raise InputError("the series is constant, so there is nothing to test")
    exponent = int(np.frexp(size)[1]) - 1
    values = np.ldexp(data, -exponent)  # exact
    change = values[1:] - values[:-1]
    if dates is not None:
        change /= np.diff(dates)
    least, most = change.min(), change.max()
    if most - least <= min(8 * epsilon, abs(most + least) / 4):
        raise InputError("the series is an exact straight line: deterministic, with no noise")
    if trend != "n":
        origin += float(data[0])
        values -= values[0]
    return values.astype(float, copy=False), origin, float(np.ldexp(1.0, exponent))
