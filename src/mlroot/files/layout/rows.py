"""Which rows of a table are its data."""

from typing import NamedTuple

import numpy as np

from mlroot.files.cells.block import CellBlock
from mlroot.files.cells.numbers import Kind
from mlroot.files.description import Timeline
from mlroot.files.roles import Role
from mlroot.support.errors import InputError
from mlroot.support.patterns import matches

_TOTAL = r"(?:grand )?(?:totale?|totals|sum|summe|mean|average|gesamt)\b.*"
_ALMOST_NUMBER = r"[-+\d., ]*(?:\d[\d., ]*.|.[\d., ]*\d)[\d., ]*"  # with one wrong character
_CODE = r"[a-z]\d+|\d\d?[a-z]"  # M2 and 10Y are names
_TWO_DIGITS = r".*\d.*\d.*"
_WORD = r".*(?:[a-zà-я]{4}|[mqy]td).*"  # "2018 YTD" is a period that is not over
_MOST_DETAILS = 9  # rows with figures above a table that say something about it
_MOST_UNDATED_DETAILS = 5
_FEWEST_STEPS = 10  # from which to tell what a usual one is


class _Ends(NamedTuple):
    first: int
    last: int


def row_roles(
    block: CellBlock, timeline: Timeline | None, has_value: np.ndarray, is_panel: bool
) -> np.ndarray:
    """The role of each row, before any is found to hold names.

    `has_value` says which rows have a figure beside their date.
    """
    roles = np.where(block.is_filled_row, np.int8(Role.CAPTION), np.int8(Role.EMPTY))
    may_be_data = block.is_filled_row
    if timeline:
        first, last = _ends_with_dates(block, timeline, has_value)
    else:
        first, last = _ends_without_dates(block, has_value)
        # With no dates to vouch for it, an empty row may be a missing value.
        has_one_column = np.median(block.grid.lengths[first : last + 1]) == 1
        may_be_data = may_be_data | (block.grid.lengths > 1) | has_one_column
    body = first + np.flatnonzero(may_be_data[first : last + 1])
    roles[body] = Role.DATA
    if timeline:
        roles[body[_is_remark(timeline, body, has_value, is_panel)]] = Role.REMARK

    # A few lines above a table give details about it. More, or any below, may be data.
    is_stray = has_value & (roles == Role.CAPTION.value)
    if is_stray[:first].sum() <= _MOST_DETAILS:
        is_stray[:first] = False
    roles[is_stray] = Role.STRAY
    return roles


def unreadable_date(text: str) -> str:
    return (
        f"cannot read {text!r} as a date of this table; correct it, name another column with "
        "--time, or pass --time none to take the rows in order"
    )


def _ends_with_dates(block: CellBlock, timeline: Timeline, has_value: np.ndarray) -> _Ends:
    """The first and last row of data. A mistyped date at either end counts, so that it is seen."""
    has_time = timeline.times.known
    core = np.flatnonzero(has_time & has_value)
    if not core.size:
        last_with_value = int(np.flatnonzero(has_value)[-1])
        raise InputError(unreadable_date(timeline.text[last_with_value].as_py()))
    is_dated = _is_dated(timeline)
    belongs = has_time | (is_dated & has_value)
    undated = np.flatnonzero(has_value & ~is_dated)
    cells = block.grid.take(undated, timeline.column)
    belongs[undated] = matches(cells, _TWO_DIGITS) & ~matches(cells, _WORD)

    captions = np.flatnonzero(~belongs & ~is_dated & block.is_filled_row)
    caption_above = captions[captions < core[0]].max(initial=-1)
    caption_below = captions[captions > core[-1]].min(initial=block.grid.height)
    rows = np.flatnonzero(belongs)
    rows = rows[(rows > caption_above) & (rows < caption_below)]
    return _Ends(int(rows[0]), int(rows[-1]))


def _is_dated(timeline: Timeline) -> np.ndarray:
    """Which rows have a date, of whatever frequency."""
    times = timeline.times
    if times.spelled is None:
        return times.known
    return times.known | (times.spelled != "")


def _is_remark(
    timeline: Timeline, body: np.ndarray, has_value: np.ndarray, is_panel: bool
) -> np.ndarray:
    """Which rows have no values and no date, or that of a neighbour: flags, headings, events."""
    is_bare = ~has_value[body]
    lacks_own_date = ~_is_dated(timeline)[body]
    if not is_panel:
        at = timeline.times.at[body]
        pairs_with_next = (at[1:] == at[:-1]) & (is_bare[1:] != is_bare[:-1])
        lacks_own_date[:-1] |= pairs_with_next
        lacks_own_date[1:] |= pairs_with_next
    return is_bare & lacks_own_date


def _ends_without_dates(block: CellBlock, has_value: np.ndarray) -> _Ends:
    rows = np.flatnonzero(has_value)
    if len(rows) > 1 and rows[0] == 0 and _top_row_is_names(block):
        rows = rows[1:]
    rows = _without_details(block, rows, has_value)
    while len(rows) > 1 and matches(block.grid.row(rows[-1]), _TOTAL).any():
        rows = rows[:-1]
    first = int(rows[0])
    last = int(rows[-1])
    while _is_faulty_data(block, first - 1):
        first -= 1
    while _is_faulty_data(block, last + 1):
        last += 1
    return _Ends(first, last)


def _without_details(block: CellBlock, rows: np.ndarray, has_value: np.ndarray) -> np.ndarray:
    """The rows after any such as "Observations, 40" that stand above the column names."""
    for position in range(1, min(len(rows), _MOST_UNDATED_DETAILS + 1)):
        row = rows[position]
        above_its_figures = block.kind[row - 1][block.is_figure[row]]
        follows_names = not has_value[row - 1] and (above_its_figures == Kind.TEXT).any()
        previous_has_label = (block.kind[rows[position - 1]] == Kind.TEXT).any()
        if follows_names and previous_has_label:
            return rows[position:]
    return rows


def _is_faulty_data(block: CellBlock, row: int) -> bool:
    """Missing marks, or a number with a slip in it, must not pass for a name or a footnote."""
    first_possible = 1 if block.grid.keeps_names_apart else 0
    if not first_possible <= row < block.grid.height or not block.is_filled_row[row]:
        return False
    cells = block.grid.take(row, np.flatnonzero(block.kind[row] >= Kind.TEXT))
    return bool((matches(cells, _ALMOST_NUMBER) & ~matches(cells, _CODE)).all())


def _top_row_is_names(block: CellBlock) -> bool:
    """Although it holds figures: the format says so, or pandas has numbered the columns."""
    grid = block.grid
    if grid.keeps_names_apart:
        return True
    if grid.width == 1:  # a walk may begin at 0 too, but not with its longest step by far
        steps = np.abs(np.diff(block.numbers.value[grid.index[:, 0]]))
        if grid.cell(0, 0) != "0" or len(steps) < _FEWEST_STEPS:
            return False
        return bool(steps[0] > 2 * np.fmax.reduce(steps[1:]))
    values = block.numbers.value[grid.index[0]]
    if block.kind[0, 0] == Kind.BLANK:  # above the index
        values = values[1:]
    return np.array_equal(values, np.arange(len(values)))
