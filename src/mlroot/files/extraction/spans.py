"""When a series was observed: its periods, its frequency and its gaps."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from mlroot.files.description import Member, Table
from mlroot.sample.date_text import Times
from mlroot.support.spacing import LONGEST_HOLIDAY, Frequency

_MOST_MISSING = 10_000_000  # periods that a complete index may add


@dataclass(frozen=True)
class Span:
    """The times of the observations, and how many periods are missing after each."""

    times: Times | None
    frequency: Frequency | None
    skipped: np.ndarray  # negative where a step is too short
    notes: tuple[str, ...] = ()
    first_gap: str | None = None

    @cached_property
    def periods(self) -> pd.Index | None:
        return self.times.labels() if self.times else None

    @property
    def holidays(self) -> np.ndarray:
        is_daily = bool(self.frequency and self.frequency.weekdays)
        return (self.skipped > 0) & (self.skipped <= LONGEST_HOLIDAY * is_daily)

    @property
    def closed(self) -> str:
        return f"closed {self.skipped[self.holidays].sum()} missing day(s) as holidays"

    @property
    def gaps(self) -> np.ndarray:
        return (self.skipped != 0) & ~self.holidays

    @property
    def missing(self) -> int:
        return int(self.skipped[self.gaps].clip(0).sum())

    @property
    def can_be_completed(self) -> bool:
        return self.missing <= _MOST_MISSING and not (self.skipped < 0).any()

    def part(self, kept: np.ndarray) -> "Span":
        """Only these observations. The others become gaps, or shorten it at an end."""
        places = np.r_[0, np.cumsum(self.skipped + 1)][kept]
        times = self.times and Times(self.times.at[kept], self.times.unit)
        return replace(self, times=times, skipped=np.diff(places) - 1)

    def complete(self, close_holidays: bool) -> tuple[pd.Index, np.ndarray]:
        """An index with a place for each missing period, and the places of the observations."""
        is_open = (self.gaps if close_holidays else self.skipped > 0) & self.can_be_completed
        counts = np.r_[self.skipped * is_open + 1, 1]
        places = np.cumsum(counts) - counts
        if self.times is None:
            return pd.RangeIndex(counts.sum()), places
        at = self.times.at
        if self.frequency and is_open.any():
            at, ahead = at.repeat(counts), np.arange(counts.sum()) - places.repeat(counts)
            at[ahead > 0] = self.frequency.after(at[ahead > 0], ahead[ahead > 0])
        if self.times.unit in ("D", "us"):
            return pd.DatetimeIndex(at), places
        return Times(at, self.times.unit).labels(), places


def find_span(table: Table, member: Member, observed: np.ndarray) -> Span:
    places, notes = np.flatnonzero(observed), []
    span = Span(None, None, np.diff(places) - 1)
    if member.times:
        at = member.times.at[member.rows]
        span = replace(span, times=Times(at[observed], member.times.unit))
        if len(places) > 2 and span.skipped.min() > 0:
            # Quarters beside months, say: the dates of the values then set the frequency.
            notes.append(
                f"the series has one value in {np.median(span.skipped) + 1:.0f} rows, "
                "and was read at that lower frequency"
            )
            at, observed = at[observed], observed[observed]
        if len(places) > 1:
            frequency = Frequency.of(at, observed)
            span = replace(span, frequency=frequency, skipped=frequency.skipped(at[observed]))
    if span.holidays.any():
        notes.append(span.closed)
    if not span.gaps.any():
        return replace(span, notes=tuple(notes))
    first = (span.skipped < 0).argmax() if (span.skipped < 0).any() else span.gaps.argmax()
    before, after, count = places[first], places[first + 1], span.skipped[first]
    between = f"between {table.place(member.rows[before])} and {table.place(member.rows[after])}"
    if count < 0:
        gap = f"the step {between} is shorter than the others"
    elif after > before + 1:
        more = f", the first of {count} missing in a row" if count > 1 else ""
        gap = f"{table.place(member.rows[before + 1])} has no value{more}"
    else:
        gap = f"{count} period(s) are missing {between}"
    return replace(span, notes=tuple(notes), first_gap=gap)
