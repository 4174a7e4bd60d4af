"""A grid together with what its cells hold."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from mlroot.files.cells.abbreviations import enter_abbreviated
from mlroot.files.cells.numbers import Kind, Numbers, scan
from mlroot.files.grid import Grid

HEAD = 200  # rows at the top of a block in which titles and column names are looked for


@dataclass(frozen=True)
class CellBlock:
    """A sheet, or some of its rows. A cell that holds a number is called a figure."""

    grid: Grid
    numbers: Numbers  # in the order of `grid.text`

    @classmethod
    def of(cls, grid: Grid, missing: Sequence[str]) -> Self:
        """The block of a whole sheet, in which the words in `missing` mark a missing value."""
        numbers = scan(grid.text, missing)
        enter_abbreviated(numbers, grid)
        return cls(grid, numbers)

    def rows(self, top: int, bottom: int) -> Self:
        if top == 0 and bottom == self.grid.height:
            return self  # with all that it has worked out
        return replace(self, grid=self.grid.rows(top, bottom))

    @cached_property
    def kind(self) -> np.ndarray:
        """The `Kind` of the cell in each row and column."""
        kind = self.numbers.kind[self.grid.index]
        # NumPy reduces an array many times faster if its long side is contiguous.
        return np.asfortranarray(kind) if self.grid.height > self.grid.width else kind

    @cached_property
    def is_figure(self) -> np.ndarray:
        return self.kind >= Kind.WHOLE

    @cached_property
    def figure_rows(self) -> np.ndarray:
        """The rows that hold a figure."""
        return np.flatnonzero(self.is_figure.any(axis=1))

    def has_figure_beside(self, columns: Collection[int]) -> np.ndarray:
        """Which rows hold a figure outside these columns."""
        is_counted = np.ones(self.grid.width, bool)
        is_counted[list(columns)] = False
        return np.asarray((self.is_figure & is_counted).any(axis=1))

    @cached_property
    def is_filled_row(self) -> np.ndarray:
        return (self.kind != Kind.BLANK).any(axis=1)
