"""Columns that only tell the time again, whatever they are called."""

import numpy as np
import pandas as pd

from mlroot.dates.finder.columns import AnyColumns
from mlroot.dates.text.numeric import UNIX_EPOCH
from mlroot.dates.times import Times

_DAY = 86_400
_YEAR = 365.2425 * _DAY
_DAYS_IN = {"Y": 366, "Q": 92, "M": 31, "D": 1, "us": 1}
_SLACK = 2 * _DAY  # for time zones and leap days
_UNIX_TICKS = (1, 1e-3, 1e-6, 1e-9)  # in seconds
_JULIAN_DAY_OF_EPOCH = 2_440_587.5
_MODIFIED_JULIAN_DAY_OF_EPOCH = 40_587
_MOST_ROWS = 60  # that are compared
_FEWEST_TIMES = 8
_LEAST_AGREEING = 0.9


def restating_columns(table: AnyColumns, times: Times) -> list[int]:
    """The numeric columns that count the same time in other units, or hold one part of it.

    `times` are those of the table's sample.
    """
    columns = np.array(table.numeric, int)
    positions = compared_positions(times)
    values = table.values(table.rows[positions, None], columns)
    return columns[restates(values, times, positions, table.epoch)].tolist()


def compared_positions(times: Times) -> np.ndarray:
    """Those of a few different times, evenly spread and in order."""
    known = np.flatnonzero(times.known)
    _, firsts = np.unique(times.at[known], return_index=True)
    if times.unit is None or len(firsts) < _FEWEST_TIMES:
        return known[:0]
    return known[firsts[np.unique(np.linspace(0, len(firsts) - 1, _MOST_ROWS).astype(int))]]


def restates(values: np.ndarray, times: Times, positions: np.ndarray, epoch: str) -> np.ndarray:
    """For each column of `values`, whether it tells the times at these positions again."""
    tells_time = np.zeros(values.shape[1], bool)
    if times.unit is None or not positions.size:
        return tells_time
    at = times.at[positions]
    rises = np.mean(values[1:] >= values[:-1], axis=0) > _LEAST_AGREEING
    if (rises := rises & (values[-1] != values[0])).any():
        tolerance = _DAYS_IN[times.unit] * _DAY + _SLACK
        tells_time |= rises & _counts_time(values, at, tolerance, epoch)
    if (values == np.floor(values)).all(axis=0).any():
        tells_time |= _holds_a_part(values, at)
    return tells_time


def _counts_time(values: np.ndarray, at: np.ndarray, tolerance: float, epoch: str) -> np.ndarray:
    """For each column, whether it lies within `tolerance` seconds of the times."""
    second = np.timedelta64(1, "s")
    unix_time = (at - np.datetime64(UNIX_EPOCH)) / second
    unix_time_of_serial_zero = (np.datetime64(epoch) - np.datetime64(UNIX_EPOCH)) / second
    with np.errstate(over="ignore"):
        readings = [
            *(values * tick for tick in _UNIX_TICKS),
            values * _DAY + unix_time_of_serial_zero,
            (values - _JULIAN_DAY_OF_EPOCH) * _DAY,
            (values - _MODIFIED_JULIAN_DAY_OF_EPOCH) * _DAY,
            (values - 1970) * _YEAR,
        ]
    # Cell by cell, since some providers change from seconds to milliseconds midway.
    is_near = np.zeros(values.shape, bool)
    for reading in readings:
        is_near |= np.abs(reading - unix_time[:, None]) <= tolerance
    return is_near.mean(axis=0) > _LEAST_AGREEING


def _holds_a_part(values: np.ndarray, at: np.ndarray) -> np.ndarray:
    """For each column, whether it equals the year of the times, their month, or the like."""
    dates = pd.DatetimeIndex(at)
    yyyymm = 100 * dates.year + dates.month
    parts = [dates.year, yyyymm, 100 * yyyymm + dates.day]
    # A column of ones is no month, even if all dates are in January.
    cyclic = [dates.quarter, dates.month, dates.day, dates.day_of_year, dates.hour]
    parts += [part for part in cyclic if part.nunique() > 1]
    holds_a_part = np.zeros(values.shape[1], bool)
    for part in parts:
        holds_a_part |= (values == part.to_numpy()[:, None]).all(axis=0)
    return holds_a_part
