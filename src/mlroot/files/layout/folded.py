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
MONTHS = 12
_QUARTERS = 4
_SEASON_WORDS = {MONTHS: "months", _QUARTERS: "quarters"}
_MOST_ROWS_TRIED = 3  # as the names of the seasons
_MOST_EXTRA = 2  # columns beside the seasons, such as their mean and its change
_SUMMARY_ROUNDING = 0.05  # of the spread within a year


class Fold(NamedTuple):
    names_row: int  # the one above the data, which is -1 if they begin the table
    season_columns: np.ndarray  # in the order of time
    year_column: int
    before_new_year: int = 0  # the seasons in a row before January; none in a calendar year
    is_sure: bool = True  # since the labels are known as seasons
    others: Role = Role.SUMMARY  # why any further columns are left out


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


def possible_fold(table: FileTable, columns: np.ndarray, is_panel: bool) -> Fold | None:
    """How 4 or 12 of these annual series would be the seasons of one, or of one for each member."""
    if table.timeline is None or table.timeline.times.unit != "Y":
        return None
    rows = table.rows(Role.DATA)
    if not is_panel and len(set(table.timeline.times.at[rows])) < len(rows):
        return None
    fold = Fold(int(rows[0]) - 1, columns, table.timeline.column)
    names_rows = table.rows(Role.NAMES).tolist()  # which may stand after the data
    for row in names_rows:
        if named := _with_named_seasons(fold, table.grid.take(row, columns)):
            return named
    fold = fold._replace(is_sure=False)
    if _repeated_labels(table, columns):
        return None
    for row in names_rows:
        numbers = table.numbers.value[table.grid.index[row, columns]]
        count = int(np.count_nonzero(~np.isnan(numbers)))
        if count in _SEASON_WORDS and (numbered := _in_order(fold, numbers, count)):
            return numbered
    for count in _SEASON_WORDS:
        if count <= len(columns) <= count + _MOST_EXTRA:
            values = table.numbers.value[table.grid.index[np.ix_(rows, columns)]]
            if (seasons := _likeliest_seasons(values, count)) is not None:
                return fold._replace(season_columns=columns[seasons])
    return None


def annual_notes(table: FileTable, fold: Fold | None) -> tuple[str, ...]:
    """The net under the guessing: what may be seasons is never read as annual series unsaid."""
    advice = "pass --layout seasons, and if not, --layout annual"
    if fold:
        places = [table.grid.column_name(column) for column in sorted(fold.season_columns)]
        return (
            f"{places[0]} to {places[-1]} were read as {len(places)} annual series; if they are "
            f"the {_SEASON_WORDS[len(places)]} of one, in order, {advice}",
        )
    is_annual = table.timeline is not None and table.timeline.times.unit == "Y"
    if is_annual and (labels := _repeated_labels(table, np.array(table.columns(Role.SERIES), int))):
        return (
            f"{labels[0]!r} to {labels[-1]!r} were read as annual series; if they are "
            f"{_SEASON_WORDS[len(labels)]}, choose those of one series with --column and {advice}",
        )
    return ()


def unfolded(block: CellBlock, fold: Fold, keys: Sequence[int]) -> Grid:
    """The series as three columns: year, season and value. Any `keys` follow, named as before."""
    grid = block.grid
    bottom = end_of_data(block)
    rows = np.arange(fold.names_row + 1, bottom)
    seasons_in_year = len(fold.season_columns)
    years = grid.text.take(grid.index[rows, fold.year_column].repeat(seasons_in_year))
    word = _SEASON_WORDS[seasons_in_year]
    notes = [f"the {'rows' if grid.turned else 'columns'} were read as the {word} of one series"]
    years = pc.replace_substring_regex(years, rf"^({_YEAR}){REMARK}$", r"\1")
    numbers = np.roll(np.arange(1, seasons_in_year + 1), fold.before_new_year)
    season_names = pa.array([f"{word[0].upper()}{number}" for number in numbers])
    if _has_fiscal_years(years, fold):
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
        Part(grid.column_name(column), headings[column], fold.others)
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


def _repeated_labels(table: FileTable, columns: np.ndarray) -> list[str]:
    """The 4 or 12 labels of a row of names that has them for each of several members."""
    for row in table.rows(Role.NAMES).tolist():
        cells = table.grid.take(row, columns)
        labels = cells.unique().to_pylist()
        are_above_months = len(cells) == MONTHS and len(cells[:_QUARTERS].unique()) < _QUARTERS
        is_repeated = len(cells) >= 2 * len(labels) and all(labels)
        if len(labels) in _SEASON_WORDS and is_repeated and not are_above_months:
            return labels
    return []


