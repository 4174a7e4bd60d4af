"""The time of each row, and the role of each column that has to do with it."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from mlroot.files.cells.block import Block
from mlroot.files.cells.numbers import Kind
from mlroot.files.description import Timeline
from mlroot.files.layout import column_names
from mlroot.files.layout.datings import Dated, Dating
from mlroot.files.layout.refinement import Refinement
from mlroot.files.layout.restatements import restating_columns
from mlroot.files.layout.time_choice import Candidate, choose_dating, given_dating
from mlroot.files.layout.time_columns import TimeColumns
from mlroot.files.request import Request
from mlroot.files.roles import Role
from mlroot.files.text import filled_down
from mlroot.sample.date_text import parse_dates
from mlroot.support.errors import InputError

_OFTEN = 0.4  # the share of empty dates in a panel that writes each date once


class Timing(NamedTuple):
    timeline: Timeline | None
    roles: dict[int, Role]  # of the columns that give the time or row numbers


def find_timing(block: Block, request: Request) -> Timing:
    if request.ignores_dates:
        return Timing(None, {})
    table = TimeColumns(block, request.date_order)
    keys = set()
    if not block.grid.turned:
        keys = {column for name in request.keys for column in table.headings.called(name)}
    if request.time is None:
        choice = choose_dating(table, keys)
    else:
        choice = given_dating(table, _columns_called(table, request.time), keys)
    if choice is None:
        return _by_row_numbers(table)

    dating = choice.best.dating
    roles = dict.fromkeys(_counters(table, dating.columns), Role.ROW_NUMBERS)
    roles |= dict.fromkeys(_other_times(table, dating.column, keys), Role.OTHER_TIME)
    roles |= dict.fromkeys(dating.columns, Role.TIME)
    roles |= dict.fromkeys(_restatements(table, choice.best, roles), Role.OTHER_TIME)
    text, times = _read_all_rows(table, dating, is_panel=bool(keys))
    timeline = Timeline(
        dating.column,
        text,
        times,
        guesses=_guesses(table, dating),
        finer_columns=choice.finer_columns,
    )
    return Timing(timeline, roles)


def _columns_called(table: TimeColumns, name: str) -> list[int]:
    """The column that --time names, or the several that it lists with commas."""
    if columns := table.headings.called(name):
        return columns[:1]
    columns = []
    for part in name.split(","):
        if not (called := table.headings.called(part)):
            raise InputError(
                f"--time: no column is named {part!r}; --list shows their names and positions"
            )
        columns.append(called[0])
    return columns


def _counters(table: TimeColumns, time_columns: Collection[int]) -> list[int]:
    """The columns of row numbers, unless there is nothing else to test."""
    counters = [column for column in table.outer if table.is_counter(column)]
    if set(table.numeric) <= {*counters, *time_columns}:
        return []
    return counters


def _by_row_numbers(table: TimeColumns) -> Timing:
    """The timing of a table without dates."""
    counters = _counters(table, ())
    roles = dict.fromkeys(counters, Role.ROW_NUMBERS)
    for column in counters:
        sample = table.sample(column)
        # Row numbers out of order were left so by a sort, and say nothing about time.
        if sample.unit is None and (np.diff(sample.at[sample.known]) <= 0).any():
            continue
        roles |= dict.fromkeys(_other_times(table, column, ()), Role.OTHER_TIME)
        roles[column] = Role.TIME
        text, times = _read_all_rows(table, Dating(column), is_panel=False)
        return Timing(Timeline(column, text, times, row_numbers=times.unit is None), roles)
    return Timing(None, roles)


def _other_times(table: TimeColumns, time_column: int, keys: Collection[int]) -> list[int]:
    """The columns that are named like a time or a part of one, and whose values bear that out."""
    named = [
        column
        for column in table.headings.named(column_names.TIME)
        if table.is_plausible(column)
        and (table.is_evident(column) or table.agrees_with(column, time_column))
    ]
    return named + Refinement(table, time_column, keys).idle_parts()


def _restatements(table: TimeColumns, best: Candidate, roles: dict[int, Role]) -> list[int]:
    """The further columns that tell the time again, unless there is nothing else to test."""
    columns = [column for column in restating_columns(table, best.times) if column not in roles]
    if set(table.numeric) <= {*columns, *roles}:
        return []
    return columns


def _read_all_rows(table: TimeColumns, dating: Dating, is_panel: bool) -> Dated:
    is_empty = table.block.kind[table.rows, dating.column] == Kind.BLANK
    if dating.parts or not is_panel or is_empty.mean() <= _OFTEN:
        return dating.read(table, np.arange(table.grid.height))
    text = table.grid.take(slice(None), dating.column)
    text = pc.if_else(table.block.is_figure.any(axis=1), filled_down(text), text)
    return Dated(text, parse_dates(text, table.date_order))


def _guesses(table: TimeColumns, dating: Dating) -> tuple[str, ...]:
    guessed = [
        f"{table.grid.column_name(column)} as the {part.gives}"
        for column, part in dating.parts
        if column in dating.guessed
    ]
    if not guessed:
        return ()
    return (
        f"the date is in parts, with {' and '.join(guessed)}; "
        "name a column that numbers the members of a panel with --by",
    )
