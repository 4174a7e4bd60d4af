"""The time of each row, from the one or more columns that tell it."""

from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.files.cells.numbers import Kind, Numbers
from mlroot.files.grid import Grid, filled_down
from mlroot.files.layout.time_columns import Search
from mlroot.files.request import Request
from mlroot.files.roles import Role
from mlroot.sample.date_text import Times, main_unit, parse_dates
from mlroot.support.errors import InputError


@dataclass(frozen=True)
class Timeline:
    column: int
    text: pa.Array  # the date of each row as the file spells it
    times: Times  # at the frequency of most rows
    row_numbers: bool = False  # which stand in where no column tells the time
    _by_unit: dict[str, Times] = field(default_factory=dict)

    def times_for(self, rows: np.ndarray, order: str | None) -> Times:
        """The times of all rows, read at the frequency that these have."""
        if self.times.spelled is None:
            return self.times
        unit = main_unit(self.times.spelled[rows])
        if unit not in self._by_unit:
            self._by_unit[unit] = parse_dates(self.text, order, unit)
        return self.times if self.times.known[rows].all() else self._by_unit[unit]


def find_timeline(
    grid: Grid, numbers: Numbers, kind: np.ndarray, request: Request
) -> tuple[Timeline | None, dict[int, Role]]:
    """The time of each row, and the role of each column that gives time or row numbers."""
    search = Search(grid, numbers, kind, request.date_order)
    keys = {column for name in request.keys if not grid.turned for column in search.called(name)}
    if request.time is None:
        column = search.best_column(keys)
    elif request.time.lower() == "none":
        return None, {}
    elif named := search.called(request.time):
        column = named[0]
    else:
        raise InputError(f"--time: no column is named {request.time!r}")
    counters = {each for each in search.edge_columns if search.is_counter(each)}
    if counters | {column} >= set(search.numeric):
        counters = set()
    roles = dict.fromkeys(counters, Role.ROW_NUMBERS)
    if numbered := column is None:
        # Row numbers out of order were left so by a sort, and say nothing about time.
        column = next((each for each in sorted(counters) if search.is_sequence(each)), None)
    if column is None:
        return None, roles
    parts = {each: joint for each, joint in search.parts(column).items() if each not in keys}
    roles |= dict.fromkeys([*search.other_times(column), *parts], Role.OTHER_TIME)
    if not search.is_year(column):  # a date needs no month, but may have a clock beside it
        parts = {each: joint for each, joint in parts.items() if joint == " "}
    roles |= dict.fromkeys([column, *parts], Role.TIME)

    text = grid.take(slice(None), column)
    if parts:
        text = _joined(grid, search, column, parts)
    elif keys and (kind[search.rows, column] == Kind.BLANK).mean() > 0.4:
        text = pc.if_else((kind >= Kind.WHOLE).any(axis=1), filled_down(text), text)
    else:
        times = search.read(slice(None), column)
        return Timeline(column, text, times, numbered and times.unit is None), roles
    return Timeline(column, text, parse_dates(text, request.date_order)), roles


def _joined(grid: Grid, search: Search, column: int, parts: dict[int, str]) -> pa.Array:
    def cells(each: int) -> pa.Array:
        return pc.replace_substring_regex(grid.take(slice(None), each), r"^(\d+)[.,]0+$", r"\1")

    text = cells(column)
    if search.is_short_year(column):
        years = search.read(slice(None), column)
        text = pc.if_else(years.known, np.datetime_as_string(years.at, "Y"), text)
    text = filled_down(text)  # a year is often written only beside its first quarter or month
    for each, joint in parts.items():
        part = cells(each)
        joined = pc.binary_join_element_wise(text, part, joint)
        text = pc.if_else(pc.equal(part, ""), grid.take(slice(None), column), joined)
    return text
