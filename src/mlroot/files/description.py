"""What a file holds. Guessing ends in a `Description`; extraction and `--list` only follow it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa

from mlroot.dates.text.parsing import main_unit, parse_dates
from mlroot.dates.times import Times
from mlroot.files.cells.numbers import Numbers
from mlroot.files.grid import Grid
from mlroot.files.remarks import few
from mlroot.files.roles import Part, Role

UNTITLED = "table 1"  # what selects the first table of a stack, if it has no title

_MOST_NOTED = 8  # places that a note lists


@dataclass(frozen=True)
class Timeline:
    """The time of each row of a table."""

    column: int  # with the date, or with its largest part
    text: pa.Array  # the date of each row as the file spells it
    times: Times  # at the frequency of most rows
    row_numbers: bool = False  # which stand in where no column tells the time
    guesses: tuple[str, ...] = ()
    finer_columns: tuple[int, ...] = ()  # that would tell the time too, or else a panel's members
    _by_unit: dict[str, Times] = field(default_factory=dict)

    def times_for(self, rows: np.ndarray, order: str | None) -> Times:
        """The times of all rows, read at the frequency that these have."""
        if self.times.spelled is None or self.times.known[rows].all():
            return self.times
        unit = main_unit(self.times.spelled[rows])
        if unit not in self._by_unit:
            self._by_unit[unit] = parse_dates(self.text, order, unit)
        return self._by_unit[unit]


@dataclass(frozen=True)
class TableMember:
    """The rows that one member of a panel has, oldest first. Any other table has one, unnamed."""

    name: str
    rows: np.ndarray
    series: tuple[int, ...] = ()  # the columns that are asked for, in that order
    role: Role = Role.SERIES
    times: Times | None = None  # of all rows of the table, at the frequency of this member
    notes: tuple[str, ...] = ()
    error: str | None = None
    repeats_a_date: bool = False  # which is then the error


@dataclass(frozen=True)
class FileTable:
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
    members: list[TableMember] = field(default_factory=list)
    error: str | None = None  # that stops all its series

    def rows(self, *roles: Role) -> np.ndarray:
        has_role = np.zeros(len(self.row_roles), bool)
        for role in roles:
            has_role |= self.row_roles == role.value
        return np.flatnonzero(has_role)

    def columns(self, *roles: Role) -> list[int]:
        return np.flatnonzero(np.isin(self.column_roles, roles)).tolist()

    def place(self, row: int) -> str:
        """Where the user finds this row, with its date."""
        if self.timeline is None:
            return self.grid.row_name(row)
        return f"{self.grid.row_name(row)} ({self.timeline.text[row].as_py()})"

    def parts(self) -> list[Part]:
        """Its rows, columns and members, each with its role."""
        rows = self.grid.row_parts(self.row_roles)
        columns = [
            Part(self.grid.column_name(column), self.names[column], Role(role))
            for column, role in enumerate(self.column_roles.tolist())
        ]
        members = [
            Part("member", member.name, member.role) for member in self.members if member.name
        ]
        return [*self.grid.omitted, *rows, *columns, *members]


@dataclass(frozen=True)
class Description:
    sheets: list[Part]  # or members of an archive
    tables: list[FileTable]
    faults: list[tuple[str, str]]  # the title and the error of each that could not be laid out


def notes_on(parts: Iterable[Part]) -> list[str]:
    """A line for each reason why something that could have been data was left out."""
    places_by_role = defaultdict(list)
    for part in parts:
        if not part.role.is_noted:
            continue
        if part.content in ("", part.place):
            places_by_role[part.role].append(part.place)
        else:
            places_by_role[part.role].append(f"{part.place} {part.content!r}")
    return [f"{role.words}: {few(places, _MOST_NOTED)}" for role, places in places_by_role.items()]
