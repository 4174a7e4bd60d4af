"""Which columns of a grid tell the time."""

from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise

import numpy as np

from mlroot.files.cells.numbers import Kind, Numbers
from mlroot.files.cells.spellings import DATE_NAME, PART_NAMES, PART_OF_YEAR, TIME_NAME, YEAR_NAME
from mlroot.files.grid import Grid, matches, name_key
from mlroot.sample.date_text import (
    Times,
    is_monotone,
    is_regular,
    parse_dates,
    times_from_numbers,
    times_from_years,
)
from mlroot.support.errors import InputError

HEAD = 200  # rows in which titles and column names are looked for
_SAMPLE = 2000
_CALENDAR = f"{DATE_NAME}|{YEAR_NAME}"
_IN_DIGITS = r"[12]\d{3}(?:[01]\d(?:[0-3]\d)?)?(?:\.0+)?|\d\d?\.[12]\d{3}"
_CALENDAR_STEPS = np.r_[28:34, 88:95, 362:369]  # days to the next month, quarter or year
_CLOCK = r"\d\d?:\d\d(?::[\d.]+)?(?: ?[ap]m)?"


class Search:
    """Judges columns by a sample of the rows that hold numbers."""

    def __init__(self, grid: Grid, numbers: Numbers, kind: np.ndarray, order: str | None) -> None:
        self.grid, self.numbers, self.kind, self.order = grid, numbers, kind, order
        rows = np.flatnonzero((kind >= Kind.WHOLE).any(axis=1))
        # Both ends, since a panel sorted by date may begin with one date only.
        self.rows = np.union1d(rows[:_SAMPLE], rows[-_SAMPLE:])
        sample = kind[self.rows]
        figures, words = (sample >= Kind.WHOLE).sum(axis=0), (sample == Kind.TEXT).sum(axis=0)
        self.numeric = np.flatnonzero(figures > words).tolist()
        self.textual = np.flatnonzero((words > 0) & (words >= figures))[:50].tolist()
        self.edge_columns = sorted({*self.numeric[:3], *self.numeric[-1:]})
        self.head_rows, self.head_columns = np.nonzero(kind[:HEAD] == Kind.TEXT)
        self.head = grid.take(self.head_rows, self.head_columns)
        self._named: dict[str, list[int]] = {}
        self._samples: dict[int, Times] = {}

    def named(self, pattern: str) -> list[int]:
        if pattern not in self._named:
            columns = self.head_columns[matches(self.head, pattern)]
            self._named[pattern] = np.unique(columns).tolist()
        return self._named[pattern]

    def called(self, name: str) -> list[int]:
        cells = zip(self.head_columns.tolist(), self.head.to_pylist(), strict=True)
        return [column for column, cell in cells if name_key(cell) == name_key(name)]

    def values(self, rows: np.ndarray | slice, column: int) -> np.ndarray:
        cells = self.grid.index[rows, column]
        doubtful = self.numbers.kind[cells] >= Kind.DOUBTFUL_POINT
        return self.numbers.value[cells] / np.where(doubtful, 1000, 1)

    def is_short_year(self, column: int) -> bool:
        return column in self.numeric and column in self.named("yy")

    def _is_spelled(self, column: int) -> bool:
        """Only the first rows are judged, since row numbers pass through 1980 too."""
        if column not in self.numeric:
            return True
        first = self.rows[self.kind[self.rows, column] >= Kind.WHOLE][:500]
        return bool(matches(self.grid.take(first, column), _IN_DIGITS).mean() >= 0.5)

    def read(self, rows: np.ndarray | slice, column: int) -> Times:
        if self.is_short_year(column):
            return times_from_years(self.values(rows, column))
        if not self._is_spelled(column):
            return times_from_numbers(self.values(rows, column), self.grid.epoch)
        times = parse_dates(self.grid.take(rows, column), self.order)
        if times.unit == "Y" and column in self.named(YEAR_NAME):
            return self._with_ancient_years(times, rows, column)
        return times

    def _with_ancient_years(self, times: Times, rows: np.ndarray | slice, column: int) -> Times:
        """Under such a name, a small number with values beside it is a year too."""
        years, cells = self.values(rows, column), self.grid.index[rows]
        ancient = np.flatnonzero(
            (self.numbers.kind[cells[:, column]] == Kind.WHOLE) & (years < 1e3)
        )
        beside = self.numbers.value[cells[ancient]]
        numbers_the_columns = (np.diff(beside) == 1).all(axis=1)
        ancient = ancient[((~np.isnan(beside)).sum(axis=1) > 1) & ~numbers_the_columns]
        if (years[ancient] < 1).any():  # which no calendar of pandas has
            return Times(years, None)
        at = times.at.copy()
        at[ancient] = (years[ancient] - 1970).astype(np.int64).astype("M8[Y]")
        return replace(times, at=at)

    def sample(self, column: int) -> Times:
        if column not in self._samples:
            self._samples[column] = self.read(self.rows, column)
        return self._samples[column]

    def is_time(self, column: int) -> bool:
        times = self.sample(column)
        if column not in self.numeric:
            # Dates of mixed frequencies are still dates, lest their rows be joined as undated.
            dated = times.known | times.longer
            return dated.mean() > 0.5 or (dated.mean() > 0.3 and is_monotone(times.at))
        if column in self.named(_CALENDAR) and times.unit:
            return True
        if column in self.named(TIME_NAME):
            return is_monotone(times.at)
        if times.unit == "Y" and column in self.named("y") and self.named("m"):
            return True
        if times.unit == "Y" and column == 0:  # years with holes are still years
            steps = np.diff(times.at[times.known].astype("M8[Y]").astype(int))
            if steps.size and steps.all() and max(np.mean(steps == 1), np.mean(steps == -1)) > 0.5:
                return True
        return times.unit is not None and is_regular(times.at[:_SAMPLE])

    def is_year(self, column: int) -> bool:
        return self.sample(column).unit == "Y"

    def is_sequence(self, column: int) -> bool:
        times = self.sample(column)
        return times.unit is not None or bool((np.diff(times.at[times.known]) > 0).all())

    def is_counter(self, column: int) -> bool:
        """Row numbers, as pandas and R write them: without a name, or 1, 2, 3 all the way."""
        values = self.values(self.rows[:_SAMPLE], column)
        values = values[~np.isnan(values)]
        if len(values) < 3 or (values % 1).any():
            return False
        if values[0] in (0, 1) and (np.diff(values) == 1).all():
            return True
        unnamed = self.kind[max(self.rows[0] - 1, 0), 0] == Kind.BLANK
        return column == 0 and (unnamed or 0 in self.named(r"unnamed: 0|\.{3}1"))

    def _is_evident(self, column: int) -> bool:
        """A name such as T or Month proves little: the values must be dates, or tick evenly."""
        unit, values = self.sample(column).unit, self.values(self.rows, column)
        if column not in self.numeric or unit in ("Q", "M") or self.is_short_year(column):
            return True
        if self._is_spelled(column) and (unit != "Y" or column in self.named(_CALENDAR)):
            return True
        steps = np.abs(np.diff(values[~np.isnan(values)])).round(9)
        steps = steps[steps > 0]
        ticks = (steps == np.median(steps)) if steps.size else np.ones(1)
        return bool(ticks.mean() > 0.7 or np.isin(steps, _CALENDAR_STEPS).all())

    def _is_clock_for(self, column: int, other: int) -> bool:
        agree = np.abs(self._years(column) - self._years(other)) <= 1
        return self._is_evident(column) or bool(agree.mean() > 0.8)

    def _years(self, column: int) -> np.ndarray:
        times = self.sample(column)
        if times.unit is None:
            return np.floor(times.at)
        return np.where(times.known, times.at.astype("M8[Y]").astype(float) + 1970, np.nan)

    def other_times(self, column: int) -> list[int]:
        named = (each for each in self.named(TIME_NAME) if each != column)
        return [each for each in named if self.is_time(each) and self._is_clock_for(each, column)]

    def best_column(self, keys: Collection[int]) -> int | None:
        """Of the columns that could be time, the one that tells the most rows apart."""

        def merit(column: int) -> tuple[bool, int]:
            times = self.sample(column)
            count = len(np.unique(times.at[times.known]))
            return times.unit == "Y" or (times.unit is not None and count > 1), count

        named = [column for column in self.named(TIME_NAME) if column in self.numeric]
        found = [column for column in self.textual + named if self.is_time(column)]
        evident = [column for column in found if self._is_evident(column)]
        if evident and (merits := merit(best := max(evident, key=merit)))[0] and merits[1] > 1:
            found = [column for column in found if self._is_clock_for(column, best)]
        else:  # uneven steps are time only under a plain name for it, or in its usual place
            plain = self.named(f"{_CALENDAR}|time|zeit") + (evident or self.numeric[:1])
            found = [c for c in found if c in plain]
        if not any(merit(column)[0] for column in found) and len(self.numeric) > 1:
            # A key may hold firms 1001, 1002, and so on.
            edges = (c for c in self.edge_columns if c not in keys and c not in named)
            found += [column for column in edges if self.is_time(column)][:1]
        # A column called "date" that cannot be read must be reported, not passed over.
        unread = [column for column in self.named(_CALENDAR) if column in self.textual]
        self._refuse_tables_side_by_side(sorted(found))
        return max(found, key=merit) if found else next(iter(unread), None)

    def _refuse_tables_side_by_side(self, dates: list[int]) -> None:
        figures = np.setdiff1d(self.numeric, dates)
        for left, right in pairwise(dates):
            if ((figures > left) & (figures < right)).any() and (figures > right).any():
                one, other = self.sample(left), self.sample(right)
                comparable = (
                    one.unit == other.unit and is_monotone(one.at) and is_monotone(other.at)
                )
                if comparable and not np.array_equal(one.at, other.at, equal_nan=True):
                    raise InputError(
                        f"{self.grid.column_name(left)} and {self.grid.column_name(right)} hold "
                        "different dates; choose with --time, and its series with --column"
                    )

    def parts(self, column: int) -> dict[int, str]:
        """The columns of quarters, months, days or clock times, each with its joint."""
        parts = {}
        for each in self.textual:
            if matches(self.grid.take(self.rows, each), PART_OF_YEAR).mean() > 0.8:
                parts = {each: "-"}
        at = self.sample(column).at
        years_repeat = self.is_year(column) and np.sum(at[1:] == at[:-1]) > len(at) / 2
        for name, letter, most, joint in PART_NAMES:
            pattern = f"{name}|{letter}" if years_repeat and letter else name
            for each in set(self.named(pattern)) & set(self.numeric) - {column}:
                if np.isin(self.values(self.rows, each), np.arange(1, most + 1)).mean() > 0.8:
                    parts[each] = joint
        if not self.is_year(column):
            clocks = (
                c
                for c in self.textual
                if matches(self.grid.take(self.rows, c), _CLOCK).mean() > 0.8
            )
            return parts | dict.fromkeys(list(clocks)[:1], " ")
        return parts
