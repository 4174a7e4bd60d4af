"""A rectangle of cells as text, which is what every file format is first turned into."""

import unicodedata
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.support.errors import InputError

MAX_CELLS = 50_000_000  # ten million observations, each with a date and three labels


@dataclass(frozen=True)
class Grid:
    """The cell in row i and column j is ``text[index[i, j]]``.

    The text stays in one Arrow array, so that long and wide tables are scanned equally fast and
    turning a table copies nothing.
    """

    text: pa.Array
    index: np.ndarray
    lengths: np.ndarray  # the number of cells that each row came with
    separator: str | None = None
    first_row: int = 1  # 0 where the format keeps the column names apart from the rows
    turned: bool = False
    fold: int = 1  # rows here for each row of the file
    notes: tuple[str, ...] = ()

    @classmethod
    def from_cells(cls, text: pa.Array, lengths: np.ndarray) -> "Grid":
        """Lay out cells that come row after row, filling short rows with blanks."""
        width = int(lengths.max(initial=1))
        check_cells(len(lengths) * width)
        index = np.full((len(lengths), width), len(text), np.int32)
        index[np.arange(width) < lengths[:, None]] = np.arange(len(text), dtype=np.int32)
        text = pc.utf8_trim_whitespace(text.cast(pa.string()).fill_null(""))
        return cls(pa.concat_arrays([text, pa.array([""])]), index, lengths)

    def turn(self, top: int, bottom: int) -> "Grid":
        """Exchange rows and columns, keeping only the rows from `top` up to `bottom`."""
        index = self.index[top:bottom].T
        lengths = np.full(len(index), bottom - top)
        return replace(
            self, index=index, lengths=lengths, first_row=self.first_row + top, turned=True
        )

    def take(self, rows: np.ndarray | slice | int, columns: np.ndarray | slice | int) -> pa.Array:
        return self.text.take(self.index[rows, columns])

    def cell(self, row: int, column: int) -> str:
        return self.text[self.index[row, column]].as_py()

    def row_name(self, row: int) -> str:
        """Where the user finds this row in the file."""
        return f"column {row + 1}" if self.turned else f"row {row // self.fold + self.first_row}"

    def column_name(self, column: int) -> str:
        if self.fold > 1:
            return "all columns"
        return f"row {column + self.first_row}" if self.turned else f"column {column + 1}"


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"the table has more than {MAX_CELLS:,} cells; split it")


def matches(text: pa.Array, pattern: str) -> np.ndarray:
    """Which cells the pattern matches from end to end, whatever their case."""
    if not len(text):  # compiling the pattern is most of the cost for a small file
        return np.zeros(0, bool)
    found = pc.match_substring_regex(text, f"(?is)^(?:{pattern})$")
    return found.to_numpy(zero_copy_only=False)


def name_key(name: str) -> str:
    """What two spellings of one name have in common."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
