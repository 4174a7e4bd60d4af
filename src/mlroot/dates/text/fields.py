"""From the fields of dates, such as year, month and hour, to the dates."""

import numpy as np

from mlroot.dates.frequency import DAY
from mlroot.dates.times import NOT_A_TIME

# For each group name in `spellings`, a number for each cell. Only "year" is always there.
Fields = dict[str, np.ndarray]

MOST_WEEKS = 53
MOST_DAYS = 366

_FIRST_OF_THE_1900S = 40  # two-digit years that begin below this begin in the 2000s
# The value of each field where a spelling leaves it out.
DEFAULTS = {"month": 1.0, "day": 1.0} | dict.fromkeys(
    ["half", "quarter", "week", "hour", "minute", "second", "noon", "zone", "zone_minute"], 0.0
)


def assemble(fields: Fields) -> np.ndarray:
    """The moment at which each date begins, and NaT where there is no such date."""
    year = _with_century(fields["year"])
    fields = {name: np.broadcast_to(value, year.shape) for name, value in DEFAULTS.items()} | fields
    month = fields["month"]
    month = month + 3 * (fields["quarter"] - 1).clip(0)
    month = month + 6 * (fields["half"] - 1).clip(0)

    exists = (year > 0) & (month >= 1) & (month <= 12)
    exists &= fields["week"] <= MOST_WEEKS
    exists &= fields["hour"] <= 24
    exists &= fields["minute"] < 60
    exists &= fields["second"] < 61  # a leap second

    months_since_1970 = np.where(exists, (year - 1970) * 12 + month - 1, 0)
    months = months_since_1970.astype(np.int64).astype("M8[M]")
    days_into_month = np.where(exists, fields["day"] - 1, 0).astype(np.int64)
    days = months.astype("M8[D]") + days_into_month * DAY
    exists &= days.astype("M8[M]") == months
    if fields["week"].any():
        days = _mondays(days, fields["week"])

    microseconds = np.rint(_seconds_into_day(fields, exists) * 1e6).astype("m8[us]")
    return np.where(exists, days + microseconds, NOT_A_TIME)


def _mondays(days: np.ndarray, week: np.ndarray) -> np.ndarray:
    """The Monday of each ISO week. A cell that names a week comes with 1 January as its day."""
    fourth_of_january = days + 3 * DAY  # which ISO 8601 puts in week 1
    first_monday = np.busday_offset(fourth_of_january, 0, "backward", weekmask="Mon")
    weeks_later = np.nan_to_num(week - 1).astype(np.int64)
    return np.where(week > 0, first_monday + 7 * weeks_later * DAY, days)


def _seconds_into_day(fields: Fields, exists: np.ndarray) -> np.ndarray:
    """The time of day, in UTC if it varies. Daily data keep their local date."""
    hour = fields["hour"]
    half_of_day = fields["noon"]  # 1 for am, 2 for pm, 0 on a 24-hour clock
    hour = np.where(half_of_day > 0, hour % 12 + 12 * (half_of_day - 1), hour)
    seconds = 3600 * hour + 60 * fields["minute"] + fields["second"]
    if len(np.unique(seconds[exists])) <= 1:
        return seconds
    zone_hours = fields["zone"]
    zone_minutes = np.copysign(fields["zone_minute"], zone_hours)
    return seconds - 3600 * zone_hours - 60 * zone_minutes


def _with_century(year: np.ndarray) -> np.ndarray:
    """Two-digit years begin after their widest break, so that 47 to 99 comes before 00 to 24."""
    is_short = year < 100
    short_years = np.unique(year[is_short])
    if not short_years.size:
        return year
    breaks = np.diff(short_years, prepend=short_years[-1] - 100)
    first = short_years[breaks.argmax()]
    passes_2000 = first > short_years[0]
    century = 1900 if passes_2000 or first >= _FIRST_OF_THE_1900S else 2000
    return np.where(is_short, century + first + (year - first) % 100, year)
