"""What each column would say if it told the time, and how credible that is."""

from dataclasses import replace

import numpy as np

from mlroot.files.cells.block import Block
from mlroot.files.cells.numbers import THOUSAND, Kind
from mlroot.files.layout import column_names
from mlroot.files.layout.headings import Headings
from mlroot.sample.date_text import (
    Times,
    is_monotone,
    is_regular,
    parse_dates,
    times_from_numbers,
    times_from_years,
)
from mlroot.sample.date_text.numeric import FIRST_YEAR
from mlroot.support.patterns import matches

_SAMPLE = 2000  # rows from each end, since a panel sorted by date may begin with one date only
_FIRST_ROWS = 500
_MOST_TEXT_COLUMNS = 50
_LEADING_COLUMNS = 4  # of numbers, among which a time without a name is looked for
_DATE_IN_DIGITS = "|".join(
    [
        r"[12]\d{3}(?:[01]\d(?:[0-3]\d)?)?(?:\.0+)?",  # 2024, 202401, 20240131
        r"(?:19|20)\d\d[01]\d[0-3]\d[0-2]\d(?:[0-5]\d){0,2}",  # and with the time of day
        r"\d\d?\.[12]\d{3}",  # 01.2024
    ]
)
_CALENDAR_STEPS = np.r_[28:34, 88:95, 362:369]  # days to the next month, quarter or year
_STEP_DECIMALS = 9
_FEWEST_COUNTED = 3
# Shares of the rows.
_SOME = 0.3
_HALF = 0.5
_MOST = 0.7
_NEARLY_ALL = 0.8


