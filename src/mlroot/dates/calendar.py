"""The calendar of a series: which rows are its observations, and what is missing between them.

The library and the file reader both take their rules from here.

- An empty value and an absent row are the same: a missing period.
- A series that never fills two rows in a row has a lower frequency than its table.
- A last row that comes before its period is over, as on the day of a download, is left out.
- In daily data a weekend is no period at all, and a short run of missing days is a holiday.
  Any other run of missing periods is a gap.
- Holidays are closed: the next open day follows at once. But that would shift the days of the
  week, so a test with seasons keeps them as missing, unless it was told to drop every gap.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np

from mlroot.dates.frequency import DAY, Frequency, OpenDays, find_frequency
from mlroot.support.errors import InputError

Gaps = Literal["refuse", "drop", "keep"]
Seasons = int | Literal["auto"] | None  # the length of the cycle; "auto" takes it from the dates

LONGEST_HOLIDAY = 4  # missing days in a row
_DAYS_BESIDE_CLOSED_WEEK = 2  # exchanges close this much longer than a week for the lunar new year
_PARTIAL_STEP = 2 / 3  # of the shortest other step
_FEWEST_TO_JUDGE_LAST = 10  # observations, which show what a whole period is


@dataclass(frozen=True, eq=False)
class Calendar:
    """When the observations of one series were made.

    Attributes
    ----------
    rows : ndarray
        The rows that hold the observations, oldest first.
    skipped : ndarray
        The number of periods missing after each observation but the last. It is negative where
        a step is much shorter than the usual one.
    frequency : Frequency or None
        None if the rows have no times.
    longest_holiday : int
        The longest run of missing periods that is a holiday and not a gap.
    rows_per_period : int
        More than 1 if the series has a lower frequency than its rows.
    partial_row : int or None
        A last row that was left out, because its period was not over.
    """

    rows: np.ndarray
    skipped: np.ndarray
    frequency: Frequency | None = None
    longest_holiday: int = 0
    rows_per_period: int = 1
    partial_row: int | None = None

    @classmethod
    def of_rows(cls, observed: np.ndarray) -> Self:
        """The calendar of rows without times, where each row is one period."""
        rows = np.flatnonzero(observed)
        return cls(rows, np.diff(rows) - 1)

    @classmethod
    def of_times(cls, times: np.ndarray, observed: np.ndarray, gaps: str | None) -> Self:
        """The calendar of rows at increasing times, of which those `observed` have a value."""
        rows = np.flatnonzero(observed)
        if len(rows) < 2:
            return cls.of_rows(observed)

        can_judge_last = len(rows) >= _FEWEST_TO_JUDGE_LAST
        whole_rows = rows[:-1] if can_judge_last else rows
        row_steps = np.diff(rows)
        if len(rows) > 2 and row_steps.min() > 1:
            rows_per_period = round(np.median(row_steps))
            frequency = find_frequency(times[whole_rows])
        else:
            rows_per_period = 1
            inside = slice(whole_rows[0], whole_rows[-1] + 1)
            frequency = find_frequency(times[inside], observed[inside])

        observation_times = times[rows]
        skipped = frequency.skipped(observation_times)
        longest_holiday = _longest_holiday(frequency, gaps)
        calendar = cls(rows, skipped, frequency, longest_holiday, rows_per_period)
        if can_judge_last and _last_is_partial(observation_times, skipped):
            return replace(calendar, rows=rows[:-1], skipped=skipped[:-1], partial_row=rows[-1])
        return calendar

    @cached_property
    def holidays(self) -> np.ndarray:
        """Which steps from one observation to the next pass over a holiday."""
        return (self.skipped > 0) & (self.skipped <= self.longest_holiday)

    @cached_property
    def gaps(self) -> np.ndarray:
        """Which steps pass over a gap."""
        return self.skipped > self.longest_holiday

    @cached_property
    def short_steps(self) -> np.ndarray:
        """Which steps are much shorter than a period."""
        return self.skipped < 0

    def periods_in(self, steps: np.ndarray) -> np.ndarray:
        """The missing periods in each of the marked steps, and zero for the others."""
        return np.where(steps, self.skipped, 0)

    def cycle(self, seasons: Seasons) -> int | None:
        """The length of the seasonal cycle that `seasons` stands for on these dates."""
        if seasons != "auto":
            return seasons
        if self.frequency is None or not self.frequency.is_of_dates:
            raise InputError(
                'seasons="auto" (--seasons auto) needs dates; give the period, as in '
                "seasons=12 (--seasons 12)"
            )
        return self.frequency.seasons

    def keeps_holidays(self, gaps: str | None, seasons: Seasons) -> bool:
        """Whether a test with these options has holidays to keep as missing periods."""
        return bool(self.cycle(seasons)) and gaps != "drop" and bool(self.holidays.any())

    def notes(self, gaps: str | None = None, seasons: Seasons = None) -> list[str]:
        """How the dates are read for a test with these options."""
        notes = []
        if self.rows_per_period > 1:
            notes.append(
                f"the series has one value in {self.rows_per_period} rows, "
                "and was read at that lower frequency"
            )
        if holiday_note := self.holiday_note(gaps, seasons):
            notes.append(holiday_note)
        if seasons and self.frequency and not self.cycle(seasons):
            notes.append(f"no seasons, since the data are {self.frequency.name}")
        return notes

    def holiday_note(self, gaps: str | None = None, seasons: Seasons = None) -> str | None:
        """What such a test does with the holidays, if there are any."""
        if self.keeps_holidays(gaps, seasons):
            return "holidays were kept as gaps, or they would shift the seasons"
        if self.holidays.any():
            return f"closed {self.skipped[self.holidays].sum()} missing day(s) as holidays"
        return None

    def subset(self, kept: np.ndarray) -> Self:
        """The calendar of the marked observations. The others become missing periods."""
        dates = dates_from(self.skipped)[kept]
        return replace(self, rows=self.rows[kept], skipped=np.diff(dates) - 1)


def dates_from(skipped: np.ndarray) -> np.ndarray:
    """Dates counted from 0, given the periods missing after each observation but the last."""
    return np.concatenate([[0], np.cumsum(skipped + 1)])


def _longest_holiday(frequency: Frequency, gaps: str | None) -> int:
    """A market may close for a whole week. One who asks to keep gaps has that week kept."""
    if not isinstance(frequency, OpenDays):
        return 0
    if frequency.has_weekend and gaps != "keep":
        return max(LONGEST_HOLIDAY, frequency.days_a_week + _DAYS_BESIDE_CLOSED_WEEK)
    return LONGEST_HOLIDAY


def _last_is_partial(times: np.ndarray, skipped: np.ndarray) -> bool:
    """Whether the last step alone is cut short, in data of a day or longer."""
    if times.dtype.kind != "M":
        return False
    steps = np.diff(times) / DAY
    shortest_other = steps[:-1].min()
    if shortest_other < _PARTIAL_STEP or (skipped[:-1] < 0).any():
        return False
    return bool(skipped[-1] < 0 or steps[-1] < _PARTIAL_STEP * shortest_other)
