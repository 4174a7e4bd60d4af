"""The members of a long table, in which each date has a row for each member.

A column of labels comes as codes: a whole number from 0 in each row, the same for equal labels.
The codes of dates also rise with time.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

FEWEST_ROWS = 10  # of a member; fewer repeated dates are slips, and make no series
_LEAST_DENSITY = 0.5  # of the dates in its span, that a member with a numeric key must have


class Labels(NamedTuple):
    codes: np.ndarray
    are_numbers: bool  # which could be data that tell rows apart by accident


def find_keys(
    dates: np.ndarray, given: Sequence[np.ndarray], candidates: Mapping[int, Labels]
) -> list[int]:
    """The fewest candidates that keep the dates from repeating, beside the `given` keys.

    Words are tried before numbers.
    """
    known = combined([dates, *given])
    fewest_explained = min(FEWEST_ROWS, len(dates) / FEWEST_ROWS)

    def repeats_with(columns: list[int]) -> int:
        return count_repeats(combined([known, *(candidates[column].codes for column in columns)]))

    keys: list[int] = []
    repeats = count_repeats(known)
    for column in sorted(candidates, key=lambda column: candidates[column].are_numbers):
        if repeats < fewest_explained or not _could_be_key(candidates[column], dates):
            continue
        if repeats - (left := repeats_with([*keys, column])) >= fewest_explained:
            keys.append(column)
            repeats = left
    for column in keys[-2::-1]:  # a later key may make an earlier one needless, as a town its land
        fewer = [key for key in keys if key != column]
        if repeats_with(fewer) - repeats < fewest_explained:
            keys = fewer
    return keys


def restarts_time(dates: np.ndarray, codes: np.ndarray) -> bool:
    """Whether the labels come in blocks, and the dates go back between those and nowhere else.

    That shows members whose dates hardly overlap, and so hardly repeat.
    """
    steps = np.diff(dates)
    goes_back = steps < 0 if np.median(steps) >= 0 else steps > 0
    is_same_member = np.diff(codes) == 0
    is_in_blocks = np.count_nonzero(~is_same_member) == codes.max()
    return bool(is_in_blocks and goes_back.any() and not (goes_back & is_same_member).any())


def combined(columns: Sequence[np.ndarray]) -> np.ndarray:
    """One code for each combination of labels, counted in the order in which they first appear."""
    combination, _ = pd.factorize(columns[0].astype(np.int64))
    for codes in columns[1:]:
        combination, _ = pd.factorize(combination * (codes.max() + 1) + codes)
    return combination


def count_repeats(combination: np.ndarray) -> int:
    """The rows whose combination of labels an earlier row has too."""
    return len(combination) - (int(combination.max()) + 1)


def rows_of_members(member_of_row: np.ndarray) -> list[np.ndarray]:
    """The rows of each member in turn, in the order of the table."""
    rows = np.argsort(member_of_row, kind="stable")
    return np.split(rows, np.cumsum(np.bincount(member_of_row))[:-1])


def _could_be_key(labels: Labels, dates: np.ndarray) -> bool:
    """Whether the labels repeat, and each number has most dates from its first to its last."""
    if np.count_nonzero(np.bincount(labels.codes)) > len(dates) / 2:
        return False
    if not labels.are_numbers:
        return True
    spans = pd.Series(dates).groupby(labels.codes).agg(["min", "max", "nunique"])
    density = spans["nunique"].sum() / (spans["max"] - spans["min"] + 1).sum()
    has_enough_dates = spans["nunique"].median() >= min(FEWEST_ROWS, dates.max() / 2)
    return bool(density >= _LEAST_DENSITY and has_enough_dates)
