"""Which columns of a grid tell the time, and what time they tell."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.files.dates import (
    Times,
    is_monotone,
    is_regular,
    parse_dates,
    times_from_numbers,
    times_from_years,
)
from mlroot.files.grid import Grid, matches, name_key
from mlroot.files.numbers import Kind, Numbers
from mlroot.files.request import Request
from mlroot.files.spellings import PART_OF_YEAR
from mlroot.support.errors import InputError

HEAD = 200  # rows in which titles and column names are looked for
_SAMPLE = 2000
_DATE = r"(?:.*[\W_])?(?:date|datum|fecha|datetime|timestamp|time_period)|date[\W_].*|yyyy.?[qm]+"
_YEAR = r"(?:fiscal.|f)?year|yr|yy|yyyy|jahr|ann[ée]e|a[ñn]o|anno|jaar|år|rok|год|年"
TIME_NAME = rf"{_DATE}|{_YEAR}|t|time|zeit|p[eé]riod[eo]?|obs|day|week|month|quarter|日期|дата"
_IN_DIGITS = r"[12]\d{3}(?:[01]\d(?:[0-3]\d)?)?(?:\.0+)?|\d\d?\.[12]\d{3}"
# The name of a column that holds a part of the date, its largest value, and what joins it on.
_PARTS = (
    (r"quarter|qtr|qq?|quartal|trimestre", 4, "q"),
    (r"month|mon|mo|mm|monat|mois|mes|mese|月", 12, "-"),
    (r"period|p[eé]riod[eo]", 12, "-"),
    (r"week|wk|woche|semaine", 53, "w"),
    (r"day|dy|dd|tag|jour|d[ií]a|日", 31, "-"),
)


@dataclass(frozen=True)
class Timeline:
    column: int
    text: pa.Array  # the date of each row as the file spells it
    times: Times
    row_numbers: bool = False  # which stand in where no column tells the time


def find_timeline(
    grid: Grid, numbers: Numbers, kind: np.ndarray, request: Request
) -> tuple[Timeline | None, set[int]]:
    """The time of each row, and all the columns that give time or row numbers, not data."""
    search = _Search(grid, numbers, kind, request.date_order)
    if request.time is None:
        column = search.best_column(request.by)
    elif request.time.lower() == "none":
        return None, set()
    elif named := search.called(request.time):
        column = named[0]
    else:
        raise InputError(f"--time: no column is named {request.time!r}")
    counters = {each for each in search.edge_columns if search.is_counter(each)}
    if counters | {column} >= set(search.numeric):
        counters = set()
    if numbered := column is None:
        # Row numbers out of order were left so by a sort, and say nothing about time.
        column = next((each for each in sorted(counters) if search.is_sequence(each)), None)
    if column is None:
        return None, counters
    parts = search.parts(column)
    others = {each for each in search.named(TIME_NAME) if search.is_time(each)}
    spent = {column, *parts, *counters, *others}
    if not search.is_year(column):  # a date needs no month, but may have a clock beside it
        parts = {each: joint for each, joint in parts.items() if joint == " "}
    text = grid.take(slice(None), column)
    if not parts:
        times = search.read(slice(None), column)
        return Timeline(column, text, times, numbered and times.unit is None), spent
    if search.is_short_year(column):
        years = search.read(slice(None), column)
        text = pc.if_else(years.known, np.datetime_as_string(years.at, "Y"), text)
    # A year is often written only beside its first quarter or month.
    text = pc.fill_null_forward(pc.if_else(pc.equal(text, ""), None, text)).fill_null("")
    for each, joint in parts.items():
        part = grid.take(slice(None), each)
        joined = pc.binary_join_element_wise(text, part, joint)
        text = pc.if_else(pc.equal(part, ""), grid.take(slice(None), column), joined)
    return Timeline(column, text, parse_dates(text, request.date_order)), spent


class _Search:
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

    def named(self, pattern: str) -> list[int]:
        return np.unique(self.head_columns[matches(self.head, pattern)]).tolist()

    def called(self, name: str) -> list[int]:
        cells = zip(self.head_columns.tolist(), self.head.to_pylist(), strict=True)
        return [column for column, cell in cells if name_key(cell) == name_key(name)]

    def values(self, rows: np.ndarray | slice, column: int) -> np.ndarray:
        cells = self.grid.index[rows, column]
        doubtful = self.numbers.kind[cells] >= Kind.DOUBTFUL_POINT
        return self.numbers.value[cells] / np.where(doubtful, 1000, 1)

    def is_short_year(self, column: int) -> bool:
        return column in self.numeric and column in self.named("yy")

    def read(self, rows: np.ndarray | slice, column: int) -> Times:
        if self.is_short_year(column):
            return times_from_years(self.values(rows, column))
        if column in self.numeric:
            first = self.rows[self.kind[self.rows, column] >= Kind.WHOLE][:500]
            # Only the first rows are judged, since row numbers pass through 1980 too.
            if matches(self.grid.take(first, column), _IN_DIGITS).mean() < 0.5:
                return times_from_numbers(self.values(rows, column))
        return parse_dates(self.grid.take(rows, column), self.order)

    def is_time(self, column: int) -> bool:
        times = self.read(self.rows, column)
        if column not in self.numeric:
            # Dates of mixed frequencies are still dates, lest their rows be joined as undated.
            dated = times.known if times.other_unit is None else times.known | times.other_unit
            return dated.mean() > 0.5 or (dated.mean() > 0.3 and is_monotone(times.at))
        if column in self.named(f"{_DATE}|{_YEAR}") and times.unit:
            return True
        if column in self.named(TIME_NAME):
            return is_monotone(times.at)
        if times.unit == "Y" and column == 0:  # years with holes are still years
            steps = np.diff(times.at[times.known].astype("M8[Y]").astype(int))
            if steps.size and steps.all() and max(np.mean(steps == 1), np.mean(steps == -1)) > 0.5:
                return True
        return times.unit is not None and is_regular(times.at[:_SAMPLE])

    def is_year(self, column: int) -> bool:
        return self.read(self.rows, column).unit == "Y"

    def is_sequence(self, column: int) -> bool:
        times = self.read(self.rows, column)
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

    def best_column(self, by: Sequence[str]) -> int | None:
        """Of the columns that could be time, the one that tells the most rows apart."""

        def merit(column: int) -> tuple[bool, int]:
            times = self.read(self.rows, column)
            count = len(np.unique(times.at[times.known]))
            return times.unit == "Y" or (times.unit is not None and count > 1), count

        named = [column for column in self.named(TIME_NAME) if column in self.numeric]
        found = [column for column in self.textual + named if self.is_time(column)]
        if not any(merit(column)[0] for column in found) and len(self.numeric) > 1:
            taken = [each for name in by for each in self.called(name)]  # firms 1001, 1002, ...
            found += [c for c in self.edge_columns if c not in taken and self.is_time(c)][:1]
        # A column called "date" that cannot be read must be reported, not passed over.
        unread = [column for column in self.named(f"{_DATE}|{_YEAR}") if column in self.textual]
        self._refuse_tables_side_by_side(sorted(found))
        return max(found, key=merit) if found else next(iter(unread), None)

    def _refuse_tables_side_by_side(self, dates: list[int]) -> None:
        figures = np.setdiff1d(self.numeric, dates)
        for left, right in pairwise(dates):
            if ((figures > left) & (figures < right)).any() and (figures > right).any():
                one, other = self.read(self.rows, left), self.read(self.rows, right)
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
        for pattern, most, joint in _PARTS:
            for each in set(self.named(pattern)) & set(self.numeric) - {column}:
                if np.isin(self.values(self.rows, each), np.arange(1, most + 1)).mean() > 0.8:
                    parts[each] = joint
        if not self.is_year(column):
            clock = r"\d\d?:\d\d(?::[\d.]+)?(?: ?[ap]m)?"
            found = (
                c for c in self.textual if matches(self.grid.take(self.rows, c), clock).mean() > 0.8
            )
            return parts | dict.fromkeys(list(found)[:1], " ")
        return parts
