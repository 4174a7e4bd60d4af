"""Which rows above the data name the series, and which only give details about them."""

import numpy as np

from mlroot.dates.finder import names
from mlroot.files.cells.block import HEAD, CellBlock
from mlroot.files.cells.numbers import Kind
from mlroot.files.roles import Role
from mlroot.support.patterns import matches

# Statistical offices head a series with a row for each fact, labelled in the column of dates.
_TITLE = r"(?:series.|variable.|indicator.)?(?:title|name|label)|titel|titre|t[ií]tulo|libellé"
_DESCRIPTION = r"(?:series.|variable.)?description|beschreibung"
_CODE = r"(?:series.|unique.)?(?:id|identifier|code|key)|series|cdid|idbank|mnemonic|ticker|symbol"
_DETAIL_WORDS = (
    "units?|preunit|einheit|unité|unidad|multiplier|scale|magnitude|decimals|currency",
    "release|released|publication|published|updated?|revised|vintage|stand|mise à jour",
    "source|quelle|notes?|footnotes?|comments?|contact|copyright",
    "frequency|type|adjustment|adjusted|base|collection|start|end|obs|observations",
)
_DETAIL = rf"(?:.*[\W_])?(?:{'|'.join(_DETAIL_WORDS)})(?:[\W_].*)?"
_TIME = rf"(?:\w+ )?(?:{names.TIME})"  # as "Reference period", which may stand between two names
_FIRST_ROWS = 5  # of the data, which show how many cells a row has
_COMMENT_SIGNS = ("#", "% ", "```")


def header_roles(
    block: CellBlock, first_data: int, column_roles: np.ndarray, label_column: int | None
) -> dict[int, Role]:
    """The rows above the data that are NAMES or DETAILS, from the top down."""
    top = max(first_data - HEAD, 0)
    labels = _Labels(block, top, first_data, label_column)
    rows = _rows_about_series(block, top, first_data, column_roles == Role.SERIES, labels)
    roles = {row: Role.DETAILS if labels.is_detail(row, rows) else Role.NAMES for row in rows}
    if rows and rows[-1] + 1 < first_data and _names_only_text(block, rows[-1], column_roles):
        roles[rows[-1] + 1] = Role.NAMES
    return roles


def label_roles(
    block: CellBlock, body: np.ndarray, column_roles: np.ndarray, has_value: np.ndarray
) -> dict[int, Role]:
    """Where time ran across, the names stood before the data or, failing that, after them."""
    is_written = block.kind[:, column_roles == Role.SERIES] != Kind.BLANK
    rows = np.flatnonzero(is_written.any(axis=1))
    before = rows[rows < body[0]]
    after = rows[(rows > body[-1]) & ~has_value[rows]]
    return dict.fromkeys(before.tolist() or after.tolist(), Role.NAMES)


class _Labels:
    """What the cell in the column of dates says that each row above the data is."""

    def __init__(self, block: CellBlock, top: int, bottom: int, column: int | None) -> None:
        self._block = block
        self._rows = np.arange(top, bottom)
        self._column = column
        self.written = self._matching(".+")
        self.titles = self._matching(_TITLE)
        self.descriptions = self._matching(_DESCRIPTION)
        self.codes = self._matching(_CODE)
        self.details = self._matching(_DETAIL)
        self.times = self._matching(_TIME)
        self.known = self.titles | self.descriptions | self.codes | self.details

    def is_detail(self, row: int, header: list[int]) -> bool:
        """Beside a title, any labelled row is a detail but the code and the last line of names."""
        if row in self.details:
            return True
        has_title = not self.titles.isdisjoint(header)
        if row in self.descriptions:
            return has_title
        is_unknown = row in self.written and row not in self.known
        return has_title and is_unknown and row != header[-1]

    def _matching(self, pattern: str) -> set[int]:
        if self._column is None:
            return set()
        cells = self._block.grid.take(self._rows, self._column)
        return set(self._rows[matches(cells, f"(?:{pattern}):?")].tolist())


def _rows_about_series(
    block: CellBlock, top: int, first_data: int, is_series: np.ndarray, labels: _Labels
) -> list[int]:
    """The last run of rows with a cell above a series. Labelled facts may have empty ones."""
    grid = block.grid
    rows: list[int] = []
    has_passed_a_gap = False
    usual_length = np.bincount(grid.lengths[first_data : first_data + _FIRST_ROWS]).argmax()
    for row in reversed(range(top, first_data)):
        if rows and grid.cell(row, 0).startswith(_COMMENT_SIGNS):
            break
        is_out_of_line = grid.is_split_on_spaces and grid.lengths[row] != usual_length
        is_about_series = not is_out_of_line and (block.kind[row, is_series] != Kind.BLANK).any()
        if is_about_series:
            if has_passed_a_gap and row not in labels.written:
                break
            rows.insert(0, row)
        elif rows and row not in labels.times:
            if len(labels.known) < 2 or labels.known.isdisjoint(rows):
                break
            has_passed_a_gap = True
    return rows


def _names_only_text(block: CellBlock, names_row: int, column_roles: np.ndarray) -> bool:
    """Whether the next row names the columns of text, as pandas does with those of its index."""
    is_text = column_roles == Role.TEXT
    are_unnamed = (block.kind[names_row, is_text] == Kind.BLANK).all()
    are_named_below = (block.kind[names_row + 1, is_text] == Kind.TEXT).all()
    return bool(is_text.any() and are_unnamed and are_named_below)
