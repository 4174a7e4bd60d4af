"""Logarithms and differences of a series in a file."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa

from mlroot.files.extraction.spans import Span
from mlroot.files.extraction.values import Cells
from mlroot.files.request import Request
from mlroot.support.errors import InputError
from mlroot.support.patterns import matches

_EPSILON = float(np.finfo(float).eps)
_LARGEST_EXACT_FLOAT = 2**53
_LARGEST_INTEGER = 2**62  # whose differences still fit in 64 bits
_FEWEST_FOR_A_LINE = 10
_LARGEST_ROUNDED = 1e150  # beyond which rounding to decimals may overflow
_MOST_DECIMALS = 15
_ARITHMETIC_ERRORS = 4  # units in the last place, from computing the line


class Transformed(NamedTuple):
    values: np.ndarray  # of the observations
    span: Span
    transform: str | None
    notes: list[str]


def transformed(cells: Cells, row_values: np.ndarray, span: Span, request: Request) -> Transformed:
    """The observations among the values of all rows, logged and then differenced if asked."""
    has_no_log = row_values <= 0
    if request.log and has_no_log.any():
        problem = "has no logarithm; leave out --log, or log the others with --log-positive"
        raise cells.fault(has_no_log, problem)
    takes_logs = request.log or (request.log_positive and not has_no_log.any())
    notes = []
    if request.log_positive and not takes_logs:
        notes.append("not logged, having a value at or below zero")

    values = row_values[span.calendar.rows]
    if request.diff and _is_rounded_line(values, takes_logs):
        raise InputError("the differences are constant but for rounding: there is nothing to test")
    if takes_logs:
        values = np.log(values)
        transform = "log"
    else:
        values = _with_all_digits(cells, values, span)
        transform = None
    if not request.diff:
        return Transformed(values, span, transform, notes)

    # A change across a gap that is kept spans several periods, and so is itself missing.
    is_kept = ~span.gaps if request.gaps == "keep" else np.ones(len(values) - 1, bool)
    if not is_kept.any():
        raise InputError("the series has no two values in a row to take a difference of")
    differences = np.diff(values)[is_kept]
    transform = "diff log" if takes_logs else "diff"
    return Transformed(differences, span.subset(np.r_[False, is_kept]), transform, notes)


def _with_all_digits(cells: Cells, values: np.ndarray, span: Span) -> np.ndarray:
    """The values as integers, if they are too large for floats to tell apart."""
    if not _LARGEST_EXACT_FLOAT <= np.abs(values).max() < _LARGEST_INTEGER:
        return values
    text = cells.table.grid.take(cells.rows[span.calendar.rows], cells.column)
    if matches(text, r"-?\d+").all():
        return text.cast(pa.int64()).to_numpy()
    return values


def _is_rounded_line(values: np.ndarray, in_logs: bool) -> bool:
    """Whether only the rounding of their last digit keeps the values, or their logs, off a line."""
    count = len(values)
    if count < _FEWEST_FOR_A_LINE or np.abs(values).max() > _LARGEST_ROUNDED:
        return False
    error = np.full(count, _rounding_error(values))
    if in_logs:
        error = error / values + _EPSILON
        values = np.log(values)
    error += _ARITHMETIC_ERRORS * _EPSILON * np.abs(values).max()
    line = np.linspace(values[0], values[-1], count)
    error_of_line = np.linspace(error[0], error[-1], count)
    is_sloped = abs(values[-1] - values[0]) > count * error.max()
    return bool(is_sloped and (np.abs(values - line) <= error + error_of_line).all())


def _rounding_error(values: np.ndarray) -> float:
    """Half a unit of the last decimal that the values have."""
    for decimals in range(_MOST_DECIMALS + 1):
        if np.array_equal(values.round(decimals), values):
            return 10.0**-decimals / 2
    return 0.0
