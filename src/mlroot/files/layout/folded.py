"""One series with a row for each year and a column for each month or quarter."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from mlroot.files.cells.block import HEAD, Block
from mlroot.files.cells.numbers import Kind
from mlroot.files.grid import Grid
from mlroot.files.layout import column_names
from mlroot.files.layout.orientation import WIDEST, end_of_data, margins
from mlroot.files.roles import Part, Role
from mlroot.sample.date_text import parse_dates
from mlroot.sample.date_text.spellings import MONTH_NAME, PART_OF_YEAR
from mlroot.support.patterns import matches

_MONTH = rf"{MONTH_NAME}|m0?\d|m1[0-2]"
_YEAR = r"[12]\d{3}"
_MONTHS = 12
_QUARTERS = 4
_NOTE = "the columns were read as the months or quarters of one series"


class Fold(NamedTuple):
    names_row: int
    season_columns: np.ndarray
    year_column: int


def find_fold(block: Block) -> Fold | None:
    """The first row that names the months or quarters in order, and has years under it."""
    rows, columns = np.nonzero(block.kind[:HEAD, :WIDEST] == Kind.TEXT)
    is_season = matches(block.grid.take(rows, columns), PART_OF_YEAR)
    seasons_in_row = np.bincount(rows[is_season])
    season_columns = {
        row: seasons
        for row in np.flatnonzero(seasons_in_row >= _QUARTERS).tolist()
        if (seasons := _season_columns(block.grid, row)) is not None
    }
    # A note may list the months too, but then the real names come before any year does.
    next_rows = [*list(season_columns)[1:], block.grid.height]
    for row, next_row in zip(season_columns, next_rows, strict=False):
        seasons = season_columns[row]
        year_column = _year_column(block, row, next_row, seasons)
        if year_column is not None:
            return Fold(row, seasons, year_column)
    return None


def unfolded(block: Block, fold: Fold) -> Grid:
    """The series as three columns: year, season and value."""
    grid = block.grid
    bottom = end_of_data(block)
    rows = np.arange(fold.names_row + 1, bottom)
    seasons_in_year = len(fold.season_columns)
    years = grid.index[rows, fold.year_column].repeat(seasons_in_year)
    seasons = np.tile(grid.index[fold.names_row, fold.season_columns], len(rows))
    values = grid.index[np.ix_(rows, fold.season_columns)].ravel()
    has_no_figure = ~block.is_figure[rows].any(axis=1)  # such as a repeated header
    blank_cell = len(grid.text) - 1
    seasons[has_no_figure.repeat(seasons_in_year)] = blank_cell

    written_columns = np.flatnonzero((block.kind[rows] != Kind.BLANK).any(axis=0))
    other_columns = np.setdiff1d(written_columns, [fold.year_column, *fold.season_columns])
    summaries = [
        Part(grid.column_name(column), grid.cell(fold.names_row, column), Role.SUMMARY)
        for column in other_columns.tolist()
    ]
    names = Part(grid.row_name(fold.names_row), grid.excerpt(fold.names_row), Role.TIME)
    index = np.column_stack([years, seasons, values])
    return replace(
        grid,
        index=index,
        lengths=np.full(len(index), index.shape[1]),
        first_row=grid.first_row + fold.names_row + 1,
        fold=seasons_in_year,
        notes=(*grid.notes, _NOTE),
        omitted=(*margins(block, fold.names_row, bottom), names, *summaries),
    )


def _season_columns(grid: Grid, row: int) -> np.ndarray | None:
    """The columns of the twelve months, or failing that of the four quarters, if in order."""
    cells = grid.take(row, slice(WIDEST))
    for pattern, count in ((_MONTH, _MONTHS), (PART_OF_YEAR, _QUARTERS)):
        columns = np.flatnonzero(matches(cells, pattern))
        starts = parse_dates(pc.binary_join_element_wise("1970", cells.take(columns), "-")).at
        in_order = np.arange(0, _MONTHS, _MONTHS // count).astype("M8[M]")
        if np.array_equal(starts, in_order):
            return columns
    return None


def _year_column(block: Block, row: int, next_row: int, seasons: np.ndarray) -> int | None:
    """The first column, or another before the seasons that has each year once."""
    below = np.arange(row + 1, min(next_row, row + 1 + HEAD))
    below = below[block.is_figure[np.ix_(below, seasons)].any(axis=1)]
    for column in range(int(seasons[0])):
        if matches(block.grid.take(row, np.array([column])), column_names.IDENTIFIER)[0]:
            continue
        cells = block.grid.take(below, column)
        years = cells.filter(matches(cells, _YEAR))
        if column == 0 and len(years):
            return column
        if len(years) > len(cells) / 2 and len(years.unique()) == len(years):
            return column
    return None
