"""What each column would say if it told the time, and how credible that is."""

from abc import ABC, abstractmethod
from dataclasses import replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.dates.finder import names
from mlroot.dates.frequency import DAY
from mlroot.dates.text.numeric import (
    FIRST_YEAR,
    SPREADSHEET_EPOCH,
    times_from_numbers,
    times_from_years,
)
from mlroot.dates.text.parsing import parse_dates
from mlroot.dates.text.seasons import with_years
from mlroot.dates.times import Times, is_monotone, is_regular, share_counting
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
_STEP_ROUNDING = 0.01  # of a step, as when hours are written as fractions of a day
LEAST_STAMP = 1e5  # 199001 is a date, and any Unix time is larger
_AROUND_A_NAME = r"^[#%< ]+|[>:, ]+$"  # as in #YY and <DATE>
_FEWEST_COUNTED = 3
_LEAST_DATED_IF_MONOTONE = 0.3  # as a share of the rows, like the next two
_LEAST_EVEN = 0.7
_LEAST_AGREEING = 0.8


def sample_of(rows: np.ndarray) -> np.ndarray:
    """The rows by which the columns are judged."""
    return np.union1d(rows[:_SAMPLE], rows[-_SAMPLE:])


class AnyColumns(ABC):
    """The columns of a file or a frame, judged by a sample of the rows that hold figures.

    Attributes
    ----------
    rows : ndarray
        The sample.
    numeric, textual : list of int
        The columns that hold mostly figures, and mostly words or dates.
    outer : list of int
        The first and last numeric columns, where a time stands if it has no name.
    option, where_names_are : str
        For messages: how the user names the time, and finds the names of the columns.
    """

    option: str
    where_names_are: str
    date_order: str | None = None
    epoch = SPREADSHEET_EPOCH

    def __init__(self, rows: np.ndarray, figures: np.ndarray, words: np.ndarray) -> None:
        """`figures` and `words` count those of each column in the sample `rows`."""
        self.rows = rows
        self.numeric: list[int] = np.flatnonzero(figures > words).tolist()
        is_textual = (words > 0) & (words >= figures)
        self.textual: list[int] = np.flatnonzero(is_textual)[:_MOST_TEXT_COLUMNS].tolist()
        self.outer = sorted({*self.numeric[:_LEADING_COLUMNS], *self.numeric[-1:]})
        self._samples: dict[int, Times] = {}
        self._named: dict[str, list[int]] = {}

    @abstractmethod
    def text(self, rows: np.ndarray, column: int) -> pa.Array:
        """The cells as text, which is empty where they are."""

    @abstractmethod
    def values(self, rows: np.ndarray, columns: np.ndarray | int) -> np.ndarray:
        """The cells as numbers, with NaN for any other. Rows and columns are broadcast."""

    @abstractmethod
    def is_written(self, rows: np.ndarray, column: int) -> np.ndarray:
        """Which cells are not empty."""

    @abstractmethod
    def headings(self) -> tuple[pa.Array, np.ndarray]:
        """The texts that may name a column, and the column of each."""

    @abstractmethod
    def called(self, name: str) -> list[int]:
        """The columns that a user means by this name."""

    @abstractmethod
    def place(self, column: int) -> str:
        """What a message calls the column."""

    @abstractmethod
    def object_to(self, doubt: str) -> None:
        """Stop, or warn, because some series may be on the wrong dates."""

    def holds_data(self, rows: np.ndarray, column: int) -> np.ndarray:
        """Which rows have data beside this column, as opposed to names or footnotes."""
        return np.ones(len(rows), bool)

    def named(self, pattern: str) -> list[int]:
        """The columns with a name that matches the pattern."""
        if pattern not in self._named:
            words, columns = self._hints
            self._named[pattern] = np.unique(columns[matches(words, pattern)]).tolist()
        return self._named[pattern]

    def read(self, rows: np.ndarray, column: int) -> Times:
        """The cells as times."""
        if self.is_short_year(column):
            return times_from_years(self.values(rows, column))
        if not self.is_spelled(column):
            return times_from_numbers(self.values(rows, column), self.epoch)
        times = parse_dates(self.date_text(rows, column), self.date_order)
        if times.unit == "Y" and not times.known.all():
            return self._with_early_years(times, rows, column)
        return times

    def date_text(self, rows: np.ndarray, column: int) -> pa.Array:
        """The cells, with their year where the table writes it only once."""
        text = self.text(rows, column)
        return with_years(text) if column in self._partly_dated else text

    def sample(self, column: int) -> Times:
        """The cells of the sample as times."""
        if column not in self._samples:
            self._samples[column] = self.read(self.rows, column)
        return self._samples[column]

    def is_named(self, column: int, pattern: str) -> bool:
        return column in self.named(pattern)

    def is_short_year(self, column: int) -> bool:
        return column in self.numeric and self.is_named(column, names.SHORT_YEAR)

    def is_plausible(self, column: int) -> bool:
        """Whether it could be the time. The less its name says, the more its values must."""
        times = self.sample(column)
        if column not in self.numeric:
            # Dates of mixed frequencies are still dates, lest their rows be joined as undated.
            dated = np.mean(times.known | times.longer)
            return dated > 0.5 or (dated > _LEAST_DATED_IF_MONOTONE and is_monotone(times.at))
        if self.is_stamp(column) or (times.unit and self.is_named(column, names.CALENDAR)):
            return True
        if self.is_named(column, names.TIME):
            return is_monotone(times.at)
        if times.unit == "Y" and self.is_named(column, "y") and self.named("m"):
            return True
        if times.unit == "Y" and column == 0 and _are_years_with_holes(times):
            return True
        if times.unit is None or not is_regular(times.at[:_SAMPLE]):
            return False
        # A population of 40,000 is the size of a serial date, and may rise about as steadily.
        if times.unit not in ("D", "us") or self.is_spelled(column):
            return True
        days = (times.at - times.distinct[0]) / DAY
        return _ticks_evenly(days, _STEP_ROUNDING)

    def is_stamp(self, column: int) -> bool:
        """Whether it is named like open_time, and has numbers too large to be durations."""
        if column not in self.numeric or not self.is_named(column, names.STAMP):
            return False
        is_large = np.nanmin(self.values(self.rows, column)) > LEAST_STAMP
        return bool(is_large) and self.sample(column).unit is not None

    def is_evident(self, column: int) -> bool:
        """Whether its values are beyond doubt dates, or tick evenly. A name proves little."""
        unit = self.sample(column).unit
        if column not in self.numeric or unit in ("Q", "M") or self.is_short_year(column):
            return True
        # Any number from 1000 to 2999 is spelled like a year.
        could_be_data = unit == "Y" and not self.is_named(column, names.PLAIN_CALENDAR)
        if self.is_spelled(column) and not could_be_data:
            return True
        return _ticks_evenly(self.values(self.rows, column))

    def agrees_with(self, column: int, other: int) -> bool:
        """Whether the two columns give about the same years."""
        distance = np.abs(self.sample(column).years() - self.sample(other).years())
        return bool(np.mean(distance <= 1) > _LEAST_AGREEING)

    def is_counter(self, column: int) -> bool:
        """Whether it holds row numbers: without a name as pandas and R write them, or 1, 2, 3."""
        values = self.values(self.rows[:_SAMPLE], column)
        values = values[~np.isnan(values)]
        if len(values) < _FEWEST_COUNTED or (values % 1).any():
            return False
        if values[0] in (0, 1) and (np.diff(values) == 1).all():
            return True
        return column == 0 and (self.lacks_first_name() or self.is_named(0, names.ROW_NUMBERS))

    def lacks_first_name(self) -> bool:
        """Whether the corner above the first column is empty."""
        return False

    @cached_property
    def _partly_dated(self) -> list[int]:
        """The columns of words in which some cells are dates, but not most."""
        return [
            column
            for column in self.textual
            if 0 < parse_dates(self.text(self.rows, column)).known.mean() <= 0.5
        ]

    @cached_property
    def _hints(self) -> tuple[pa.Array, np.ndarray]:
        """The headings that say something about their column."""
        cells, columns = self.headings()
        words = pc.replace_substring_regex(cells, _AROUND_A_NAME, "")
        is_hint = ~matches(words, f"{names.RUNNING_TOTAL}|{names.PLACEHOLDER}")
        return words.filter(is_hint), columns[is_hint]

    def is_spelled(self, column: int) -> bool:
        """Whether it is read as text. Only the first rows count, as row numbers pass 1980 too."""
        if column not in self.numeric:
            return True
        first_rows = self.rows[~np.isnan(self.values(self.rows, column))][:_FIRST_ROWS]
        return bool(matches(self.text(first_rows, column), _DATE_IN_DIGITS).mean() >= 0.5)

    def _with_early_years(self, times: Times, rows: np.ndarray, column: int) -> Times:
        """Among years, a small number with data beside it is a year too."""
        years = self.values(rows, column)
        early = np.flatnonzero((years % 1 == 0) & (years < FIRST_YEAR))
        early = early[self.holds_data(rows[early], column)]
        if (years[early] < 1).any():  # which no calendar of pandas has
            return Times(years, None) if self.is_named(column, names.YEAR) else times
        at = times.at.copy()
        at[early] = (years[early] - 1970).astype(np.int64).astype("M8[Y]")
        return replace(times, at=at)


def _are_years_with_holes(times: Times) -> bool:
    steps = np.diff(times.years()[times.known])
    return bool(steps.all()) and is_monotone(times.at) and share_counting(steps) > 0.5


def _ticks_evenly(values: np.ndarray, rounding: float = 0) -> bool:
    steps = np.abs(np.diff(values[~np.isnan(values)])).round(_STEP_DECIMALS)
    steps = steps[steps > 0]
    if not steps.size:
        return True
    is_usual = np.isclose(steps, np.median(steps), rtol=rounding, atol=0)
    return bool(is_usual.mean() > _LEAST_EVEN or np.isin(steps, _CALENDAR_STEPS).all())
