"""What a report is made of, whatever it will be written in."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple, Self

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+")


class Strong(str):
    """A cell that is set in bold, where the format has bold."""


class Formula(str):
    """A heading or a cell that LaTeX sets as the mathematics `tex`. Never a user's own text."""

    tex: str

    def __new__(cls, text: str, tex: str = "") -> Self:
        formula = super().__new__(cls, text)
        formula.tex = tex or text
        return formula


@dataclass(frozen=True)
class Column:
    """A column of cells that are already formatted.

    Attributes
    ----------
    is_text
        Words align on the left. Numbers align on the right, so give them equally many decimals.
    stars
        How many stars follow each cell. They hang outside the aligned digits.
    asides
        A short text after each cell's stars, such as its lags in parentheses.
    group
        A heading above the name, shared with the neighbours that have the same one.
    width
        The least width on a terminal.
    """

    name: str
    cells: Sequence[str]
    is_text: bool = False
    stars: Sequence[int] = ()
    group: str = ""
    width: int = 0
    asides: Sequence[str] = ()

    @property
    def full_name(self) -> str:
        """The group and the name, for a format that has only one row of headings."""
        if not self.group:
            return self.name
        return f"{self.group} {self.name}".strip()

    @property
    def has_marks(self) -> bool:
        return any(self.stars) or any(self.asides)

    def unpadded_marks(self, star: str = "*") -> list[str]:
        """What follows each cell: its stars, and then its aside."""
        stars = self.stars or [0] * len(self.cells)
        asides = self.asides or [""] * len(self.cells)
        pairs = zip(stars, asides, strict=True)
        return [f"{star * count} {aside}".rstrip() for count, aside in pairs]

    def marks(self, star: str = "*", blank: str = " ") -> list[str]:
        """The same, with the stars and the asides each padded to one width."""
        stars = self.stars or [0] * len(self.cells)
        marks = [star * count + blank * (max(stars) - count) for count in stars]
        if not any(self.asides):
            return marks
        widest = max(map(len, self.asides))
        asides = [aside + blank * (widest - len(aside)) for aside in self.asides]
        return [mark + blank + aside for mark, aside in zip(marks, asides, strict=True)]


class ColumnGroup(NamedTuple):
    """Neighbouring columns under one heading, which is empty if they have no group."""

    heading: str
    columns: list[Column]


@dataclass(frozen=True)
class Table:
    """Columns of equal length under a title.

    Each note is a paragraph below them. LaTeX can refer to the table by its `label`.
    """

    title: str
    columns: Sequence[Column]
    notes: Sequence[str] = ()
    label: str = ""

    @property
    def shown(self) -> list[Column]:
        """The columns that have an entry, or all of them if none has."""
        filled = [column for column in self.columns if any(column.cells)]
        return filled or list(self.columns)

    @property
    def row_count(self) -> int:
        return len(self.columns[0].cells)

    @property
    def has_groups(self) -> bool:
        return any(column.group for column in self.shown)

    @property
    def spans(self) -> list[ColumnGroup]:
        runs = groupby(self.shown, key=lambda column: column.group)
        return [ColumnGroup(heading, list(columns)) for heading, columns in runs]


@dataclass(frozen=True)
class Facts:
    """Labelled values, one to a line, as in the summary of one test."""

    title: str
    rows: Sequence[tuple[str, str]]
    notes: Sequence[str] = ()

    def as_table(self) -> Table:
        """Two columns without names."""
        labels = Column("", [label for label, _ in self.rows], is_text=True)
        values = Column("", [value for _, value in self.rows], is_text=True)
        return Table(self.title, [labels, values], self.notes)


@dataclass(frozen=True)
class Heading:
    """The heading of a document (depth 1) or of a section (depth 2)."""

    text: str
    depth: int = 1


# A bare string is text that is already laid out: its lines and spaces are kept.
Element = Table | Facts | Heading | str


def one_line(text: str) -> str:
    """With a space for each line break or control character, which would break a row."""
    return _CONTROL_CHARACTERS.sub(" ", text)
