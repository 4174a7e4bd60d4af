"""The members of a panel: their rows, their frequency and their order in time."""

import shlex
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.files.cells.numbers import Kind
from mlroot.files.description import Member, Table
from mlroot.files.grid import filled_down, matches, name_key, printable
from mlroot.files.layout.rows import unreadable_date
from mlroot.files.remarks import few
from mlroot.files.request import Request
from mlroot.files.roles import Role
from mlroot.sample.date_text import Times, period_bounds
from mlroot.support.errors import InputError

_REPEATS = "repeats the date of"
_MOST_CANDIDATES = 50  # columns that are tried as keys


def with_members(table: Table, keys: dict[int, list[str]], request: Request) -> Table:
    """Split by the key columns, each with the values that are asked for, or none for all."""
    body, row_roles = table.rows(Role.DATA), table.row_roles.copy()
    limits = _limits(table, request)
    members = []
    for name, rows, is_asked in _split(table, body, keys):
        if not is_asked:
            row_roles[rows] = Role.NOT_ASKED
            members.append(Member(name, rows, Role.NOT_ASKED))
            continue
        try:
            members.append(_in_order(table, name, rows, limits, request, row_roles))
        except InputError as error:
            members.append(Member(name, rows, Role.FAULTY, error=str(error)))
    table = replace(table, row_roles=row_roles, members=members)
    if not keys and (not table.timeline or Role.LONGER in row_roles):
        likely = _candidates(table, body, Role.TEXT)[:1]
        guesses = [f"if this is a panel, {_advice(table, [each])}" for each in likely]
        table = replace(table, guesses=(*table.guesses, *guesses))
    return _with_advice(table, list(keys), request)


def _labels(table: Table, rows: np.ndarray, column: int) -> tuple[np.ndarray, list[str]]:
    """A code for the cell in each row, and the first spelling of each code."""
    cells = table.grid.take(rows, column)
    written = pc.not_equal(cells, "").to_numpy(zero_copy_only=False)
    # A merged cell has its text in its first row only.
    if written[0] and not written.all() and not (written[1:] & written[:-1]).mean() > 0.1:
        cells = filled_down(cells)
    distinct = cells.dictionary_encode()
    spellings = distinct.dictionary.to_pylist()
    first: dict[str, int] = {}
    merged = [first.setdefault(name_key(label), i) for i, label in enumerate(spellings)]
    return np.array(merged)[distinct.indices.to_numpy()], spellings


def _combined(codes: list[np.ndarray]) -> np.ndarray:
    """One code for each combination, counted in the order in which they first appear."""
    combined = np.zeros(len(codes[0]), np.int64)
    for each in codes:
        combined = pd.factorize(combined * (each.max() + 1) + each)[0]
    return combined


def _split(
    table: Table, body: np.ndarray, keys: dict[int, list[str]]
) -> list[tuple[str, np.ndarray, bool]]:
    if not keys:
        return [("", body, True)]
    labels = [_labels(table, body, column) for column in keys]
    is_asked = np.ones(len(body), bool)
    for (column, wanted), (codes, spellings) in zip(keys.items(), labels, strict=True):
        known = [name_key(spelling) for spelling in spellings] if wanted else []
        if absent := [value for value in wanted if name_key(value) not in known]:
            raise InputError(
                f"--where: {table.names[column]} is never {absent[0]!r}; "
                f"it has {few(list(map(repr, spellings)), 12)}"
            )
        if wanted:
            is_asked &= np.isin(codes, [known.index(name_key(value)) for value in wanted])
    if not is_asked.any():
        raise InputError("--where: no row meets all the conditions")
    members = _combined([codes for codes, _ in labels])
    order = np.argsort(members, kind="stable")
    found = []
    for places in np.split(order, np.flatnonzero(np.diff(members[order])) + 1):
        name = printable(" / ".join(spellings[codes[places[0]]] for codes, spellings in labels))
        found.append((name or "(blank)", body[places], bool(is_asked[places[0]])))
    return found


def _limits(table: Table, request: Request) -> list[np.ndarray | float | None]:
    """The first time that --start admits, and the last that --end does."""
    limits: list[np.ndarray | float | None] = []
    for side, (flag, text) in enumerate((("--start", request.start), ("--end", request.end))):
        if text is None:
            limits.append(None)
        elif table.timeline is None:
            raise InputError(f"{flag} needs dates, and the file has none; name them with --time")
        else:
            times = table.timeline.times
            order = request.date_order or next(iter(times.orders), None)
            limits.append(period_bounds(flag, text, times.unit is not None, order)[side])
    return limits


