"""A table, whatever it will be written in."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Column:
    """The numbers of a column have equally many decimals, so that they align on the right."""

    name: str
    cells: Sequence[str]
    is_text: bool = False
    stars: Sequence[int] = ()  # after each cell

    def marks(self, star: str = "*", blank: str = " ") -> list[str]:
        """The stars of each cell, padded to one width."""
        most = max(self.stars, default=0)
        return [star * n + blank * (most - n) for n in self.stars or [0] * len(self.cells)]


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    notes: Sequence[str] = ()

    @property
    def shown(self) -> list[Column]:
        return [column for column in self.columns if any(column.cells)]


def padded(cells: Sequence[str], is_text: bool) -> list[str]:
    """To one width on a terminal, where a Chinese character takes two places and an accent none."""
    widths = list(map(_width, cells))
    most = max(widths)
    spaces = (" " * (most - width) for width in widths)
    return [c + s if is_text else s + c for c, s in zip(cells, spaces, strict=True)]


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(each) else 1 + (unicodedata.east_asian_width(each) in "WF")
        for each in text
    )
