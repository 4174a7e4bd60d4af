"""A series of a file on the calendar, with its gaps named by the rows of the file."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from mlroot.dates.calendar import Calendar, dates_from
from mlroot.dates.frequency import Frequency
from mlroot.dates.times import Times
from mlroot.files.description import FileTable, TableMember

_MOST_MISSING = 10_000_000  # periods that a complete index may add


@dataclass(frozen=True)
class Span:
    """When the observations of a series in a file were made.

    Attributes
    ----------
    times : Times or None
        The time of each observation, if the file has times.
    calendar : Calendar
        Its rows count among those of the member.
    notes : tuple of str
        How the dates were read.
    first_gap : str or None
        Where in the file the first gap or short step is.
    holiday_note : str or None
        Which of the notes is on the holidays.
    """

    times: Times | None
    calendar: Calendar
    notes: tuple[str, ...] = ()
    first_gap: str | None = None
    holiday_note: str | None = None

    @property
    def frequency(self) -> Frequency | None:
        return self.calendar.frequency

    @property
    def has_dates(self) -> bool:
        """Whether the times are dates, and not plain numbers."""
        return self.times is not None and self.times.unit is not None

    @cached_property
    def periods(self) -> pd.Index | None:
        """The period of each observation, as the file spells it."""
        return self.times.labels() if self.times else None

    @property
    def gaps(self) -> np.ndarray:
        """Which steps pass over a gap, or are too short."""
        return self.calendar.gaps | self.calendar.short_steps

    @property
    def missing(self) -> int:
        """The number of periods in the gaps."""
        return int(self.calendar.skipped[self.calendar.gaps].sum())

    @property
    def can_be_completed(self) -> bool:
        """Whether there is a regular index with a place for every missing period."""
        return self.missing <= _MOST_MISSING and not self.calendar.short_steps.any()

    def gap_refusal(self, gaps: str | None, advice: str | None = None) -> str | None:
        """Why the series cannot be tested with this choice of `gaps`, if it cannot.

        Any `advice` on a likely cause comes before the remedies.
        """
        can_keep = self.can_be_completed
        if self.first_gap is None or gaps == "drop" or (gaps == "keep" and can_keep):
            return None
        remedies = "--gaps drop to join them as they are, or choose a period with --start or --end"
        if can_keep:
            remedies = f"--gaps keep to test the observations at their true dates, or {remedies}"
        if advice:
            return f"{self.first_gap}; {advice}; otherwise pass {remedies}"
        return f"{self.first_gap}; pass {remedies}"

    def gap_notes(self, gaps: str | None) -> list[str]:
        """What became of the gaps of a series that is not refused."""
        if self.first_gap is None:
            return []
        action = "kept" if gaps == "keep" else "joined the observations across"
        return [f"{action} {self.gaps.sum()} gap(s), first: {self.first_gap}"]

    def subset(self, kept: np.ndarray) -> Self:
        """Only the marked observations. The others become gaps, or shorten it at an end."""
        times = Times(self.times.at[kept], self.times.unit) if self.times else None
        return replace(self, times=times, calendar=self.calendar.subset(kept))

    def to_pandas(self, values: np.ndarray, name: str) -> pd.Series:
        """The values on their index, with NaN for each period in a gap. Holidays have no row."""
        if not (self.calendar.gaps.any() and self.can_be_completed):
            at = self.times.at if self.times else np.arange(len(values))
            return pd.Series(values, self._index(at), name=name, copy=False)

        positions = dates_from(self.calendar.periods_in(self.calendar.gaps))
        dtype = "Int64" if values.dtype.kind == "i" else float
        complete = pd.Series(values, positions, dtype, name).reindex(range(positions[-1] + 1))
        return complete.set_axis(self._index(self._all_times(positions)))

    def _all_times(self, positions: np.ndarray) -> np.ndarray:
        """The time of every row, given the `positions` of the rows that are observed."""
        rows = np.arange(positions[-1] + 1)
        if self.times is None or self.frequency is None:
            return rows
        latest = np.searchsorted(positions, rows, "right") - 1  # observation, at or before the row
        at = self.times.at[latest]
        periods_later = rows - positions[latest]
        is_missing = periods_later > 0
        at[is_missing] = self.frequency.after(at[is_missing], periods_later[is_missing])
        return at

    def _index(self, at: np.ndarray) -> pd.Index:
        if self.times is None:
            return pd.RangeIndex(len(at))
        if self.times.unit in ("D", "us"):
            return pd.DatetimeIndex(at)
        return Times(at, self.times.unit).labels()


def find_span(
    table: FileTable, member: TableMember, observed: np.ndarray, gaps: str | None
) -> Span:
    """The span of a series that has a value in the `observed` rows of the member."""
    if member.times is None:
        calendar = Calendar.of_rows(observed)
        times = None
    else:
        at = member.times.at[member.rows]
        calendar = Calendar.of_times(at, observed, gaps)
        times = Times(at[calendar.rows], member.times.unit)

    notes = calendar.notes()
    if calendar.partial_row is not None:
        place = table.place(member.rows[calendar.partial_row])
        notes.append(f"{place} was left out, because its period was not over")
    first_gap = _first_gap(table, member, calendar)
    return Span(times, calendar, tuple(notes), first_gap, calendar.holiday_note())


def _first_gap(table: FileTable, member: TableMember, calendar: Calendar) -> str | None:
    """A short step is named before any gap, since keeping the gaps would not cure it."""
    faults = calendar.short_steps if calendar.short_steps.any() else calendar.gaps
    if not faults.any():
        return None
    step = faults.argmax()
    before = calendar.rows[step]
    after = calendar.rows[step + 1]
    count = calendar.skipped[step]
    between = f"between {table.place(member.rows[before])} and {table.place(member.rows[after])}"
    if count < 0:
        return f"the step {between} is shorter than the others"
    if after == before + 1:
        return f"{count} period(s) are missing {between}"
    empty = f"{table.place(member.rows[before + 1])} has no value"
    return empty if count == 1 else f"{empty}, the first of {count} missing in a row"
