"""The parts of a date that may have a column of their own, such as the month or the hour."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mlroot.dates.text.fields import MOST_DAYS, MOST_WEEKS
from mlroot.dates.text.spellings import (
    PART_OF_YEAR,
    SEASON_NAME,
    TERSE_QUARTER,
    TIME_OF_DAY,
)

_MINUTE = 60
_HOUR = 3600
_DAY = 86_400


@dataclass(frozen=True)
class DatePart:
    """A column that divides a period into shorter ones.

    Attributes
    ----------
    divides, gives : str
        The period that is known without it, and with it.
    names, letter : str
        Patterns for its name. The letter names it only where the years repeat.
    first, last : int
        The range of its numbers.
    cells : str
        The pattern of its cells, if they are words instead. These need a name only if `names`
        has one.
    unless : str
        The pattern of such cells that are too terse to speak for this part.
    joint : str
        What joins it to the text of the date.
    seconds : callable or None
        From its numbers to the time since the period began. If None, the joined text is parsed.
    """

    divides: str
    gives: str
    names: str = ""
    letter: str = ""
    first: int = 0
    last: int = 0
    cells: str = ""
    unless: str = ""
    joint: str = " "
    seconds: Callable[[np.ndarray], np.ndarray] | None = None

    @property
    def is_never_data(self) -> bool:
        """A count of hours may be a series. A month or a clock is none, even if it adds nothing."""
        return self.seconds is None


def _seconds_of_hhmmss(values: np.ndarray) -> np.ndarray:
    hours, rest = np.divmod(values, 10_000)
    minutes, seconds = np.divmod(rest, 100)
    exists = (minutes < _MINUTE) & (seconds < _MINUTE)
    return np.where(exists, _HOUR * hours + _MINUTE * minutes + seconds, np.nan)


_MONTH_NAMES = r"month|mo|mon|mm|mn|mth|mnth|monat|mois|m[eê]s|mese|maand|m[åa]ned|m[åa]nad|月"
_QUARTER_NAMES = r"quarter|qtr|qq?|quartal|trimestre|kwartaal"
_DAY_NAMES = r"day|dy|dd|da|tag|jour|d[ií]a|giorno|dag|日"
_HOUR_NAMES = r"hours?|hr|hh|he|hour.?(?:ending|beginning|of.?day)|stunde|heure|h?ora|uur|時"
_CLOCK_NAMES = r"time|zeit|uhrzeit|clock|utc|gmt"

CLOCK = DatePart("day", "second", cells=TIME_OF_DAY)
DAY_OF_MONTH = DatePart(
    "month",
    "day",
    names=rf"{_DAY_NAMES}|dom|mday|day.?of.?(?:the.)?month",
    letter="d",
    first=1,
    last=31,
    joint="-",
)
DAY_OF_YEAR = DatePart(
    "year",
    "day",
    names=rf"{_DAY_NAMES}|doy|ddd|yday|jday|jd|julian(?:.?da(?:y|te))?|day.?of.?(?:the.)?year",
    first=1,
    last=MOST_DAYS,
    seconds=lambda day: _DAY * (day - 1),
)
# Of two that fit a column equally well, the first is taken.
DATE_PARTS = (
    DatePart(
        "year", "month", cells=f"{PART_OF_YEAR}|{SEASON_NAME}", unless=TERSE_QUARTER, joint="-"
    ),
    DatePart("year", "quarter", names=_QUARTER_NAMES, cells=TERSE_QUARTER, joint="-"),
    DatePart("year", "quarter", names=_QUARTER_NAMES, first=1, last=4, joint="q"),
    DatePart(
        "year",
        "month",
        names=rf"{_MONTH_NAMES}|p[eé]riod[eo]?|season",
        letter="m",
        first=1,
        last=12,
        joint="-",
    ),
    DatePart(
        "year",
        "week",
        names=r"week|wk|woche|kw|semaine|semana",
        letter="w",
        first=1,
        last=MOST_WEEKS,
        joint="w",
    ),
    DAY_OF_YEAR,
    DAY_OF_MONTH,
    CLOCK,
    DatePart(
        "day",
        "hour",
        names=f"{_HOUR_NAMES}|{_CLOCK_NAMES}",
        letter="h",
        last=24,
        seconds=lambda hour: _HOUR * hour,
    ),
    DatePart(
        "day",
        "minute",
        names=r"settlement.?period|half.?hour",
        first=1,
        last=48,
        seconds=lambda half_hour: _HOUR / 2 * (half_hour - 1),
    ),
    DatePart(
        "day",
        "minute",
        names=f"hhmm|hrmn|{_HOUR_NAMES}|{_CLOCK_NAMES}",
        last=2400,
        seconds=lambda hhmm: _seconds_of_hhmmss(100 * hhmm),
    ),
    DatePart(
        "day", "second", names=f"hhmmss|{_CLOCK_NAMES}", last=240_000, seconds=_seconds_of_hhmmss
    ),
    DatePart(
        "hour",
        "minute",
        names=r"minutes?|min|mi|mn|mm|minuto|分",
        last=59,
        seconds=lambda minute: _MINUTE * minute,
    ),
    DatePart("minute", "second", names=r"seconds?|sec|ss", last=59, seconds=lambda second: second),
)
PART_NAMES = "|".join(part.names for part in DATE_PARTS if part.names)
