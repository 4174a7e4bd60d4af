"""The steps from a file to its series, in order."""

from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from mlroot.files.extraction import FileSeries, Group, RepeatedDateError, period_limits
from mlroot.files.formats import load
from mlroot.files.grid import Grid, matches
from mlroot.files.layout import Table, find_table
from mlroot.files.naming import Names, panel_columns, split_panel
from mlroot.files.request import Request
from mlroot.support.errors import InputError

_FEWEST_NUMBERS = 10  # in a sheet that holds data, as opposed to notes


def read_series(source: Path | BinaryIO, **options: Any) -> list[FileSeries]:
    """Read the series in a text table, workbook, Stata or Parquet file.

    The options are the fields of `Request`. A series that cannot be used comes back with an
    `error`; a fault of the whole file raises `InputError`.
    """
    request = Request(**options)
    grids = load(source, request)
    if len(grids) > 1:
        with_data = {
            name: grid
            for name, grid in grids.items()
            if matches(grid.text, r"[^a-z]*\d[^a-z]*").sum() >= _FEWEST_NUMBERS
        }
        grids = with_data or dict(list(grids.items())[:1])
    if len(grids) == 1:
        return _series_of(next(iter(grids.values())), request)
    found = []
    for sheet, grid in grids.items():
        try:
            found += [
                replace(one, name=f"{sheet} / {one.name}") for one in _series_of(grid, request)
            ]
        except InputError as error:
            found.append(FileSeries(sheet, error=str(error)))
    return found


def _series_of(grid: Grid, request: Request) -> list[FileSeries]:
    table = find_table(grid, request)
    _check_date_order(table)
    names = Names(table)
    usable = sorted(table.series_columns + table.label_columns)
    notes = list(table.notes)
    if table.grid.turned and request.by:
        notes.append("time runs across, so each row is a series already and --by was not used")
    by = [] if table.grid.turned else [names.find(name, "--by", usable)[0] for name in request.by]
    columns = [column for column in table.series_columns if column not in by]
    if request.columns:
        asked = (c for name in request.columns for c in names.find(name, "--column", usable))
        columns = list(dict.fromkeys(asked))
    elif labels := [column for column in table.label_columns if column not in by]:
        notes.append(f"not tested, being text: {names.listing(labels)}")
    if not columns:
        raise InputError("the file has no column of numbers to test")
    if not by and not table.timeline and panel_columns(table):
        notes.append(f"if this is a panel, {_panel_advice(table, names, by)}")
    table = replace(table, notes=tuple(notes))

    limits = period_limits(table, request)
    found = []
    for label, rows in split_panel(table, by):
        try:
            group = Group(table, rows, limits, request)
        except InputError as error:
            message = str(error)
            if isinstance(error, RepeatedDateError):
                message += "; remove one, ignore the dates with --time none or, for a panel, "
                message += _panel_advice(table, names, by)
            if not by:
                raise InputError(message) from None
            found.append(FileSeries(label, error=message))
            continue
        for column in columns:
            name = f"{label} / {names.full[column]}" if by else names.full[column]
            try:
                found.append(group.series(name, column))
            except InputError as error:
                found.append(FileSeries(name, error=str(error)))
    return found


def _panel_advice(table: Table, names: Names, by: list[int]) -> str:
    candidates = [] if by else panel_columns(table)
    such_as = f", such as --by {names.full[candidates[0]]!r}" if candidates else ""
    return f"name the column that tells its members apart with --by{such_as}"


def _check_date_order(table: Table) -> None:
    if table.timeline and len(orders := table.timeline.times.orders) > 1:
        same = matches(table.timeline.text.take(table.body), r"0?1\D0?1\D.*")
        row = table.body[np.argmin(same)]
        raise InputError(
            f"{table.grid.row_name(row)}: the order of day and month in "
            f"{table.timeline.text[row].as_py()!r} is ambiguous; "
            f"pass {' or '.join(f'--date-order {order}' for order in orders)}"
        )
