"""Finds the row of a study's results that each printed number is to be compared with.

It needs only the keys of those rows, so every fault is found before anything is simulated.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import pandas as pd

from mlroot.experiments.published.printed_file import (
    PrintedNumber,
    Quantity,
    key_text,
    read_numbers,
)
from mlroot.experiments.published.settings import Difference, Published
from mlroot.support.errors import InputError
from mlroot.support.keywords import unknown
from mlroot.support.settings import maybe_number

_LINES_NAMED = 5  # of those that are left out


class Match(NamedTuple):
    """A printed number, and the position of a row of the results.

    With a `reason`, the row and the keys are not the number's own, but those of the evidence.
    """

    number: PrintedNumber
    row: int
    reason: str = ""


@dataclass(frozen=True)
class Printed:
    """The numbers of a published file, matched with the rows of a study."""

    settings: Published
    quantities: Mapping[str, Quantity]
    matches: list[Match]
    evidence: list[Match]
    left_out: list[PrintedNumber]  # for cells that the study does not have

    def note_on_left_out(self) -> str:
        """Return a sentence that names the numbers left out, or nothing if there are none."""
        if not self.left_out:
            return ""
        lines = [str(line) for line in dict.fromkeys(number.line for number in self.left_out)]
        named = ", ".join(lines[:_LINES_NAMED])
        if len(lines) > _LINES_NAMED:
            named += " and more"
        total = len(self.left_out) + len(self.matches)
        return (
            f"{len(self.left_out)} of the {total} numbers in {self.settings.file} are left out, "
            f"as their cells are not simulated: see line {named}."
        )


def match_printed(
    published: Published,
    rows: pd.DataFrame,
    quantities: Mapping[str, Quantity],
    built_in_names: Collection[str] = (),
) -> Printed:
    """Read the file, and match it with `rows`, the key columns of a study's results.

    The file may omit a key that it does not need to tell the rows apart. It may have cells that
    the study lacks, at other numbers or under `built_in_names`. Any other unknown word is
    taken for a misspelling.
    """
    path = published.file
    numbers = read_numbers(path, list(rows.columns), quantities)
    index = _RowIndex(rows, list(numbers[0].keys))

    matches = []
    left_out = []
    lines_seen: dict[tuple[int, str], int] = {}
    for number in numbers:
        place = f"{path}, line {number.line}"
        row = index.find(number.keys, place)
        if row is None:
            index.refuse_unknown_words(number.keys, built_in_names, place)
            left_out.append(number)
            continue
        first_line = lines_seen.setdefault((row, number.quantity), number.line)
        if first_line != number.line:
            raise InputError(f"{place} repeats the cell of line {first_line}")
        matches.append(Match(number, row))
    if not matches:
        example = describe(numbers[0].keys)
        raise InputError(f"{path} has none of the cells that are simulated; its first is {example}")

    evidence = []
    for position, difference in enumerate(published.differences):
        evidence += _evidence(difference, matches, index, f"differences[{position}]")
    return Printed(published, quantities, matches, evidence, left_out)


def describe(keys: Mapping[str, str], separator: str = ", ") -> str:
    """Return the keys of a cell as "nobs=100, rho=0.9"."""
    return separator.join(f"{key}={value}" for key, value in keys.items())


class _RowIndex:
    """The rows of a study, by the key columns that the published file has."""

    def __init__(self, rows: pd.DataFrame, columns: Sequence[str]) -> None:
        self.columns = columns
        self._rows = rows.map(key_text)
        self._values = {column: list(self._rows[column].unique()) for column in columns}
        self._positions = defaultdict(list)
        for position, row in enumerate(self._rows.to_dict("records")):
            self._positions[tuple(row[column] for column in columns)].append(position)

    def find(self, keys: Mapping[str, str], place: str) -> int | None:
        """Return the position of the one row with these keys, or None if there is none."""
        positions = self._positions.get(tuple(keys[column] for column in self.columns))
        if not positions:
            return None
        if len(positions) > 1:
            alike = self._rows.iloc[positions]
            needed = next(column for column in alike if alike[column].nunique() > 1)
            raise InputError(
                f"{place} fits {len(positions)} rows of the results; add the column '{needed}'"
            )
        return positions[0]

    def refuse_unknown_words(
        self, keys: Mapping[str, str], built_in_names: Collection[str], place: str
    ) -> None:
        for column, value in keys.items():
            is_word = isinstance(maybe_number(value), str)
            if is_word and value not in self._values[column] and value not in built_in_names:
                raise InputError(f"{place}: {unknown(column, value, self._values[column])}")


def _evidence(
    difference: Difference, matches: list[Match], index: _RowIndex, place: str
) -> list[Match]:
    """Return, for each printed number that the difference concerns, the row that tests it."""
    for column in [*difference.where, *difference.instead]:
        if column not in index.columns:
            raise InputError(f"{place}: {unknown('column of the file', column, index.columns)}")
    where = {column: key_text(value) for column, value in difference.where.items()}
    instead = {column: key_text(value) for column, value in difference.instead.items()}

    evidence = []
    for match in matches:
        if where.items() <= match.number.keys.items():
            keys = match.number.keys | instead
            row = index.find(keys, place)
            if row is None:
                raise InputError(f"{place}: the results will have no row with {describe(keys)}")
            evidence.append(Match(replace(match.number, keys=keys), row, difference.reason))
    if not evidence:
        raise InputError(f"{place}: no printed cell has {describe(where)}")
    return evidence
