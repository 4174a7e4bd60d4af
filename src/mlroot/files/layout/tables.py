"""The role of each row and column of one table."""

import numpy as np

from mlroot.files.cells.numbers import Kind, Numbers, decimal_mark
from mlroot.files.cells.spellings import IDENTIFIER_NAME, MONTH_NAME, TIME_NAME
from mlroot.files.description import Table
from mlroot.files.grid import Grid, matches, printable
from mlroot.files.layout.orientation import time_down
from mlroot.files.layout.rows import header_rows, label_rows, row_roles
from mlroot.files.layout.time_columns import HEAD
from mlroot.files.layout.timeline import find_timeline
from mlroot.files.request import Request
from mlroot.files.roles import Role
from mlroot.sample.date_text import spelled_units
from mlroot.support.errors import InputError

_NO_TIME = (
    "no time column was found, so the rows were taken as oldest first; "
    "name one with --time, or confirm the order with --time none"
)


def find_table(grid: Grid, numbers: Numbers, request: Request) -> Table:
    kind = numbers.kind[grid.index]
    if not (kind >= Kind.WHOLE).any():
        raise InputError("the file has no numbers to test")
    if request.time is None:
        grid = time_down(grid, kind)
        kind = numbers.kind[grid.index]
    timeline, time_roles = find_timeline(grid, numbers, kind, request)
    is_figure = kind >= Kind.WHOLE
    is_figure[:, list(time_roles)] = False
    has_figure = is_figure.any(axis=1)
    if not has_figure.any():
        raise InputError("the file has dates but no numbers to test")

    rows = row_roles(grid, numbers, kind, timeline, has_figure, request)
    body = np.flatnonzero(rows == Role.DATA)
    inside, first = kind[body], int(body[0])
    columns = _column_roles(grid, kind, inside, time_roles)
    if grid.turned:
        header = label_rows(kind[:, columns == Role.SERIES], has_figure, first, int(body[-1]))
    else:
        header = header_rows(grid, kind, first, columns == Role.SERIES)
    is_void = (inside == Kind.BLANK).all(axis=0) & (kind[header[-1:]] == Kind.BLANK).all(axis=0)
    columns[is_void & (columns == Role.SERIES)] = Role.EMPTY
    rows[header] = Role.NAMES
    _check_alignment(grid, kind, header, body)

    guesses = list(grid.notes)
    # Numbers just above the data may be data, unless they are plainly the names of the columns.
    if first and has_figure[first - 1] and (header[:1] != [first - 1] or kind.shape[1] == 1):
        names_time = matches(grid.take(first - 1, slice(None)), TIME_NAME)
        if first - 1 not in header:
            rows[first - 1] = Role.STRAY
        elif not (grid.turned or (timeline and names_time[timeline.column])):
            guesses.append(
                f"{grid.row_name(first - 1)} was read as names: {grid.excerpt(first - 1)!r}"
            )
    is_undated = timeline is None or timeline.row_numbers
    if request.time is None and header and not grid.turned:
        _set_identifiers_apart(grid, header, inside, columns, is_undated)
    if request.time is None and is_undated:
        guesses.append(_NO_TIME)
    mark = decimal_mark(inside[:, columns == Role.SERIES])
    return Table(grid, numbers, timeline, rows, columns, mark, tuple(guesses))


def title_of(grid: Grid, kind: np.ndarray) -> str:
    """The last line above the numbers that names no columns, unless it is a sentence."""
    first = int((kind >= Kind.WHOLE).any(axis=1).argmax())
    for row in range(first - 1, max(first - HEAD, -1), -1):
        line = printable(" ".join(grid.take(row, slice(None)).to_pylist()))
        if np.count_nonzero(kind[first]) == 1:
            is_names = row == first - 1
        else:
            is_names = bool(kind[row, 1:].any()) and grid.lengths[row] == grid.lengths[first]
        if any(map(str.isalpha, line)) and not is_names:
            return "" if line.endswith(".") else line.strip("#: ")
    return ""


def _column_roles(
    grid: Grid, kind: np.ndarray, inside: np.ndarray, time_roles: dict[int, Role]
) -> np.ndarray:
    figures, words = (inside >= Kind.WHOLE).sum(axis=0), (inside == Kind.TEXT).sum(axis=0)
    roles = np.where((figures >= words) | (figures >= 10 + words / 4), Role.SERIES, Role.TEXT)
    figures[list(time_roles)] = 0
    if grid.turned and (held := np.flatnonzero(figures)).size:
        # Captions above and below the data have a label, as a series has, but no cells.
        outer = np.r_[: held[0], held[-1] + 1 : len(figures)]
        roles[outer[(inside[:, outer] == Kind.BLANK).all(axis=0)]] = Role.CAPTION
    roles[(kind == Kind.BLANK).all(axis=0)] = Role.EMPTY
    roles[list(time_roles)] = list(time_roles.values())
    return roles


def _set_identifiers_apart(
    grid: Grid, header: list[int], inside: np.ndarray, roles: np.ndarray, is_undated: bool
) -> None:
    """Codes are no series, and a table with codes down it and periods across it holds none."""
    names = grid.take(header[-1], slice(None))
    is_code = matches(names, IDENTIFIER_NAME) & (inside <= Kind.WHOLE).all(axis=0)
    if not is_undated and not is_code[roles == Role.TIME].any():
        return
    is_series = roles == Role.SERIES
    is_period = is_series & ((spelled_units(names) != "") | matches(names, MONTH_NAME))
    has_labels = is_code.any() or ((is_series & ~is_period) | (roles == Role.TEXT)).any()
    if is_period.sum() + is_code.any() > 1 and has_labels:
        periods = names.filter(is_period)
        raise InputError(
            f"this is a cross-section, with only {len(periods)} period(s) across it "
            f"({periods[0]} to {periods[-1]}); if its rows do follow in time, pass --time none"
        )
    if is_undated and (is_series & ~is_code).any():
        roles[is_series & is_code] = Role.IDENTIFIER


def _check_alignment(grid: Grid, kind: np.ndarray, header: list[int], body: np.ndarray) -> None:
    """Refuse a row whose numbers may have slipped into another column."""
    if grid.separator is None or grid.turned:
        return
    lengths = grid.lengths[body]
    usual = np.bincount(lengths).argmax()
    if grid.separator in (" ", "  "):
        last_is_blank = (lengths == 1) & (usual <= 2)
        expected, slipped = usual, (lengths != usual) & ~last_is_blank
        advice = "write NA in empty cells and quote text with spaces"
    else:
        expected = grid.lengths[header].max() if header else usual
        named = np.flatnonzero((kind[header] != Kind.BLANK).any(axis=0))
        beyond = kind[body, named[-1] + 1 if header else usual :]
        slipped = (lengths > expected) & (beyond >= Kind.WHOLE).any(axis=1)
        advice = "name every column, and quote cells that contain the separator"
    if slipped.any():
        row = body[slipped.argmax()]
        raise InputError(
            f"{grid.row_name(row)} has {grid.lengths[row]} cells where the table has {expected}: "
            f"{grid.excerpt(row)!r}; {advice}"
        )
