"""Reads a file of printed numbers, and refuses one that is not well formed."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any, NamedTuple

from mlroot.support.errors import InputError
from mlroot.support.keywords import nearest, unknown

# Any other column is passed over, unless it is this like one that we need, and so may be a slip.
_LIKENESS_OF_A_SLIP = 0.7
# Result files have these, so that a copy of one serves as a published file.
_UNUSED_COLUMNS = ("se_pct", "adjusted_se_pct", "coverage_pct", "coverage_se_pct")


class Quantity(NamedTuple):
    """A column of results that can be checked against print."""

    statement: str
    lowest: float = -math.inf
    highest: float = math.inf


@dataclass(frozen=True)
class PrintedNumber:
    """One number of the file. `keys` name its cell, as `key_text` spells them."""

    line: int
    keys: dict[str, str]
    quantity: str
    value: Decimal
    replications: int | None

    @property
    def position(self) -> tuple[int, str]:
        """Its line and its column in the file."""
        return self.line, self.quantity


def key_text(value: Any) -> str:
    """Return one spelling of a key, so that 1, 1.0 and "1.00" are the same cell. 007 is a label."""
    text = " ".join(str(value).split()).lstrip("'")  # result files put one before a sign
    if re.fullmatch(r"0\d+", text):
        return text
    try:
        number = float(text)
    except ValueError:
        return text
    if math.isnan(number):
        return ""
    return f"{number + 0.0:.10g}"  # adding zero turns -0 into 0


def columns_of(path: str) -> list[str]:
    """Return the names of the file's columns."""
    rows = _read_rows(path)
    return rows[min(rows)]


def read_numbers(
    path: str, keys: Collection[str], quantities: Mapping[str, Quantity]
) -> list[PrintedNumber]:
    """Return the numbers in the file, which has some of the `keys` and `quantities` as columns.

    A blank stands for a number that was not printed.
    """
    rows = _read_rows(path)
    known = {name.casefold(): name for name in [*keys, *quantities, "replications"]}
    names = {line: [known.get(cell.casefold(), cell) for cell in rows[line]] for line in rows}
    header_lines = [line for line in rows if not quantities.keys().isdisjoint(names[line])]
    header_line = min(header_lines or rows)  # titles may stand above it
    header = names[header_line]
    _check_header(path, header, list(known.values()), quantities)

    numbers = []
    for line, cells in rows.items():
        is_footnote = not any(cells[1:]) and re.search(r"[^\W\d]{4}.* ", cells[0])
        if line <= header_line or is_footnote:
            continue
        place = f"{path}, line {line}"
        if len(cells) != len(header):
            raise InputError(f"{place}: {len(cells)} values under {len(header)} column names")
        row = dict(zip(header, cells, strict=True))
        cell = {key: key_text(row[key]) for key in header if key in keys}
        replications = _replications(place, row.get("replications", ""))
        for name, quantity in quantities.items():
            if row.get(name):
                value = _number(place, name, row[name])
                if not quantity.lowest <= value <= quantity.highest:
                    limits = f"from {quantity.lowest:g} to {quantity.highest:g}"
                    raise InputError(f"{place}: {name} must be {limits}; got {row[name]}")
                numbers.append(PrintedNumber(line, cell, name, value, replications))
    if not numbers:
        raise InputError(f"{path} has no numbers")
    return numbers


def _read_rows(path: str) -> dict[int, list[str]]:
    """Return the cells of each row that has any, by the number of its line."""
    if not Path(path).is_file():
        raise InputError(f"there is no file '{path}' in {Path.cwd()}")
    from mlroot.files.plain_tables import read_plain_table  # it loads the whole reader

    try:
        return read_plain_table(Path(path))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _check_header(
    path: str, header: list[str], known: list[str], quantities: Collection[str]
) -> None:
    absent = [name for name in known if name not in header]
    for name in header:
        if name in known and header.count(name) > 1:
            raise InputError(f"{path}: the column '{name}' is repeated")
        is_extra = name not in known and name not in _UNUSED_COLUMNS
        if is_extra and nearest(name, absent, _LIKENESS_OF_A_SLIP):
            raise InputError(f"{path}: {unknown('column', name, known)}")
    if not any(name in header for name in quantities):
        raise InputError(f"{path} needs a column of printed numbers: {' or '.join(quantities)}")


def _number(place: str, column: str, text: str) -> Decimal:
    """Return the number with its digits as typed. Text copied from print has a true minus."""
    try:
        number = Decimal(text.replace("\N{MINUS SIGN}", "-"))
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite() or not math.isfinite(number):
        raise InputError(f"{place}: {column} must be a number or a blank; got '{text}'")
    return number


def _replications(place: str, text: str) -> int | None:
    """Return the count, or None where the file gives none. A result file has 0 for that."""
    if not text:
        return None
    count = _number(place, "replications", text)
    if count < 0 or count != int(count):
        raise InputError(f"{place}: replications must be a whole number; got '{text}'")
    return int(count) or None
