"""A pandas frame on its dates, with the keys that tell the members of a long one apart."""

import re
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from mlroot.dates import members
from mlroot.dates.finder import names
from mlroot.dates.finder.columns import sample_of
from mlroot.dates.finder.datings import Dating
from mlroot.dates.finder.parts import DATE_PARTS, PART_NAMES
from mlroot.dates.finder.restatements import compared_positions, restates
from mlroot.dates.finder.timing import Timing, columns_called, find_timing
from mlroot.dates.frames import FrameColumns, are_years, levels_of, stored_times, times_of_index
from mlroot.dates.text.numeric import FIRST_YEAR
from mlroot.dates.times import Times, is_monotone
from mlroot.sample.labels import Time, ignores_dates
from mlroot.support.patterns import matches
from mlroot.support.user_warnings import warn_user

_MOST_JUDGED = 50  # columns from each end of a wide frame, besides any of text or named like a time
_SEASON_NAMES = "|".join(part.names for part in DATE_PARTS if part.divides == "year" and part.names)
_TELLING_NAME = rf"(?is)\W*(?:{names.TIME}|{PART_NAMES}|{names.ROW_NUMBERS})\W*"
_ID = r"(?:.*[\W_])?id"
_NUMBERED_SEASONS = (set(range(1, 5)), set(range(1, 13)))


class DatedFrame(NamedTuple):
    frame: pd.DataFrame  # with any dates as its index, and without the columns that tell the time
    keys: list[pd.Index]  # none for a wide frame
    has_dates: bool


def on_dates(frame: pd.DataFrame, time: Time = None, keys: Sequence[pd.Index] = ()) -> DatedFrame:
    """Find the dates and the keys of a frame, beside the `time` and the `keys` that are given."""
    if frame.empty:
        return DatedFrame(frame, list(keys), False)
    if time is None and not keys and (plain := _as_plain_frame(frame)):
        return plain
    table = _JudgedFrame(frame, time, keys)
    if ignores_dates(time):
        return table.in_order_of_rows()
    timing = table.timing(table.given_keys)
    if timing is None:
        return table.undated()
    dates = table.dates(timing.dating)
    found_keys = table.keys(timing, dates)
    if found_keys and timing.dating.parts:  # an hour that only seemed to tell rows apart is data
        first_timing = timing
        timing = table.timing([*table.given_keys, *found_keys]) or timing
        if timing.dating != first_timing.dating:
            dates = table.dates(timing.dating)

    data = table.without([*timing.dating.columns, *timing.other_times, *table.date_columns()])
    if data.empty:  # they cannot be the dates of nothing
        return table.undated()
    if not dates.times.known.any():
        warn_user(
            f"The dates in {table.place(timing.dating.column)} cannot be read, so the rows were "
            'taken as oldest first. Convert them, or confirm the order with time="none".'
        )
        return table.undated()
    if time is None and not keys:
        table.warn_of_seasons_as_members(timing, dates.times, found_keys)
    all_keys = [*keys, *(table.columns[key] for key in found_keys)]
    return DatedFrame(data.set_axis(dates.index), all_keys, True)


class _Dates(NamedTuple):
    index: pd.Index
    times: Times