def _in_order(
    table: Table, name: str, rows: np.ndarray, limits: list, request: Request, roles: np.ndarray
) -> Member:
    """The member with its rows from oldest to newest. Those that it leaves out get their role."""
    if table.timeline is None:
        return Member(name, rows)
    times = table.timeline.times_for(rows, request.date_order)
    _check_date_order(table, table.timeline.text, times, rows)
    roles[rows[times.longer[rows]]] = Role.LONGER
    rows = rows[~times.longer[rows]]
    if (unknown := np.isnan(times.at[rows])).any():
        row = rows[unknown.argmax()]
        date = table.timeline.text[row].as_py()
        raise InputError(f"{table.grid.row_name(row)}: {unreadable_date(date)}")
    for limit, is_beyond in zip(limits, (np.less, np.greater), strict=True):
        if limit is not None:
            outside = is_beyond(times.at[rows], limit)
            roles[rows[outside]], rows = Role.OUTSIDE, rows[~outside]
    if not rows.size:
        raise InputError("no dates lie in the period that --start and --end give")
    at, notes = times.at[rows], [times.note] if times.note else []
    if (at[1:] < at[:-1]).any():
        how = "newest first" if (at[1:] <= at[:-1]).all() else "out of order"
        notes.append(f"the dates were {how}, and were sorted from oldest to newest")
        rows = rows[np.argsort(at, kind="stable")]
        at = times.at[rows]
    if (repeated := at[1:] == at[:-1]).any():
        one, other = rows[repeated.argmax() :][:2]
        error = f"{table.place(other)} {_REPEATS} {table.grid.row_name(one)}"
        return Member(name, rows, Role.FAULTY, error=error)
    return Member(name, rows, times=times, notes=tuple(notes))


def _check_date_order(table: Table, text: pa.Array, times: Times, rows: np.ndarray) -> None:
    if len(times.orders) > 1:
        row = rows[np.argmin(matches(text.take(rows), r"0?1\D0?1\D.*"))]
        raise InputError(
            f"{table.grid.row_name(row)}: the order of day and month in {text[row].as_py()!r} is "
            f"ambiguous; pass {' or '.join(f'--date-order {order}' for order in times.orders)}"
        )


def _with_advice(table: Table, keys: list[int], request: Request) -> Table:
    """Say what to do about repeated dates: once, where they run through the whole table."""
    asked = [member for member in table.members if member.role != Role.NOT_ASKED]
    repeating = [member for member in asked if _REPEATS in (member.error or "")]
    advice = "; remove one, or ignore the dates with --time none"
    if repeating and (more := _missing_keys(table, repeating)):
        split_by = [key for key in keys if request.by]
        advice = f", as in a panel; {_advice(table, split_by + more)}"
        if len(repeating) == len(asked):
            return replace(table, error=f"{repeating[0].error}{advice}")
    elif repeating and not keys:
        advice += "; for a panel, name the column that tells its members apart with --by"
    members = [
        replace(each, error=f"{each.error}{advice}") if _REPEATS in (each.error or "") else each
        for each in table.members
    ]
    return replace(table, members=members, error=None if keys else members[0].error)


def _advice(table: Table, keys: list[int]) -> str:
    flags = " ".join(f"--by {shlex.quote(table.names[key])}" for key in keys)
    return f"tell its members apart with {flags}, or pick one with --where NAME=VALUE"


def _missing_keys(table: Table, members: list[Member]) -> list[int]:
    """The fewest further columns that leave next to no date repeated within a member."""
    assert table.timeline
    rows = np.concatenate([member.rows for member in members])
    owners = np.repeat(np.arange(len(members)), [len(member.rows) for member in members])
    order = np.argsort(rows)
    rows, dates = rows[order], table.timeline.text.take(rows[order]).dictionary_encode()
    known = _combined([owners[order], dates.indices.to_numpy()])
    if known.max() > 0.9 * len(rows):
        return []  # a slip
    candidates = _candidates(table, rows, Role.TEXT) + _candidates(table, rows, Role.SERIES)
    codes = {column: _labels(table, rows, column)[0] for column in candidates}

    def count(columns: list[int]) -> int:
        return int(_combined([known, *(codes[column] for column in columns)]).max()) + 1

    keys: list[int] = []
    for column in candidates:
        if count(keys) < min(len(rows), count([*keys, column])):
            keys.append(column)
    best = count(keys)
    for column in keys[::-1]:
        if count(fewer := [key for key in keys if key != column]) >= 0.999 * best:
            keys = fewer
    return keys if best > 0.9 * len(rows) else []


def _candidates(table: Table, rows: np.ndarray, role: Role) -> list[int]:
    """The columns of text or whole numbers that could tell the members of a panel apart."""
    found = []
    roles = [role, Role.IDENTIFIER, Role.NOT_ASKED] if role == Role.TEXT else [role]
    for column in table.columns(*roles)[:_MOST_CANDIDATES]:
        kind = table.numbers.kind[table.grid.index[rows, column]]
        if table.column_roles[column] != Role.TEXT and (kind > Kind.WHOLE).any():
            continue
        codes, spellings = _labels(table, rows, column)
        is_blank = np.array([not spelling for spelling in spellings])[codes]
        if 1 < len(np.unique(codes)) <= len(rows) / 2 and is_blank.mean() < 0.1:
            found.append(column)
    return found
