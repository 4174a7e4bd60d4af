"""The words at the top of a table, which hint at what its columns hold."""

import numpy as np
import pyarrow.compute as pc

from mlroot.files.cells.block import HEAD, Block
from mlroot.files.cells.numbers import Kind
from mlroot.files.layout import column_names
from mlroot.files.text import name_key, name_parts
from mlroot.support.patterns import matches

_AROUND_A_NAME = r"^[#%< ]+|[>: ]+$"  # as in #YY and <DATE>


class Headings:
    """Every cell of text near the top, since the rows of names are not known until the time is."""

    def __init__(self, block: Block) -> None:
        self._grid = block.grid
        rows, self._columns = np.nonzero(block.kind[:HEAD] == Kind.TEXT)
        self._cells = block.grid.take(rows, self._columns)
        self._words = pc.replace_substring_regex(self._cells, _AROUND_A_NAME, "")
        self._is_hint = ~matches(
            self._words, f"{column_names.RUNNING_TOTAL}|{column_names.PLACEHOLDER}"
        )
        if block.grid.is_split_on_spaces:
            # The words of a title or note fall into any column.
            usual_length = np.bincount(block.grid.lengths[block.figure_rows]).argmax()
            self._is_hint &= (block.grid.lengths[rows] == usual_length) | (self._columns == 0)
        self._named: dict[str, list[int]] = {}

    def named(self, pattern: str) -> list[int]:
        """The columns with a name that matches the pattern."""
        if pattern not in self._named:
            is_match = self._is_hint & matches(self._words, pattern)
            self._named[pattern] = np.unique(self._columns[is_match]).tolist()
        return self._named[pattern]

    def has_name(self, column: int) -> bool:
        return column in self.named(".*")

    def called(self, name: str) -> list[int]:
        """The columns that a user means by this name, which may be any that we print."""
        columns_with: dict[str, list[int]] = {}
        for column, cell in zip(self._columns.tolist(), self._cells.to_pylist(), strict=True):
            columns_with.setdefault(name_key(cell), []).append(column)
        key = name_key(name)
        if key in columns_with:
            return columns_with[key]

        with_all_parts = set(range(self._grid.width))
        for part in name_parts(name):
            with_all_parts &= set(columns_with.get(part, []))
        if with_all_parts:
            return sorted(with_all_parts)
        places = (self._grid.column_name(column) for column in range(self._grid.width))
        return [
            column
            for column, place in enumerate(places)
            if key == place or key.endswith(f" ({place})")
        ]
