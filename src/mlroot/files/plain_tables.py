"""A table that holds no series, such as one of published figures, as rows of text."""

from pathlib import Path

import numpy as np
import pyarrow.compute as pc

from mlroot.files.cells.numbers import Kind, decimal_mark, scan
from mlroot.files.formats.loading import load
from mlroot.files.grid import Grid
from mlroot.files.request import Request
from mlroot.support.errors import InputError


def read_plain_table(path: Path) -> dict[int, list[str]]:
    """The cells of each row that has any, by its number in a file of any format that we read.

    A workbook gives its first sheet that has cells. Numbers keep their digits as typed, which
    tell how they were rounded, but a decimal comma becomes a point.
    """
    grids = [sheet for sheet in load(path, Request()).values() if isinstance(sheet, Grid)]
    for grid in grids:
        cells = np.array(_with_decimal_points(grid), object)[grid.index]
        rows = {
            row + grid.first_row: cells[row, :length].tolist()
            for row, length in enumerate(grid.lengths.tolist())
            if any(cells[row])
        }
        if rows:
            return rows
    raise InputError("the file is empty")


def _with_decimal_points(grid: Grid) -> list[str]:
    """The text of the grid. Of numbers that a format stores as such, 1.2340 is 1.234 again."""
    text = grid.text
    if grid.separator is None:
        text = pc.replace_substring_regex(text, r"^(-?[1-9]\d{0,2}\.\d{3})0$", r"\1")
    kind = scan(text).kind
    if decimal_mark(kind) == ",":
        has_comma = np.isin(kind, (Kind.COMMA, Kind.DOUBTFUL_COMMA))
        text = pc.if_else(has_comma, pc.replace_substring(text, ",", "."), text)
    return text.to_pylist()
