"""The columns of a table that tell the time, and those that only tell it again."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from mlroot.dates.finder import names
from mlroot.dates.finder.choice import best_of, credible_datings, given_datings
from mlroot.dates.finder.columns import AnyColumns
from mlroot.dates.finder.datings import Dating
from mlroot.dates.finder.refinement import Refinement
from mlroot.dates.finder.restatements import restating_columns
from mlroot.support.errors import InputError


class Timing(NamedTuple):
    dating: Dating
    other_times: list[int]  # further columns that hold a time or a part of it, and no series
    finer_columns: tuple[int, ...]  # that would tell the time too, or else a panel's members


def find_timing(
    table: AnyColumns, keys: Collection[int] = (), given: Sequence[int] = ()
) -> Timing | None:
    """How the rows are dated, if they are.

    `keys` tell the members of a panel apart, and `given` are the time by the user's word.
    """
    datings = given_datings(table, given, keys) if given else credible_datings(table, keys)
    if not datings:
        return None
    dating = best_of(datings)
    finest = best_of(datings, admit_doubtful=True)
    others = other_times(table, dating.column, keys)
    restating = restating_columns(table, datings[dating])
    counters = [column for column in table.outer if table.is_counter(column)]
    if set(table.numeric) - {*dating.columns, *others, *restating, *counters}:  # a series is left
        others += restating
    others = sorted(set(others) - set(dating.columns))
    return Timing(dating, others, tuple(finest.columns) if finest.doubtful else ())


def other_times(table: AnyColumns, time_column: int, keys: Collection[int]) -> list[int]:
    """The columns that are named like a time or a part of one, and whose values bear that out."""
    named = [
        column
        for column in table.named(names.TIME)
        if table.is_plausible(column)
        and (table.is_evident(column) or table.agrees_with(column, time_column))
    ]
    return named + Refinement(table, time_column, keys).idle_parts()


def columns_called(table: AnyColumns, time: str | Sequence[str]) -> list[int]:
    """The column that the user calls the time, or the several, in a list or joined by commas."""
    if isinstance(time, str):
        time = [time] if table.called(time) else time.split(",")
    for name in time:
        if not table.called(name):
            raise InputError(
                f"{table.option}: no column is named {name!r}; {table.where_names_are}"
            )
    return [table.called(name)[0] for name in time]
