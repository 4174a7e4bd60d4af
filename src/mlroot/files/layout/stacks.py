"""Cutting a grid into the tables that stand one above another in it."""

from itertools import pairwise

import numpy as np

from mlroot.files.cells.numbers import Kind, Numbers
from mlroot.files.grid import Grid
from mlroot.files.layout.orientation import date_rows
from mlroot.files.layout.timeline import find_timeline
from mlroot.files.request import Request
from mlroot.sample.date_text import Times, spelled_units
from mlroot.support.errors import InputError

_FEWEST_DATED, _FEWEST_UNDATED = 2, 10  # rows in a table, as opposed to details about one
_LEADING = 4  # columns in which a date shows that a row is no heading


def split_stack(grid: Grid, numbers: Numbers, request: Request) -> list[Grid]:
    """The tables, each with the titles above it. Together they have every row of the grid."""
    kind = numbers.kind[grid.index]
    figures = np.flatnonzero((kind >= Kind.WHOLE).any(axis=1))
    if grid.first_row == 0 or not figures.size:
        return [grid]
    if request.time is None and (heads := date_rows(grid, kind)):
        cuts = [int(figures[figures < row].max(initial=-1)) + 1 for row in heads[1:]]
        cuts = [cut for cut, above in zip(cuts, heads, strict=False) if cut > above + 1]
    else:
        cuts = _cuts_at_headings(grid, numbers, kind, figures, request)
    return [grid.rows(top, bottom) for top, bottom in pairwise([0, *cuts, len(kind)])]


def _cuts_at_headings(
    grid: Grid, numbers: Numbers, kind: np.ndarray, figures: np.ndarray, request: Request
) -> list[int]:
    is_heading = (kind == Kind.TEXT).any(axis=1)
    is_heading[figures] = is_heading[: figures[0]] = is_heading[figures[-1] :] = False
    headings = np.flatnonzero(is_heading)
    cells = grid.index[headings, :_LEADING]
    is_dated = (spelled_units(grid.text.take(cells.ravel())) != "").reshape(cells.shape)
    runs = np.split(figures, np.unique(np.searchsorted(figures, headings[~is_dated.any(axis=1)])))
    tops = [0, *(int(run[-1]) + 1 for run in runs[:-1])]
    pieces = [(top, run) for top, run in zip(tops, runs, strict=True) if len(run) >= _FEWEST_DATED]
    if len(pieces) < 2:
        return []
    times = {top: _times(grid.rows(top, run[-1] + 1), numbers, request) for top, run in pieces}
    tables = [(top, run) for top, run in pieces if times[top]] or [
        (top, run) for top, run in pieces if len(run) >= _FEWEST_UNDATED
    ]

    def texts(top: int, run: np.ndarray) -> set[str]:
        return {grid.excerpt(row) for row in range(top, run[0])} - {""}

    cuts = []
    for above, (top, run) in pairwise(tables):
        earlier, later = times[above[0]], times[top]
        # A page header within one table only repeats itself, and the dates go on.
        is_set_off = (kind[top : run[0]] == Kind.BLANK).all(axis=1).any()
        if earlier and later:
            restarts = later.unit != earlier.unit or np.isin(later.at, earlier.at).any()
            is_new = restarts and not request.keys
            is_new |= is_set_off and not texts(top, run) <= texts(*above) | texts(*tables[0])
        else:
            is_new = is_set_off
        if is_new:
            cuts.append(top)
    return cuts


def _times(grid: Grid, numbers: Numbers, request: Request) -> Times | None:
    """The times of these rows, if they have both times and something else to be a table."""
    kind = numbers.kind[grid.index]
    try:
        timeline, roles = find_timeline(grid, numbers, kind, request)
    except InputError:
        return None
    has_values = (np.delete(kind, list(roles), axis=1) >= Kind.WHOLE).any(axis=1)
    if timeline and (timeline.times.known & has_values).sum() >= _FEWEST_DATED:
        return None if timeline.row_numbers else timeline.times
    return None
