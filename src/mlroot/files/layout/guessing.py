"""From a file to its description. Every guess about its layout is made from here."""

from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

import numpy as np

from mlroot.files.cells.block import CellBlock
from mlroot.files.description import UNTITLED, Description, FileTable
from mlroot.files.formats.loading import load
from mlroot.files.formats.workbooks import Sheets
from mlroot.files.grid import Grid
from mlroot.files.layout.folded import (
    MONTHS,
    Fold,
    annual_notes,
    find_fold,
    possible_fold,
    unfolded,
)
from mlroot.files.layout.orientation import turned
from mlroot.files.layout.selection import Selection, check_names
from mlroot.files.layout.stacks import split_stack, titles_of
from mlroot.files.layout.tables import find_table
from mlroot.files.remarks import MOST_LISTED, few
from mlroot.files.request import Request
from mlroot.files.roles import Part, Role
from mlroot.files.text import JOINT
from mlroot.support.errors import InputError
from mlroot.support.patterns import matches

_FEWEST_NUMBERS = 10  # in a sheet that holds data, as opposed to notes
_NUMBER_OR_DATE = r"[^a-z]*\d[^a-z]*"


def describe(source: Path | BinaryIO, request: Request) -> Description:
    """The role of everything in the file. Raises `InputError` if its one table has no layout."""
    sheets = _without_notes(load(source, request))
    grids = _grids(sheets)
    selections = []
    faults = []
    for sheet, grid in grids.items():
        blocks = split_stack(CellBlock.of(grid, request.missing), request)
        for title, block in zip(titles_of(blocks), blocks, strict=True):
            if len(grids) > 1:
                title = JOINT.join(part for part in (sheet, title) if part)
            try:
                selections += _selections(block, sheet, title, request)
            except InputError as error:
                if len(grids) == len(blocks) == 1:
                    raise
                faults.append((title or UNTITLED, str(error)))
    if selections:
        check_names(selections, request)

    parts = [
        Part("sheet", name, Role.DATA if isinstance(sheet, Grid) else sheet)
        for name, sheet in sheets.items()
        if name
    ]
    return Description(parts, [selection.as_asked() for selection in selections], faults)


def _grids(sheets: Sheets) -> dict[str, Grid]:
    return {name: sheet for name, sheet in sheets.items() if isinstance(sheet, Grid)}


def _without_notes(sheets: Sheets) -> Sheets:
    """The sheets, with those left out that hold hardly any numbers."""
    grids = _grids(sheets)
    if not grids:
        listing = few(list(sheets), MOST_LISTED)
        raise InputError(f"no sheet is visible; choose with --sheet from {listing}")
    if len(grids) == 1:
        return sheets
    notes = [
        name
        for name, grid in grids.items()
        if matches(grid.text, _NUMBER_OR_DATE).sum() < _FEWEST_NUMBERS
    ]
    if len(notes) == len(grids):
        notes = notes[1:]  # the first is read, and its error says what is wrong
    return sheets | dict.fromkeys(notes, Role.NO_DATA)


def _selections(block: CellBlock, sheet: str, title: str, request: Request) -> list[Selection]:
    """The table in the block, with time running down.

    Years by months are one series. If columns are asked for too, such as an annual mean beside
    the months, they make a second table.
    """

    def select(table: FileTable, request: Request = request) -> Selection:
        return Selection(replace(table, title=title), sheet, request)

    if not block.figure_rows.size:
        raise InputError("the file has no numbers to test")
    is_told_to_fold = request.layout == "seasons"
    may_fold = is_told_to_fold or (request.layout is None and request.time is None)
    keys: list[int] = []
    fold = find_fold(block) if may_fold and not request.keys else None
    if fold is None and request.time is None and (grid := turned(block)):
        block = replace(block, grid=grid)
        may_fold = may_fold and not request.keys  # which then choose among the rows
        fold = find_fold(block) if may_fold else None
    if fold is None:
        selection = select(find_table(block, request))
        keys = list(selection.keys)
        if request.layout == "annual" or selection.error:
            return [selection]
        fold = _fold_as_told(selection) if is_told_to_fold else _fold_of_all_series(selection)
        if fold is None or not (is_told_to_fold or (may_fold and fold.is_sure)):
            table = selection.table
            selection.table = replace(table, guesses=table.guesses + annual_notes(table, fold))
            return [selection]

    if fold.others == Role.NOT_ASKED:  # --column chose the seasons
        request = replace(request, columns=())
    if not keys:
        request = replace(request, by=(), where=())
    seasons = CellBlock.of(unfolded(block, fold, keys), request.missing)
    one_series = select(find_table(seasons, replace(request, time=None)), request)
    other_names = [name for name in request.columns if name not in one_series.matches]
    if not other_names:
        return [one_series]
    by_column = select(find_table(block, request), replace(request, columns=other_names))
    return [one_series, by_column] if one_series.matches else [by_column]


def _fold_of_all_series(selection: Selection) -> Fold | None:
    columns = np.setdiff1d(selection.table.columns(Role.SERIES), list(selection.keys))
    return possible_fold(selection.table, columns.astype(int), is_panel=bool(selection.keys))


def _fold_as_told(selection: Selection) -> Fold:
    """Under --layout seasons: the whole table if it has the shape, or else what is asked for."""
    request = selection.request
    columns = np.array(selection.asked_columns(), int)
    chooses_rows = selection.table.grid.turned and request.where
    chooses_months = request.columns and len(columns) == MONTHS
    if not (chooses_rows or chooses_months) and (fold := _fold_of_all_series(selection)):
        return fold
    if fold := possible_fold(selection.table, columns, is_panel=bool(selection.keys)):
        return fold._replace(others=Role.NOT_ASKED)
    raise InputError(
        "--layout seasons needs 4 or 12 series against a run of years; "
        "if the table has more, choose them with --column; if each row is a season, in order, "
        "pass --time none instead"
    )
