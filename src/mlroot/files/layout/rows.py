"""Which rows of a table are its data, and which its names."""

import numpy as np

from mlroot.files.cells.numbers import Kind, Numbers
from mlroot.files.grid import Grid, matches
from mlroot.files.layout.time_columns import HEAD
from mlroot.files.layout.timeline import Timeline
from mlroot.files.request import Request
from mlroot.files.roles import Role
from mlroot.support.errors import InputError

_TOTAL = r"(?:grand )?(?:totale?|totals|sum|summe|mean|average|gesamt)\b.*"
_ALMOST_NUMBER = r"[-+\d., ]*(?:\d[\d., ]*.|.[\d., ]*\d)[\d., ]*"
_CODE = r"[a-z]\d+|\d\d?[a-z]"  # M2 and 10Y are names
_MOST_DETAILS = 9


def row_roles(
    grid: Grid,
    numbers: Numbers,
    kind: np.ndarray,
    timeline: Timeline | None,
    has_figure: np.ndarray,
    request: Request,
) -> np.ndarray:
    filled = (kind != Kind.BLANK).any(axis=1)
    roles = np.where(filled, np.int8(Role.CAPTION), np.int8(Role.EMPTY))
    if timeline:
        first, last = _dated_rows(timeline, has_figure, filled)
    else:
        first, last = _undated_rows(grid, numbers, kind, has_figure)
        # With no dates to vouch for it, an empty row may be a missing value.
        filled |= (grid.lengths > 1) | (np.median(grid.lengths[first : last + 1]) == 1)
    body = first + np.flatnonzero(filled[first : last + 1])
    roles[body] = Role.DATA
    if timeline:
        roles[body[_remarks(timeline, body, has_figure, request)]] = Role.REMARK
    # A few lines above a table give details about it. More, or any below, may be data.
    is_stray = has_figure & (roles == Role.CAPTION)
    is_stray[:first] &= is_stray[:first].sum() > _MOST_DETAILS
    roles[is_stray] = Role.STRAY
    return roles


def _dated_rows(timeline: Timeline, has_figure: np.ndarray, filled: np.ndarray) -> tuple[int, int]:
    """The first and last row of data. A mistyped date at either end counts, so that it is seen."""
    known = timeline.times.known
    core = np.flatnonzero(known & has_figure)
    if not core.size:
        example = timeline.text[int(np.flatnonzero(has_figure)[-1])].as_py()
        raise InputError(unreadable_date(example))
    dated = _is_dated(timeline)
    belongs = known | (dated & has_figure)
    doubtful = np.flatnonzero(has_figure & ~dated)
    cells = timeline.text.take(doubtful)
    belongs[doubtful] = matches(cells, r".*\d.*\d.*") & ~matches(cells, r".*[a-zà-я]{4}.*")
    outside = np.flatnonzero(~belongs & ~dated & filled)
    above, below = outside[outside < core[0]], outside[outside > core[-1]]
    rows = np.flatnonzero(belongs)
    rows = rows[(rows > above.max(initial=-1)) & (rows < below.min(initial=len(known)))]
    return int(rows[0]), int(rows[-1])


def _is_dated(timeline: Timeline) -> np.ndarray:
    """Which rows have a date, of whatever frequency."""
    times = timeline.times
    return times.known if times.spelled is None else times.known | (times.spelled != "")


def _remarks(
    timeline: Timeline, body: np.ndarray, has_figure: np.ndarray, request: Request
) -> np.ndarray:
    """Rows without numbers that have no date, or that of a neighbour: flags, headings, events."""
    bare, at = ~has_figure[body], timeline.times.at[body]
    pair = (at[1:] == at[:-1]) & (bare[1:] != bare[:-1]) & (not request.keys)
    return bare & (~_is_dated(timeline)[body] | np.r_[pair, False] | np.r_[False, pair])


def unreadable_date(text: str) -> str:
    return (
        f"cannot read {text!r} as a date of this table; correct it, name another column with "
        "--time, or pass --time none to take the rows in order"
    )


def _undated_rows(
    grid: Grid, numbers: Numbers, kind: np.ndarray, has_figure: np.ndarray
) -> tuple[int, int]:
    rows = np.flatnonzero(has_figure)
    if len(rows) > 1 and rows[0] == 0 and _first_row_is_names(grid, numbers, kind):
        rows = rows[1:]
    # A few lines of details, such as "Observations, 40", may stand above the column names.
    for before, row in enumerate(rows[1:6], 1):
        names = np.count_nonzero(kind[row - 1][kind[row] >= Kind.WHOLE] == Kind.TEXT)
        if not has_figure[row - 1] and names and (kind[rows[before - 1]] == Kind.TEXT).any():
            rows = rows[before:]
            break
    while len(rows) > 1 and matches(grid.take(rows[-1], slice(None)), _TOTAL).any():
        rows = rows[:-1]

    def belongs(row: int) -> bool:
        """Missing marks, or a number with a slip in it, must not pass for a name or a footnote."""
        if not int(grid.first_row == 0) <= row < len(kind) or kind[row].max() == Kind.BLANK:
            return False
        cells = grid.take(row, np.flatnonzero(kind[row] >= Kind.TEXT))
        return bool((matches(cells, _ALMOST_NUMBER) & ~matches(cells, _CODE)).all())

    first, last = int(rows[0]), int(rows[-1])
    while belongs(first - 1):
        first -= 1
    while belongs(last + 1):
        last += 1
    return first, last


def _first_row_is_names(grid: Grid, numbers: Numbers, kind: np.ndarray) -> bool:
    """Although it holds numbers: the format says so, or pandas has numbered the columns."""
    if grid.first_row == 0:
        return True
    if kind.shape[1] == 1:  # a walk may begin at 0 too, but not with its longest step by far
        steps = np.abs(np.diff(numbers.value[grid.index[:, 0]]))
        return (
            grid.cell(0, 0) == "0" and len(steps) > 9 and steps[0] > 2 * np.fmax.reduce(steps[1:])
        )
    first = numbers.value[grid.index[0, int(kind[0, 0] == Kind.BLANK) :]]
    return np.array_equal(first, np.arange(len(first)))


def header_rows(grid: Grid, kind: np.ndarray, first: int, is_series: np.ndarray) -> list[int]:
    """The rows just above the data that say something about the series."""
    header: list[int] = []
    for row in range(first - 1, max(first - HEAD, -1), -1):
        names_series = (kind[row, is_series] != Kind.BLANK).any()
        if header and (not names_series or grid.cell(row, 0).startswith(("#", "```"))):
            break
        if grid.separator in (" ", "  ") and grid.lengths[row] != grid.lengths[first]:
            if header:
                break
        elif names_series:
            header.insert(0, row)
    return header


def label_rows(kind: np.ndarray, has_figure: np.ndarray, first: int, last: int) -> list[int]:
    """Where time ran across, the labels stood before the data or, failing that, after them."""
    rows = np.flatnonzero((kind != Kind.BLANK).any(axis=1))
    return rows[rows < first].tolist() or rows[(rows > last) & ~has_figure[rows]].tolist()
