"""The time of each row, and the role of each column that has to do with it."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from mlroot.dates.finder.datings import Dating
from mlroot.dates.finder.timing import columns_called, find_timing, other_times
from mlroot.dates.text.parsing import parse_dates
from mlroot.files.cells.block import CellBlock
from mlroot.files.description import Timeline
from mlroot.files.layout.block_columns import BlockColumns
from mlroot.files.request import Request
from mlroot.files.roles import Role
from mlroot.files.text import filled_down
from mlroot.sample.labels import ignores_dates

_LEAST_UNDATED = 0.4  # the share of empty dates in a panel that writes each date once


class TimeRoles(NamedTuple):
    timeline: Timeline | None
    roles: dict[int, Role]  # of the columns that give the time or row numbers


def find_timeline(block: CellBlock, request: Request) -> TimeRoles:
    if ignores_dates(request.time):
        return TimeRoles(None, {})
    table = BlockColumns(block, request.date_order)
    keys = set()
    if not block.grid.turned:
        keys = {column for name in request.keys for column in table.called(name)}
    given = [] if request.time is None else columns_called(table, request.time)
    timing = find_timing(table, keys, given)
    if timing is None:
        return _by_row_numbers(table)

    dating = timing.dating
    roles = dict.fromkeys(_counters(table, dating.columns), Role.ROW_NUMBERS)
    roles |= dict.fromkeys(timing.other_times, Role.OTHER_TIME)
    roles |= dict.fromkeys(dating.columns, Role.TIME)
    timeline = _timeline(table, dating, is_panel=bool(keys))
    guesses = _guesses(table, dating)
    return TimeRoles(replace(timeline, guesses=guesses, finer_columns=timing.finer_columns), roles)


def _counters(table: BlockColumns, time_columns: Collection[int]) -> list[int]:
    """The columns of row numbers, unless there is nothing else to test."""
    counters = [column for column in table.outer if table.is_counter(column)]
    if set(table.numeric) <= {*counters, *time_columns}:
        return []
    return counters


def _by_row_numbers(table: BlockColumns) -> TimeRoles:
    """The timeline of a table without dates."""
    counters = _counters(table, ())
    roles = dict.fromkeys(counters, Role.ROW_NUMBERS)
    for column in counters:
        sample = table.sample(column)
        # Row numbers out of order were left so by a sort, and say nothing about time.
        if sample.unit is None and (np.diff(sample.at[sample.known]) <= 0).any():
            continue
        roles |= dict.fromkeys(other_times(table, column, ()), Role.OTHER_TIME)
        roles[column] = Role.TIME
        timeline = _timeline(table, Dating(column), is_panel=False)
        return TimeRoles(replace(timeline, row_numbers=timeline.times.unit is None), roles)
    return TimeRoles(None, roles)


def _timeline(table: BlockColumns, dating: Dating, is_panel: bool) -> Timeline:
    rows = np.arange(table.grid.height)
    text, times = dating.read(table, rows)
    is_empty = ~table.is_written(table.rows, dating.column)
    if dating.parts or not is_panel or is_empty.mean() <= _LEAST_UNDATED:
        return Timeline(dating.column, text, times)
    text = pc.if_else(table.block.is_figure.any(axis=1), filled_down(text), text)
    return Timeline(dating.column, text, parse_dates(text, table.date_order))


def _guesses(table: BlockColumns, dating: Dating) -> tuple[str, ...]:
    """A note on the parts of the date that only their values speak for."""
    guessed = " and ".join(
        f"{table.place(column)} as the {part.gives}"
        for column, part in dating.parts
        if column in dating.guessed
    )
    advice = "name a column that numbers the members of a panel with --by"
    return (f"the date is in parts, with {guessed}; {advice}",) if guessed else ()
