"""What the series of a table are called, and which of them the user asked for."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pyarrow.compute as pc

from mlroot.files.grid import name_key
from mlroot.files.layout import Table
from mlroot.files.numbers import Kind
from mlroot.support.errors import InputError


class Names:
    """The header cells of each column. Any one of them selects it, as does its whole name."""

    def __init__(self, table: Table) -> None:
        self.table = table
        grid = table.grid
        self.cells = [
            list(map(_printable, grid.take(row, slice(None)).to_pylist())) for row in table.header
        ]
        self.full = self._compose()

    def _compose(self) -> list[str]:
        series = self.table.series_columns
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

    def find(self, name: str, flag: str, among: Sequence[int]) -> list[int]:
        """The columns with this name, or else with it as one part, such as a country's code."""
        key = name_key(name)

        def parts(column: int) -> set[str]:
            cells = [row[column] for row in self.cells]
            return set(map(name_key, [*cells, *",".join(cells).split(",")]))

        found = (
            [column for column in among if self.full[column] == name]
            or [column for column in among if name_key(self.full[column]) == key]
            or [column for column in among if key in parts(column)]
        )
        if not found and self.table.timeline and key in parts(self.table.timeline.column):
            raise InputError(f"{flag}: {name!r} is the time column; name another with --time")
        if not found:
            raise InputError(
                f"{flag}: nothing is named {name!r}; the file has {self.listing(among)}"
            )
        return found

    def listing(self, columns: Sequence[int]) -> str:
        more = f" and {len(columns) - 12} more" if len(columns) > 12 else ""
        return ", ".join(repr(self.full[column]) for column in columns[:12]) + more


def _printable(name: str) -> str:
    """Without colour codes and control characters, which a terminal would act on."""
    return " ".join(re.sub(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f-\x9f]", " ", name).split())


def split_panel(table: Table, columns: list[int]) -> list[tuple[str, np.ndarray]]:
    """Each group's name and rows, in the order in which the groups first appear."""
    if not columns:
        return [("", table.body)]
    cells = [table.grid.take(table.body, column) for column in columns]
    labels = pc.binary_join_element_wise(*cells, " / ").dictionary_encode()
    spellings = labels.dictionary.to_pylist()
    first: dict[str, int] = {}
    merged = [first.setdefault(name_key(label), i) for i, label in enumerate(spellings)]
    codes = np.array(merged)[labels.indices.to_numpy()]
    order = np.argsort(codes, kind="stable")
    groups = np.split(table.body[order], np.flatnonzero(np.diff(codes[order])) + 1)
    names = (_printable(spellings[i]) or "(blank)" for i in first.values())
    return list(zip(names, groups, strict=True))


def panel_columns(table: Table) -> list[int]:
    """The columns of text that could tell the members of a panel apart."""
    rows = table.body
    return [
        column
        for column in table.label_columns
        if 1 < len(table.grid.take(rows, column).unique()) <= len(rows) / 2
        and (table.numbers.kind[table.grid.index[rows, column]] != Kind.BLANK).mean() > 0.9
    ]
