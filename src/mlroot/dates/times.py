"""The times that a column of dates stands for."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from mlroot.dates.calendar import LONGEST_HOLIDAY
from mlroot.dates.frequency import OpenDays, find_frequency

NOT_A_TIME = np.datetime64("NaT", "us")

_LONGER_UNITS = {"Q": ["Y"], "M": ["Y", "Q"]}
_ONE_WAY = 0.8  # the share of steps that go in one direction, in a column of times
_MOST_SKIPPED = 0.25  # periods for each time, in a regular calendar


@dataclass(frozen=True)
class Times:
    """When the period of each cell begins.

    Attributes
    ----------
    at : ndarray
        Dates, with NaT for a cell that is none; or plain numbers with NaN if `unit` is None.
    unit : {"Y", "Q", "M", "D", "us", None}
        The period that a date names. "us" is a moment with a time of day.
    orders : tuple of str
        The orders of day and month that fit, such as "dmy". More than one is an ambiguity.
    note : str or None
        A guess that the user should know of.
    spelled : ndarray or None
        The unit that each cell names, if they differ; "" for a cell that is no date.
    """

    at: np.ndarray
    unit: str | None
    orders: tuple[str, ...] = ()
    note: str | None = None
    spelled: np.ndarray | None = None

    @classmethod
    def of_dates(cls, at: np.ndarray, unit: str = "D") -> Self:
        """Dates in this unit, or moments if any of them has a time of day."""
        dates = at[~np.isnat(at)]
        if (dates != dates.astype("M8[D]")).any():
            return cls(at, "us")
        return cls(at, unit)

    @cached_property
    def known(self) -> np.ndarray:
        """Which cells have a time."""
        return ~np.isnan(self.at)

    @cached_property
    def longer(self) -> np.ndarray:
        """Which cells name a longer period than the others, such as years among quarters."""
        if self.spelled is None or self.unit not in _LONGER_UNITS:
            # A day that lost its last digits looks like a month, and must be reported instead.
            return np.zeros(len(self.at), bool)
        return ~self.known & np.isin(self.spelled, _LONGER_UNITS[self.unit])

    @cached_property
    def distinct(self) -> np.ndarray:
        """The times that occur, in order."""
        return np.unique(self.at[self.known])

    @cached_property
    def regularity(self) -> float:
        """From 0 to 1, which it is if each cell has a time of its own, one period after the last.

        A cell earns half its share for a time that no earlier one has, and half for keeping step.
        """
        if not self.distinct.size:
            return 0.0
        in_step = 1 + np.count_nonzero(keeps_step(self.distinct))
        return (len(self.distinct) + in_step) / (2 * len(self.at))

    def years(self) -> np.ndarray:
        """The year of each cell, or NaN. Plain numbers are taken for years with a fraction."""
        if self.unit is None:
            return np.floor(self.at)
        years = self.at.astype("M8[Y]").astype(float) + 1970
        return np.where(self.known, years, np.nan)

    def labels(self) -> pd.Index:
        """The times as a pandas index: periods, moments or plain numbers."""
        if self.unit is None:
            if (self.at % 1 == 0).all():
                return pd.Index(self.at.astype(np.int64))
            return pd.Index(self.at)
        moments = pd.DatetimeIndex(self.at)
        if self.unit == "us":
            return moments
        return moments.to_period(self.unit)


def is_monotone(at: np.ndarray) -> bool:
    """Whether the values nearly always move one way, as time does even in a panel."""
    at = at[~np.isnan(at)]
    rises = np.count_nonzero(at[1:] > at[:-1])
    falls = np.count_nonzero(at[1:] < at[:-1])
    return bool(max(rises, falls) >= max(2, _ONE_WAY * (rises + falls)))


def is_regular(at: np.ndarray) -> bool:
    """Whether the times move one way and skip few periods."""
    if not is_monotone(at):
        return False
    distinct = np.unique(at[~np.isnan(at)])
    skipped = find_frequency(distinct).skipped(distinct)
    return bool(np.abs(skipped).sum() <= _MOST_SKIPPED * len(distinct))


def share_counting(steps: np.ndarray) -> float:
    """The share of the steps that count up by one, or else down. Zero if there are none."""
    return float(max(np.mean(steps == 1), np.mean(steps == -1))) if steps.size else 0.0


def keeps_step(increasing: np.ndarray) -> np.ndarray:
    """For each time but the first, whether it comes one period after the one before."""
    if len(increasing) < 2:
        return np.zeros(0, bool)
    frequency = find_frequency(increasing)
    skipped = frequency.skipped(increasing)
    if isinstance(frequency, OpenDays):
        return (skipped >= 0) & (skipped <= LONGEST_HOLIDAY)
    return skipped == 0
