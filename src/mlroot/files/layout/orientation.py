"""Turning a grid so that time runs down it."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.files.cells.numbers import Kind
from mlroot.files.cells.spellings import IDENTIFIER_NAME, PART_OF_YEAR
from mlroot.files.grid import Grid, matches
from mlroot.files.layout.time_columns import HEAD
from mlroot.files.roles import Part, Role
from mlroot.sample.date_text import is_monotone, parse_dates, spelled_units

_WIDEST = 500  # cells of a row that are looked at
_MOST_TRIED = 5  # rows, since a value such as 1013.25 is spelled like a date too


def time_down(grid: Grid, kind: np.ndarray) -> Grid:
    """The grid itself, unless its column names are dates or months, or it is one row of data."""
    is_figure = kind >= Kind.WHOLE
    bottom = int(np.flatnonzero((is_figure | (kind == Kind.MISSING)).any(axis=1))[-1]) + 1
    if (top := _first_date_row(grid, kind)) is not None:
        return replace(grid.turn(top, bottom), omitted=_margins(grid, kind, top, bottom))
    head = _head(grid, kind)
    is_season = matches(grid.text.take(head.ravel()), PART_OF_YEAR).reshape(head.shape)
    for row in np.flatnonzero(np.isin(is_season.sum(axis=1), (4, 12))).tolist():
        seasons = np.flatnonzero(is_season[row])
        if _are_seasons(grid, row, seasons, bottom):
            return _unfold(grid, kind, row, seasons, bottom)
    return grid.turn(0, 1) if len(kind) == 1 and is_figure.sum() > 2 else grid


def date_rows(grid: Grid, kind: np.ndarray) -> list[int]:
    """Where time runs across, the row of dates that heads each table."""
    top = _first_date_row(grid, kind)
    if top is None:
        return []
    columns = np.flatnonzero(parse_dates(grid.take(top, slice(_WIDEST))).known)[:3]
    rows = np.arange(top + 1, len(kind))
    # Values can look like years, so dates must follow a break or have the label that the first had.
    same_label = pc.equal(grid.take(rows, 0), grid.cell(top, 0)).to_numpy(zero_copy_only=False)
    rows = rows[same_label | ~(kind[rows - 1] >= Kind.WHOLE).any(axis=1)]
    for column in columns:
        rows = rows[spelled_units(grid.take(rows, column)) != ""]
    return [top, *(row for row in rows.tolist() if _are_dates(_cells(grid, kind, row)))]


def _head(grid: Grid, kind: np.ndarray) -> np.ndarray:
    """The cells that may name the columns: down to the first row that is full of numbers."""
    full = np.flatnonzero((kind[:HEAD] >= Kind.WHOLE).sum(axis=1) >= 3)
    last = np.flatnonzero(((kind >= Kind.WHOLE) | (kind == Kind.MISSING)).any(axis=1))[-1]
    return grid.index[: min(HEAD, last + 1, *(full[:1] + 1)), :_WIDEST]


def _cells(grid: Grid, kind: np.ndarray, row: int) -> pa.Array:
    return grid.take(row, np.flatnonzero(kind[row] >= Kind.TEXT)[:_WIDEST])


def _first_date_row(grid: Grid, kind: np.ndarray) -> int | None:
    if kind.shape[1] < 3:
        return None
    head = _head(grid, kind)
    is_date = (spelled_units(grid.text.take(head.ravel())) != "").reshape(head.shape)
    for row in np.flatnonzero(is_date.sum(axis=1) >= 3)[:_MOST_TRIED].tolist():
        if _are_dates(cells := _cells(grid, kind, row)):
            side = grid.take(slice(row + 1, row + 1 + _WIDEST), 0)
            are_codes = matches(grid.take(row, slice(1)), IDENTIFIER_NAME)[0]
            both_ways = len(side) > len(cells) and not are_codes and _are_dates(side)
            return None if both_ways else row  # the longer one is time
    return None


def _are_dates(cells: pa.Array) -> bool:
    times = parse_dates(cells)
    if times.known.sum() < max(3, min(10, len(cells) / 3)) or not is_monotone(times.at):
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
    if matches(grid.take(row, slice(1)), IDENTIFIER_NAME)[0]:
        return False
    months = parse_dates(pc.binary_join_element_wise("1970", grid.take(row, columns), "-")).at
    return np.array_equal(months, np.arange(0, 12, 12 // len(columns)).astype("M8[M]"))


def _margins(grid: Grid, kind: np.ndarray, top: int, bottom: int) -> tuple[Part, ...]:
    """The rows above and below those that are turned."""
    roles = np.where((kind != Kind.BLANK).any(axis=1), Role.CAPTION, Role.EMPTY)
    roles[top:bottom] = Role.DATA
    return tuple(part for part in grid.row_parts(roles) if part.role != Role.DATA)


def _unfold(grid: Grid, kind: np.ndarray, top: int, columns: np.ndarray, bottom: int) -> Grid:
    """One series from a row for each year."""
    rows = np.arange(top + 1, bottom)
    years = grid.index[rows, 0].repeat(len(columns))
    seasons = np.tile(grid.index[top, columns], len(rows))
    is_bare = (kind[rows] < Kind.WHOLE).all(axis=1)  # such as a repeated header
    seasons[is_bare.repeat(len(columns))] = len(grid.text) - 1  # the blank cell
    index = np.column_stack([years, seasons, grid.index[np.ix_(rows, columns)].ravel()])
    others = np.setdiff1d(np.flatnonzero((kind[rows] != Kind.BLANK).any(axis=0)), [0, *columns])
    return replace(
        grid,
        index=index,
        lengths=np.full(len(index), 3),
        first_row=grid.first_row + top + 1,
        fold=len(columns),
        notes=(*grid.notes, "the columns were read as the months or quarters of one series"),
        omitted=(
            *_margins(grid, kind, top, bottom),
            Part(grid.row_name(top), grid.excerpt(top), Role.TIME),
            *(Part(grid.column_name(c), grid.cell(top, c), Role.SUMMARY) for c in others),
        ),
    )
