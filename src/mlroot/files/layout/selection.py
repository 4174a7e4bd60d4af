"""Which series of a table are asked for.

A series is named by its sheet, table, panel member and column. That whole name selects it, and
so does any part.
"""

import shlex
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import pyarrow.compute as pc

from mlroot.files.description import UNTITLED, FileTable, TableMember
from mlroot.files.layout.naming import Names
from mlroot.files.layout.ordering import in_order_of_time
from mlroot.files.layout.panel_advice import with_advice
from mlroot.files.layout.panels import split_members
from mlroot.files.remarks import MOST_LISTED, few
from mlroot.files.request import Request
from mlroot.files.roles import Role
from mlroot.files.text import JOINT, name_key, name_parts
from mlroot.support.errors import InputError

_BY_IS_IDLE = "time runs across, so each row is a series and --by was not used"


class _Match(NamedTuple):
    columns: list[int]
    members: set[str] | None = None  # by name; None is all of them


class Selection:
    """A table split into its members, and what each value of --column means in it."""

    def __init__(self, table: FileTable, sheet: str, request: Request) -> None:
        self.names = Names(table)
        self.table = replace(table, names=self.names.full)
        self.request = request
        self._title_parts = {*name_parts(table.title or UNTITLED), *name_parts(sheet)} - {""}
        self.keys: dict[int, list[str]] = {}
        self.members: list[TableMember] = []
        self.error: InputError | None = None  # which matters only if the table is asked for
        try:
            self.keys = self._find_keys()
            self.members = split_members(self.table, self.keys)
        except InputError as error:
            self.error = error
        self.matches = {name: match for name in request.columns if (match := self._match(name))}

    def as_asked(self) -> FileTable:
        """The table with its keys, members and series chosen."""
        table = self.table
        try:
            matches = self._matches_to_read()
            series = [column for match in matches for column in match.columns]
            table = self._with_roles(series)
            if self.request.columns and not matches:
                return table
            if self.error:
                raise self.error
            if not series:
                raise InputError(_nothing_to_test(table))
            members = [_with_its_series(member, matches) for member in self.members]
            table = in_order_of_time(replace(table, members=members), self.request)
            return with_advice(table, list(self.keys), self.request)
        except InputError as error:
            return replace(table, error=str(error))

    def asked_columns(self) -> list[int]:
        return sorted({column for match in self._matches_to_read() for column in match.columns})

    def _find_keys(self) -> dict[int, list[str]]:
        """For each column that --by or --where names, the values that --where admits."""
        if self.table.grid.turned:
            return {}
        keys = {}
        for name in self.request.keys:
            columns = self.names.find(name)
            if not columns:
                flag = "--by" if name in self.request.by else "--where"
                raise _unknown_column(name, flag, [self.names])
            keys[columns[0]] = self.request.conditions.get(name, [])
        return keys

    def _match(self, name: str) -> _Match | None:
        if columns := self.names.find(name):
            return _Match(columns)
        parts = name.split(JOINT)
        for start in range(len(parts) + 1):
            if match := self._match_within_table(parts[start:]):
                return match
            if name_key(parts[start]) not in self._title_parts:
                break
        return None

    def _match_within_table(self, parts: list[str]) -> _Match | None:
        """What the parts name, if the first of them are a member's and the others a column's."""
        for count in range(len(parts) + 1):
            members = self._members_with(parts[:count]) if count else None
            if count and not members:
                break
            if count == len(parts):
                return _Match(self.table.columns(Role.SERIES), members)
            if columns := self.names.find(JOINT.join(parts[count:])):
                return _Match(columns, members)
        return None

    def _members_with(self, parts: list[str]) -> set[str]:
        """The member of this name, or else all that have these parts."""
        wanted = [name_key(part) for part in parts]
        exact = {name for name, keys in self._member_parts.items() if keys == wanted}
        return exact or {
            name for name, keys in self._member_parts.items() if set(wanted) <= set(keys)
        }

    @cached_property
    def _member_parts(self) -> dict[str, list[str]]:
        return {
            member.name: name_parts(member.name)
            for member in self.members
            if member.name and member.role != Role.NOT_ASKED
        }

    def _matches_to_read(self) -> list[_Match]:
        """What is asked for, without the key columns and the series that --where excludes."""
        if self.request.columns:
            matches = list(self.matches.values())
        else:
            matches = [_Match(self.table.columns(Role.SERIES))]
        columns = [column for match in matches for column in match.columns]
        if self.table.grid.turned and columns:
            columns = self.names.with_labels(columns, self.request.conditions)
        admitted = set(columns) - set(self.keys)
        return [
            _Match([column for column in match.columns if column in admitted], match.members)
            for match in matches
        ]

    def _with_roles(self, series: list[int]) -> FileTable:
        table = self.table
        roles = table.column_roles.copy()
        roles[table.columns(Role.SERIES)] = Role.NOT_ASKED
        if self.request.columns:
            roles[table.columns(Role.TEXT)] = Role.NOT_ASKED
        roles[series] = Role.SERIES
        roles[list(self.keys)] = Role.KEY
        if table.grid.turned and self.request.by:
            table = replace(table, guesses=(*table.guesses, _BY_IS_IDLE))
        return replace(table, column_roles=roles)


def check_names(selections: Sequence[Selection], request: Request) -> None:
    """Refuse a value of --column that means nothing in any table."""
    for name in request.columns:
        if any(name in each.matches or not each.request.columns for each in selections):
            continue
        first = selections[0]
        if first.error:  # the name may well be that of a member
            raise first.error
        if (key := _column_with_label(first, name)) is not None:
            raise InputError(
                f"--column: {name!r} is a value in {first.table.names[key]!r}; if that tells "
                f"the members of a panel apart, add --by {shlex.quote(first.table.names[key])}"
            )
        members = [member.name for member in first.members if member.name]
        raise _unknown_column(
            name, "--column", [selection.names for selection in selections], members
        )


def _with_its_series(member: TableMember, matches: list[_Match]) -> TableMember:
    columns = [
        column
        for match in matches
        if match.members is None or member.name in match.members
        for column in match.columns
    ]
    if not columns:
        return replace(member, role=Role.NOT_ASKED)
    return replace(member, series=tuple(dict.fromkeys(columns)))


def _column_with_label(selection: Selection, name: str) -> int | None:
    """The column of text that has this name in a cell, and is not yet a key."""
    table = selection.table
    for column in table.columns(Role.TEXT):
        labels = pc.unique(table.grid.take(table.rows(Role.DATA), column)).to_pylist()
        if column not in selection.keys and name_parts(name)[0] in map(name_key, labels):
            return column
    return None


def _unknown_column(
    name: str, flag: str, all_names: Sequence[Names], members: Sequence[str] = ()
) -> InputError:
    if all_names[0].is_time(name):
        return InputError(f"{flag}: {name!r} is the time column; name another with --time")
    columns = [repr(names.full[column]) for names in all_names for column in names.usable]
    listing = few(list(dict.fromkeys(columns)), MOST_LISTED)
    if members:
        listing += f", and the members {few([repr(member) for member in members], MOST_LISTED)}"
    return InputError(f"{flag}: nothing is named {name!r}; the file has {listing}")


def _nothing_to_test(table: FileTable) -> str:
    problem = "the file has no column of numbers to test"
    if table.columns(Role.TEXT):
        return f"{problem}; if a word stands for missing values, name it with --missing"
    return problem
