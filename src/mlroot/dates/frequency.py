"""How often a series is observed, and so how many periods lie between two of its times.

Times are increasing arrays of datetime64, or of plain numbers where there is no calendar.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

DAY = np.timedelta64(1, "D")
TOO_SHORT = -1  # the periods skipped in a step that is much shorter than the usual one

_DAYS_IN_WEEK = 7
_DAYS_IN_YEAR_OF_WEEKS = 364
_SHORTEST_MONTH = 28  # days
_MONTHS_IN_YEAR = 12
_DAILY_STEPS = (0.8, 5)  # days, between which the usual step of a daily series lies
_RARE_WEEKDAY = 0.25  # of the count of the commonest; a day that is this rare is closed
_THURSDAY = 3  # 1 January 1970, counting from Monday as 0
_MONTHLY_NAMES = {1: "monthly", 3: "quarterly", 6: "half-yearly", 12: "annual"}
_SECONDS_IN = {"week": 604_800, "day": 86_400, "hour": 3600, "minute": 60, "second": 1}


class Frequency(ABC):
    """The usual step from one observation to the next."""

    @abstractmethod
    def skipped(self, times: np.ndarray) -> np.ndarray:
        """The number of periods between each time and the next, or TOO_SHORT."""

    @abstractmethod
    def after(self, times: np.ndarray, periods: np.ndarray) -> np.ndarray:
        """The times that lie so many periods after these."""

    @property
    def is_of_dates(self) -> bool:
        """Whether the times are dates, and not plain numbers."""
        return True

    @property
    @abstractmethod
    def name(self) -> str:
        """The frequency in words, such as "quarterly"."""

    @property
    @abstractmethod
    def seasons(self) -> int | None:
        """The periods in a year; for days, in a week; and for anything shorter, in a day."""


@dataclass(frozen=True)
class OpenDays(Frequency):
    """Every day of the week on which the series is observed, such as Monday to Friday."""

    is_open: tuple[bool, ...]  # from Monday

    @property
    def days_a_week(self) -> int:
        return sum(self.is_open)

    @property
    def has_weekend(self) -> bool:
        return self.days_a_week < _DAYS_IN_WEEK

    def on_closed_day(self, times: np.ndarray) -> np.ndarray:
        """Which times fall on the weekend."""
        return ~np.is_busday(times.astype("M8[D]"), weekmask=self.is_open)

    def skipped(self, times: np.ndarray) -> np.ndarray:
        days = times.astype("M8[D]")
        between = np.busday_count(days[:-1] + DAY, days[1:], weekmask=self.is_open)
        return np.where(days[1:] == days[:-1], TOO_SHORT, between)

    def after(self, times: np.ndarray, periods: np.ndarray) -> np.ndarray:
        days = times.astype("M8[D]")
        time_of_day = times - days
        return np.busday_offset(days, periods, "backward", weekmask=self.is_open) + time_of_day

    @property
    def name(self) -> str:
        return f"{self.days_a_week} days a week" if self.has_weekend else "daily"

    @property
    def seasons(self) -> int | None:
        return _whole_cycle(self.days_a_week)


@dataclass(frozen=True)
class Months(Frequency):
    """Every so many months. Their lengths differ and their last trading day moves."""

    step: int

    def skipped(self, times: np.ndarray) -> np.ndarray:
        steps = np.diff(_month_numbers(times))
        return np.where(steps < self.step, TOO_SHORT, (steps - 1) // self.step)

    def after(self, times: np.ndarray, periods: np.ndarray) -> np.ndarray:
        one_month = np.timedelta64(1, "M")
        month = times.astype("M8[M]")
        into_month = times - month
        later_month = month + periods * self.step * one_month
        last_day = later_month + one_month - DAY
        is_month_end = into_month >= (_SHORTEST_MONTH - 1) * DAY
        return np.where(is_month_end, last_day, later_month + into_month)

    @property
    def name(self) -> str:
        if self.step in _MONTHLY_NAMES:
            return _MONTHLY_NAMES[self.step]
        if self.step % _MONTHS_IN_YEAR == 0:
            return f"every {self.step // _MONTHS_IN_YEAR} years"
        return f"every {self.step} months"

    @property
    def seasons(self) -> int | None:
        return _whole_cycle(_MONTHS_IN_YEAR / self.step)


@dataclass(frozen=True)
class FixedStep(Frequency):
    """A constant length of time, such as a week or an hour, or a constant number."""

    step: np.ndarray  # a scalar, of the type of a difference of two times

    def skipped(self, times: np.ndarray) -> np.ndarray:
        return np.rint(np.diff(times) / self.step).astype(np.int64) - 1

    def after(self, times: np.ndarray, periods: np.ndarray) -> np.ndarray:
        return times + periods * self.step

    @property
    def is_of_dates(self) -> bool:
        return self.step.dtype.kind == "m"

    @property
    def name(self) -> str:
        if not self.is_of_dates:
            return f"steps of {self.step:g}"
        seconds = self.step / np.timedelta64(1, "s")
        whole_units = [unit for unit, length in _SECONDS_IN.items() if seconds % length == 0]
        unit = whole_units[0] if whole_units else "second"
        count = seconds / _SECONDS_IN[unit]
        if count == 1 and unit in ("week", "hour"):
            return f"{unit}ly"
        return f"every {count:g} {unit}s"

    @property
    def seasons(self) -> int | None:
        if not self.is_of_dates:
            return None
        cycle = DAY if self.step < DAY else _DAYS_IN_YEAR_OF_WEEKS * DAY
        return _whole_cycle(float(cycle / self.step))


def find_frequency(times: np.ndarray, observed: np.ndarray | None = None) -> Frequency:
    """The frequency of two or more times, from their median step.

    `observed` marks those that have a value, by default all. Only they make a weekday open.
    """
    steps = np.diff(times)
    step = _median(steps)
    if times.dtype.kind != "M":
        return FixedStep(step)

    days = step / DAY
    if _DAILY_STEPS[0] < days < _DAILY_STEPS[1]:
        if days >= 2 and not (steps % step).any():  # such as every third day, weekend or not
            return FixedStep(step)
        return _open_days(times if observed is None else times[observed])
    if days >= _SHORTEST_MONTH:
        month_steps = np.diff(_month_numbers(times))
        if month_steps.all():
            return Months(int(_median(month_steps)))
    return FixedStep(step)


def _open_days(times: np.ndarray) -> OpenDays:
    weekdays = (times.astype("M8[D]").astype(np.int64) + _THURSDAY) % _DAYS_IN_WEEK
    counts = np.bincount(weekdays, minlength=_DAYS_IN_WEEK)
    is_open = counts > _RARE_WEEKDAY * counts.max()
    return OpenDays(tuple(is_open.tolist()))


def _whole_cycle(periods: float) -> int | None:
    return int(periods) if periods > 1 and periods % 1 == 0 else None


def _month_numbers(times: np.ndarray) -> np.ndarray:
    return times.astype("M8[M]").astype(np.int64)


def _median(steps: np.ndarray) -> np.ndarray:
    """The lower median. NumPy sorts plain numbers many times faster than lengths of time."""
    middle = (len(steps) - 1) // 2
    return np.sort(steps.astype(float))[middle].astype(steps.dtype)
