"""One series with a row for each year and a column for each month or quarter.

A table with its years across is turned first, and then looks the same.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.dates.finder import names as column_names
from mlroot.dates.text.seasons import first_months
from mlroot.dates.text.spellings import ENGLISH_MONTHS, REMARK
from mlroot.files.cells.block import HEAD, CellBlock
from mlroot.files.cells.numbers import Kind
from mlroot.files.description import FileTable
from mlroot.files.grid import Grid
from mlroot.files.layout.orientation import WIDEST, end_of_data, margins
from mlroot.files.roles import Part, Role
from mlroot.support.patterns import matches

_YEAR = r"[12]\d{3}"
_FISCAL_YEAR = rf"(?:fy|wy)? ?(?P<year>{_YEAR})(?P<next_year>(?:[-/–]\d{{2,4}})?)"  # as 2001-02
_LEADING_COLUMNS = 8  # in which the years are looked for
_MONTHS = 12
_QUARTERS = 4
_MOST_ROWS_TRIED = 3  # as the names of the seasons
_SUMMARY_ROUNDING = 0.05  # of the spread within a year


class Fold(NamedTuple):
    names_row: int  # the one above the data, which is -1 if they begin the table
    season_columns: np.ndarray  # in the order of time
    year_column: int
    before_new_year: int = 0  # the seasons in a row before January; none in a calendar year
    is_sure: bool = True  # since the labels are known as seasons


class _Seasons(NamedTuple):
    columns: np.ndarray
    before_new_year: int


def find_fold(block: CellBlock) -> Fold | None:
    """The row that names each month or quarter once, and has years under it.

    A note may list the months too, so the search goes up from the first year.
    """
    head = block.kind[:HEAD, :WIDEST]
    worded_rows = np.flatnonzero((head == Kind.TEXT).sum(axis=1) >= _QUARTERS)
    if not worded_rows.size:
        return None
    rows = block.figure_rows[block.figure_rows < HEAD]
    rows = rows[block.is_figure[rows].sum(axis=1) > 1]
    for column in range(min(_LEADING_COLUMNS, block.grid.width - _QUARTERS)):
        cells = block.grid.take(rows, column)
        is_year = matches(cells, _FISCAL_YEAR + REMARK)
        distinct = len(cells.filter(is_year).unique())
        if distinct <= (is_year.sum() if column == 0 else len(rows)) / 2:
            continue
        # Each run of years has its names among the last rows of words above it.
        counts = np.unique(np.searchsorted(worded_rows, rows[is_year]))[:_MOST_ROWS_TRIED]
        for count in counts:
            for row in worded_rows[:count][::-1][:_MOST_ROWS_TRIED].tolist():
                if fold := _fold_under(block, row, column, rows[is_year]):
                    return fold
    return None


def possible_fold(table: FileTable, keys: Sequence[int]) -> Fold | None:
    """How 4 or 12 annual series, with perhaps their mean or sum, would be the seasons of one.

    `keys` are the columns that tell the members of a panel apart, each of which has such a series.
    """
    timeline = table.timeline
    rows = table.rows(Role.DATA)
    columns = np.setdiff1d(table.columns(Role.SERIES), keys).astype(int)
    if timeline is None or timeline.times.unit != "Y":
        return None
    if not keys and len(set(timeline.times.at[rows])) < len(rows):
        return None
    above_data = int(rows[0]) - 1
    for row in table.rows(Role.NAMES).tolist():  # which may stand after the data
        if len(columns) >= _QUARTERS and (seasons := _named_seasons(table.grid, row, columns)):
            return Fold(above_data, seasons.columns, timeline.column, seasons.before_new_year)
    if len(columns) - 1 in (_QUARTERS, _MONTHS):
        columns = _without_summary(columns, table.numbers.value[table.grid.index[rows][:, columns]])
    if len(columns) not in (_QUARTERS, _MONTHS):
        return None
    return Fold(above_data, columns, timeline.column, is_sure=False)


def annual_reading_note(table: FileTable, fold: Fold) -> str:
    """The net under the guessing: a table that may be one series is never read otherwise unsaid."""
    places = [table.grid.column_name(int(column)) for column in fold.season_columns]
    seasons = "months" if len(places) == _MONTHS else "quarters"
    return (
        f"{places[0]} to {places[-1]} were read as {len(places)} annual series; if they are the "
        f"{seasons} of one, in order, pass --layout seasons, and if not, --layout annual"
    )


def unfolded(block: CellBlock, fold: Fold, keys: Sequence[int]) -> Grid:
    """The series as three columns: year, season and value. Any `keys` follow, named as before."""
    grid = block.grid
    bottom = end_of_data(block)
    rows = np.arange(fold.names_row + 1, bottom)
    seasons_in_year = len(fold.season_columns)
    years = grid.text.take(grid.index[rows, fold.year_column].repeat(seasons_in_year))
    unit, word = ("M", "months") if seasons_in_year == _MONTHS else ("Q", "quarters")
    notes = [f"the {'rows' if grid.turned else 'columns'} were read as the {word} of one series"]
    years = pc.replace_substring_regex(years, rf"^({_YEAR}){REMARK}$", r"\1")
    numbers = np.roll(np.arange(1, seasons_in_year + 1), fold.before_new_year)
    season_names = pa.array([f"{unit}{number}" for number in numbers])
    if fold.before_new_year:
        years = _calendar_years(years, fold)
        first_season = ENGLISH_MONTHS[numbers[0] - 1].title()
        notes.append(f"{grid.row_name(rows[0])} was taken to begin in {first_season} {years[0]}")
    seasons = len(grid.text) + np.tile(np.arange(seasons_in_year), len(rows))
    year_cells = len(grid.text) + seasons_in_year + np.arange(len(years))
    grid = replace(grid, text=pa.concat_arrays([grid.text, season_names, years, pa.array([""])]))
    values = grid.index[np.ix_(rows, fold.season_columns)].ravel()
    has_no_figure = ~block.is_figure[rows].any(axis=1)  # such as a repeated header
    blank_cell = len(grid.text) - 1
    seasons[has_no_figure.repeat(seasons_in_year)] = blank_cell

    written_columns = np.flatnonzero((block.kind[rows] != Kind.BLANK).any(axis=0))
    other_columns = np.setdiff1d(written_columns, [fold.year_column, *fold.season_columns, *keys])
    margin = margins(block, max(fold.names_row, 0), bottom)
    names = []
    headings = [""] * grid.width
    if fold.names_row >= 0:
        names = [Part(grid.row_name(fold.names_row), grid.excerpt(fold.names_row), Role.TIME)]
        headings = grid.row(fold.names_row).to_pylist()
    summaries = [
        Part(grid.column_name(column), headings[column], Role.SUMMARY)
        for column in other_columns.tolist()
    ]
    index = np.column_stack([year_cells, seasons, values])
    first_row = (1 if grid.turned else grid.first_row) + fold.names_row + 1
    if keys:
        header = np.full((seasons_in_year, index.shape[1] + len(keys)), blank_cell)
        header[-1, index.shape[1] :] = grid.index[fold.names_row, keys]
        key_cells = grid.index[rows][:, keys].repeat(seasons_in_year, axis=0)
        index = np.vstack([header, np.column_stack([index, key_cells])])
        first_row -= 1
    return replace(
        grid,
        index=index,
        lengths=np.full(len(index), index.shape[1]),
        first_row=first_row,
        fold=seasons_in_year,
        notes=(*grid.notes, *notes),
        omitted=(*grid.omitted, *margin, *names, *summaries),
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


def _fold_under(block: CellBlock, row: int, year_column: int, year_rows: np.ndarray) -> Fold | None:
    """The fold, if the row names the seasons to the right of these years."""
    below = year_rows[year_rows > row]
    is_label = (block.kind[row] == Kind.TEXT) & (block.kind[below] != Kind.TEXT).any(axis=0)
    columns = year_column + 1 + np.flatnonzero(is_label[year_column + 1 : WIDEST])
    if matches(block.grid.row(row), column_names.IDENTIFIER)[year_column]:
        return None
    seasons = _named_seasons(block.grid, row, columns)
    has_plain_years = matches(block.grid.take(below, year_column), _YEAR + REMARK).any()
    if seasons is None or not (has_plain_years or seasons.before_new_year):
        return None
    return Fold(row, seasons.columns, year_column, seasons.before_new_year)


def _named_seasons(grid: Grid, row: int, columns: np.ndarray) -> _Seasons | None:
    """Those of the columns that the row names as the twelve months, or else as the quarters.

    They are put in the order of the calendar, but months may begin with any, as fiscal years do.
    """
    for unit, count in (("M", _MONTHS), ("Q", _QUARTERS)):
        months = first_months(grid.take(row, columns), unit)
        named = columns[months > 0]
        months = months[months > 0]
        if sorted(months) != list(range(1, _MONTHS + 1, _MONTHS // count)):
            continue
        january = int(months.argmin())
        if unit == "M" and (np.diff(np.roll(months, -january)) == 1).all():
            return _Seasons(named, before_new_year=january)
        return _Seasons(named[np.argsort(months)], before_new_year=0)
    return None


def _without_summary(columns: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The columns but for the last or the first, if it is the mean or the sum of the others."""
    values = values[~np.isnan(values).any(axis=1)]
    for end in (-1, 0):
        others = np.delete(values, end, axis=1)
        for summary in (others.mean(axis=1), others.sum(axis=1)):
            is_near = np.abs(values[:, end] - summary) <= _SUMMARY_ROUNDING * np.ptp(others, axis=1)
            if is_near.sum() > len(values) / 2:
                return np.delete(columns, end)
    return columns
