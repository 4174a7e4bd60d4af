"""What the columns of a table are called, and which of them a name selects."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from mlroot.files.description import UNTITLED, Table
from mlroot.files.grid import name_key, printable
from mlroot.files.remarks import few
from mlroot.files.roles import Role
from mlroot.support.errors import InputError


class Names:
    """The header cells of each column. Any one of them selects it, as does its whole name."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.cells = [
            list(map(printable, table.grid.take(row, slice(None)).to_pylist()))
            for row in table.rows(Role.NAMES)
        ]
        self.full = self._compose()
        self.usable = table.columns(*set(Role) - {Role.TIME, Role.EMPTY, Role.CAPTION})

    def _compose(self) -> list[str]:
        series = self.table.columns(Role.SERIES)
        names = self._join()
        if len({names[column] for column in series}) < len(series):
            for row in self.cells[:-1]:  # a merged cell keeps its text in its first column
                for left, column in pairwise(series):
                    row[column] = row[column] or row[left]
            names = self._join()
        count = Counter(names)
        place = self.table.grid.column_name
        return [
            f"{name} ({place(column)})" if name and count[name] > 1 else name or place(column)
            for column, name in enumerate(names)
        ]

    def _join(self) -> list[str]:
        return [
            " / ".join(dict.fromkeys(row[column] for row in self.cells if row[column].strip("-")))
            for column in range(self.table.grid.index.shape[1])
        ]

    def _parts(self, column: int) -> set[str]:
        cells = [row[column] for row in self.cells]
        return set(map(name_key, [*cells, *",".join(cells).split(",")]))

    def find(self, name: str) -> list[int]:
        """The columns with this name, or else with it as one part, such as a country's code."""
        key = name_key(name).removeprefix(f"{name_key(self.table.title or UNTITLED)} / ")
        likely = self.table.columns(Role.SERIES, Role.TEXT, Role.IDENTIFIER)
        return (
            [column for column in self.usable if self.full[column] == name]
            or [column for column in self.usable if name_key(self.full[column]) == key]
            or [column for column in likely if key in self._parts(column)]
        )

    def unknown(self, name: str, flag: str, others: Sequence["Names"] = ()) -> InputError:
        if any(name_key(name) in self._parts(each) for each in self.table.columns(Role.TIME)):
            return InputError(f"{flag}: {name!r} is the time column; name another with --time")
        known = (repr(names.full[column]) for names in (self, *others) for column in names.usable)
        listing = few(list(dict.fromkeys(known)), 12)
        return InputError(f"{flag}: nothing is named {name!r}; the file has {listing}")

    def labelled(self, columns: list[int], conditions: dict[str, list[str]]) -> list[int]:
        """Where time ran across, the keys became the header: the series whose labels fit."""
        labels: dict[str, list[str]] = {}
        for row in self.cells if conditions and self.table.timeline else ():
            corner = row[self.table.timeline.column] if self.table.timeline else ""
            labels[name_key(corner)] = row
            # Eurostat joins its keys in one cell: freq,unit,geo\TIME_PERIOD
            for place, part in enumerate(re.sub(r"\\.*", "", corner).split(",")):
                cells = ["".join(cell.split(",")[place : place + 1]) for cell in row]
                labels.setdefault(name_key(part), cells)
        for name, values in conditions.items():
            if name_key(name) not in labels:
                listing = few(list(map(repr, labels)), 12)
                raise InputError(f"--where: nothing is named {name!r}; the labels are {listing}")
            row, wanted = labels[name_key(name)], set(map(name_key, values))
            if not (fitting := [column for column in columns if name_key(row[column]) in wanted]):
                listing = few(list(dict.fromkeys(repr(row[column]) for column in columns)), 12)
                raise InputError(f"--where: {name} is never {values[0]!r}; it has {listing}")
            columns = fitting
        return columns
