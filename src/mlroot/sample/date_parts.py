"""Dates that come in parts: a year with a quarter, month, week or day, or a day with a clock."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from mlroot.sample.weeks import MOST_DAYS, MOST_WEEKS, monday_of_week

if TYPE_CHECKING:
    import pandas as pd

YEAR_NAMES = {"year", "yr", "yyyy", "jahr", "année", "annee", "año", "ano", "anno", "jaar"}
DATE_NAMES = {"date", "datetime", "timestamp", "ds", "datum", "fecha", "time_period", "yyyymm"}
TIME_NAMES = DATE_NAMES | YEAR_NAMES | {"t", "time", "period"}
CLOCK_NAMES = {"hour", "hr", "time"}
MONTHS_IN_QUARTER = 3

_PART_NAMES = {
    "quarter": {"quarter", "qtr", "quartal", "trimestre"},
    "month": {"month", "mon", "mo", "mm", "monat", "mois", "mes"},
    "week": {"week", "wk"},
    "day": {"day", "dy", "dd", "doy", "dayofyear"},
    "quarter or month": {"period", "season", "q", "m"},
}
PART_OF_NAME = {name: part for part, names in _PART_NAMES.items() for name in names}

_LARGEST = {"quarter": 4, "month": 12, "week": MOST_WEEKS, "day": MOST_DAYS}
_EPOCH_YEAR = 1970
_HOURS_IN_DAY = 24
_SECONDS_IN_HOUR = 3600
_LIKE_A_DATE = re.compile(r"(?!.*[ _]to[ _]date$)(.*[ _.](date|time|timestamp|ts)|unix.*|epoch|ts)")
_CLOCK = r"^\s*(\d\d?):(\d\d)(?::(\d\d))?\s*$"


def name_of(labels: Any) -> str:
    """The name of an index or a column, as the lists of names spell it."""
    return str(labels.name).strip().lower()


def hints_at_date(name: str) -> bool:
    """Whether a name is like trade_date or open_time, which need not be the time of a series."""
    return _LIKE_A_DATE.fullmatch(name) is not None


def year_starts(years: np.ndarray) -> np.ndarray:
    """The first day of each year."""
    return (years.astype(np.int64) - _EPOCH_YEAR).astype("M8[Y]").astype("M8[D]")


def part_in_level(level: "pd.Index") -> str | None:
    """The part of a year that a level of an index holds, if any.

    Without a name of its own, as `index.month` has none, it must count to 4 or to 12.
    """
    if level.name is not None and name_of(level) not in DATE_NAMES | {"time"}:
        words = re.findall(r"[a-z]+", name_of(level))  # as in fiscal_quarter
        return next((PART_OF_NAME[word] for word in words if word in PART_OF_NAME), None)
    for part in ("quarter", "month"):
        if set(level.unique()) == set(range(1, _LARGEST[part] + 1)):
            return part
    return None


def join_parts(year: "pd.Index", parts: Mapping[Any, "pd.Index"]) -> "pd.Index | None":
    """Days, months or quarters from a year and its parts, or None if they are no such parts.

    A day is one of the month if there is a month, and otherwise one of the year.
    """
    import pandas as pd

    years = _whole_numbers(year)
    counts = dict(_counted(part, labels) for part, labels in parts.items())
    if years is None or not counts or None in counts:
        return None

    start = year_starts(years)
    if "month" in counts:
        start = _months_later(start, counts["month"] - 1)
        unit = "M"
    elif "week" in counts:
        start = monday_of_week(start, counts["week"])
        unit = "D"
    elif "quarter" in counts and "day" not in counts:
        start = _months_later(start, MONTHS_IN_QUARTER * (counts["quarter"] - 1))
        unit = "Q"
    if "day" in counts:
        start = start + (counts["day"] - 1)
        unit = "D"
    days = pd.DatetimeIndex(start.astype("M8[s]"))
    return days if unit == "D" else days.to_period(unit)


def with_clock(days: "pd.Index", clock: "pd.Index") -> "pd.Index | None":
    """Days with hours or times such as 09:30 added, or None if they are no days and clock."""
    import pandas as pd

    if isinstance(days, pd.PeriodIndex) and days.freqstr == "D":
        days = days.to_timestamp()
    if not isinstance(days, pd.DatetimeIndex) or not days.normalize().equals(days):
        return None
    hours = _whole_numbers(clock)
    if hours is not None:
        if hours.min() < 0 or hours.max() > _HOURS_IN_DAY or days.is_unique:
            return None
        return days + pd.to_timedelta(hours, "h")
    fields = clock.astype(str).str.extract(_CLOCK).astype(float)
    if fields[0].hasnans:
        return None
    seconds = fields.fillna(0).to_numpy() @ [_SECONDS_IN_HOUR, 60, 1]
    return days + pd.to_timedelta(seconds, "s")


def _months_later(days: np.ndarray, months: np.ndarray) -> np.ndarray:
    return (days.astype("M8[M]") + months).astype("M8[D]")


def _whole_numbers(labels: "pd.Index") -> np.ndarray | None:
    try:
        numbers = labels.to_numpy(float)
    except (TypeError, ValueError):
        return None
    return None if (numbers % 1).any() else numbers.astype(np.int64)


def _counted(part: str, labels: "pd.Index") -> tuple[str | None, Any]:
    """The part that the labels hold and its number in each row, from 1. None if they hold none."""
    numbers = _whole_numbers(labels)
    if numbers is None:
        return _counted_by_name(labels)
    if part == "quarter or month":
        part = "quarter" if numbers.max() <= _LARGEST["quarter"] else "month"
    if numbers.min() < 1 or numbers.max() > _LARGEST[part]:
        return None, None
    return part, numbers


def _counted_by_name(labels: "pd.Index") -> tuple[str | None, Any]:
    """Such as Q3, M07 or July."""
    import pyarrow as pa

    from mlroot.sample.date_text import parse_dates

    times = parse_dates(pa.array([f"2000 {label}" for label in labels.tolist()]))
    if times.unit not in ("Q", "M") or not times.known.all():
        return None, None
    periods = times.labels()
    if times.unit == "Q":
        return "quarter", periods.quarter.to_numpy()
    return "month", periods.month.to_numpy()