class _JudgedFrame(FrameColumns):
    """The levels of a frame's index, those of its columns that are judged, and any given keys."""

    def __init__(self, frame: pd.DataFrame, time: Time, keys: Sequence[pd.Index]) -> None:
        index = frame.index
        # Row numbers may look like years, so a column of dates comes before them.
        may_be_row_numbers = index.dtype.kind in "iuf" and index.name is None
        is_left_aside = may_be_row_numbers and (index.is_unique or not are_years(index))
        levels = [] if is_left_aside else levels_of(index)
        self.frame = frame
        self.time = time
        self.level_count = len(levels)
        self.positions = _judged_columns(frame, time)
        columns = [pd.Index(frame.iloc[:, position]) for position in self.positions]
        super().__init__(levels, [*columns, *(key.rename(None) for key in keys)] or [index])
        self._keys = list(keys)
        self.given_keys = [
            number
            for number, column in enumerate(self.columns)
            if any(column.equals(key) for key in keys)
        ]

    def timing(self, keys: list[int]) -> Timing | None:
        """The dates that are named, those of the index, or else the most regular."""
        if self.time is not None:
            return find_timing(self, keys, columns_called(self, _as_names(self.time)))
        if self.level_count == 1 and times_of_index(self.frame.index):
            return find_timing(self, keys, [0])
        if timing := find_timing(self, keys):
            return timing
        # The only level of numbers in the index of a panel is its time, whatever its name.
        counters = [column for column in self.numeric if column < self.level_count]
        if self.level_count > 1 and len(counters) == 1 and is_monotone(self.sample(counters[0]).at):
            return find_timing(self, keys, counters)
        return None

    def dates(self, dating: Dating) -> _Dates:
        """The times, and an index that says the same. The user's own labels stay if they can."""
        rows = np.arange(len(self.frame))
        times = dating.times(self, rows)
        column = self.columns[dating.column]
        is_index = self.level_count == 1 and dating.column == 0 and times_of_index(column)
        is_year = times.unit == "Y" and self._is_number(dating.column)
        if not dating.parts and (is_index or is_year or stored_times(column[:1])):
            return _Dates(column, times)
        if times.unit is None:
            return _Dates(times.labels().rename("time"), times)
        if times.spelled is not None or len(times.orders) > 1:  # for each member to read as it can
            text, _ = dating.read(self, rows)
            index = pd.Index(text.to_pylist())
        else:
            index = pd.DatetimeIndex(times.at) if times.unit == "D" else times.labels()
        return _Dates(index if dating.parts else index.rename(column.name), times)

    def keys(self, timing: Timing, dates: _Dates) -> list[int]:
        """The further columns that tell the members of a long frame apart."""
        # The seasons of a year tell its rows apart too, but are no members.
        seasons = filter(self._is_number, self.named(_SEASON_NAMES))
        taken = {*timing.dating.columns, *self.given_keys, *seasons}
        words = [column for column in self.textual if column not in taken]
        if not words and dates.index.is_unique:
            return []
        ranks, _ = pd.factorize(dates.times.at, sort=True, use_na_sentinel=False)
        if dates.times.spelled is not None:  # dates of another frequency are not all the same
            ranks = members.combined([codes_of(dates.index)])
        candidates = {
            column: members.Labels(codes_of(self.columns[column]), self._is_number(column))
            for column in words + self.numeric
            if column not in taken and not (self._is_number(column) and self._has_fractions(column))
        }
        given = [codes_of(key) for key in self._keys]
        keys = members.find_keys(ranks, given, candidates)
        if keys or given:
            return keys
        # Members whose dates hardly overlap do not repeat them.
        for column, (codes, is_number) in candidates.items():
            if is_number or not _fills_many_rows(codes):
                continue
            is_evident = self.is_named(column, _ID) or members.restarts_time(ranks, codes)
            if is_evident or _parts_frequencies(codes, dates.times):
                return [column]
        return []

    def undated(self) -> DatedFrame:
        """The frame as it stands."""
        frame = self.without([])
        index = frame.index
        keys = self._keys_without_dates(self.named(_ID))
        if keys and index.dtype.kind in "iu" and index.name is None and index.is_unique:
            # The row numbers of the whole frame say nothing about the time of a member.
            frame = frame.set_axis(_steps_within_members(keys))
        return DatedFrame(frame, keys, False)

    def in_order_of_rows(self) -> DatedFrame:
        """The frame without its index and its columns of dates."""
        dates = self.date_columns()
        labels = [level for level in range(self.level_count) if level not in dates]
        keys = self._keys_without_dates(labels + self.named(_ID))
        steps = _steps_within_members(keys) if keys else pd.RangeIndex(len(self.frame))
        return DatedFrame(self.without(dates).set_axis(steps), keys, False)

    def _keys_without_dates(self, candidates: list[int]) -> list[pd.Index]:
        """Those that are given, or else the first candidate whose words each fill many rows."""
        words = [self.columns[column] for column in candidates if not self._is_number(column)]
        return self._keys or [key for key in words if _fills_many_rows(codes_of(key))][:1]

    def date_columns(self) -> list[int]:
        """Those that hold dates, and so no series."""
        return [column for column in self.textual if self.is_plausible(column)]

    def without(self, columns: list[int]) -> pd.DataFrame:
        """The frame without these columns, nor the row numbers that a file was saved with."""
        row_numbers = [
            column for column in self.named(names.ROW_NUMBERS) if self.is_counter(column)
        ]
        unwanted = {*columns, *row_numbers}
        left_out = [
            position
            for column, position in enumerate(self.positions, self.level_count)
            if column in unwanted
        ]
        if not left_out:
            return self.frame
        return self.frame.iloc[:, np.delete(np.arange(self.frame.shape[1]), left_out)]

    def warn_of_seasons_as_members(self, timing: Timing, times: Times, keys: list[int]) -> None:
        for key in keys:
            column = self.columns[key]
            counts_seasons = times.unit == "Y" and set(column.unique()) in _NUMBERED_SEASONS
            if column.name is not None and (counts_seasons or key in timing.finer_columns):
                parts = timing.finer_columns or (*timing.dating.columns, key)
                warn_user(
                    f"{self.place(key)} was taken to number the members of a panel. If it is part "
                    f"of the date, pass time={[self.columns[part].name for part in parts]}; if "
                    f"not, confirm with time={self.columns[timing.dating.column].name!r}."
                )

    def _is_number(self, column: int) -> bool:
        return self.columns[column].dtype.kind in "iufm"

    def _has_fractions(self, column: int) -> bool:
        return bool((self.values(self.rows, column) % 1).any())


