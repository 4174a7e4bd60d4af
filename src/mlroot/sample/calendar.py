"""The observations of a user's series on its calendar, as `gaps` and `seasons` ask."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mlroot.dates.calendar import Calendar, Gaps, Seasons, dates_from
from mlroot.dates.frequency import OpenDays, find_frequency
from mlroot.sample import labels
from mlroot.sample.labels import label_text
from mlroot.support.errors import InputError

__all__ = ["Gaps", "Placement", "Seasons", "is_regular", "place_observations"]

_PANEL = (
    "The index is a panel's, but its members were joined into one series. "
    "Use screen(), which tests each member."
)
_UNREADABLE = (
    "Some dates are missing, unreadable or ambiguous, so the observations were taken as they "
    "stand, oldest first. Convert the dates with pandas.to_datetime()."
)
_REPEATED = (
    "The dates repeat, so the observations were taken as they stand, oldest first. Remove the "
    "repeats and use sort_index(), or give screen() the column that tells a panel's members apart."
)


@dataclass(frozen=True, eq=False)
class Placement:
    """Which rows are tested, and at which dates.

    Attributes
    ----------
    rows : sequence of int
        The rows of the observations, oldest first.
    dates : ndarray or None
        Their dates, counted from 0. None if they follow each other without a missing period.
    skipped : ndarray or None
        The periods missing after each observation but the last, kept or not. Holidays count only
        where there are seasons. None if nothing is missing, or if `gaps` is "refuse".
    seasons : int or None
        The length of the seasonal cycle, as given or as the dates imply.
    """

    rows: Sequence[int] | np.ndarray
    dates: np.ndarray | None = None
    skipped: np.ndarray | None = None
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    seasons: int | None = None


def place_observations(
    index: Any, observed: np.ndarray, gaps: Gaps, seasons: Seasons = None
) -> Placement:
    """Put the `observed` rows in the order of time, and keep, join or refuse what is missing.

    `index` is a pandas index, or None if the rows have no labels.
    """
    if seasons != "auto" and observed.all() and labels.is_evenly_spaced(index):
        return Placement(range(len(observed)), seasons=seasons)

    calendar, times, warnings = _find_calendar(index, observed, gaps)
    if gaps == "refuse":
        _refuse_empty_gaps(calendar, times, index)
    warnings += _calendar_warnings(calendar, index, gaps)
    if seasons and times is not None:
        warnings += _weekend_warnings(calendar, times, index)

    keeps_holidays = calendar.keeps_holidays(gaps, seasons)
    in_gaps = calendar.periods_in(calendar.gaps)
    in_holidays = calendar.periods_in(calendar.holidays)
    skipped = in_gaps + in_holidays if seasons else in_gaps
    kept = np.zeros_like(skipped)
    if gaps == "keep":
        kept += in_gaps
    if keeps_holidays:
        kept += in_holidays
    return Placement(
        rows=calendar.rows,
        dates=dates_from(kept) if kept.any() else None,
        skipped=skipped if gaps != "refuse" and skipped.any() else None,
        warnings=tuple(warnings),
        notes=tuple(calendar.notes(gaps, seasons)),
        seasons=calendar.cycle(seasons),
    )


def is_regular(index: Any, gaps: Gaps) -> bool:
    """Whether a series with a value in every row, and no seasons, is tested just as it stands."""
    placement = place_observations(index, np.ones(len(index), bool), gaps)
    return placement.skipped is None and not placement.warnings


def _find_calendar(
    index: Any, observed: np.ndarray, gaps: Gaps
) -> tuple[Calendar, np.ndarray | None, list[str]]:
    """The calendar, the time of each row if the times can be used, and any warning on them."""
    undated = Calendar.of_rows(observed)
    if index is None or len(undated.rows) < 2:
        return undated, None, []
    if labels.is_panel(index):
        return undated, None, [_PANEL]
    read = labels.read_times(index)
    if read is None:
        if gaps != "refuse" and labels.is_counter(index):
            # Row numbers are no dates, but their holes are the gaps to keep or drop.
            counter = index.to_numpy(float)
            skipped = find_frequency(counter).skipped(counter[undated.rows])
            return Calendar(undated.rows, skipped), None, []
        return undated, None, []
    if len(read.orders) > 1:  # day and month cannot be told apart
        return undated, None, [_UNREADABLE]
    times = read.at
    if (times[1:] > times[:-1]).all():
        return Calendar.of_times(times, observed, gaps), times, []

    if (observed & ~read.known & ~read.longer).any():
        return undated, None, [_UNREADABLE]
    order = np.flatnonzero(read.known)
    order = order[np.argsort(times[order], kind="stable")]
    if not np.diff(times[order]).all():
        return undated, None, [_REPEATED]

    in_order = Calendar.of_times(times[order], observed[order], gaps)
    partial_row = None if in_order.partial_row is None else order[in_order.partial_row]
    calendar = replace(in_order, rows=order[in_order.rows], partial_row=partial_row)
    warnings = _order_warnings(order)
    if (is_longer := observed & read.longer).any():
        warnings.append(
            f"{is_longer.sum():,} row(s) were left out, being for longer periods than the others, "
            f"the first at {labels.row_text(int(is_longer.argmax()), index)}."
        )
    return calendar, times, warnings


def _order_warnings(order: np.ndarray) -> list[str]:
    steps = np.diff(order)
    if (steps > 0).all():
        return []
    fault = "run backwards" if (steps < 0).all() else "are out of order"
    return [
        f"The dates {fault}, so the observations were sorted from oldest to newest. "
        "Use sort_index() before you take differences or lags."
    ]


def _refuse_empty_gaps(calendar: Calendar, times: np.ndarray | None, index: Any) -> None:
    """An empty value in a gap stops the test. A gap of absent rows alone gets a warning."""
    if not calendar.gaps.any():
        return
    rows_by_time = np.arange(calendar.rows.max() + 1) if times is None else np.argsort(times)
    places = np.argsort(rows_by_time)[calendar.rows]
    has_empty_row = calendar.gaps & (np.diff(places) > 1)
    if has_empty_row.any():
        row = rows_by_time[places[has_empty_row.argmax()] + 1]
        raise InputError(
            f'the series has a missing value at {labels.row_text(row, index)}; use gaps="keep" to '
            'test the observations at their true dates, or gaps="drop" to join them'
        )


def _calendar_warnings(calendar: Calendar, index: Any, gaps: Gaps) -> list[str]:
    def before_first(steps: np.ndarray) -> str:
        return label_text(index[calendar.rows[steps.argmax()]])

    warnings = []
    if gaps == "refuse" and calendar.gaps.any():
        warnings.append(
            f"The index lacks {calendar.skipped[calendar.gaps].sum():,} period(s), the first after "
            f"{before_first(calendar.gaps)}, and the observations were joined. "
            'Use gaps="keep" to test them at their true dates.'
        )
    if gaps != "drop" and calendar.short_steps.any():
        warnings.append(
            f"The step after {before_first(calendar.short_steps)} is much shorter than the "
            'others, and was taken for a whole period. Use one frequency, or gaps="drop".'
        )
    if calendar.partial_row is not None:
        warnings.append(
            f"The last observation, of {label_text(index[calendar.partial_row])}, was left out, "
            "because its period was not over."
        )
    return warnings


def _weekend_warnings(calendar: Calendar, times: np.ndarray, index: Any) -> list[str]:
    if not isinstance(calendar.frequency, OpenDays):
        return []
    rows = calendar.rows[calendar.frequency.on_closed_day(times[calendar.rows])]
    if not len(rows):
        return []
    return [
        f"{len(rows):,} observation(s) fall on a day of the week that the series otherwise lacks, "
        f"the first on {label_text(index[rows[0]])}. Each shifts the seasons; leave them out."
    ]
