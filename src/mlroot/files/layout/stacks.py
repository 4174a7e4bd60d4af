"""Cutting a sheet into the tables that stand one above another in it, and naming them."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mlroot.dates.text.parsing import spelled_units
from mlroot.dates.times import Times
from mlroot.files.cells.block import HEAD, CellBlock
from mlroot.files.cells.numbers import Kind
from mlroot.files.layout.orientation import date_rows
from mlroot.files.layout.timeline import find_timeline
from mlroot.files.request import Request
from mlroot.files.text import printable
from mlroot.support.errors import InputError

# Rows in a table, as opposed to details about one.
_FEWEST_DATED = 2
_FEWEST_UNDATED = 10
_LEADING_COLUMNS = 4  # in which a date shows that a row is no heading


class _Piece(NamedTuple):
    """Rows of figures, and the headings above them."""

    top: int
    figure_rows: np.ndarray


def split_stack(sheet: CellBlock, request: Request) -> list[CellBlock]:
    """The tables, each with the titles above it. Together they have every row of the sheet."""
    if sheet.grid.keeps_names_apart or not sheet.figure_rows.size:
        return [sheet]
    if request.time is None and (heads := date_rows(sheet)):
        cuts = _cuts_above_dates(sheet, heads)
    else:
        cuts = _cuts_at_headings(sheet, request)
    return [sheet.rows(top, bottom) for top, bottom in pairwise([0, *cuts, sheet.grid.height])]


def titles_of(blocks: list[CellBlock]) -> list[str]:
    """A different name for each table of a stack. The first needs none."""
    if len(blocks) == 1:
        return [""]
    written = [_title(block) for block in blocks]
    if len(set(written)) < len(blocks) or not all(written):
        corners = [_corner(block) for block in blocks]
        if all(corners) and len(set(corners)) == len(blocks):
            written = corners
    uses = Counter(written)
    titles = []
    for number, title in enumerate(written, 1):
        if title:
            titles.append(title if uses[title] == 1 else f"{title} {number}")
        else:
            titles.append("" if number == 1 else f"table {number}")
    return titles


def _title(block: CellBlock) -> str:
    """The last line above the figures that names no columns, unless it is a sentence."""
    grid = block.grid
    first = int(block.is_figure.any(axis=1).argmax())
    has_one_column = np.count_nonzero(block.kind[first] != Kind.BLANK) == 1
    for row in range(first - 1, max(first - HEAD, -1), -1):
        if has_one_column:
            names_columns = row == first - 1
        else:
            has_later_cells = bool((block.kind[row, 1:] != Kind.BLANK).any())
            names_columns = has_later_cells and grid.lengths[row] == grid.lengths[first]
        line = printable(" ".join(grid.row(row).to_pylist()))
        if any(character.isalpha() for character in line) and not names_columns:
            return "" if line.endswith(".") else line.strip("#: ")
    return ""


def _corner(block: CellBlock) -> str:
    """Where time runs across, the cell before the dates."""
    heads = date_rows(block) if block.figure_rows.size else []
    return printable(block.grid.cell(heads[0], 0)) if heads else ""


def _cuts_above_dates(sheet: CellBlock, heads: list[int]) -> list[int]:
    """Where time runs across, a table begins after the last figures of the one above."""
    cuts = []
    for previous_head, head in pairwise(heads):
        cut = int(sheet.figure_rows[sheet.figure_rows < head].max(initial=-1)) + 1
        if cut > previous_head + 1:
            cuts.append(cut)
    return cuts


def _cuts_at_headings(sheet: CellBlock, request: Request) -> list[int]:
    pieces = _pieces(sheet)
    if len(pieces) < 2:
        return []
    times = {piece.top: _times(sheet, piece, request) for piece in pieces}
    tables = [piece for piece in pieces if times[piece.top]]
    if not tables:
        tables = [piece for piece in pieces if len(piece.figure_rows) >= _FEWEST_UNDATED]

    cuts = []
    for above, piece in pairwise(tables):
        is_set_off = not sheet.is_filled_row[piece.top : piece.figure_rows[0]].all()
        earlier = times[above.top]
        later = times[piece.top]
        if earlier and later:
            # A page header within one table only repeats itself, and the dates go on.
            restarts = later.unit != earlier.unit or np.isin(later.at, earlier.at).any()
            seen = _heading_lines(sheet, above) | _heading_lines(sheet, tables[0])
            has_new_heading = not _heading_lines(sheet, piece) <= seen
            is_new = (restarts and not request.keys) or (is_set_off and has_new_heading)
        else:
            is_new = is_set_off
        if is_new:
            cuts.append(piece.top)
    return cuts


def _pieces(sheet: CellBlock) -> list[_Piece]:
    """The runs of figures between the rows that have words, but neither figures nor a date."""
    figure_rows = sheet.figure_rows
    is_between = np.zeros(sheet.grid.height, bool)
    is_between[figure_rows[0] : figure_rows[-1]] = True
    is_between[figure_rows] = False
    between = np.flatnonzero(is_between)
    worded = between[(sheet.kind[between] == Kind.TEXT).any(axis=1)]
    leading_cells = sheet.grid.index[worded, :_LEADING_COLUMNS]
    is_date = spelled_units(sheet.grid.text.take(leading_cells.ravel())) != ""
    headings = worded[~is_date.reshape(leading_cells.shape).any(axis=1)]

    runs = np.split(figure_rows, np.unique(np.searchsorted(figure_rows, headings)))
    tops = [0, *(int(run[-1]) + 1 for run in runs[:-1])]
    pieces = [_Piece(top, run) for top, run in zip(tops, runs, strict=True)]
    return [piece for piece in pieces if len(piece.figure_rows) >= _FEWEST_DATED]


def _heading_lines(sheet: CellBlock, piece: _Piece) -> set[str]:
    return {sheet.grid.excerpt(row) for row in range(piece.top, piece.figure_rows[0])} - {""}


def _times(sheet: CellBlock, piece: _Piece, request: Request) -> Times | None:
    """The times of the piece, if it has both times and something else to be a table."""
    block = sheet.rows(piece.top, piece.figure_rows[-1] + 1)
    try:
        timeline, time_roles = find_timeline(block, request)
    except InputError:
        return None
    if timeline is None or timeline.row_numbers:
        return None
    has_values = block.has_figure_beside(time_roles)
    if (timeline.times.known & has_values).sum() < _FEWEST_DATED:
        return None
    return timeline.times
