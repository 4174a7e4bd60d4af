"""What a file holds. Guessing ends in a `Description`; extraction and `--list` only follow it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from mlroot.files.cells.numbers import Numbers
from mlroot.files.grid import Grid
from mlroot.files.layout.timeline import Timeline
from mlroot.files.remarks import few
from mlroot.files.roles import Part, Role
from mlroot.sample.date_text import Times

UNTITLED = "table 1"  # what selects the first table of a stack, if it has no title


@dataclass(frozen=True)
class Member:
    """The rows that one member of a panel has, oldest first. Any other table has one, unnamed."""

    name: str
    rows: np.ndarray
    role: Role = Role.SERIES
    times: Times | None = None  # of all rows of the table, at the frequency of this member
    notes: tuple[str, ...] = ()
    error: str | None = None


@dataclass(frozen=True)
class Table:
    """A grid with time running down, and the role of each of its rows and columns."""

    grid: Grid
    numbers: Numbers
    timeline: Timeline | None
    row_roles: np.ndarray
    column_roles: np.ndarray
    decimal: str | None  # the mark that the table as a whole speaks for
    guesses: tuple[str, ...]  # that the user should know of
    title: str = ""  # which sets it apart from the other tables in the file
    names: list[str] = field(default_factory=list)  # of all columns
    series: list[int] = field(default_factory=list)  # their columns, in the order asked for
    members: list[Member] = field(default_factory=list)
    error: str | None = None  # that stops all its series

    def rows(self, role: Role) -> np.ndarray:
        return np.flatnonzero(self.row_roles == role)

    def columns(self, *roles: Role) -> list[int]:
        return np.flatnonzero(np.isin(self.column_roles, roles)).tolist()

    def place(self, row: int) -> str:
        date = f" ({self.timeline.text[row].as_py()})" if self.timeline else ""
        return self.grid.row_name(row) + date

    def parts(self) -> list[Part]:
        grid = self.grid
        columns = [
            Part(grid.column_name(column), self.names[column], Role(role))
            for column, role in enumerate(self.column_roles.tolist())
        ]
        members = [Part("member", each.name, each.role) for each in self.members if each.name]
        return [*grid.omitted, *grid.row_parts(self.row_roles), *columns, *members]


@dataclass(frozen=True)
class Description:
    sheets: list[Part]  # or members of an archive
    tables: list[Table]
    faults: list[tuple[str, str]]  # the name of what could not be laid out, and why


def notes_on(parts: Iterable[Part]) -> list[str]:
    """A line for each reason why something that could have been data was left out."""
    left_out = defaultdict(list)
    for part in parts:
        if part.role.is_noted:
            named = part.content not in ("", part.place)
            left_out[part.role].append(part.place + f" {part.content!r}" * named)
    return [f"{role.words}: {few(places, 8)}" for role, places in left_out.items()]
