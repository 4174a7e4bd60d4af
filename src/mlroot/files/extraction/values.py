"""From the cells of one series to its numbers, with NaN where they are missing."""

import shlex
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from mlroot.files.cells.numbers import GROUP_SCALE, Kind, decimal_mark
from mlroot.files.description import FileTable
from mlroot.files.extraction.missing_codes import remove_codes
from mlroot.files.request import Request
from mlroot.files.text import printable
from mlroot.support.errors import InputError

_LONGEST_QUOTED = 60  # characters of a cell, in a message
_MOST_WORDS = 3  # that a message offers for --missing
_FAR_LARGER = 100  # times


@dataclass(frozen=True)
class Cells:
    """One column in the rows of one member."""

    table: FileTable
    rows: np.ndarray
    column: int

    @cached_property
    def index(self) -> np.ndarray:
        """Their positions in the table's `numbers`."""
        return self.table.grid.index[self.rows, self.column]

    def fault(self, is_faulty: np.ndarray, problem: str) -> InputError:
        """The error that quotes the first faulty cell."""
        row = self.rows[is_faulty.argmax()]
        cell = self.table.grid.cell(row, self.column)
        return InputError(f"{self.table.place(row)}: {cell[:_LONGEST_QUOTED]!r} {problem}")


class Values(NamedTuple):
    values: np.ndarray
    notes: list[str]


def read_values(cells: Cells, request: Request) -> Values:
    """The value in each row, and notes on what was guessed."""
    numbers = cells.table.numbers
    kind = numbers.kind[cells.index]
    _refuse_text(cells, kind == Kind.TEXT)
    values, notes = _with_decimal_mark(cells, kind, request.decimal)
    for code in request.missing:
        with suppress(ValueError):  # a word, which scanning has dealt with
            values[values == float(code.replace(",", "."))] = np.nan

    # Sheets store 5% as 0.05, so a bare number among percentages could be either.
    is_percent = numbers.percent[cells.index]
    if is_percent.any() and (is_bare := ~is_percent & (np.abs(values) > 0)).any():
        raise cells.fault(is_bare, "lacks the percent sign that other cells have")
    is_abbreviated = numbers.suffixed[cells.index] & ~np.isnan(values)
    if is_abbreviated.any():
        _refuse_stray_abbreviations(cells, values, is_abbreviated)
        notes.append("K, M, B and T were read as thousands, millions, billions and trillions")
    if numbers.flagged[cells.index].any():
        notes.append("status letters and footnote marks after the numbers were ignored")
    if "none" not in request.missing:
        notes += remove_codes(values)
    if request.dash == "zero":
        values[numbers.dash[cells.index]] = 0
    return Values(values, notes)


def _refuse_text(cells: Cells, is_text: np.ndarray) -> None:
    if not is_text.any():
        return
    texts = pc.unique(cells.table.grid.take(cells.rows[is_text], cells.column))
    examples = texts[:_MOST_WORDS].to_pylist()
    words = [text for text in examples if _may_mark_missing(text)]
    if examples[0] not in words:
        raise cells.fault(is_text, "is not a number; correct it, or leave the cell empty")
    flags = " ".join(f"--missing {shlex.quote(printable(w)[:_LONGEST_QUOTED])}" for w in words)
    raise cells.fault(is_text, f"is not a number; if it marks a missing value, pass {flags}")


def _may_mark_missing(text: str) -> bool:
    """Not if it begins like a number, or has more digits than letters: that is a slip."""
    if text[0].isdigit():
        return False
    return sum(map(str.isdigit, text)) <= sum(map(str.isalpha, text))


def _with_decimal_mark(cells: Cells, kind: np.ndarray, given_mark: str | None) -> Values:
    """The values, with 1.234 and 1,234 read as the series or else its table suggests."""
    notes = []
    mark = given_mark or decimal_mark(kind) or cells.table.decimal
    if mark is None:
        mark = _mark_without_evidence(cells, kind)
        if _mark_is_open(cells, kind):
            notes.append(f"{mark!r} was taken for the decimal mark; --decimal overrides that")
    if mark == ".":
        has_other_mark = kind == Kind.COMMA
        has_decimals = kind == Kind.DOUBTFUL_POINT
    else:
        has_other_mark = kind == Kind.POINT
        has_decimals = kind == Kind.DOUBTFUL_COMMA
    if has_other_mark.any():
        problem = f"is not a number with {mark!r} as the decimal mark; correct it or pass --decimal"
        raise cells.fault(has_other_mark, problem)
    values = cells.table.numbers.value[cells.index]
    values[has_decimals] /= GROUP_SCALE
    return Values(values, notes)


def _mark_is_open(cells: Cells, kind: np.ndarray) -> bool:
    """Whether the mark matters. A comma between the cells speaks for a point within them."""
    if (kind == Kind.DOUBTFUL_COMMA).any():
        return True
    return (kind == Kind.DOUBTFUL_POINT).any() and cells.table.grid.separator != ","


def _mark_without_evidence(cells: Cells, kind: np.ndarray) -> str:
    if not _mark_is_open(cells, kind):
        return "."
    has_point = kind == Kind.DOUBTFUL_POINT
    has_comma = kind == Kind.DOUBTFUL_COMMA
    if (kind == Kind.WHOLE).any() or (has_point.any() and has_comma.any()):
        problem = "could have a decimal mark or a thousands mark; pass --decimal . or --decimal ,"
        raise cells.fault(has_point | has_comma, problem)
    # The two readings differ by a factor of 1000 throughout, which leaves the test as it is.
    if has_point.any() or cells.table.grid.separator == ",":
        return "."
    return ","


def _refuse_stray_abbreviations(
    cells: Cells, values: np.ndarray, is_abbreviated: np.ndarray
) -> None:
    """A few letters among plain numbers, which would make them far larger, may well be flags."""
    plain = np.abs(values[~is_abbreviated & ~np.isnan(values)])
    if len(plain) <= is_abbreviated.sum() or not plain.any():
        return
    if np.abs(values[is_abbreviated]).min() > _FAR_LARGER * plain.max():
        raise cells.fault(
            is_abbreviated, "has a letter that would make it far larger than the rest"
        )
