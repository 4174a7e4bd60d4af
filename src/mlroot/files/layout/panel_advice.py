"""What to tell a user whose table may be a panel: the columns that would set its members apart."""

import re
import shlex
from dataclasses import replace

import numpy as np

from mlroot.files.cells.numbers import Kind
from mlroot.files.description import Member, Table, Timeline
from mlroot.files.layout.date_parts import DATE_PARTS
from mlroot.files.layout.panels import combined, labels_in
from mlroot.files.request import Request
from mlroot.files.roles import Role

_MOST_TRIED = 50  # columns
_NEARLY_ALL = 0.9  # of the rows, which must have a date of their own within their member
_AS_GOOD = 0.999
_RARELY = 0.1
_LABEL_ROLES = (Role.TEXT, Role.IDENTIFIER, Role.NOT_ASKED)


def with_advice(table: Table, keys: list[int], request: Request) -> Table:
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


def _on_missing_keys(table: Table, timeline: Timeline, given: list[int], missing: list[int]) -> str:
    how_to_split = _how_to_split(table, given + missing)
    for key in missing:
        name = table.names[key]
        if any(re.fullmatch(part.names, name, re.IGNORECASE) for part in DATE_PARTS):
            return (
                f", and {name!r} could not be joined to it; if the rows are in order, pass "
                f"--time none; only if this is a panel, {how_to_split}"
            )
    return f", as in a panel; {how_to_split}{_how_to_join(table, timeline)}"


def _how_to_split(table: Table, keys: list[int]) -> str:
    flags = " ".join(f"--by {shlex.quote(table.names[key])}" for key in keys)
    return f"tell its members apart with {flags}, or pick one with --where NAME=VALUE"


def _how_to_join(table: Table, timeline: Timeline) -> str:
    if not timeline.finer_columns:
        return ""
    names = ",".join(table.names[column] for column in timeline.finer_columns)
    return f"; if instead the date is in parts, pass --time {shlex.quote(names)}"


def _missing_keys(table: Table, timeline: Timeline, members: list[Member]) -> list[int]:
    """The fewest further columns that leave next to no date repeated within a member."""
    rows = np.concatenate([member.rows for member in members])
    member_of_row = np.repeat(np.arange(len(members)), [len(member.rows) for member in members])
    in_file_order = np.argsort(rows)
    rows = rows[in_file_order]
    date_of_row = timeline.text.take(rows).dictionary_encode().indices.to_numpy()
    member_and_date = combined([member_of_row[in_file_order], date_of_row])
    if member_and_date.max() > _NEARLY_ALL * len(rows):
        return []  # a slip
    candidates = _possible_keys(table, rows, *_LABEL_ROLES)
    candidates += _possible_keys(table, rows, Role.SERIES)
    codes = {column: labels_in(table, rows, column).codes for column in candidates}

    def rows_told_apart(columns: list[int]) -> int:
        return int(combined([member_and_date, *(codes[column] for column in columns)]).max()) + 1

    keys: list[int] = []
    told_apart = rows_told_apart(keys)
    for column in candidates:
        if told_apart < len(rows) and (more := rows_told_apart([*keys, column])) > told_apart:
            keys.append(column)
            told_apart = more
    for column in keys[::-1]:
        fewer = [key for key in keys if key != column]
        if rows_told_apart(fewer) >= _AS_GOOD * told_apart:
            keys = fewer
    return keys if told_apart > _NEARLY_ALL * len(rows) else []


def _possible_keys(table: Table, rows: np.ndarray, *roles: Role) -> list[int]:
    """The columns in these roles that hold words or whole numbers, each for several rows."""
    possible = []
    for column in table.columns(*roles)[:_MOST_TRIED]:
        kind = table.numbers.kind[table.grid.index[rows, column]]
        if table.column_roles[column] != Role.TEXT and (kind > Kind.WHOLE).any():
            continue
        codes, spellings = labels_in(table, rows, column)
        is_unlabelled = np.array([not spelling for spelling in spellings])[codes]
        if 1 < len(np.unique(codes)) <= len(rows) / 2 and is_unlabelled.mean() < _RARELY:
            possible.append(column)
    return possible
