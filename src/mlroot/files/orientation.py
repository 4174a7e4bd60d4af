"""Turning a grid so that time runs down it."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.files.dates import is_monotone, parse_dates
from mlroot.files.grid import Grid, matches
from mlroot.files.numbers import Kind
from mlroot.files.spellings import PART_OF_YEAR
from mlroot.files.timeline import HEAD


def time_down(grid: Grid, kind: np.ndarray) -> Grid:
    """The grid itself, unless its column names are dates or months, or it is one row of data."""
    is_figure = kind >= Kind.WHOLE
    rows = np.flatnonzero((is_figure | (kind == Kind.MISSING)).any(axis=1))
    bottom = int(rows[-1]) + 1
    for row in np.flatnonzero((kind[: min(HEAD, bottom)] >= Kind.TEXT).sum(axis=1) >= 3).tolist():
        columns = np.flatnonzero(kind[row] >= Kind.TEXT)[:500]
        cells = grid.take(row, columns)
        if _are_dates(cells):
            side = grid.take(slice(row + 1, min(bottom, row + 501)), 0)
            both_ways = len(side) > len(cells) and _are_dates(side)  # the longer one is time
            return grid if both_ways else grid.turn(row, bottom)
        seasons = columns[matches(cells, PART_OF_YEAR)]
        if len(seasons) in (4, 12) and _are_seasons(grid, row, seasons, bottom):
            return _unfold(grid, row, seasons, bottom)
        if is_figure[row].sum() >= 3:
            break
    if len(kind) == 1 and is_figure.sum() > 2:
        return grid.turn(0, 1)
    return grid


def _are_dates(cells: pa.Array) -> bool:
    if matches(cells, r".*\d\d.*").sum() < 3:
        return False
    times = parse_dates(cells)
    if times.known.sum() < max(3, len(cells) / 3) or not is_monotone(times.at):
        return False
    if times.unit != "Y":
        return True
    # A first row of data may happen to rise between 1000 and 3000, but not in such steps.
    steps = np.diff(np.unique(times.at[times.known].astype("M8[Y]").astype(int)))
    return bool(np.isin(steps, (1, 5, 10)).mean() > 0.7 or (len(steps) > 8 and steps.max() <= 10))


def _are_seasons(grid: Grid, row: int, columns: np.ndarray, bottom: int) -> bool:
    """Whether these are the months or quarters in order, with years in the first column."""
    if not matches(grid.take(slice(row + 1, bottom), 0), r"[12]\d{3}").any():
        return False
    months = parse_dates(pc.binary_join_element_wise("1970", grid.take(row, columns), "-")).at
    return np.array_equal(months, np.arange(0, 12, 12 // len(columns)).astype("M8[M]"))


def _unfold(grid: Grid, top: int, columns: np.ndarray, bottom: int) -> Grid:
    """One series from a row for each year. Other columns, such as annual means, are left out."""
    rows = np.arange(top + 1, bottom)
    years = grid.index[rows, 0].repeat(len(columns))
    seasons = np.tile(grid.index[top, columns], len(rows))
    index = np.column_stack([years, seasons, grid.index[np.ix_(rows, columns)].ravel()])
    return replace(
        grid,
        index=index,
        lengths=np.full(len(index), 3),
        first_row=grid.first_row + top + 1,
        fold=len(columns),
        notes=(*grid.notes, "the columns were read as the months or quarters of one series"),
    )
