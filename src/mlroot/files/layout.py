"""Where the table is in a grid: which way time runs, and which rows are names, data and notes."""

from dataclasses import dataclass

import numpy as np

from mlroot.files.grid import Grid, matches
from mlroot.files.numbers import Kind, Numbers, decimal_mark, scan
from mlroot.files.orientation import time_down
from mlroot.files.request import Request
from mlroot.files.timeline import HEAD, TIME_NAME, Timeline, find_timeline
from mlroot.support.errors import InputError

_TOTAL = r"(?:grand )?(?:totale?|totals|sum|summe|mean|average|gesamt)\b.*"
_ALMOST_NUMBER = r"[-+\d., ]*(?:\d[\d., ]*.|.[\d., ]*\d)[\d., ]*"
_CODE = r"[a-z]\d+|\d\d?[a-z]"  # M2 and 10Y are names
_NO_TIME = (
    "no time column was found, so the rows were taken as oldest first; "
    "name one with --time, or confirm the order with --time none"
)


@dataclass(frozen=True)
class Table:
    """A grid with time running down."""

    grid: Grid
    numbers: Numbers
    header: list[int]
    body: np.ndarray
    timeline: Timeline | None
    series_columns: list[int]
    label_columns: list[int]
    decimal: str | None  # the mark that the table as a whole speaks for
    notes: tuple[str, ...]


def find_table(grid: Grid, request: Request) -> Table:
    numbers = scan(grid.text)
    kind = numbers.kind[grid.index]
    if not (kind >= Kind.WHOLE).any():
        raise InputError("the file has no numbers to test")
    if request.time is None:
        grid = time_down(grid, kind)
        kind = numbers.kind[grid.index]
    timeline, spent = find_timeline(grid, numbers, kind, request)

    is_figure = kind >= Kind.WHOLE
    is_figure[:, list(spent)] = False
    has_figure = is_figure.any(axis=1)
    if not has_figure.any():
        raise InputError("the file has dates but no numbers to test")
    filled = (kind != Kind.BLANK).any(axis=1)
    notes = list(grid.notes)
    if request.time is None and (timeline is None or timeline.row_numbers):
        notes.append(_NO_TIME)
    if timeline:
        first, last = _dated_rows(timeline, has_figure, filled)
        body = first + np.flatnonzero(filled[first : last + 1])
        if not grid.turned and not request.by:
            _check_one_table(grid, timeline, body, has_figure)
        if (remarks := _remarks(grid, timeline, body, has_figure, request)).any():
            row = body[remarks.argmax()]
            notes.append(
                f"flags and remarks were left out, such as {grid.row_name(row)}: "
                f"{_excerpt(grid, row)}"
            )
            body = body[~remarks]
        if (other := timeline.times.other_unit) is not None and other[body].any():
            example = _excerpt(grid, body[other[body]][0])
            notes.append(f"rows for longer periods were left out, such as {example}")
            body = body[~other[body]]
    else:
        first, last = _undated_rows(grid, numbers, kind, has_figure)
        # With no dates to vouch for it, an empty row may be a missing value.
        could_be_missing = (grid.lengths > 1) | (np.median(grid.lengths[first : last + 1]) == 1)
        body = first + np.flatnonzero((filled | could_be_missing)[first : last + 1])

    inside = kind[body]
    figures, words = (inside >= Kind.WHOLE).sum(axis=0), (inside == Kind.TEXT).sum(axis=0)
    is_series = (figures >= words) | (figures >= 10 + words / 4)
    if grid.turned and (held := np.flatnonzero(figures * is_figure.any(axis=0))).size:
        # Captions above and below the data have a label, as a series has, but no cells.
        outer = np.r_[: held[0], held[-1] + 1 : len(figures)]
        is_series[outer] &= (inside[:, outer] != Kind.BLANK).any(axis=0)
    is_label = ~is_series & (kind != Kind.BLANK).any(axis=0)
    is_series[list(spent)] = is_label[list(spent)] = False
    if grid.turned:
        header = _label_rows(kind[:, is_series], has_figure, first, last)
    else:
        header = _header_rows(grid, kind, first, is_series)
    is_series &= (inside != Kind.BLANK).any(axis=0) | (kind[header[-1:]] != Kind.BLANK).any(axis=0)
    _check_alignment(grid, kind, header, body)

    # Numbers just outside the data get a note, unless they are plainly the names of the columns.
    stray = (last + 1 + np.flatnonzero(has_figure[last + 1 :])).tolist()
    if first and has_figure[first - 1] and (header[:1] != [first - 1] or kind.shape[1] == 1):
        names_time = matches(grid.take(first - 1, slice(None)), TIME_NAME)
        if not (timeline and names_time[timeline.column]):
            stray.insert(0, first - 1)
    notes += [
        f"{grid.row_name(row)} was not read as data: {_excerpt(grid, row)}" for row in stray[:3]
    ]
    if timeline and timeline.times.note:
        notes.append(timeline.times.note)
    mark = decimal_mark(inside[:, is_series])
    columns = np.flatnonzero(is_series).tolist(), np.flatnonzero(is_label).tolist()
    return Table(grid, numbers, header, body, timeline, *columns, mark, tuple(notes))


