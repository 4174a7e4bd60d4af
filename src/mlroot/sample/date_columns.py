"""The dates of a pandas frame, whether they are its index, a level of it, or columns."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from mlroot.sample import date_parts, labels
from mlroot.sample.date_parts import (
    CLOCK_NAMES,
    DATE_NAMES,
    PART_OF_NAME,
    TIME_NAMES,
    YEAR_NAMES,
    hints_at_date,
    name_of,
)

_CALENDAR_NAMES = TIME_NAMES | CLOCK_NAMES | PART_OF_NAME.keys()
_COUNTER_NAMES = TIME_NAMES | {"quarter", "month", "week", "day"}
_SAMPLED_CELLS = 20  # that must look like dates before a whole column of text is read


class DatedFrame(NamedTuple):
    """A frame with its dates, if it has any, as its index."""

    frame: pd.DataFrame
    other_levels: list[pd.Index]  # of the old index, which may tell a panel's members apart


class _Dates(NamedTuple):
    index: pd.Index
    sources: list[int]  # the candidates that it is made of


def with_date_index(frame: pd.DataFrame) -> DatedFrame:
    """Move the dates to the index. Columns that only restate them, such as a year, go."""
    index = frame.index
    # Row numbers may look like years, so a column of dates comes before them.
    may_be_row_numbers = index.dtype.kind in "iuf" and index.name is None
    if not may_be_row_numbers and labels.as_dates(index) is not None:
        return DatedFrame(frame, [])

    levels = []
    if not may_be_row_numbers:
        levels = [index.get_level_values(number) for number in range(index.nlevels)]
    positions = _candidate_columns(frame)
    columns = [pd.Index(frame.iloc[:, position]) for position in positions]
    dates = _find_dates([*levels, *columns], len(levels))
    if dates is None:
        return DatedFrame(frame, [])

    other_levels = [level for number, level in enumerate(levels) if number not in dates.sources]
    is_data = np.ones(frame.shape[1], bool)
    for number, column in enumerate(columns):
        is_source = len(levels) + number in dates.sources
        if is_source or _restates(column, dates.index):
            is_data[positions[number]] = False
    if not is_data.any():  # it cannot be the dates of nothing
        return DatedFrame(frame, [])
    return DatedFrame(frame.iloc[:, is_data].set_axis(dates.index), other_levels)


def _candidate_columns(frame: pd.DataFrame) -> list[int]:
    """The columns that hold no numbers, or that are named like a time."""
    dtypes = frame.dtypes.to_numpy()
    others = np.flatnonzero(dtypes != np.dtype(float)).tolist()
    positions = {position for position in others if dtypes[position].kind not in "biufc"}
    if frame.columns.dtype.kind not in "iuf":
        for position, name in enumerate(frame.columns.tolist()):
            name = str(name).strip().lower()
            if name in _CALENDAR_NAMES or hints_at_date(name):
                positions.add(position)
    return sorted(positions)


def _find_dates(candidates: list[pd.Index], level_count: int) -> _Dates | None:
    """The first `level_count` candidates are levels of the index, where years need no name."""
    choices = [
        *_written_dates(candidates),
        *_numbered_dates(candidates),
        *_years(candidates, level_count),
    ]
    # The finest wins: a day over its year, and either over the one date of a release.
    finest = max(choices, key=lambda dates: dates.index.nunique(), default=None)
    dates = finest or _counter(candidates, level_count)
    if dates is None:
        return None
    for number, candidate in enumerate(candidates):
        if name_of(candidate) in CLOCK_NAMES and number not in dates.sources:
            moments = date_parts.with_clock(labels.as_dates(dates.index), candidate)
            if moments is not None:
                return _Dates(moments, [*dates.sources, number])
    return dates


def _written_dates(candidates: list[pd.Index]) -> Iterator[_Dates]:
    """Timestamps, periods, and text that spells dates."""
    for number, candidate in enumerate(candidates):
        if candidate.dtype.kind in "iuf" or not _starts_like_dates(candidate):
            continue
        dates = labels.as_dates(candidate)
        if dates is not None:
            yield _Dates(dates.rename(candidate.name), [number])


def _starts_like_dates(candidate: pd.Index) -> bool:
    """Bare numbers are left to the rules for numbers: a code such as 1001 is no year."""
    first_cells = candidate.dropna()[:_SAMPLED_CELLS]
    if candidate.dtype.kind == "M":
        return len(first_cells) > 0
    is_number = pd.to_numeric(first_cells.astype(str), errors="coerce").notna()
    return not is_number.all() and labels.as_dates(first_cells) is not None


def _numbered_dates(candidates: list[pd.Index]) -> Iterator[_Dates]:
    """Such as 19900131 or 1990.25, under a name like `date`."""
    for number, candidate in enumerate(candidates):
        if name_of(candidate) in DATE_NAMES or hints_at_date(name_of(candidate)):
            dates = labels.as_dates(candidate)
            if isinstance(dates, pd.DatetimeIndex | pd.PeriodIndex):
                yield _Dates(dates.rename(candidate.name), [number])


def _years(candidates: list[pd.Index], level_count: int) -> Iterator[_Dates]:
    """The first year, with whatever parts of it the other candidates hold."""
    unnamed_levels = [number for number in range(level_count) if candidates[number].name is None]
    named = [number for number, year in enumerate(candidates) if name_of(year) in YEAR_NAMES]
    for number in [*named, *reversed(unnamed_levels)]:  # a panel's index usually has its time last
        year = candidates[number]
        if labels.as_dates(year) is None:
            continue
        parts = {
            other: PART_OF_NAME[name_of(candidate)]
            for other, candidate in enumerate(candidates)
            if name_of(candidate) in PART_OF_NAME
        }
        joined = None
        if not year.is_unique:
            by_part = {part: candidates[other] for other, part in parts.items()}
            joined = date_parts.join_parts(year, by_part)
        yield _Dates(year, [number]) if joined is None else _Dates(joined, [number, *parts])
        return


def _counter(candidates: list[pd.Index], level_count: int) -> _Dates | None:
    """Numbers under a name like `time` may be data. They are the time if they move like it.

    So is the only level of numbers in the index of a panel, whatever its name.
    """
    choices = [
        number for number, counter in enumerate(candidates) if name_of(counter) in _COUNTER_NAMES
    ]
    numeric_levels = [
        number for number in range(level_count) if candidates[number].dtype.kind in "iu"
    ]
    if level_count > 1 and len(numeric_levels) == 1:
        choices += numeric_levels
    for number in choices:
        counter = candidates[number].rename("time")
        times = labels.times_of(counter)
        is_called_date = name_of(candidates[number]) in DATE_NAMES
        if times is not None and (is_called_date or _moves_like_time(times)):
            return _Dates(counter, [number])
    return None


def _moves_like_time(times: np.ndarray) -> bool:
    from mlroot.sample.date_text import is_regular

    return bool((times[1:] > times[:-1]).all()) or is_regular(times)


def _restates(column: pd.Index, dates: pd.Index) -> bool:
    """Whether the column is the year, quarter, month, day or hour of these dates."""
    name = name_of(column)
    field = "year" if name in YEAR_NAMES else PART_OF_NAME.get(name, name)
    if column.dtype.kind not in "iuf" or not hasattr(dates, field):
        return False
    return np.array_equal(column.to_numpy(float, na_value=np.nan), getattr(dates, field))