class TimeColumns:
    """Judges the columns of a block by a sample of the rows that hold figures.

    Attributes
    ----------
    rows : ndarray
        The sample.
    numeric, textual : list of int
        The columns that hold mostly figures, and mostly words.
    outer : list of int
        The first and last numeric columns, where a time stands if it has no name.
    """

    def __init__(self, block: Block, date_order: str | None) -> None:
        self.block = block
        self.grid = block.grid
        self.date_order = date_order
        self.headings = Headings(block)
        self.rows = np.union1d(block.figure_rows[:_SAMPLE], block.figure_rows[-_SAMPLE:])
        figures = block.is_figure[self.rows].sum(axis=0)
        words = (block.kind[self.rows] == Kind.TEXT).sum(axis=0)
        self.numeric: list[int] = np.flatnonzero(figures > words).tolist()
        is_textual = (words > 0) & (words >= figures)
        self.textual: list[int] = np.flatnonzero(is_textual)[:_MOST_TEXT_COLUMNS].tolist()
        self.outer = sorted({*self.numeric[:_LEADING_COLUMNS], *self.numeric[-1:]})
        self._samples: dict[int, Times] = {}

    def values(self, rows: np.ndarray | slice, columns: np.ndarray | int) -> np.ndarray:
        """The figures, with 1980.125 as a year and a fraction."""
        cells = self.grid.index[rows, columns]
        is_doubtful = self.block.numbers.kind[cells] >= Kind.DOUBTFUL_POINT
        return self.block.numbers.value[cells] / np.where(is_doubtful, THOUSAND, 1)

    def read(self, rows: np.ndarray | slice, column: int) -> Times:
        """The cells as times."""
        if self.is_short_year(column):
            return times_from_years(self.values(rows, column))
        if not self._is_spelled(column):
            return times_from_numbers(self.values(rows, column), self.grid.epoch)
        times = parse_dates(self.grid.take(rows, column), self.date_order)
        if times.unit == "Y" and self.is_named(column, column_names.YEAR):
            return self._with_ancient_years(times, rows, column)
        return times

    def sample(self, column: int) -> Times:
        """The cells of the sample as times."""
        if column not in self._samples:
            self._samples[column] = self.read(self.rows, column)
        return self._samples[column]

    def is_named(self, column: int, pattern: str) -> bool:
        return column in self.headings.named(pattern)

    def is_short_year(self, column: int) -> bool:
        return column in self.numeric and self.is_named(column, column_names.SHORT_YEAR)

    def is_plausible(self, column: int) -> bool:
        """Whether it could be the time. The less its name says, the more its values must."""
        times = self.sample(column)
        if column not in self.numeric:
            # Dates of mixed frequencies are still dates, lest their rows be joined as undated.
            dated = np.mean(times.known | times.longer)
            return dated > _HALF or (dated > _SOME and is_monotone(times.at))
        if times.unit and self.is_named(column, column_names.CALENDAR):
            return True
        if self.is_named(column, column_names.TIME):
            return is_monotone(times.at)
        if times.unit == "Y" and self.is_named(column, "y") and self.headings.named("m"):
            return True
        if times.unit == "Y" and column == 0 and _are_years_with_holes(times):
            return True
        return times.unit is not None and is_regular(times.at[:_SAMPLE])

    def is_evident(self, column: int) -> bool:
        """Whether its values are beyond doubt dates, or tick evenly. A name proves little."""
        unit = self.sample(column).unit
        if column not in self.numeric or unit in ("Q", "M") or self.is_short_year(column):
            return True
        # Any number from 1000 to 2999 is spelled like a year.
        could_be_data = unit == "Y" and not self.is_named(column, column_names.PLAIN_CALENDAR)
        if self._is_spelled(column) and not could_be_data:
            return True
        return _ticks_evenly(self.values(self.rows, column))

    def agrees_with(self, column: int, other: int) -> bool:
        """Whether the two columns give about the same years."""
        distance = np.abs(self.sample(column).years() - self.sample(other).years())
        return bool(np.mean(distance <= 1) > _NEARLY_ALL)

    def is_counter(self, column: int) -> bool:
        """Whether it holds row numbers: without a name as pandas and R write them, or 1, 2, 3."""
        values = self.values(self.rows[:_SAMPLE], column)
        values = values[~np.isnan(values)]
        if len(values) < _FEWEST_COUNTED or (values % 1).any():
            return False
        if values[0] in (0, 1) and (np.diff(values) == 1).all():
            return True
        row_above = max(self.rows[0] - 1, 0)
        has_blank_above = self.block.kind[row_above, 0] == Kind.BLANK
        return column == 0 and (has_blank_above or self.is_named(0, column_names.ROW_NUMBERS))

    def _is_spelled(self, column: int) -> bool:
        """Whether it is read as text. Only the first rows count, as row numbers pass 1980 too."""
        if column not in self.numeric:
            return True
        first_rows = self.rows[self.block.is_figure[self.rows, column]][:_FIRST_ROWS]
        return bool(matches(self.grid.take(first_rows, column), _DATE_IN_DIGITS).mean() >= _HALF)

    def _with_ancient_years(self, times: Times, rows: np.ndarray | slice, column: int) -> Times:
        """Under the name "year", a small number with values beside it is a year too."""
        years = self.values(rows, column)
        is_whole = self.block.kind[rows, column] == Kind.WHOLE
        small = np.flatnonzero(is_whole & (years < FIRST_YEAR))
        their_rows = self.block.numbers.value[self.grid.index[rows][small]]
        has_values = (~np.isnan(their_rows)).sum(axis=1) > 1
        numbers_the_columns = (np.diff(their_rows) == 1).all(axis=1)
        ancient = small[has_values & ~numbers_the_columns]
        if (years[ancient] < 1).any():  # which no calendar of pandas has
            return Times(years, None)
        at = times.at.copy()
        at[ancient] = (years[ancient] - 1970).astype(np.int64).astype("M8[Y]")
        return replace(times, at=at)


def _are_years_with_holes(times: Times) -> bool:
    steps = np.diff(times.years()[times.known])
    if not steps.size or not steps.all():
        return False
    return max(np.mean(steps == 1), np.mean(steps == -1)) > _HALF


def _ticks_evenly(values: np.ndarray) -> bool:
    steps = np.abs(np.diff(values[~np.isnan(values)])).round(_STEP_DECIMALS)
    steps = steps[steps > 0]
    if not steps.size:
        return True
    return bool(np.mean(steps == np.median(steps)) > _MOST or np.isin(steps, _CALENDAR_STEPS).all())