def _dated_rows(timeline: Timeline, has_figure: np.ndarray, filled: np.ndarray) -> tuple[int, int]:
    """The first and last row of data. A mistyped date at either end counts, so that it is seen."""
    known = timeline.times.known
    core = np.flatnonzero(known & has_figure)
    if not core.size:
        example = timeline.text[int(np.flatnonzero(has_figure)[-1])].as_py()
        raise InputError(unreadable_date(example))
    belongs = known.copy()
    doubtful = np.flatnonzero(has_figure & ~known)
    cells = timeline.text.take(doubtful)
    belongs[doubtful] = matches(cells, r".*\d.*\d.*") & ~matches(cells, r".*[a-zà-я]{4}.*")
    outside = np.flatnonzero(~belongs & filled)
    above, below = outside[outside < core[0]], outside[outside > core[-1]]
    rows = np.flatnonzero(belongs)
    rows = rows[(rows > above.max(initial=-1)) & (rows < below.min(initial=len(known)))]
    return int(rows[0]), int(rows[-1])


def _check_one_table(
    grid: Grid, timeline: Timeline, body: np.ndarray, has_figure: np.ndarray
) -> None:
    """Refuse a heading amid the data that follows an empty row or starts the dates again."""
    at, known = timeline.times.at, timeline.times.known[body]
    for place in np.flatnonzero(~known & ~has_figure[body])[:1]:
        row, later = body[place], at[body[place:][known[place:]]]
        if later.size and (row - 1 not in body or later[0] in at[body[:place]]):
            raise InputError(
                f"the file holds more than one table, and the next starts at {grid.row_name(row)}: "
                f"{_excerpt(grid, row)}; give each table a file or sheet of its own"
            )


def _remarks(
    grid: Grid, timeline: Timeline, body: np.ndarray, has_figure: np.ndarray, request: Request
) -> np.ndarray:
    """Rows without numbers that only comment on a neighbour: flags, or events such as dividends."""
    bare = ~has_figure[body]
    if grid.turned:
        return bare & matches(timeline.text.take(body), "")
    at = timeline.times.at[body]
    pair = (at[1:] == at[:-1]) & (bare[1:] != bare[:-1]) & (not request.by)
    return bare & (np.r_[pair, False] | np.r_[False, pair])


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
        if not 1 - grid.first_row <= row < len(kind) or kind[row].max() == Kind.BLANK:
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


def _header_rows(grid: Grid, kind: np.ndarray, first: int, is_series: np.ndarray) -> list[int]:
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


def _label_rows(kind: np.ndarray, has_figure: np.ndarray, first: int, last: int) -> list[int]:
    """Where time ran across, the labels stood before the data or, failing that, after them."""
    rows = np.flatnonzero((kind != Kind.BLANK).any(axis=1))
    return rows[rows < first].tolist() or rows[(rows > last) & ~has_figure[rows]].tolist()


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
            f"{_excerpt(grid, row)}; {advice}"
        )


def _excerpt(grid: Grid, row: int) -> str:
    return repr(" | ".join(filter(None, grid.take(row, slice(6)).to_pylist()))[:80])
