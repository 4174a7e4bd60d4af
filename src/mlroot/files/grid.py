"""A rectangle of cells as text, which is what every file format is first turned into."""

import re
import unicodedata
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.files.roles import Part, Role
from mlroot.support.errors import InputError
from mlroot.support.patterns import matches as matches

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
    epoch: str = "1899-12-30"  # day zero of a spreadsheet's serial dates
    notes: tuple[str, ...] = ()
    omitted: tuple[Part, ...] = ()  # what turning or unfolding it left behind

    @classmethod
    def from_cells(cls, text: pa.Array, lengths: np.ndarray) -> "Grid":
        """Lay out cells that come row after row, filling short rows with blanks."""
        width = int(lengths.max(initial=1))
        check_cells(len(lengths) * width)
        index = np.full((len(lengths), width), len(text), np.int32)
        index[np.arange(width) < lengths[:, None]] = np.arange(len(text), dtype=np.int32)
        text = pc.utf8_trim_whitespace(text.cast(pa.string()).fill_null(""))
        return cls(pa.concat_arrays([text, pa.array([""])]), index, lengths)

    def rows(self, top: int, bottom: int) -> "Grid":
        index, lengths = self.index[top:bottom], self.lengths[top:bottom]
        return replace(self, index=index, lengths=lengths, first_row=self.first_row + top)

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

    def excerpt(self, row: int) -> str:
        return printable(" | ".join(filter(None, self.take(row, slice(6)).to_pylist())))[:60]

    def row_name(self, row: int) -> str:
        """Where the user finds this row in the file."""
        return f"{'column' if self.turned else 'row'} {self._number(row)}"

    def _number(self, row: Any) -> Any:
        return row + 1 if self.turned else row // self.fold + self.first_row

    def row_parts(self, roles: np.ndarray) -> list[Part]:
        """For each role, the blocks of rows that have it, and how the first begins."""
        starts = np.flatnonzero(np.r_[True, roles[1:] != roles[:-1]])
        firsts, lasts = self._number(starts), self._number(np.r_[starts[1:], len(roles)] - 1)
        parts = []
        for role in dict.fromkeys(roles[starts].tolist()):
            blocks = np.flatnonzero(roles[starts] == role)
            count = (lasts[blocks] - firsts[blocks] + 1).sum()
            ranges = [
                f"{firsts[each]}" + f"-{lasts[each]}" * int(lasts[each] > firsts[each])
                for each in blocks[:3]
            ]
            place = (
                f"{'column' if self.turned else 'row'}{'s' * int(count > 1)} {', '.join(ranges)}"
            )
            place += f", ... ({count} in all)" * (len(blocks) > 3)
            parts.append(Part(place, self.excerpt(starts[blocks[0]]), Role(role)))
        return parts

    def column_name(self, column: int) -> str:
        if self.fold > 1:
            return "all columns"
        return f"row {column + self.first_row}" if self.turned else f"column {column + 1}"


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"the table has more than {MAX_CELLS:,} cells; split it")


def name_key(name: str) -> str:
    """What two spellings of one name have in common."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def printable(name: str) -> str:
    """Without colour codes and control characters, which a terminal would act on."""
    return " ".join(re.sub(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f-\x9f]", " ", name).split())


def filled_down(cells: pa.Array) -> pa.Array:
    """With each empty cell given the text above it."""
    return pc.fill_null_forward(pc.if_else(pc.equal(cells, ""), None, cells)).fill_null("")