def codes_of(labels: pd.Index | pd.Series | np.ndarray) -> np.ndarray:
    """A number from 0 for each label, a missing one too."""
    return pd.factorize(labels, use_na_sentinel=False)[0]


def _as_plain_frame(frame: pd.DataFrame) -> DatedFrame | None:
    """The frame, if its index has dates in order or none, and each column is plainly a series.

    The finder of time would say the same, but takes ten times as long.
    """
    index = frame.index
    has_dates = isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)
    if has_dates and not (index.is_monotonic_increasing and index.is_unique):
        return None
    if not has_dates and not (isinstance(index, pd.RangeIndex) and index.name is None):
        return None
    if any(dtype.kind not in "iuf" for dtype in set(frame.dtypes.to_numpy())):
        return None
    judged = _judged_columns(frame, None)
    if any(re.fullmatch(_TELLING_NAME, str(name)) for name in frame.columns[judged]):
        return None

    rows = sample_of(np.arange(len(index)))
    numbers = frame if len(judged) == frame.shape[1] else frame.take(judged, axis=1)
    if not has_dates:
        values = numbers.take(rows).to_numpy(float, na_value=np.nan)
        like_a_time = ((values == np.floor(values)) | (values >= FIRST_YEAR)).sum(axis=0)
        may_have_time = (2 * like_a_time > np.isfinite(values).sum(axis=0)).any()
        return None if may_have_time else DatedFrame(frame, [], False)
    times = stored_times(index[rows])
    assert times is not None
    positions = compared_positions(times)
    values = numbers.take(rows[positions]).to_numpy(float, na_value=np.nan)
    is_restated = restates(values, times, positions, FrameColumns.epoch).any()
    return None if is_restated else DatedFrame(frame, [], True)


def _steps_within_members(keys: list[pd.Index]) -> np.ndarray:
    member_of_row = pd.Series(members.combined([codes_of(key) for key in keys]))
    return member_of_row.groupby(member_of_row).cumcount().to_numpy()


def _fills_many_rows(codes: np.ndarray) -> bool:
    return 1 < codes.max() + 1 <= len(codes) / members.FEWEST_ROWS


def _parts_frequencies(codes: np.ndarray, times: Times) -> bool:
    """Whether the dates have several frequencies, and each label only one."""
    if times.spelled is None:
        return False
    return members.combined([codes, codes_of(times.spelled)]).max() == codes.max()


def _as_names(time: Time) -> str | list[str]:
    if isinstance(time, str):
        return time
    return [str(name) for name in time] if isinstance(time, list | tuple) else [str(time)]


def _judged_columns(frame: pd.DataFrame, time: Time) -> list[int]:
    """The positions of the columns that could be a time or a key, which lists cannot."""
    dtypes = frame.dtypes.to_numpy()
    positions = np.arange(frame.shape[1])
    is_judged = (positions < _MOST_JUDGED) | (positions >= len(positions) - _MOST_JUDGED)
    if not is_judged.all():
        numeric_types = {np.dtype(float), np.dtype(int)}
        if set(dtypes) - numeric_types:
            others = [dtype not in numeric_types for dtype in dtypes]
            is_judged[np.flatnonzero(others)[:_MOST_JUDGED]] = True
        if time or frame.columns.dtype.kind not in "iuf":
            labels = [str(label) for label in frame.columns.tolist()]
            is_judged |= matches(pa.array(labels), f"{names.TIME}|{PART_NAMES}")
        if time:
            is_judged |= np.isin(labels, ",".join(np.atleast_1d(_as_names(time))).split(","))
    return [
        position
        for position in positions[is_judged].tolist()
        if dtypes[position] != np.dtype(object)
        or all(isinstance(cell, Hashable) for cell in frame.iloc[:, position].to_numpy())
    ]
