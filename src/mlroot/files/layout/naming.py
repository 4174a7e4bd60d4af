"""What the columns of a table are called, and which of them a name means."""

import re
from collections import Counter
from functools import cached_property
from itertools import pairwise

from mlroot.files.description import FileTable
from mlroot.files.remarks import MOST_LISTED, few
from mlroot.files.roles import Role
from mlroot.files.text import JOINT, name_key, name_parts, printable, without_brackets
from mlroot.support.errors import InputError

_HAS_NO_USE = (Role.TIME, Role.EMPTY, Role.CAPTION)


class Names:
    """The cells above each column. Any one of them selects it, as do its name and its position.

    Attributes
    ----------
    full : list of str
        A different name for each column.
    usable : list of int
        The columns that can be asked for.
    """

    def __init__(self, table: FileTable) -> None:
        self.table = table
        # Names above columns that spaces divide may have commas between them too.
        surplus = "," if table.grid.is_split_on_spaces else ""
        self._cells = {
            row: [
                without_brackets(printable(cell).rstrip(surplus))
                for cell in table.grid.row(row).to_pylist()
            ]
            for row in table.rows(Role.NAMES, Role.DETAILS).tolist()
        }
        self.full = self._full_names()
        self.usable = table.columns(*(role for role in Role if role not in _HAS_NO_USE))

    def find(self, name: str) -> list[int]:
        """The columns with this name, or else with it as a part, such as a country's code."""
        key = name_key(name)
        if exact := [column for column in self.usable if self.full[column] == name]:
            return exact
        if alike := [column for column in self.usable if self._keys[column] == key]:
            return alike
        likely = self.table.columns(Role.SERIES, Role.TEXT, Role.IDENTIFIER)
        if with_part := [column for column in likely if self._has_parts(column, name)]:
            return with_part
        return [column for column in self.usable if self.table.grid.column_name(column) == key]

    def is_time(self, name: str) -> bool:
        return any(
            self._has_parts(column, name) or self.table.grid.column_name(column) == name_key(name)
            for column in self.table.columns(Role.TIME)
        )

    def with_labels(self, columns: list[int], conditions: dict[str, list[str]]) -> list[int]:
        """Where time ran across, the keys became rows of names: the columns whose labels fit."""
        for name, values in conditions.items():
            if name_key(name) not in self._labels_by_key:
                listing = few([repr(key) for key in self._labels_by_key], MOST_LISTED)
                raise InputError(f"--where: nothing is named {name!r}; the labels are {listing}")
            labels = self._labels_by_key[name_key(name)]
            wanted = {name_key(value) for value in values}
            fitting = [column for column in columns if name_key(labels[column]) in wanted]
            if not fitting:
                present = list(dict.fromkeys(repr(labels[column]) for column in columns))
                raise InputError(
                    f"--where: {name} is never {values[0]!r}; it has {few(present, MOST_LISTED)}"
                )
            columns = fitting
        return columns

    @cached_property
    def _keys(self) -> list[str]:
        return [name_key(name) for name in self.full]

    @cached_property
    def _labels_by_key(self) -> dict[str, list[str]]:
        if self.table.timeline is None:
            return {}
        labels_by_key = {}
        for labels in self._cells.values():
            corner = labels[self.table.timeline.column]
            labels_by_key[name_key(corner)] = labels
            # Eurostat joins its keys in one cell: freq,unit,geo\TIME_PERIOD
            for position, key in enumerate(re.sub(r"\\.*", "", corner).split(",")):
                pieces = ["".join(label.split(",")[position : position + 1]) for label in labels]
                labels_by_key.setdefault(name_key(key), pieces)
        return labels_by_key

    def _has_parts(self, column: int, name: str) -> bool:
        cells = [cells[column] for cells in self._cells.values()]
        pieces = [piece for cell in cells for piece in cell.split(",")]
        parts = {name_key(part) for part in cells + pieces}
        return name_key(name) in parts or set(name_parts(name)) <= parts

    def _full_names(self) -> list[str]:
        """The names, with details and then positions wherever those do not tell them apart."""
        series = self.table.columns(Role.SERIES)
        names_rows = self.table.rows(Role.NAMES).tolist()

        def are_distinct(names: list[str]) -> bool:
            return len({names[column] for column in series} - {""}) == len(series)

        names = self._joined(names_rows)
        if len({names[column] for column in series}) < len(series):
            self._spread_merged_cells(series)
            names = self._joined(names_rows)
        all_rows = self._joined(list(self._cells))
        if not are_distinct(names):
            names = all_rows
        # A column of dates or keys may have its name in a row of details.
        names = [name or fallback for name, fallback in zip(names, all_rows, strict=True)]

        uses = Counter(names)
        full = []
        for column, name in enumerate(names):
            place = self.table.grid.column_name(column)
            if not name:
                full.append(place)
            elif uses[name] > 1:
                full.append(f"{name} ({place})")
            else:
                full.append(name)
        return full

    def _joined(self, rows: list[int]) -> list[str]:
        names = []
        for column in range(self.table.grid.width):
            cells = [self._cells[row][column] for row in rows]
            names.append(JOINT.join(dict.fromkeys(cell for cell in cells if cell.strip("-"))))
        return names

    def _spread_merged_cells(self, series: list[int]) -> None:
        """A merged cell keeps its text in its first column."""
        for cells in list(self._cells.values())[:-1]:
            for left, column in pairwise(series):
                cells[column] = cells[column] or cells[left]