def _has_fiscal_years(labels: pa.Array, fold: Fold) -> bool:
    """January to December beside 2001-02 do not say which come first, and so stay unread."""
    if fold.before_new_year:
        return True
    is_in_order = (np.diff(fold.season_columns) > 0).all()
    are_named_months = fold.is_sure and len(fold.season_columns) == MONTHS
    return bool(is_in_order and not are_named_months and not matches(labels, _YEAR).any())


def _calendar_years(labels: pa.Array, fold: Fold) -> pa.Array:
    """The year of each season, where the rows are fiscal years. `labels` has that of its row.

    2001-02 begins in 2001. A plain 2001 has at least half of its seasons in 2001.
    """
    seasons_in_year = len(fold.season_columns)
    is_named_by_its_end = 0 < fold.before_new_year <= seasons_in_year / 2
    groups = pc.extract_regex(labels, f"(?i)^{_FISCAL_YEAR}$").to_pylist()
    years = labels.to_pylist()  # a label that is no year stays, and is reported
    for position, group in enumerate(groups):
        if group is None:
            continue
        first_year = int(group["year"])
        if not group["next_year"] and is_named_by_its_end:
            first_year -= 1
        is_in_second_year = 0 < fold.before_new_year <= position % seasons_in_year
        years[position] = str(first_year + 1 if is_in_second_year else first_year)
    return pa.array(years, pa.string())


def _fold_under(block: CellBlock, row: int, year_column: int, year_rows: np.ndarray) -> Fold | None:
    """The fold, if the row names the seasons to the right of these years."""
    below = year_rows[year_rows > row]
    is_label = (block.kind[row] == Kind.TEXT) & (block.kind[below] != Kind.TEXT).any(axis=0)
    columns = year_column + 1 + np.flatnonzero(is_label[year_column + 1 : WIDEST])
    if matches(block.grid.row(row), column_names.IDENTIFIER)[year_column]:
        return None
    fold = _with_named_seasons(Fold(row, columns, year_column), block.grid.take(row, columns))
    has_plain_years = matches(block.grid.take(below, year_column), _YEAR + REMARK).any()
    return fold if fold and (has_plain_years or fold.before_new_year) else None


def _with_named_seasons(fold: Fold, labels: pa.Array) -> Fold | None:
    """Those of its columns that the labels name as the twelve months, or else as the quarters."""
    if len(labels) < _QUARTERS:  # as most annual tables have
        return None
    by_month = _in_order(fold, first_months(labels, "M"), MONTHS)
    return by_month or _in_order(fold, np.ceil(first_months(labels, "Q") / 3), _QUARTERS)


def _in_order(fold: Fold, numbers: np.ndarray, count: int) -> Fold | None:
    """Those of its columns that are numbered 1 to `count`, in the order of the calendar.

    Months may begin with any, as fiscal years do.
    """
    columns = fold.season_columns[numbers > 0]
    numbers = numbers[numbers > 0]
    if sorted(numbers) != list(range(1, count + 1)):
        return None
    january = int(numbers.argmin())
    if count == MONTHS and (np.diff(np.roll(numbers, -january)) == 1).all():
        return fold._replace(season_columns=columns, before_new_year=january)
    return fold._replace(season_columns=columns[np.argsort(numbers)])


def _likeliest_seasons(values: np.ndarray, count: int) -> np.ndarray | None:
    """The run of `count` columns beside its mean or sum, or else the smoothest twelve.

    Five or six columns without a summary are too common to be suspected, and so are thirteen or
    more that begin in different years.
    """
    written = np.flatnonzero(~np.isnan(values).all(axis=0))
    runs = [written[start : start + count] for start in range(len(written) - count + 1)]
    first_rows = np.isnan(values).argmin(axis=0)
    values = values[~np.isnan(values[:, written]).any(axis=1)]
    if len(runs) > 1 and len(values):
        runs.sort(key=lambda run: np.abs(np.diff(values[:, run].ravel())).sum())
    for run in runs:
        tolerance = _SUMMARY_ROUNDING * np.ptp(values[:, run], axis=1, keepdims=True)
        for summary in (np.mean, np.sum):
            distance = np.delete(values, run, axis=1) - summary(values[:, run], axis=1)[:, None]
            if ((np.abs(distance) <= tolerance).sum(axis=0) > len(values) / 2).any():
                return run
    if len(runs) == 1:
        return runs[0]
    begin_together = [run for run in runs if np.ptp(first_rows[run]) <= 1]
    return begin_together[0] if begin_together and count == MONTHS else None
