"""Putting the rows of each member in the order of time, within the period that is asked for."""

from dataclasses import replace

import numpy as np

from mlroot.dates.text.bounds import Bounds, period_bounds
from mlroot.dates.times import Times
from mlroot.files.description import FileTable, TableMember, Timeline
from mlroot.files.layout.rows import unreadable_date
from mlroot.files.request import Request
from mlroot.files.roles import Role
from mlroot.support.errors import InputError
from mlroot.support.patterns import matches

_FIRST_OF_JANUARY = r"0?1\D0?1\D.*"  # which would be a poor example of an ambiguous date


def in_order_of_time(table: FileTable, request: Request) -> FileTable:
    """The table with the rows of each member oldest first, and a role for each row left out."""
    period = _period(table.timeline, request)
    row_roles = table.row_roles.copy()
    members = []
    for member in table.members:
        if member.role == Role.NOT_ASKED:
            row_roles[member.rows] = Role.NOT_ASKED
        elif table.timeline:
            try:
                times = table.timeline.times_for(member.rows, request.date_order)
                _check_date_order(table, table.timeline, times, member.rows)
                rows = _rows_to_use(table, table.timeline, times, member.rows, period, row_roles)
                member = _sorted(table, replace(member, rows=rows), times)
            except InputError as error:
                member = replace(member, role=Role.FAULTY, error=str(error))
        members.append(member)
    return replace(table, row_roles=row_roles, members=members)


def _period(timeline: Timeline | None, request: Request) -> Bounds:
    """The first time that --start admits and the last that --end does, or None for either."""
    if timeline is None:
        for flag, text in (("--start", request.start), ("--end", request.end)):
            if text is not None:
                raise InputError(
                    f"{flag} needs dates, and the file has none; name them with --time"
                )
        return Bounds(None, None)
    is_calendar = timeline.times.unit is not None
    order = request.date_order or next(iter(timeline.times.orders), None)
    first = last = None
    if request.start is not None:
        first = period_bounds("--start", request.start, is_calendar, order).first
    if request.end is not None:
        last = period_bounds("--end", request.end, is_calendar, order).last
    return Bounds(first, last)


def _check_date_order(table: FileTable, timeline: Timeline, times: Times, rows: np.ndarray) -> None:
    if len(times.orders) < 2:
        return
    example = rows[np.argmin(matches(timeline.text.take(rows), _FIRST_OF_JANUARY))]
    flags = " or ".join(f"--date-order {order}" for order in times.orders)
    raise InputError(
        f"{table.grid.row_name(example)}: the order of day and month in "
        f"{timeline.text[example].as_py()!r} is ambiguous; pass {flags}"
    )


def _rows_to_use(
    table: FileTable,
    timeline: Timeline,
    times: Times,
    rows: np.ndarray,
    period: Bounds,
    row_roles: np.ndarray,
) -> np.ndarray:
    """The rows of the main frequency within the period. The others are marked in `row_roles`."""
    is_longer = times.longer[rows]
    row_roles[rows[is_longer]] = Role.LONGER
    rows = rows[~is_longer]
    if not (has_time := times.known[rows]).all():
        row = rows[has_time.argmin()]
        problem = unreadable_date(timeline.text[row].as_py())
        raise InputError(f"{table.grid.row_name(row)}: {problem}")

    is_outside = np.zeros(len(rows), bool)
    if period.first is not None:
        is_outside |= times.at[rows] < period.first
    if period.last is not None:
        is_outside |= times.at[rows] > period.last
    row_roles[rows[is_outside]] = Role.OUTSIDE
    if is_outside.all():
        raise InputError("no dates lie in the period that --start and --end give")
    return rows[~is_outside]


def _sorted(table: FileTable, member: TableMember, times: Times) -> TableMember:
    """The member with its rows oldest first, or with an error if two have the same date."""
    rows = member.rows
    at = times.at[rows]
    notes = [times.note] if times.note else []
    if (at[1:] < at[:-1]).any():
        disorder = "newest first" if (at[1:] <= at[:-1]).all() else "out of order"
        notes.append(f"the dates were {disorder}, and were sorted from oldest to newest")
        rows = rows[np.argsort(at, kind="stable")]
        at = times.at[rows]
    repeats_next = at[1:] == at[:-1]
    if repeats_next.any():
        position = repeats_next.argmax()
        original = table.grid.row_name(rows[position])
        error = f"{table.place(rows[position + 1])} repeats the date of {original}"
        return replace(member, rows=rows, role=Role.FAULTY, error=error, repeats_a_date=True)
    return replace(member, rows=rows, times=times, notes=tuple(notes))
