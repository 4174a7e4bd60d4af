"""One way to date the rows: a column, and any further columns with finer parts of the date."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.dates.finder.columns import AnyColumns
from mlroot.dates.finder.parts import CLOCK, DAY_OF_YEAR, DatePart
from mlroot.dates.text.parsing import parse_dates
from mlroot.dates.times import NOT_A_TIME, Times

_ANY_DAY = "2000-01-01"


class PartColumn(NamedTuple):
    column: int
    part: DatePart


@dataclass(frozen=True)
class Dating:
    column: int
    parts: tuple[PartColumn, ...] = ()
    guessed: tuple[int, ...] = ()  # the columns of parts that only their values speak for
    doubtful: tuple[int, ...] = ()  # those that could as well number the members of a panel

    @property
    def columns(self) -> list[int]:
        return [self.column, *(column for column, _ in self.parts)]

    def with_part(self, column: int, part: DatePart) -> Self:
        return replace(self, parts=(*self.parts, PartColumn(column, part)))

    def times(self, table: AnyColumns, rows: np.ndarray, spelled: pa.Array | None = None) -> Times:
        """The time of each of these rows. `spelled` is their date as text, if that is at hand."""
        if not self.parts:
            return table.read(rows, self.column)
        if self._spelled_parts:
            spelled = self._spelled_date(table, rows) if spelled is None else spelled
            times = parse_dates(spelled, table.date_order)
        else:
            times = table.read(self._rows_with_the_date(table, rows), self.column)
        for column, part in self._added_parts:
            at = _later(times.at, part, _seconds(table, rows, column, part))
            times = replace(Times.of_dates(at), orders=times.orders, note=times.note)
        return times

    def read(self, table: AnyColumns, rows: np.ndarray) -> tuple[pa.Array, Times]:
        """The date of each of these rows as the table spells it, and its time."""
        text = self._spelled_date(table, rows)
        times = self.times(table, rows, text)
        for column, part in self._added_parts:
            text = _joined(text, table.text(rows, column), part.joint)
        return text, times

    @property
    def _spelled_parts(self) -> list[PartColumn]:
        """Those that are read together with the year. They are the larger, and so come first."""
        return [each for each in self.parts if each.part.seconds is None and each.part is not CLOCK]

    @property
    def _added_parts(self) -> tuple[PartColumn, ...]:
        return self.parts[len(self._spelled_parts) :]

    def _spelled_date(self, table: AnyColumns, rows: np.ndarray) -> pa.Array:
        dated_by = self._rows_with_the_date(table, rows)
        if not self._spelled_parts:
            return table.date_text(dated_by, self.column)
        text = self._leading_text(table, dated_by)
        for column, part in self._spelled_parts:
            text = _joined(text, _whole_numbers(table.text(rows, column)), part.joint)
        return text

    def _rows_with_the_date(self, table: AnyColumns, rows: np.ndarray) -> np.ndarray:
        """For each row, the one that has its date: a year may stand only beside January."""
        if not self.parts:
            return rows
        has_date, *has_parts = (table.is_written(rows, column) for column in self.columns)
        last_written = np.maximum.accumulate(np.where(has_date, np.arange(len(rows)), 0))
        return np.where(np.any(has_parts, axis=0), rows[last_written], rows)

    def _leading_text(self, table: AnyColumns, rows: np.ndarray) -> pa.Array:
        """The year or month, spelled so that the next part can be joined to it."""
        text = _whole_numbers(table.text(rows, self.column))
        if table.sample(self.column).unit == "Y" and not table.is_short_year(self.column):
            return text
        times = table.read(rows, self.column)
        in_iso_form = np.datetime_as_string(times.at.astype(f"M8[{times.unit}]"))
        return pc.if_else(times.known, in_iso_form, text)


def _whole_numbers(cells: pa.Array) -> pa.Array:
    """3 for 3.0, as a column with an empty cell is often written."""
    distinct = cells.dictionary_encode()
    whole = pc.replace_substring_regex(distinct.dictionary, r"^(\d+)[.,]0+$", r"\1")
    return whole.take(distinct.indices)


def _joined(text: pa.Array, part: pa.Array, joint: str) -> pa.Array:
    return pc.if_else(pc.equal(part, ""), text, pc.binary_join_element_wise(text, part, joint))


def _seconds(table: AnyColumns, rows: np.ndarray, column: int, part: DatePart) -> np.ndarray:
    """The time that each cell adds to its date, and NaN for a cell that is no such part."""
    if part.seconds is not None:
        values = table.values(rows, column)
        is_in_range = (values >= part.first) & (values <= part.last)
        return part.seconds(np.where(is_in_range, values, np.nan))
    cells = table.text(rows, column)
    cells = pc.replace_substring_regex(cells, r"^(\d\d?:\d\d) ?- ?\d\d?:\d\d$", r"\1")  # its start
    cells = pc.replace_substring_regex(cells, r"(?i)^(\d\d?) ?([ap]m)$", r"\1:00 \2")
    moments = parse_dates(pc.binary_join_element_wise(_ANY_DAY, cells, " ")).at
    seconds = (moments - np.datetime64(_ANY_DAY)) / np.timedelta64(1, "s")
    return np.where(table.is_written(rows, column), seconds, 0)


def _later(at: np.ndarray, part: DatePart, seconds: np.ndarray) -> np.ndarray:
    later = at + np.rint(seconds * 1e6).astype("m8[us]")
    if part is DAY_OF_YEAR:  # only a leap year has a day 366
        return np.where(later.astype("M8[Y]") == at.astype("M8[Y]"), later, NOT_A_TIME)
    return later
