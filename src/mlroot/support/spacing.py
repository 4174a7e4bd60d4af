"""How often a series is observed, and so which periods it lacks."""

from dataclasses import dataclass
from typing import Any

import numpy as np

LONGEST_HOLIDAY = 4  # days missing in a row that a daily series closes, as it does weekends

_DAY = np.timedelta64(1, "D")
_BY_MONTHS = {1: "monthly", 3: "quarterly", 6: "half-yearly", 12: "annual"}
_SECONDS = {"week": 604_800, "day": 86_400, "hour": 3600, "minute": 60, "second": 1}


def skipped_periods(at: np.ndarray) -> tuple[np.ndarray, bool]:
    """The number of periods between each increasing time and the next, and whether they are days.

    A negative count is a step much shorter than the usual one.
    """
    if len(at) < 2:
        return np.zeros(0, np.int64), False
    frequency = Frequency.of(at, np.ones(len(at), bool))
    return frequency.skipped(at), frequency.weekdays is not None


@dataclass(frozen=True)
class Frequency:
    """The usual step: a number of months, the next open day, or a fixed amount."""

    step: Any
    months: int = 0
    weekdays: tuple[bool, ...] | None = None  # from Monday

    @classmethod
    def of(cls, at: np.ndarray, observed: np.ndarray) -> "Frequency":
        step = _usual_step(at)
        if at.dtype.kind == "M":
            usual = step / _DAY
            if 0.8 < usual < 5:
                # Days of the week that the series hardly ever has are its weekend.
                days = at[observed].astype("M8[D]").astype(np.int64)
                counts = np.bincount((days + 3) % 7, minlength=7)  # 1970 began on a Thursday
                return cls(step, weekdays=tuple((counts > counts.max() / 4).tolist()))
            # Months differ in length and their last trading day moves, so count them, not days.
            if usual >= 28 and np.diff(months := _months(at)).all():
                return cls(step, months=int(_usual_step(months)))
        return cls(step)

    def skipped(self, at: np.ndarray) -> np.ndarray:
        if self.weekdays:
            days = at.astype("M8[D]")
            skipped = np.busday_count(days[:-1] + _DAY, days[1:], weekmask=self.weekdays)
            return np.where(days[1:] == days[:-1], -1, skipped)
        if self.months:
            steps = np.diff(_months(at))
            return np.where(steps < self.months, -1, (steps - 1) // self.months)
        return np.rint(np.diff(at) / self.step).astype(np.int64) - 1

    def after(self, at: np.ndarray, count: np.ndarray) -> np.ndarray:
        """The times that lie `count` periods after `at`."""
        if self.weekdays:
            days = at.astype("M8[D]")
            return np.busday_offset(days, count, "backward", weekmask=self.weekdays) + (at - days)
        if not self.months:
            return at + count * self.step
        month, one = at.astype("M8[M]"), np.timedelta64(1, "M")
        later = month + count * self.months * one
        is_late = at - month >= 27 * _DAY
        return np.where(is_late, later + one - _DAY, later + (at - month))

    @property
    def name(self) -> str:
        if self.weekdays:
            return "daily" if all(self.weekdays) else f"{sum(self.weekdays)} days a week"
        if self.months:
            years, rest = divmod(self.months, 12)
            every = f"every {self.months} months" if rest else f"every {years} years"
            return _BY_MONTHS.get(self.months, every)
        if not isinstance(self.step, np.timedelta64):
            return f"steps of {self.step:g}"
        seconds = self.step / np.timedelta64(1, "s")
        unit = next((unit for unit, size in _SECONDS.items() if seconds % size == 0), "second")
        name = f"every {seconds / _SECONDS[unit]:g} {unit}s"
        return {"every 1 weeks": "weekly", "every 1 hours": "hourly"}.get(name, name)

    @property
    def seasons(self) -> int | None:
        """The periods in a year; for days, in a week; and for anything shorter, in a day."""
        if self.weekdays:
            count = float(sum(self.weekdays))
        elif self.months:
            count = 12 / self.months
        elif isinstance(self.step, np.timedelta64):
            count = (1 if self.step < _DAY else 364) * _DAY / self.step
        else:
            return None
        return int(count) if count > 1 and count % 1 == 0 else None


def _months(at: np.ndarray) -> np.ndarray:
    return at.astype("M8[M]").astype(np.int64)


def _usual_step(at: np.ndarray) -> np.ndarray:
    steps = np.diff(at)
    # NumPy sorts plain numbers many times faster than spans of time.
    return np.sort(steps.astype(float))[(len(steps) - 1) // 2].astype(steps.dtype)
