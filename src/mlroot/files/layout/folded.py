"""One series with a row for each year and a column for each month or quarter."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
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
_FISCAL_YEAR = rf"(?:fy|wy)? ?(?P<year>{_YEAR})(?P<next_year>(?:[-/–]\d{{2,4}})?)"  # as 2001-02
_MONTHS = 12
_QUARTERS = 4
_NOTE = "the columns were read as the months or quarters of one series"


class Fold(NamedTuple):
    names_row: int
    season_columns: np.ndarray
    year_column: int
    before_new_year: int  # the seasons in a row before January; none in a calendar year


class _Seasons(NamedTuple):
    columns: np.ndarray
    before_new_year: int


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
            return Fold(row, seasons.columns, year_column, seasons.before_new_year)
    return None


def unfolded(block: Block, fold: Fold) -> Grid:
    """The series as three columns: year, season and value."""
    grid = block.grid
    bottom = end_of_data(block)
    rows = np.arange(fold.names_row + 1, bottom)
    seasons_in_year = len(fold.season_columns)
    years = grid.index[rows, fold.year_column].repeat(seasons_in_year)
    notes = [_NOTE]
    if fold.before_new_year:
        calendar_years = _calendar_years(grid.text.take(years), fold)
        years = len(grid.text) + np.arange(len(years))
        grid = replace(grid, text=pa.concat_arrays([grid.text, calendar_years, pa.array([""])]))
        first_season = grid.cell(fold.names_row, int(fold.season_columns[0]))
        notes.append(f"the first row was taken to begin in {first_season} {calendar_years[0]}")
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
        notes=(*grid.notes, *notes),
        omitted=(*margins(block, fold.names_row, bottom), names, *summaries),
    )


def _calendar_years(labels: pa.Array, fold: Fold) -> pa.Array:
    """The year of each season, where the rows are fiscal years. `labels` has that of its row.

    2001-02 begins in 2001. A plain 2001 has at least half of its seasons in 2001.
    """
    seasons_in_year = len(fold.season_columns)
    is_named_by_its_end = fold.before_new_year <= seasons_in_year / 2
    groups = pc.extract_regex(labels, f"(?i)^{_FISCAL_YEAR}$").to_pylist()
    years = labels.to_pylist()  # a label that is no year stays, and is reported
    for position, group in enumerate(groups):
        if group is None:
            continue
        first_year = int(group["year"])
        if not group["next_year"] and is_named_by_its_end:
            first_year -= 1
        is_in_second_year = position % seasons_in_year >= fold.before_new_year
        years[position] = str(first_year + 1 if is_in_second_year else first_year)
    return pa.array(years, pa.string())


def _season_columns(grid: Grid, row: int) -> _Seasons | None:
    """The columns of the twelve months, or failing that of the four quarters, if in order.

    The months may begin with any, as in a fiscal year.
    """
    cells = grid.take(row, slice(WIDEST))
    for pattern, count in ((_MONTH, _MONTHS), (PART_OF_YEAR, _QUARTERS)):
        columns = np.flatnonzero(matches(cells, pattern))
        starts = parse_dates(pc.binary_join_element_wise("1970", cells.take(columns), "-")).at
        in_order = np.arange(0, _MONTHS, _MONTHS // count).astype("M8[M]")
        possible_shifts = range(_MONTHS) if count == _MONTHS else [0]
        for before_new_year in possible_shifts:
            if np.array_equal(starts, np.roll(in_order, before_new_year)):
                return _Seasons(columns, before_new_year)
    return None


def _year_column(block: Block, row: int, next_row: int, seasons: _Seasons) -> int | None:
    """The first column, or another before the seasons that has each year once."""
    below = np.arange(row + 1, min(next_row, row + 1 + HEAD))
    below = below[block.is_figure[np.ix_(below, seasons.columns)].any(axis=1)]
    year = _FISCAL_YEAR if seasons.before_new_year else _YEAR
    for column in range(int(seasons.columns[0])):
        if matches(block.grid.take(row, np.array([column])), column_names.IDENTIFIER)[0]:
            continue
        cells = block.grid.take(below, column)
        years = cells.filter(matches(cells, year))
        if column == 0 and len(years):
            return column
        if len(years) > len(cells) / 2 and len(years.unique()) == len(years):
            return column
    return None
