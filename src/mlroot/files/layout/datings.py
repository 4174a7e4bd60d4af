"""One way to date the rows: a column, and any further columns with finer parts of the date."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.files.cells.numbers import Kind
from mlroot.files.layout.date_parts import CLOCK, DAY_OF_YEAR, DatePart
from mlroot.files.layout.time_columns import TimeColumns
from mlroot.files.text import is_blank
from mlroot.sample.date_text import Times, parse_dates
from mlroot.sample.date_text.times import NOT_A_TIME

_ANY_DAY = "2000-01-01"


class PartColumn(NamedTuple):
    column: int
    part: DatePart


class Dated(NamedTuple):
    text: pa.Array  # the date of each row, as the file spells it
    times: Times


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

    def read(self, table: TimeColumns, rows: np.ndarray) -> Dated:
        """The time of each of these rows."""
        if not self.parts:
            return Dated(table.grid.take(rows, self.column), table.read(rows, self.column))
        dated_by = self._rows_with_the_date(table, rows)
        spelled = [
            PartColumn(column, part)
            for column, part in self.parts
            if part.seconds is None and part is not CLOCK
        ]
        if spelled:
            text = self._leading_text(table, dated_by)
            for column, part in spelled:
                text = _joined(text, _whole_numbers(table.grid.take(rows, column)), part.joint)
            times = parse_dates(text, table.date_order)
        else:
            text = table.grid.take(dated_by, self.column)
            times = table.read(dated_by, self.column)

        # The spelled parts are always the larger ones, and so come first.
        for column, part in self.parts[len(spelled) :]:
            text = _joined(text, table.grid.take(rows, column), part.joint)
            at = _later(times.at, part, _seconds(table, rows, column, part))
            times = replace(Times.of_dates(at), orders=times.orders, note=times.note)
        return Dated(text, times)

    def _rows_with_the_date(self, table: TimeColumns, rows: np.ndarray) -> np.ndarray:
        """For each row, the one that has its date: a year may stand only beside January."""
        is_written = table.block.kind[np.ix_(rows, np.array(self.columns))] != Kind.BLANK
        last_written = np.maximum.accumulate(np.where(is_written[:, 0], np.arange(len(rows)), 0))
        has_part = is_written[:, 1:].any(axis=1)
        return np.where(has_part, rows[last_written], rows)

    def _leading_text(self, table: TimeColumns, rows: np.ndarray) -> pa.Array:
        """The year or month, spelled so that the next part can be joined to it."""
        text = _whole_numbers(table.grid.take(rows, self.column))
        if table.sample(self.column).unit == "Y" and not table.is_short_year(self.column):
            return text
        times = table.read(rows, self.column)
        in_iso_form = np.datetime_as_string(times.at.astype(f"M8[{times.unit}]"))
        return pc.if_else(times.known, in_iso_form, text)


def _whole_numbers(cells: pa.Array) -> pa.Array:
    """3 for 3.0, as a column with an empty cell is often written."""
    return pc.replace_substring_regex(cells, r"^(\d+)[.,]0+$", r"\1")


def _joined(text: pa.Array, part: pa.Array, joint: str) -> pa.Array:
    return pc.if_else(pc.equal(part, ""), text, pc.binary_join_element_wise(text, part, joint))


def _seconds(table: TimeColumns, rows: np.ndarray, column: int, part: DatePart) -> np.ndarray:
    """The time that each cell adds to its date, and NaN for a cell that is no such part."""
    if part.seconds is not None:
        values = table.values(rows, column)
        is_in_range = (values >= part.first) & (values <= part.last)
        return part.seconds(np.where(is_in_range, values, np.nan))
    cells = table.grid.take(rows, column)
    cells = pc.replace_substring_regex(cells, r"^(\d\d?:\d\d) ?- ?\d\d?:\d\d$", r"\1")  # its start
    cells = pc.replace_substring_regex(cells, r"(?i)^(\d\d?) ?([ap]m)$", r"\1:00 \2")
    moments = parse_dates(pc.binary_join_element_wise(_ANY_DAY, cells, " ")).at
    seconds = (moments - np.datetime64(_ANY_DAY)) / np.timedelta64(1, "s")
    return np.where(is_blank(cells), 0, seconds)


def _later(at: np.ndarray, part: DatePart, seconds: np.ndarray) -> np.ndarray:
    later = at + np.rint(seconds * 1e6).astype("m8[us]")
    if part is DAY_OF_YEAR:  # only a leap year has a day 366
        return np.where(later.astype("M8[Y]") == at.astype("M8[Y]"), later, NOT_A_TIME)
    return later
