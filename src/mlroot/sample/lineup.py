"""From the series of a table to one panel: checked one by one, and lined up by their dates."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mlroot.dates.frequency import FixedStep, Frequency, Months, OpenDays, find_frequency
from mlroot.sample import labels
from mlroot.sample.panel_terms import FEWEST_MEMBERS, PanelTerms
from mlroot.sample.regularity import check_random
from mlroot.sample.series import Gaps, Series, checked_series
from mlroot.sample.terms import Terms
from mlroot.sample.trends import Trend
from mlroot.support.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_YEAR = np.timedelta64(31_556_952, "s")  # 365.2425 days
_MOST_REASONS = 3  # that an error quotes
_GAP = 'it has a gap; gaps="drop" (--gaps drop) joins the observations across it'


class Member(NamedTuple):
    """A checked series, with the number of the period of each observation."""

    series: Series
    periods: np.ndarray
    frequency: Frequency | None  # None if it has no dates

    @property
    def spacing(self) -> str:
        """Its frequency in words. Markets may be open on different days, and still line up."""
        if self.frequency is None:
            return "undated"
        return "daily" if isinstance(self.frequency, OpenDays) else self.frequency.name


@dataclass(frozen=True, eq=False)
class Panel:
    """The members that can be tested and, for each of the others, the reason why not."""

    members: dict[Hashable, Member]
    left_out: dict[Hashable, str]
    trend: Trend

    def __post_init__(self) -> None:
        if len(self.members) >= FEWEST_MEMBERS:
            return
        reasons = [f"{name}: {reason}" for name, reason in self.left_out.items()][:_MOST_REASONS]
        raise InputError(
            f"a panel needs at least {FEWEST_MEMBERS} members that can be tested, and this has "
            f"{len(self.members)}" + "".join(f"; {reason}" for reason in reasons)
        )

    @property
    def series(self) -> list[Series]:
        return [member.series for member in self.members.values()]

    @cached_property
    def dates(self) -> list[np.ndarray]:
        """Each member's dates, counted among the periods in which any member is observed."""
        periods = [member.periods for member in self.members.values()]
        calendar = np.unique(np.concatenate(periods))
        return [calendar.searchsorted(own) for own in periods]

    @cached_property
    def terms(self) -> PanelTerms:
        span = max(int(dates[-1]) for dates in self.dates) + 1
        absent: tuple[tuple[int, ...], ...] = ()
        if any(len(dates) < span for dates in self.dates):
            absent = tuple((*np.delete(np.arange(span), dates).tolist(),) for dates in self.dates)
        return PanelTerms(span, self.trend, members=len(self.members), absent=absent)

    def values(self, in_own_units: bool = False) -> np.ndarray:
        """Of shape (span, members), with NaN where one is absent. By default each is near 1."""
        y = np.full(self.terms.shape, np.nan, order="F")
        for column, (series, dates) in enumerate(zip(self.series, self.dates, strict=True)):
            y[dates, column] = series.values
            if in_own_units:
                y[:, column] = series.origin + series.scale * y[:, column]
        return y

    @property
    def periods_a_year(self) -> float | None:
        """None if the members have no dates. Of daily data, the days that are observed."""
        member = next(iter(self.members.values()))
        frequency = member.frequency
        if frequency is None or not frequency.is_of_dates:
            return None
        if isinstance(frequency, Months):
            return 12 / frequency.step
        if isinstance(frequency, FixedStep):
            return float(_YEAR / frequency.step)
        days = int(member.periods[-1] - member.periods[0])
        return float((len(member.periods) - 1) * _YEAR / np.timedelta64(days, "D"))

    def label(self, date: int) -> Any:
        """What the user calls this date."""
        column = int(self.terms.observed[date].argmax())
        return self.series[column].label(int(self.dates[column].searchsorted(date)))

    def without(self, reasons: dict[Hashable, str]) -> "Panel":
        kept = {name: member for name, member in self.members.items() if name not in reasons}
        return Panel(kept, self.left_out | reasons, self.trend)


def line_up(
    columns: Mapping[Hashable, "pd.Series | InputError"],
    trend: Trend,
    gaps: Gaps,
    check: Callable[[Terms], None],
) -> Panel:
    """The panel of those columns that pass the `check` of a test, and share one frequency.

    A gap that all members share is closed. A member with one of its own is left out, unless
    `gaps` is "drop".
    """
    members = {}
    left_out = {}
    for name, column in columns.items():
        try:
            members[name] = _member(column, trend, check)
        except InputError as error:
            left_out[name] = str(error)
    panel = Panel(members, left_out, trend)
    panel = panel.without(_of_another_frequency(members))
    if gaps == "drop":
        return panel
    with_gaps = [
        name
        for (name, member), dates in zip(panel.members.items(), panel.dates, strict=True)
        if member.series.skipped is not None and dates[-1] - dates[0] >= len(dates)
    ]
    return panel.without(dict.fromkeys(with_gaps, _GAP))


def _member(
    column: "pd.Series | InputError", trend: Trend, check: Callable[[Terms], None]
) -> Member:
    if isinstance(column, InputError):
        raise column
    series = checked_series(column, trend, "drop")
    check(Terms(len(series.values), trend))
    check_random(series)
    times = labels.times_of(column.index)
    if times is None:
        rows = np.asarray(series.rows)
        is_numbered = column.index.dtype.kind in "iu" and labels.is_counter(column.index)
        return Member(series, column.index.to_numpy()[rows] if is_numbered else rows, None)

    times = times[series.rows]
    if not (times[1:] > times[:-1]).all():
        raise InputError("its dates repeat or cannot be read, so it cannot be lined up")
    frequency = find_frequency(times)
    periods = _period_numbers(times, frequency)
    if not np.diff(periods).all():
        raise InputError(f"two of its dates fall in one period, though it is {frequency.name}")
    return Member(series, periods, frequency)


def _period_numbers(times: np.ndarray, frequency: Frequency) -> np.ndarray:
    """Counted from 1970 or from zero, so the first and the last day of a quarter are one period."""
    if isinstance(frequency, Months):
        return times.astype("M8[M]").astype(np.int64) // frequency.step
    if not isinstance(frequency, FixedStep):
        return times.astype("M8[D]").astype(np.int64)
    origin = np.datetime64("1970-01-05") if frequency.is_of_dates else 0  # a Monday
    steps = (times - origin) / frequency.step
    # Only the first is rounded down, so that a time which is a little early keeps its period.
    return (np.floor(steps[0].round(2)) + np.rint(steps - steps[0])).astype(np.int64)


def _of_another_frequency(members: dict[Hashable, Member]) -> dict[Hashable, str]:
    ((usual, _),) = Counter(member.spacing for member in members.values()).most_common(1)
    return {
        name: f"it is {member.spacing}, and the panel is {usual}"
        for name, member in members.items()
        if member.spacing != usual
    }
