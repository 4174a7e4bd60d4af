"""The role of each row and column of one table."""

import numpy as np

from mlroot.dates.finder import names as column_names
from mlroot.dates.text.parsing import spelled_units
from mlroot.dates.text.spellings import MONTH_NAME
from mlroot.files.cells.block import CellBlock
from mlroot.files.cells.numbers import Kind, decimal_mark
from mlroot.files.description import FileTable, Timeline
from mlroot.files.layout.headers import header_roles, label_roles
from mlroot.files.layout.rows import row_roles
from mlroot.files.layout.timeline import find_timeline
from mlroot.files.request import Request
from mlroot.files.roles import Role
from mlroot.support.errors import InputError
from mlroot.support.patterns import matches

_NO_TIME = (
    "no time column was found, so the rows were taken as oldest first; "
    "name one with --time, or confirm the order with --time none"
)
# A column with more words than figures is still a series if it has this many figures,
_FEWEST_FIGURES = 10
_MOST_WORDS_PER_FIGURE = 4  # and for each further one no more words than this.


def find_table(block: CellBlock, request: Request) -> FileTable:
    """The table in a block whose time, if it has any, runs down."""
    grid = block.grid
    timeline, time_roles = find_timeline(block, request)
    has_value = block.has_figure_beside(time_roles)
    if not has_value.any():
        raise InputError("the file has dates but no numbers to test")

    rows = row_roles(block, timeline, has_value, is_panel=bool(request.keys))
    body = np.flatnonzero(rows == Role.DATA.value)
    first = int(body[0])
    body_kind = np.asfortranarray(block.kind.take(body, axis=0))
    columns = _column_roles(block, body_kind, time_roles)
    if grid.fold > 1 and request.keys and not grid.turned:  # only the keys have names
        roles_of_header = {grid.fold - 1: Role.NAMES}
    elif grid.turned:
        roles_of_header = label_roles(block, body, columns, has_value)
    else:
        roles_of_header = header_roles(block, first, columns, timeline.column if timeline else None)
    header = list(roles_of_header)
    rows[header] = list(roles_of_header.values())
    has_no_cells = (body_kind == Kind.BLANK).all(axis=0)
    has_no_name = (block.kind[header[-1:]] == Kind.BLANK).all(axis=0)
    columns[has_no_cells & has_no_name & (columns == Role.SERIES)] = Role.EMPTY
    _check_alignment(block, header, body)

    guesses = [*grid.notes, *(timeline.guesses if timeline else ())]
    if first and has_value[first - 1]:
        if first - 1 not in header:
            rows[first - 1] = Role.STRAY
        elif rows[first - 1] == Role.NAMES and _names_could_be_data(block, header, timeline):
            excerpt = grid.excerpt(first - 1)
            guesses.append(f"{grid.row_name(first - 1)} was read as names: {excerpt!r}")
    if request.time is None:
        is_undated = timeline is None or timeline.row_numbers
        if header and not grid.turned:
            _set_identifiers_apart(block, header[-1], body_kind, columns, is_undated)
        if is_undated:
            guesses.append(_NO_TIME)
    mark = decimal_mark(body_kind[:, columns == Role.SERIES])
    return FileTable(grid, block.numbers, timeline, rows, columns, mark, tuple(guesses))


def _column_roles(
    block: CellBlock, body_kind: np.ndarray, time_roles: dict[int, Role]
) -> np.ndarray:
    figures = (body_kind >= Kind.WHOLE).sum(axis=0)
    words = (body_kind == Kind.TEXT).sum(axis=0)
    is_series = (figures >= words) | (figures >= _FEWEST_FIGURES + words / _MOST_WORDS_PER_FIGURE)
    roles = np.where(is_series, Role.SERIES, Role.TEXT)

    figures[list(time_roles)] = 0
    with_values = np.flatnonzero(figures)
    if block.grid.turned and with_values.size:
        # Captions above and below the data have a label, as a series has, but no cells.
        is_outside = np.ones(len(roles), bool)
        is_outside[with_values[0] : with_values[-1] + 1] = False
        roles[is_outside & (body_kind == Kind.BLANK).all(axis=0)] = Role.CAPTION
    roles[(block.kind == Kind.BLANK).all(axis=0)] = Role.EMPTY
    roles[list(time_roles)] = list(time_roles.values())
    return roles


def _names_could_be_data(block: CellBlock, header: list[int], timeline: Timeline | None) -> bool:
    """Whether the last row of names, which holds figures, may be the first row of data."""
    if block.grid.turned or (len(header) == 1 and block.grid.width > 1):
        return False
    if timeline is None:
        return True
    return not matches(block.grid.row(header[-1]), column_names.TIME)[timeline.column]


def _set_identifiers_apart(
    block: CellBlock, names_row: int, body_kind: np.ndarray, roles: np.ndarray, is_undated: bool
) -> None:
    """Codes are no series, and a table with codes down it and periods across it holds none."""
    names = block.grid.row(names_row)
    is_code = matches(names, column_names.IDENTIFIER) & (body_kind <= Kind.WHOLE).all(axis=0)
    if not is_undated and not is_code[roles == Role.TIME].any():
        return
    is_series = roles == Role.SERIES
    is_period = is_series & ((spelled_units(names) != "") | matches(names, MONTH_NAME))
    has_labels = (is_series & ~is_period).any() or (roles == Role.TEXT).any()
    if (is_code.any() and is_period.any()) or (has_labels and is_period.sum() > 1):
        periods = names.filter(is_period)
        raise InputError(
            f"this is a cross-section, with only {len(periods)} period(s) across it "
            f"({periods[0]} to {periods[-1]}); if its rows do follow in time, pass --time none"
        )
    if is_undated and (is_series & ~is_code).any():
        roles[is_series & is_code] = Role.IDENTIFIER


def _check_alignment(block: CellBlock, header: list[int], body: np.ndarray) -> None:
    """Refuse a row whose numbers may have slipped into another column."""
    grid = block.grid
    if grid.separator is None or grid.turned:
        return
    lengths = grid.lengths[body]
    width = np.bincount(lengths).argmax()
    if grid.is_split_on_spaces:
        lacks_its_only_value = (lengths == 1) & (width <= 2)
        has_slipped = (lengths != width) & ~lacks_its_only_value
        advice = "write NA in empty cells and quote text with spaces, or try --separator fixed"
    else:
        first_unnamed = width
        if header:
            width = grid.lengths[header].max()
            first_unnamed = np.flatnonzero((block.kind[header] != Kind.BLANK).any(axis=0))[-1] + 1
        has_slipped = (lengths > width) & block.is_figure[body, first_unnamed:].any(axis=1)
        advice = "name every column, and quote cells that contain the separator"
    if has_slipped.any():
        row = body[has_slipped.argmax()]
        raise InputError(
            f"{grid.row_name(row)} has {grid.lengths[row]} cells where the table has {width}: "
            f"{grid.excerpt(row)!r}; {advice}"
        )
