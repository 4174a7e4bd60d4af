"""The cells of a file as the finder of time takes them."""

import numpy as np
import pyarrow as pa

from mlroot.dates.finder import names
from mlroot.dates.finder.columns import AnyColumns, sample_of
from mlroot.dates.text.numeric import FIRST_YEAR
from mlroot.files.cells.block import HEAD, CellBlock
from mlroot.files.cells.numbers import GROUP_SCALE, Kind
from mlroot.files.text import name_key, name_parts
from mlroot.support.errors import InputError


class BlockColumns(AnyColumns):
    """Any text near the top may be a name: the rows of names are not known until the time is."""

    option = "--time"
    where_names_are = "--list shows their names and positions"

    def __init__(self, block: CellBlock, date_order: str | None) -> None:
        rows = sample_of(block.figure_rows)
        figures = block.is_figure[rows].sum(axis=0)
        words = (block.kind[rows] == Kind.TEXT).sum(axis=0)
        super().__init__(rows, figures, words)
        self.block = block
        self.grid = block.grid
        self.date_order = date_order
        self.epoch = block.grid.epoch
        self._head_rows, self._head_columns = np.nonzero(block.kind[:HEAD] == Kind.TEXT)
        self._head = block.grid.take(self._head_rows, self._head_columns)

    def text(self, rows: np.ndarray, column: int) -> pa.Array:
        return self.grid.take(rows, column)

    def values(self, rows: np.ndarray, columns: np.ndarray | int) -> np.ndarray:
        """1980.125 is a year and a fraction, whatever the decimal mark."""
        cells = self.grid.index[rows, columns]
        is_doubtful = self.block.numbers.kind[cells] >= Kind.DOUBTFUL_POINT
        return self.block.numbers.value[cells] / np.where(is_doubtful, GROUP_SCALE, 1)

    def is_written(self, rows: np.ndarray, column: int) -> np.ndarray:
        return self.block.kind[rows, column] != Kind.BLANK

    def headings(self) -> tuple[pa.Array, np.ndarray]:
        if not self.grid.is_split_on_spaces:
            return self._head, self._head_columns
        # The words of a title or note fall into any column.
        usual_length = np.bincount(self.grid.lengths[self.block.figure_rows]).argmax()
        is_name = (self.grid.lengths[self._head_rows] == usual_length) | (self._head_columns == 0)
        return self._head.filter(is_name), self._head_columns[is_name]

    def called(self, name: str) -> list[int]:
        """The name may be any that we print."""
        columns_with: dict[str, list[int]] = {}
        for column, cell in zip(self._head_columns.tolist(), self._head.to_pylist(), strict=True):
            columns_with.setdefault(name_key(cell), []).append(column)
        key = name_key(name)
        if key in columns_with:
            return columns_with[key]

        with_all_parts = set(range(self.grid.width))
        for part in name_parts(name):
            with_all_parts &= set(columns_with.get(part, []))
        if with_all_parts:
            return sorted(with_all_parts)
        places = (self.place(column) for column in range(self.grid.width))
        return [
            column
            for column, place in enumerate(places)
            if key == place or key.endswith(f" ({place})")
        ]

    def place(self, column: int) -> str:
        return self.grid.column_name(column)

    def object_to(self, doubt: str) -> None:
        raise InputError(f"{doubt}, with --column")

    def holds_data(self, rows: np.ndarray, column: int) -> np.ndarray:
        """Unless the column is named "year", the row must lead the data, below the names."""
        figures = self.block.numbers.value[self.grid.index[rows]]
        has_values = (~np.isnan(figures)).sum(axis=1) > 1
        numbers_the_columns = (np.diff(figures) == 1).all(axis=1)
        is_data = has_values & ~numbers_the_columns
        if self.is_named(column, names.YEAR):
            return is_data
        first_figures = self.block.figure_rows[0]
        has_words = self.block.kind[max(first_figures - 1, 0)] == Kind.TEXT
        is_below_names = has_words[np.setdiff1d(self.numeric, column)].all()
        is_year = self.values(self.rows, column) >= FIRST_YEAR
        return is_data & is_below_names & (rows < self.rows[is_year.argmax()])

    def lacks_first_name(self) -> bool:
        return bool(self.block.kind[max(self.rows[0] - 1, 0), 0] == Kind.BLANK)
