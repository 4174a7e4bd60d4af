"""The members of a long frame, in which each date has a row for each member."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from mlroot.sample.date_parts import PART_OF_NAME, name_of

_IDENTIFIER = r"(.*[ _.])?id"
_FEWEST_REPEATS = 10  # of dates, that a key must explain; fewer are slips, and make no series
_LEAST_DENSITY = 0.5  # of the dates in its span, that a member with a numeric key must have


class Members(NamedTuple):
    """Who the rows of a long frame belong to."""

    names: pd.Index  # in the order of their first rows
    of_row: np.ndarray  # for each row, the position of its member in `names`


def find_keys(dates: pd.Index, given: list[pd.Index], candidates: list[pd.Index]) -> list[pd.Index]:
    """The `given` keys, and the fewest candidates that then keep the dates from repeating.

    Text is tried before numbers, which could be data that tell rows apart by accident.
    """
    date_codes = _codes([dates])
    known = _combined([date_codes, *(_codes([key]) for key in given)])
    if _count_repeats(known) < _FEWEST_REPEATS:
        return given

    # The seasons of a year tell its rows apart too, but are no members.
    candidates = [column for column in candidates if name_of(column) not in PART_OF_NAME]
    text = [column for column in candidates if column.dtype.kind not in "iuf"]
    numeric = [column for column in candidates if column.dtype.kind in "iuf"]
    usable = [column for column in text if column.nunique() <= len(dates) / 2]
    usable += [column for column in numeric if _could_be_numeric_key(column, dates)]
    codes = [_codes([column]) for column in usable]

    def repeats_with(chosen: list[int]) -> int:
        return _count_repeats(_combined([known, *(codes[number] for number in chosen)]))

    chosen: list[int] = []
    for number in range(len(usable)):
        if repeats_with(chosen) - repeats_with([*chosen, number]) >= _FEWEST_REPEATS:
            chosen.append(number)
    for number in chosen.copy():  # a later key may make an earlier one needless, as a town its land
        fewer = [other for other in chosen if other != number]
        if repeats_with(fewer) - repeats_with(chosen) < _FEWEST_REPEATS:
            chosen = fewer
    return [*given, *(usable[number] for number in chosen)]


def find_lone_key(dates: pd.Index, text_columns: list[pd.Index]) -> list[pd.Index]:
    """The key, if any, of members whose dates hardly overlap, so that repeats do not show them.

    It is named like `id`, or the dates go back where its value changes and nowhere else.
    """
    if len(dates) < _FEWEST_REPEATS:
        return []
    ranks, _ = pd.factorize(dates, sort=True)
    steps = np.diff(ranks)
    goes_back = steps < 0 if np.median(steps) >= 0 else steps > 0
    for column in text_columns:
        codes = _codes([column])
        if not 1 < codes.max() + 1 <= len(dates) / _FEWEST_REPEATS:
            continue
        is_same_member = np.diff(codes) == 0
        restarts_time = goes_back.any() and not (goes_back & is_same_member).any()
        is_in_blocks = np.count_nonzero(~is_same_member) == codes.max()
        if is_identifier(column) or (is_in_blocks and restarts_time):
            return [column]
    return []


def is_identifier(column: pd.Index) -> bool:
    """Whether it is named like `id`, and has several values that each fill many rows."""
    if not re.fullmatch(_IDENTIFIER, name_of(column)):
        return False
    return 1 < column.nunique(dropna=False) <= len(column) / _FEWEST_REPEATS


def members_by(keys: list[pd.Index]) -> Members:
    """A member for each combination of the keys that occurs."""
    of_row = _codes(keys)
    _, first_rows = np.unique(of_row, return_index=True)
    if len(keys) == 1:
        return Members(keys[0][first_rows], of_row)
    return Members(pd.MultiIndex.from_arrays([key[first_rows] for key in keys]), of_row)


def value_columns(frame: pd.DataFrame, members: Members) -> list[int]:
    """The columns of numbers that vary within some member. If there are none, those of numbers."""
    numeric = [
        position for position in range(frame.shape[1]) if _holds_numbers(frame.iloc[:, position])
    ]
    member_count = len(members.names)
    varying = [
        position
        for position in numeric
        if _combined([members.of_row, _codes([frame.iloc[:, position]])]).max() >= member_count
    ]
    return varying or numeric


def split_members(frame: pd.DataFrame, members: Members) -> list[pd.DataFrame]:
    """Frames whose columns, one after another, are those of each member in turn."""
    rows_in_order = np.argsort(members.of_row, kind="stable")
    lengths = np.bincount(members.of_row)
    dtype = frame.dtypes.iloc[0]
    is_one_array = isinstance(dtype, np.dtype) and (frame.dtypes == dtype).all()
    if is_one_array and (lengths == lengths[0]).all():
        rows = rows_in_order.reshape(len(lengths), -1)  # (member, time)
        dates = _codes([frame.index])[rows]
        if (dates == dates[0]).all():  # a balanced panel is one wide frame, which is much faster
            values = frame.to_numpy()[rows.T]  # (time, member, column)
            return [pd.DataFrame(values.reshape(len(values), -1), frame.index[rows[0]])]
    return [frame.take(rows) for rows in np.split(rows_in_order, np.cumsum(lengths)[:-1])]


def _holds_numbers(column: pd.Series) -> bool:
    """A column of numbers with a stray word is one too, so that the word is reported."""
    if column.dtype.kind in "biuf":
        return True
    if column.dtype.kind in "mM":
        return False
    distinct = column.dropna().astype(str).drop_duplicates()
    return bool(pd.to_numeric(distinct, errors="coerce").notna().mean() > 0.5)


def _could_be_numeric_key(column: pd.Index, dates: pd.Index) -> bool:
    """Whether it holds whole numbers, each of which has most dates from its first to its last."""
    numbers = column.to_numpy(float, na_value=np.nan)
    if (numbers % 1).any() or column.nunique() > len(column) / 2:
        return False
    date_ranks = pd.Series(pd.factorize(dates, sort=True)[0])
    spans = date_ranks.groupby(numbers).agg(["min", "max", "nunique"])
    density = spans["nunique"].sum() / (spans["max"] - spans["min"] + 1).sum()
    return bool(density >= _LEAST_DENSITY and spans["nunique"].median() >= _FEWEST_REPEATS)


def _codes(columns: list[pd.Index]) -> np.ndarray:
    """A number for each combination of labels, from 0 in the order in which they first appear."""
    return _combined([pd.factorize(column, use_na_sentinel=False)[0] for column in columns])


def _combined(codes: list[np.ndarray]) -> np.ndarray:
    combined, *others = codes
    for other in others:
        combined, _ = pd.factorize(combined * (other.max() + 1) + other)
    return combined


def _count_repeats(codes: np.ndarray) -> int:
    return len(codes) - (int(codes.max()) + 1)
