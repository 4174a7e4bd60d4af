"""Turning a grid whose dates run across it, so that time runs down."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.dates.finder import names as column_names
from mlroot.dates.text.parsing import parse_dates, spelled_units
from mlroot.dates.text.seasons import with_years
from mlroot.dates.times import is_monotone
from mlroot.files.cells.block import HEAD, CellBlock
from mlroot.files.cells.numbers import Kind
from mlroot.files.grid import Grid
from mlroot.files.roles import Part, Role
from mlroot.support.patterns import matches

WIDEST = 500  # cells of a row that are looked at

_MOST_TRIED = 5  # rows, since a value such as 1013.25 is spelled like a date too
_FEWEST_DATES = 3
_AMPLE_DATES = 10  # which head a table whatever else their row holds
_USUAL_STEPS = (1, 5, 10)  # years
_LEAST_USUAL_STEPS = 0.7


def turned(block: CellBlock) -> Grid | None:
    """The grid on its side, if its column names are dates or it is one row of data."""
    top = _first_date_row(block)
    if top is not None:
        bottom = end_of_data(block)
        return replace(block.grid.turn(top, bottom), omitted=margins(block, top, bottom))
    if block.grid.height == 1 and block.is_figure.sum() >= _FEWEST_DATES:
        return block.grid.turn(0, 1)
    return None


def date_rows(block: CellBlock) -> list[int]:
    """Where time runs across, the row of dates that heads each table."""
    top = _first_date_row(block)
    if top is None:
        return []
    grid = block.grid
    rows = np.arange(top + 1, grid.height)
    # Values can look like years, so dates must follow a break or have the label that the first had.
    has_same_label = pc.equal(grid.take(rows, 0), grid.cell(top, 0)).to_numpy(zero_copy_only=False)
    follows_break = ~block.is_figure[rows - 1].any(axis=1)
    rows = rows[has_same_label | follows_break]
    date_columns = np.flatnonzero(parse_dates(grid.take(top, slice(WIDEST))).known)
    for column in date_columns[:_FEWEST_DATES]:
        rows = rows[spelled_units(grid.take(rows, column)) != ""]
    return [top, *(row for row in rows.tolist() if _are_dates(_written_cells(block, row)))]


def end_of_data(block: CellBlock) -> int:
    """The row after the last that has a figure, or the mark of a missing one."""
    last = int(block.figure_rows[-1])
    has_mark = (block.kind[last:] == Kind.MISSING).any(axis=1)
    return last + int(np.flatnonzero(has_mark).max(initial=0)) + 1


def margins(block: CellBlock, top: int, bottom: int) -> tuple[Part, ...]:
    """The rows above and below those of the table."""
    roles = np.where(block.is_filled_row, Role.CAPTION, Role.EMPTY)
    roles[top:bottom] = Role.DATA
    return tuple(part for part in block.grid.row_parts(roles) if part.role != Role.DATA)


def _first_date_row(block: CellBlock) -> int | None:
    grid = block.grid
    if grid.width < _FEWEST_DATES:
        return None
    head = grid.index[: _head_height(block), :WIDEST]
    is_date = spelled_units(grid.text.take(head.ravel())) != ""
    date_counts = is_date.reshape(head.shape).sum(axis=1)
    for row in np.flatnonzero(date_counts >= _FEWEST_DATES)[:_MOST_TRIED].tolist():
        across = _written_cells(block, row)
        if not _are_dates(across):
            continue
        down = grid.take(slice(row + 1, row + 1 + WIDEST), 0)
        are_codes = matches(grid.take(row, slice(1)), column_names.IDENTIFIER)[0]
        # Of dates in both directions, the longer run is time.
        if len(down) > len(across) and not are_codes and _are_dates(down):
            return None
        return row
    return None


def _head_height(block: CellBlock) -> int:
    """The rows that may name the columns: down to the first that is full of figures.

    A note may have a few figures too, but far fewer than a row of the table.
    """
    figures = block.is_figure[:HEAD].sum(axis=1)
    usual = np.median(figures[figures > 0]) if figures.any() else 0
    full_rows = np.flatnonzero(figures >= max(_FEWEST_DATES, usual / 2))
    if full_rows.size:
        return int(full_rows[0]) + 1
    return min(HEAD, end_of_data(block))


def _written_cells(block: CellBlock, row: int) -> pa.Array:
    return block.grid.take(row, np.flatnonzero(block.kind[row] >= Kind.TEXT)[:WIDEST])


def _are_dates(cells: pa.Array) -> bool:
    times = parse_dates(with_years(cells))
    enough = max(_FEWEST_DATES, min(_AMPLE_DATES, len(cells) / 3))
    if times.known.sum() < enough or not is_monotone(times.at):
        return False
    if times.unit != "Y":
        return True
    # A first row of data may happen to rise between 1000 and 3000, but not in such steps.
    steps = np.diff(np.unique(times.years()[times.known]))
    are_many_and_near = len(steps) + 1 >= _AMPLE_DATES and steps.max() <= max(_USUAL_STEPS)
    return bool(np.isin(steps, _USUAL_STEPS).mean() > _LEAST_USUAL_STEPS or are_many_and_near)
