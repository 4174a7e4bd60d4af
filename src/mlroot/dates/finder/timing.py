"""Choosing how to date the rows: each credible way is tried, and the most regular wins."""

from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mlroot.dates.finder import names
from mlroot.dates.finder.columns import AnyColumns
from mlroot.dates.finder.datings import Dating
from mlroot.dates.finder.refinement import Refinement
from mlroot.dates.finder.restatements import restating_columns
from mlroot.dates.text.numeric import FIRST_YEAR, LAST_YEAR
from mlroot.dates.times import Times, is_monotone, keeps_step
from mlroot.support.errors import InputError

_TIE_MARGIN = 0.05  # a difference in regularity that decides nothing
_MOST_OUT_OF_STEP = 0.2  # the share of its dates, for a rival to be a calendar too

Datings = dict[Dating, Times]  # each with the times that it gives the sample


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
    datings = _given_datings(table, given, keys) if given else _credible_datings(table, keys)
    if not datings:
        return None
    dating = _best_of(datings)
    finest = _best_of(datings, admit_doubtful=True)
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


def _credible_datings(table: AnyColumns, keys: Collection[int]) -> Datings:
    """All ways to date the rows, of which none may rival the best. `keys` are a panel's."""
    # A column called "date" that cannot be read must be reported, not passed over.
    unreadable = [column for column in table.named(names.CALENDAR) if column in table.textual]
    datings: Datings = {}
    for column in _leading_columns(table, keys) or unreadable[:1]:
        datings |= Refinement(table, column, keys).datings()
    if datings:
        _refuse_close_call(table, datings)
    return datings


def _given_datings(table: AnyColumns, columns: Sequence[int], keys: Collection[int]) -> Datings:
    """The ways to date the rows by all the columns that the user names, in any order."""
    datings = {
        dating: times
        for column in columns
        for dating, times in Refinement(table, column, keys, columns).datings().items()
        if set(columns) <= set(dating.columns)
    }
    if not datings:
        places = " and ".join(table.place(column) for column in columns)
        raise InputError(f"{table.option}: {places} do not make a date together")
    return datings


def _best_of(datings: Datings, admit_doubtful: bool = False) -> Dating:
    """The most regular. Dates go before plain counts, which in a panel may just number the rows."""

    def merit(dating: Dating) -> tuple[bool, float, bool]:
        return _is_calendar(datings[dating]), datings[dating].regularity, not dating.doubtful

    return max((dating for dating in datings if admit_doubtful or not dating.doubtful), key=merit)


def _is_calendar(times: Times) -> bool:
    """One date in every row says when the table was made. One year may still hold months."""
    if times.unit is None:
        values = times.at[times.known]
        are_years = (values >= FIRST_YEAR) & (values < LAST_YEAR)
        return bool((values % 1).any() and are_years.all())
    return times.unit == "Y" or len(times.distinct) > 1


def _leading_columns(table: AnyColumns, keys: Collection[int]) -> list[int]:
    """The columns that a dating may begin with, in the order in which they win a tie."""
    stamps = [column for column in table.named(names.STAMP) if table.is_stamp(column)]
    named = [column for column in table.named(names.TIME) + stamps if column in table.numeric]
    plausible = [column for column in table.textual + named if table.is_plausible(column)]
    evident = [column for column in plausible if table.is_evident(column)]
    dates = [column for column in evident if _has_dates(table, column)]

    if any(len(table.sample(column).distinct) > 1 for column in dates):
        columns = evident
    else:
        # Uneven steps are time only under a plain name for it, or in its usual place.
        plain_names = f"{names.CALENDAR}|{names.PLAIN_TIME}"
        trusted = table.named(plain_names) + stamps + (evident or table.numeric[:1])
        columns = [column for column in plausible if column in trusted]
        dates += [
            column
            for column in columns
            if table.is_named(column, names.PLAIN_CALENDAR) and _has_dates(table, column)
        ]

    # A key may hold firms 1001, 1002, and so on.
    unnamed = [column for column in table.outer if column not in keys and column not in named]
    if not dates and len(table.numeric) > 1:
        dates = [column for column in unnamed if _shows_itself(table, column, keys)][:1]
    _check_for_tables_side_by_side(table, sorted({*columns, *dates}))
    # Beside a year there may be a finer time, such as the year with a fraction.
    finer = [
        column
        for column in plausible + unnamed
        if is_monotone(table.sample(column).at)
        and any(table.agrees_with(column, date) for date in dates)
    ]
    return list(dict.fromkeys([*columns, *dates, *finer]))


def _has_dates(table: AnyColumns, column: int) -> bool:
    times = table.sample(column)
    return times.unit is not None and _is_calendar(times)


def _shows_itself(table: AnyColumns, column: int, keys: Collection[int]) -> bool:
    """Whether a column without a telling name is the time, alone or with finer parts."""
    if table.is_plausible(column):
        return True
    times = table.sample(column)
    distinct = times.distinct
    if times.unit is None or not 0 < len(distinct) <= 2:  # more would have shown it already
        return False
    datings = Refinement(table, column, keys).datings()
    return any(finer.regularity >= 1 - _TIE_MARGIN for finer in datings.values())


def _check_for_tables_side_by_side(table: AnyColumns, dates: list[int]) -> None:
    """Each of two columns of different dates has figures to its right."""
    figures = np.setdiff1d(table.numeric, dates)
    for left, right in pairwise(dates):
        if not ((figures > left) & (figures < right)).any() or not (figures > right).any():
            continue
        one = table.sample(left)
        other = table.sample(right)
        are_alike = one.unit == other.unit and is_monotone(one.at) and is_monotone(other.at)
        if are_alike and not np.array_equal(one.at, other.at, equal_nan=True):
            table.object_to(
                f"{table.place(left)} and {table.place(right)} hold different dates; "
                f"choose with {table.option}, and test only the series that belong to them"
            )


def _refuse_close_call(table: AnyColumns, datings: Datings) -> None:
    """Two datings are about equally regular, and put the rows in different orders."""
    best = _best_of(datings)
    best_times = datings[best]
    for rival, times in datings.items():
        is_close = times.regularity >= (1 - _TIE_MARGIN) * best_times.regularity
        if rival.column == best.column or not (is_close and _is_calendar(times)):
            continue
        out_of_step = np.count_nonzero(~keeps_step(times.distinct))
        is_even = out_of_step <= _MOST_OUT_OF_STEP * len(times.distinct)
        both_known = best_times.known & times.known
        in_best_order = times.at[both_known][np.argsort(best_times.at[both_known])]
        falls = in_best_order[1:] < in_best_order[:-1]
        if is_even and falls.sum() > _TIE_MARGIN * len(falls):
            raise InputError(
                f"{table.place(best.column)} and {table.place(rival.column)} both hold dates, "
                f"in different orders; choose with {table.option}"
            )
