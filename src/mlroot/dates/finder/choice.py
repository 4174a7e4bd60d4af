"""Choosing how to date the rows: each credible way is tried, and the most regular wins."""

from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mlroot.dates.finder import names
from mlroot.dates.finder.columns import Columns
from mlroot.dates.finder.datings import Dating
from mlroot.dates.finder.refinement import Refinement
from mlroot.dates.text.numeric import FIRST_YEAR, LAST_YEAR
from mlroot.dates.times import Times, is_monotone, keeps_step
from mlroot.support.errors import InputError

_CLOSE = 0.05  # a difference in regularity that decides nothing
_MOST_OUT_OF_STEP = 0.2  # the share of its dates, for a rival to be a calendar too


class Candidate(NamedTuple):
    dating: Dating
    times: Times  # of the sample


class Choice(NamedTuple):
    best: Candidate
    finer_columns: tuple[int, ...]  # of a more regular dating that could also be a panel


def choose_dating(table: Columns, keys: Collection[int]) -> Choice | None:
    """The most regular way to date the rows, if there is any. `keys` are a panel's."""
    columns = _leading_columns(table, keys)
    if not columns:
        # A column called "date" that cannot be read must be reported, not passed over.
        named = table.named(names.CALENDAR)
        columns = [column for column in named if column in table.textual][:1]
    if not columns:
        return None
    candidates = [
        candidate for column in columns for candidate in _candidates(table, column, keys, ())
    ]
    choice = _best_of(candidates)
    _refuse_close_call(table, choice.best, candidates)
    return choice


def given_dating(table: Columns, columns: Sequence[int], keys: Collection[int]) -> Choice:
    """The most regular way to date the rows by the columns that the user names, in any order."""
    candidates = [
        candidate
        for column in columns
        for candidate in _candidates(table, column, keys, columns)
        if set(columns) <= set(candidate.dating.columns)
    ]
    if not candidates:
        places = " and ".join(table.place(column) for column in columns)
        raise InputError(f"{table.option}: {places} do not make a date together")
    return _best_of(candidates)


def _candidates(
    table: Columns, column: int, keys: Collection[int], given: Collection[int]
) -> list[Candidate]:
    datings = Refinement(table, column, keys, given).datings()
    return [Candidate(dating, times) for dating, times in datings.items()]


def _best_of(candidates: list[Candidate]) -> Choice:
    """Dates go before plain counts, which in a panel may just number the rows."""

    def merit(candidate: Candidate) -> tuple[bool, float]:
        return _is_calendar(candidate.times), candidate.times.regularity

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
    return times.unit == "Y" or len(times.distinct) > 1


def _leading_columns(table: Columns, keys: Collection[int]) -> list[int]:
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


def _has_dates(table: Columns, column: int) -> bool:
    times = table.sample(column)
    return times.unit is not None and _is_calendar(times)


def _shows_itself(table: Columns, column: int, keys: Collection[int]) -> bool:
    """Whether a column without a telling name is the time, alone or with finer parts."""
    if table.is_plausible(column):
        return True
    times = table.sample(column)
    distinct = times.distinct
    if times.unit is None or not 0 < len(distinct) <= 2:  # more would have shown it already
        return False
    datings = Refinement(table, column, keys).datings()
    return any(finer.regularity >= 1 - _CLOSE for finer in datings.values())


def _check_for_tables_side_by_side(table: Columns, dates: list[int]) -> None:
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


def _refuse_close_call(table: Columns, best: Candidate, candidates: list[Candidate]) -> None:
    """Two datings are about equally regular, and put the rows in different orders."""
    for rival in candidates:
        is_close = rival.times.regularity >= (1 - _CLOSE) * best.times.regularity
        dates = rival.times.distinct
        is_even = np.count_nonzero(~keeps_step(dates)) <= _MOST_OUT_OF_STEP * len(dates)
        is_other = rival.dating.column != best.dating.column
        if not (is_other and is_close and is_even and _is_calendar(rival.times)):
            continue
        both_known = best.times.known & rival.times.known
        in_best_order = rival.times.at[both_known][np.argsort(best.times.at[both_known])]
        falls = in_best_order[1:] < in_best_order[:-1]
        if falls.sum() > _CLOSE * len(falls):
            raise InputError(
                f"{table.place(best.dating.column)} and "
                f"{table.place(rival.dating.column)} both hold dates, in different "
                f"orders; choose with {table.option}"
            )
