"""Choosing how to date the rows: each credible way is tried, and the most regular wins."""

from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mlroot.files.layout import column_names
from mlroot.files.layout.datings import Dating
from mlroot.files.layout.refinement import Refinement
from mlroot.files.layout.regularity import distinct_times, regularity
from mlroot.files.layout.time_columns import TimeColumns
from mlroot.sample.date_text import Times, is_monotone
from mlroot.sample.date_text.numeric import FIRST_YEAR, LAST_YEAR
from mlroot.support.errors import InputError

_CLOSE = 0.05  # a difference in regularity that decides nothing


class Candidate(NamedTuple):
    dating: Dating
    times: Times  # of the sample
    is_calendar: bool
    regularity: float


class Choice(NamedTuple):
    best: Candidate
    finer_columns: tuple[int, ...]  # of a more regular dating that could also be a panel


def choose_dating(table: TimeColumns, keys: Collection[int]) -> Choice | None:
    """The most regular way to date the rows, if there is any. `keys` are a panel's."""
    columns = _leading_columns(table, keys)
    if not columns:
        # A column called "date" that cannot be read must be reported, not passed over.
        named = table.headings.named(column_names.CALENDAR)
        columns = [column for column in named if column in table.textual][:1]
    if not columns:
        return None
    candidates = [
        candidate for column in columns for candidate in _candidates(table, column, keys, ())
    ]
    choice = _best_of(candidates)
    _refuse_close_call(table, choice.best, candidates)
    return choice


def given_dating(table: TimeColumns, columns: list[int], keys: Collection[int]) -> Choice:
    """The most regular way to date the rows by the columns that --time names, in any order."""
    candidates = [
        candidate
        for column in columns
        for candidate in _candidates(table, column, keys, columns)
        if set(columns) <= set(candidate.dating.columns)
    ]
    if not candidates:
        places = " and ".join(table.grid.column_name(column) for column in columns)
        raise InputError(f"--time: {places} do not make a date together")
    return _best_of(candidates)


def _candidates(
    table: TimeColumns, column: int, keys: Collection[int], given: Collection[int]
) -> list[Candidate]:
    datings = Refinement(table, column, keys, given).datings()
    return [
        Candidate(dating, times, _is_calendar(times), regularity(times))
        for dating, times in datings.items()
    ]


def _best_of(candidates: list[Candidate]) -> Choice:
    """Dates go before plain counts, which in a panel may just number the rows."""

    def merit(candidate: Candidate) -> tuple[bool, float]:
        return candidate.is_calendar, candidate.regularity

    sure = [candidate for candidate in candidates if not candidate.dating.doubtful]
    best = max(sure, key=merit)
    finest = max(candidates, key=merit)
    if merit(finest) > merit(best):
        return Choice(best, tuple(finest.dating.columns))
    return Choice(best, ())


def _is_calendar(times: Times) -> bool:
    """One date in every row says when the table was made. One year may still hold months."""
    if times.unit is None:
        values = times.at[times.known]
        are_years = (values >= FIRST_YEAR) & (values < LAST_YEAR)
        return bool((values % 1).any() and are_years.all())
    return times.unit == "Y" or len(distinct_times(times)) > 1


def _leading_columns(table: TimeColumns, keys: Collection[int]) -> list[int]:
    """The columns that a dating may begin with, in the order in which they win a tie."""
    named = [
        column for column in table.headings.named(column_names.TIME) if column in table.numeric
    ]
    plausible = [column for column in table.textual + named if table.is_plausible(column)]
    evident = [column for column in plausible if table.is_evident(column)]
    dates = [column for column in evident if _has_dates(table, column)]

    if any(len(distinct_times(table.sample(column))) > 1 for column in dates):
        columns = evident
    else:
        # Uneven steps are time only under a plain name for it, or in its usual place.
        plain_names = f"{column_names.CALENDAR}|{column_names.PLAIN_TIME}"
        trusted = table.headings.named(plain_names) + (evident or table.numeric[:1])
        columns = [column for column in plausible if column in trusted]
        dates += [
            column
            for column in columns
            if table.is_named(column, column_names.PLAIN_CALENDAR) and _has_dates(table, column)
        ]

    # A key may hold firms 1001, 1002, and so on.
    unnamed = [column for column in table.outer if column not in keys and column not in named]
    if not dates and len(table.numeric) > 1:
        dates = [column for column in unnamed if _shows_itself(table, column, keys)][:1]
    _refuse_tables_side_by_side(table, sorted({*columns, *dates}))
    # Beside a year there may be a finer time, such as the year with a fraction.
    finer = [
        column
        for column in plausible + unnamed
        if is_monotone(table.sample(column).at)
        and any(table.agrees_with(column, date) for date in dates)
    ]
    return list(dict.fromkeys([*columns, *dates, *finer]))


def _has_dates(table: TimeColumns, column: int) -> bool:
    times = table.sample(column)
    return times.unit is not None and _is_calendar(times)


def _shows_itself(table: TimeColumns, column: int, keys: Collection[int]) -> bool:
    """Whether a column without a telling name is the time, alone or with finer parts."""
    if table.is_plausible(column):
        return True
    times = table.sample(column)
    distinct = distinct_times(times)
    if times.unit is None or not 0 < len(distinct) <= 2:  # more would have shown it already
        return False
    datings = Refinement(table, column, keys).datings()
    return any(regularity(finer) >= 1 - _CLOSE for finer in datings.values())


def _refuse_tables_side_by_side(table: TimeColumns, dates: list[int]) -> None:
    """Each of two columns of different dates has figures to its right."""
    figures = np.setdiff1d(table.numeric, dates)
    for left, right in pairwise(dates):
        if not ((figures > left) & (figures < right)).any() or not (figures > right).any():
            continue
        one = table.sample(left)
        other = table.sample(right)
        are_alike = one.unit == other.unit and is_monotone(one.at) and is_monotone(other.at)
        if are_alike and not np.array_equal(one.at, other.at, equal_nan=True):
            raise InputError(
                f"{table.grid.column_name(left)} and {table.grid.column_name(right)} hold "
                "different dates; choose with --time, and its series with --column"
            )


def _refuse_close_call(table: TimeColumns, best: Candidate, candidates: list[Candidate]) -> None:
    """Two datings are about equally regular, and put the rows in different orders."""
    for rival in candidates:
        is_close = rival.regularity >= max(best.regularity, 1 - _CLOSE) - _CLOSE
        if rival.dating.column == best.dating.column or not (is_close and rival.is_calendar):
            continue
        both_known = best.times.known & rival.times.known
        in_best_order = rival.times.at[both_known][np.argsort(best.times.at[both_known])]
        falls = in_best_order[1:] < in_best_order[:-1]
        if falls.sum() > _CLOSE * len(falls):
            raise InputError(
                f"{table.grid.column_name(best.dating.column)} and "
                f"{table.grid.column_name(rival.dating.column)} both hold dates, in different "
                "orders; choose with --time"
            )
