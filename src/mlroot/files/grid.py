"""A rectangle of cells as text, which is what every file format is first turned into."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.dates.text.numeric import SPREADSHEET_EPOCH
from mlroot.files.roles import Part, Role
from mlroot.files.text import printable
from mlroot.support.errors import InputError

MAX_CELLS = 50_000_000  # ten million observations, each with a date and three labels

_EXCERPT_CELLS = 6
_EXCERPT_LENGTH = 60
_MOST_RANGES = 3  # of rows, that a description spells out


@dataclass(frozen=True)
class Grid:
    """The cell in row i and column j is ``text[index[i, j]]``.

    The text stays in one Arrow array, so that long and wide tables are scanned equally fast and
    turning a table copies nothing.
    """

    text: pa.Array  # its last entry is the blank cell
    index: np.ndarray
    lengths: np.ndarray  # the number of cells that each row came with
    separator: str | None = None  # in a text file
    first_row: int = 1  # its number in the file
    turned: bool = False
    fold: int = 1  # rows here for each row of the file
    epoch: str = SPREADSHEET_EPOCH  # day zero of its serial dates
    notes: tuple[str, ...] = ()
    omitted: tuple[Part, ...] = ()  # what turning or unfolding it left behind

    @classmethod
    def from_cells(cls, text: pa.Array, lengths: np.ndarray) -> Self:
        """The grid of cells that come row after row, with short rows filled by blanks."""
        width = int(lengths.max(initial=1))
        check_cells(len(lengths) * width)
        index = np.full((len(lengths), width), len(text), np.int32)
        is_given = np.arange(width) < lengths[:, None]
        index[is_given] = np.arange(len(text), dtype=np.int32)
        text = pc.utf8_trim_whitespace(text.cast(pa.string()).fill_null(""))
        return cls(pa.concat_arrays([text, pa.array([""])]), index, lengths)

    @property
    def height(self) -> int:
        return self.index.shape[0]

    @property
    def width(self) -> int:
        return self.index.shape[1]

    @property
    def keeps_names_apart(self) -> bool:
        """Whether the format says that the top row holds the names. It is then row 0."""
        return self.first_row == 0

    @property
    def is_split_on_spaces(self) -> bool:
        """If so, an empty cell or a space within one shifts the cells after it."""
        return self.separator in (" ", "  ")

    def rows(self, top: int, bottom: int) -> Self:
        """The rows from `top` up to `bottom`."""
        return replace(
            self,
            index=self.index[top:bottom],
            lengths=self.lengths[top:bottom],
            first_row=self.first_row + top,
        )

    def turn(self, top: int, bottom: int) -> Self:
        """The rows from `top` up to `bottom`, as columns."""
        return replace(
            self,
            index=self.index[top:bottom].T,
            lengths=np.full(self.width, bottom - top),
            first_row=self.first_row + top,
            turned=True,
        )

    def take(self, rows: np.ndarray | slice | int, columns: np.ndarray | slice | int) -> pa.Array:
        return self.text.take(self.index[rows, columns])

    def row(self, row: int) -> pa.Array:
        return self.text.take(self.index[row])

    def cell(self, row: int, column: int) -> str:
        return self.text[self.index[row, column]].as_py()

    def excerpt(self, row: int) -> str:
        """How the row begins, for a message."""
        cells = self.take(row, slice(_EXCERPT_CELLS)).to_pylist()
        return printable(" | ".join(cell for cell in cells if cell))[:_EXCERPT_LENGTH]

    def row_name(self, row: int) -> str:
        """Where the user finds this row in the file."""
        return f"{self._word_for_row} {self._number_in_file(row)}"

    def column_name(self, column: int) -> str:
        """Where the user finds this column in the file."""
        if self.fold > 1:
            return "all rows" if self.turned else "all columns"
        if self.turned:
            return f"row {column + self.first_row}"
        return f"column {column + 1}"

    def row_parts(self, roles: np.ndarray) -> list[Part]:
        """For each role, the runs of rows that have it, and how the first begins."""
        starts = np.flatnonzero(np.r_[True, roles[1:] != roles[:-1]])
        ends = np.r_[starts[1:], len(roles)] - 1
        parts = []
        for role in dict.fromkeys(roles[starts].tolist()):
            has_role = roles[starts] == role
            place = self._runs_name(starts[has_role], ends[has_role])
            parts.append(Part(place, self.excerpt(starts[has_role][0]), Role(role)))
        return parts

    @property
    def _word_for_row(self) -> str:
        return "column" if self.turned else "row"

    def _number_in_file(self, row: Any) -> Any:
        if self.turned and self.fold == 1:
            return row + 1
        return row // self.fold + self.first_row

    def _runs_name(self, starts: np.ndarray, ends: np.ndarray) -> str:
        """Such as "rows 2-41, 44"."""
        firsts = self._number_in_file(starts)
        lasts = self._number_in_file(ends)
        count = (lasts - firsts + 1).sum()
        ranges = [
            f"{first}-{last}" if last > first else str(first)
            for first, last in zip(firsts[:_MOST_RANGES], lasts[:_MOST_RANGES], strict=True)
        ]
        if len(starts) > _MOST_RANGES:
            ranges.append(f"... ({count} in all)")
        word = f"{self._word_for_row}s" if count > 1 else self._word_for_row
        return f"{word} {', '.join(ranges)}"


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"the table has more than {MAX_CELLS:,} cells; split it")
