"""From a column of numbers to the times that they encode."""

from typing import NamedTuple

import numpy as np

from mlroot.dates.text.fields import MOST_DAYS, MOST_WEEKS, assemble
from mlroot.dates.times import Times

UNIX_EPOCH = "1970-01-01"
SPREADSHEET_EPOCH = "1899-12-30"  # day zero of serial dates
FIRST_YEAR = 1000
LAST_YEAR = 3000


class _Fraction(NamedTuple):
    """A way to write a month or quarter after the point: it is ``scale * fraction + shift``."""

    unit: str
    scale: int
    shift: float


class _Count(NamedTuple):
    """A way to write a moment as the ticks since an epoch, and the sizes that this gives."""

    seconds_per_tick: float
    least: float
    most: float


_FRACTIONS = (
    _Fraction("M", scale=100, shift=0),  # 1871.01 to 1871.12
    _Fraction("Q", scale=10, shift=0),  # 1980.1 to 1980.4
    _Fraction("Q", scale=4, shift=1),  # 1980.25, where the second quarter begins
    _Fraction("M", scale=12, shift=1),  # 1980.083, where February begins
    _Fraction("M", scale=12, shift=0.5),  # 1980.042, the middle of January
)
_FIELD_OF_UNIT = {"M": "month", "Q": "quarter"}
_PERIODS_IN_YEAR = {"M": 12, "Q": 4}
_ROUNDING = 0.07  # of a month, which two decimals of a year can be off by

_SERIAL_DAYS = _Count(86_400, least=1e4, most=8e4)
_UNIX_TIMES = (
    _Count(1, least=1e8, most=5e9),
    _Count(1e-3, least=1e11, most=5e12),
    _Count(1e-6, least=1e14, most=5e15),
    _Count(1e-9, least=1e17, most=5e18),
)
_YEAR_AND_QUARTER = (15_000, 22_000)  # the range of numbers such as 20164
_PACKED_YEARS = (1900, 2100)  # the range of the year in numbers such as 202037 and 2019339
_LEAST_QUARTERS = 0.9  # the share of such numbers that end in 1 to 4


def times_from_years(years: np.ndarray) -> Times:
    """Years with four digits or two."""
    return Times(assemble({"year": years}), "Y")


def times_from_numbers(values: np.ndarray, epoch: str) -> Times:
    """Years with a fraction, quarter, week or day; serials; Unix times; or else plain counts.

    `epoch` is day zero of the serials.
    """
    present = values[~np.isnan(values)]
    if not present.size:
        return Times(values, None)
    low, high = np.quantile(present, [0.05, 0.95])

    has_fractions = (present % 1).any()
    are_years = low >= FIRST_YEAR and high < LAST_YEAR
    if are_years and has_fractions and (times := _fractional_years(values)):
        return times
    has_five_digits = low > _YEAR_AND_QUARTER[0] and high < _YEAR_AND_QUARTER[1]
    if has_five_digits and (times := _years_and_quarters(values)):
        return times
    if not has_fractions and (times := _years_and_weeks_or_days(values)):
        return times

    for count in (_SERIAL_DAYS, *_UNIX_TIMES):
        has_its_size = count.least <= low and high < count.most
        has_no_outlier = present.min() > count.least / 2 and present.max() < 2 * count.most
        if has_its_size and has_no_outlier:
            origin = epoch if count is _SERIAL_DAYS else UNIX_EPOCH
            elapsed = np.rint(values * count.seconds_per_tick * 1e3).astype("m8[ms]")
            return Times.of_dates(np.datetime64(origin, "us") + elapsed)
    return Times(values, None)


def _fractional_years(values: np.ndarray) -> Times | None:
    year, fraction = np.divmod(values, 1)
    for unit, scale, shift in _FRACTIONS:
        unrounded = scale * fraction + shift
        period = np.rint(unrounded)
        is_between_periods = np.abs(unrounded - period) > _ROUNDING
        is_outside_year = (period < 1) | (period > _PERIODS_IN_YEAR[unit])
        if not (is_between_periods | is_outside_year).any():
            return Times(assemble({"year": year, _FIELD_OF_UNIT[unit]: period}), unit)
    return None


def _years_and_quarters(values: np.ndarray) -> Times | None:
    """Numbers such as 20164. Serials of that size end in any digit."""
    year, quarter = np.divmod(values, 10)
    is_quarter = np.isin(quarter, (1, 2, 3, 4))
    if is_quarter.sum() <= _LEAST_QUARTERS * np.count_nonzero(~np.isnan(values)):
        return None
    if len(np.unique(quarter[is_quarter])) < _PERIODS_IN_YEAR["Q"]:
        return None
    fields = {"year": np.where(is_quarter, year, np.nan), "quarter": quarter}
    return Times(assemble(fields), "Q")


def _years_and_weeks_or_days(values: np.ndarray) -> Times | None:
    """202037 is the Monday of an ISO week, and 2019339 a day of the year."""
    year, week = np.divmod(values, 100)
    may_be_months = np.nanmax(week) <= _PERIODS_IN_YEAR["M"]
    if not may_be_months and _are_years_with_part(year, week, MOST_WEEKS):
        return Times(assemble({"year": year, "week": week}), "D")
    year, day = np.divmod(values, 1000)
    if _are_years_with_part(year, day, MOST_DAYS):
        days_later = np.nan_to_num(day - 1).astype("m8[D]")
        return Times(assemble({"year": year}) + days_later, "D")
    return None


def _are_years_with_part(year: np.ndarray, part: np.ndarray, largest_part: int) -> bool:
    """Whether both stay in their range, and the year changes. Within one they count as they are."""
    first, last = _PACKED_YEARS
    has_years = first <= np.nanmin(year) < np.nanmax(year) < last
    return bool(has_years and np.nanmin(part) >= 1 and np.nanmax(part) <= largest_part)
