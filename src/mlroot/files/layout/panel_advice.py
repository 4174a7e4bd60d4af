"""What to tell a user whose table may be a panel: the columns that would set its members apart."""

import re
import shlex
from dataclasses import replace

import numpy as np

from mlroot.dates.finder.parts import PART_NAMES
from mlroot.dates.members import Labels, combined, count_repeats, find_keys
from mlroot.files.cells.numbers import Kind
from mlroot.files.description import FileTable, TableMember, Timeline
from mlroot.files.layout.panels import labels_in
from mlroot.files.request import Request
from mlroot.files.roles import Role

_MOST_TRIED = 50  # columns
_MOST_SLIPS = 0.1  # the share of rows that may still repeat a date within their member
_MOST_UNLABELLED = 0.1
_LABEL_ROLES = (Role.TEXT, Role.IDENTIFIER, Role.NOT_ASKED)


def with_advice(table: FileTable, keys: list[int], request: Request) -> FileTable:
    """The table with advice on repeated dates: once, where they run through all of it."""
    has_no_sure_dates = table.timeline is None or table.rows(Role.LONGER).size > 0
    if not keys and has_no_sure_dates:
        rows = np.sort(np.r_[table.members[0].rows, table.rows(Role.LONGER)])
        if likely := _possible_keys(table, rows, *_LABEL_ROLES)[:1]:
            guess = f"if this is a panel, {_how_to_split(table, likely)}"
            table = replace(table, guesses=(*table.guesses, guess))

    asked = [member for member in table.members if member.role != Role.NOT_ASKED]
    repeating = [member for member in asked if member.repeats_a_date]
    advice = "; remove one, or ignore the dates with --time none"
    if table.timeline and repeating:
        if missing_keys := _missing_keys(table, table.timeline, repeating):
            given_keys = keys if request.by else []
            advice = _on_missing_keys(table, table.timeline, given_keys, missing_keys)
            if len(repeating) == len(asked):
                return replace(table, error=f"{repeating[0].error}{advice}")
        elif not keys:
            advice += "; for a panel, name the column that tells its members apart with --by"
            advice += _how_to_join(table, table.timeline)

    members = [
        replace(member, error=f"{member.error}{advice}") if member.repeats_a_date else member
        for member in table.members
    ]
    return replace(table, members=members, error=None if keys else members[0].error)


def _on_missing_keys(
    table: FileTable, timeline: Timeline, given: list[int], missing: list[int]
) -> str:
    how_to_split = _how_to_split(table, given + missing)
    for key in missing:
        name = table.names[key]
        if re.fullmatch(PART_NAMES, name, re.IGNORECASE):
            return (
                f", and {name!r} could not be joined to it; if the rows are in order, pass "
                f"--time none; only if this is a panel, {how_to_split}"
            )
    how_to_join = _how_to_join(table, timeline)
    if not (how_to_join or given) and _may_be_seasons(table, timeline, missing):
        how_to_join = "; if instead they are the seasons of one series, in order, pass --time none"
    return f", as in a panel; {how_to_split}{how_to_join}"


def _may_be_seasons(table: FileTable, timeline: Timeline, keys: list[int]) -> bool:
    """Whether one key has 4 or 12 labels within rising years, so that the rows follow in time."""
    rows = table.rows(Role.DATA)
    years = timeline.times.at[rows]
    if timeline.times.unit != "Y" or len(keys) > 1 or (years[1:] < years[:-1]).any():
        return False
    return len(np.unique(labels_in(table, rows, keys[0]).codes)) in (4, 12)


def _how_to_split(table: FileTable, keys: list[int]) -> str:
    flags = " ".join(f"--by {shlex.quote(table.names[key])}" for key in keys)
    return f"tell its members apart with {flags}, or pick one with --where NAME=VALUE"


def _how_to_join(table: FileTable, timeline: Timeline) -> str:
    if not timeline.finer_columns:
        return ""
    names = ",".join(table.names[column] for column in timeline.finer_columns)
    return f"; if instead the date is in parts, pass --time {shlex.quote(names)}"


def _missing_keys(table: FileTable, timeline: Timeline, members: list[TableMember]) -> list[int]:
    """The fewest further columns that leave next to no date repeated within a member."""
    rows = np.concatenate([member.rows for member in members])
    member_of_row = np.repeat(np.arange(len(members)), [len(member.rows) for member in members])
    in_file_order = np.argsort(rows)
    rows = rows[in_file_order]
    given = [member_of_row[in_file_order]]
    _, dates = np.unique(timeline.times.at[rows], return_inverse=True)
    if timeline.times.spelled is not None:  # dates of another frequency are not all the same
        dates = timeline.text.take(rows).dictionary_encode().indices.to_numpy()
    candidates = {
        column: Labels(labels_in(table, rows, column).codes, are_numbers=roles != _LABEL_ROLES)
        for roles in (_LABEL_ROLES, (Role.SERIES,))
        for column in _possible_keys(table, rows, *roles)
    }
    keys = find_keys(dates, given, candidates)
    left = count_repeats(combined([dates, *given, *(candidates[key].codes for key in keys)]))
    return keys if left < _MOST_SLIPS * len(rows) else []


def _possible_keys(table: FileTable, rows: np.ndarray, *roles: Role) -> list[int]:
    """The columns in these roles that hold words or whole numbers, each for several rows."""
    possible = []
    for column in table.columns(*roles)[:_MOST_TRIED]:
        kind = table.numbers.kind[table.grid.index[rows, column]]
        if table.column_roles[column] != Role.TEXT and (kind > Kind.WHOLE).any():
            continue
        codes, spellings = labels_in(table, rows, column)
        is_unlabelled = np.array([not spelling for spelling in spellings])[codes]
        if 1 < len(np.unique(codes)) <= len(rows) / 2 and is_unlabelled.mean() < _MOST_UNLABELLED:
            possible.append(column)
    return possible
