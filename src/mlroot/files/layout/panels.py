"""Splitting the rows of a long table among the members of a panel."""

from typing import NamedTuple

import numpy as np

from mlroot.dates.members import combined, rows_of_members
from mlroot.files.cells.numbers import Kind
from mlroot.files.description import FileTable, TableMember
from mlroot.files.remarks import MOST_LISTED, few
from mlroot.files.roles import Role
from mlroot.files.text import JOINT, filled_down, name_key, printable
from mlroot.support.errors import InputError

_MOST_ADJACENT = 0.1  # the share of labels right below another, in a column of merged cells


class KeyCells(NamedTuple):
    """The cells of a key column. Those that differ only in case or spacing are the same."""

    codes: np.ndarray  # for each row, the position in `spellings` of its label's first
    spellings: list[str]


def labels_in(table: FileTable, rows: np.ndarray, column: int) -> KeyCells:
    cells = table.grid.take(rows, column)
    is_written = table.numbers.kind[table.grid.index[rows, column]] != Kind.BLANK
    # A merged cell has its text in its first row only.
    if is_written[0] and not is_written.all():
        follows_written = is_written[1:] & is_written[:-1]
        if follows_written.mean() <= _MOST_ADJACENT:
            cells = filled_down(cells)
    distinct = cells.dictionary_encode()
    spellings = distinct.dictionary.to_pylist()
    first_with_key: dict[str, int] = {}
    codes = [
        first_with_key.setdefault(name_key(spelling), position)
        for position, spelling in enumerate(spellings)
    ]
    return KeyCells(np.array(codes)[distinct.indices.to_numpy()], spellings)


def split_members(table: FileTable, keys: dict[int, list[str]]) -> list[TableMember]:
    """The members, with their rows in the order of the file.

    `keys` has for each key column the values that are asked for, or none for all.
    """
    body = table.rows(Role.DATA)
    if not keys:
        return [TableMember("", body)]
    labels = {column: labels_in(table, body, column) for column in keys}
    is_asked = np.ones(len(body), bool)
    for column, wanted in keys.items():
        if wanted:
            is_asked &= _has_label(labels[column], wanted, table.names[column])
    if not is_asked.any():
        raise InputError("--where: no row meets all the conditions")

    member_of_row = combined([codes for codes, _ in labels.values()])
    members = []
    for positions in rows_of_members(member_of_row):
        first = positions[0]
        name = JOINT.join(spellings[codes[first]] for codes, spellings in labels.values())
        role = Role.SERIES if is_asked[first] else Role.NOT_ASKED
        members.append(TableMember(printable(name) or "(blank)", body[positions], role=role))
    return members


def _has_label(labels: KeyCells, wanted: list[str], column_name: str) -> np.ndarray:
    present = [name_key(spelling) for spelling in labels.spellings]
    for value in wanted:
        if name_key(value) not in present:
            listing = few([repr(spelling) for spelling in labels.spellings], MOST_LISTED)
            raise InputError(f"--where: {column_name} is never {value!r}; it has {listing}")
    return np.isin(labels.codes, [present.index(name_key(value)) for value in wanted])
