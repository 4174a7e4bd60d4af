"""From a file to its description. Every guess about its layout is made from here."""

from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

import numpy as np

from mlroot.files.cells.numbers import scan
from mlroot.files.description import UNTITLED, Description, Table
from mlroot.files.formats.loading import load
from mlroot.files.grid import Grid, matches
from mlroot.files.layout.members import with_members
from mlroot.files.layout.naming import Names
from mlroot.files.layout.stacks import split_stack
from mlroot.files.layout.tables import find_table, title_of
from mlroot.files.remarks import few
from mlroot.files.request import Request
from mlroot.files.roles import Part, Role
from mlroot.support.errors import InputError

_FEWEST_NUMBERS = 10  # in a sheet that holds data, as opposed to notes


def describe(source: Path | BinaryIO, request: Request) -> Description:
    """Give everything in the file its role. Raises `InputError` if its one table has no layout."""
    sheets = _with_data(load(source, request))
    grids = {name: grid for name, grid in sheets.items() if isinstance(grid, Grid)}
    laid_out, faults = [], []
    for sheet, grid in grids.items():
        numbers = scan(grid.text, request.missing)
        blocks = split_stack(grid, numbers, request)
        for title, block in zip(_titles(blocks, numbers.kind), blocks, strict=True):
            title = " / ".join(filter(None, [sheet if len(grids) > 1 else "", title]))
            try:
                laid_out.append(Names(replace(find_table(block, numbers, request), title=title)))
            except InputError as error:
                if len(grids) == len(blocks) == 1:
                    raise
                faults.append((title or UNTITLED, str(error)))
    for name in request.columns if laid_out else ():
        if not any(names.find(name) for names in laid_out):
            raise laid_out[0].unknown(name, "--column", laid_out[1:])
    parts = [
        Part("sheet", name, Role.DATA if isinstance(sheet, Grid) else sheet)
        for name, sheet in sheets.items()
        if name
    ]
    return Description(parts, [_as_asked(names, request) for names in laid_out], faults)


def _with_data(sheets: dict[str, Grid | Role]) -> dict[str, Grid | Role]:
    grids = {name: grid for name, grid in sheets.items() if isinstance(grid, Grid)}
    if not grids:
        raise InputError(f"no sheet is visible; choose with --sheet from {few(list(sheets), 12)}")
    if len(grids) == 1:
        return sheets
    without = [
        name
        for name, grid in grids.items()
        if matches(grid.text, r"[^a-z]*\d[^a-z]*").sum() < _FEWEST_NUMBERS
    ]
    return sheets | dict.fromkeys(without[len(without) == len(grids) :], Role.NO_DATA)


def _titles(blocks: list[Grid], kind: np.ndarray) -> list[str]:
    """A different name for each table of a stack. The first needs none."""
    if len(blocks) == 1:
        return [""]
    titles = [title_of(block, kind[block.index]) for block in blocks]
    count = Counter(titles)
    return [
        title if (count[title] == 1 if title else number == 1) else f"{title or 'table'} {number}"
        for number, title in enumerate(titles, 1)
    ]


def _as_asked(names: Names, request: Request) -> Table:
    """The table with its keys, series and members chosen."""
    table = replace(names.table, names=names.full)
    roles, guesses, keys = table.column_roles.copy(), table.guesses, {}
    try:
        series = table.columns(Role.SERIES)
        if request.columns:
            series = list(dict.fromkeys(c for name in request.columns for c in names.find(name)))
        if table.grid.turned:
            series = names.labelled(series, request.conditions)
            if request.by:
                guesses += ("time runs across, so each row is a series and --by was not used",)
        elif series:
            for name in request.keys:
                flag = "--by" if name in request.by else "--where"
                if not (found := names.find(name)):
                    raise names.unknown(name, flag)
                keys[found[0]] = request.conditions.get(name, [])
        series = [column for column in series if column not in keys]
        if request.columns or table.grid.turned:
            unused = [Role.SERIES, Role.TEXT] if request.columns else [Role.SERIES]
            roles[table.columns(*unused)] = Role.NOT_ASKED
        roles[series], roles[list(keys)] = Role.SERIES, Role.KEY
        table = replace(table, column_roles=roles, guesses=guesses, series=series)
        if not series and (keys or not request.columns):
            raise InputError("the file has no column of numbers to test")
        return with_members(table, keys, request) if series else table
    except InputError as error:
        return replace(table, error=str(error))
