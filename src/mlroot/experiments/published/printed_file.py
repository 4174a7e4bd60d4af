"""Reads a CSV file of printed numbers, and refuses one that is not well formed."""

import csv
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any, NamedTuple

from mlroot.support.errors import InputError
from mlroot.support.keywords import unknown

# They may stand beside the keys, so that a copy of a result file serves as a published one.
_UNUSED_COLUMNS = (
    "note",
    "source",
    "se",
    "se_pct",
    "adjusted_se_pct",
    "failed",
    "coverage_pct",
    "coverage_se_pct",
)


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
    """Return one spelling of a key, so that 1, 1.0 and "1.00" are the same cell."""
    text = " ".join(str(value).split()).lstrip("'")  # result files put one before a sign
    try:
        number = float(text)
    except ValueError:
        return text
    if math.isnan(number):
        return ""
    return f"{number + 0.0:.10g}"  # adding zero turns -0 into 0


def read_numbers(
    path: str, keys: Collection[str], quantities: Mapping[str, Quantity]
) -> list[PrintedNumber]:
    """Return the numbers in the file, which has some of the `keys` and `quantities` as columns.

    A blank stands for a number that was not printed.
    """
    rows = _read_rows(path)
    header = rows.pop(min(rows))
    _check_header(path, header, keys, quantities)

    numbers = []
    for line, cells in rows.items():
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
    rows = {}
    try:
        with Path(path).open(encoding="utf-8-sig", newline="") as file:
            reader = csv.reader(file, skipinitialspace=True)
            for cells in reader:
                if any(cell.strip() for cell in cells):
                    rows[reader.line_num] = [cell.strip() for cell in cells]
    except (UnicodeDecodeError, csv.Error):
        raise InputError(f"{path} is not a CSV file in UTF-8") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}") from None
    if not rows:
        raise InputError(f"{path} is empty")
    return rows


def _check_header(
    path: str, header: list[str], keys: Collection[str], quantities: Collection[str]
) -> None:
    known = [*keys, *quantities, "replications"]
    for name in filter(None, header):  # a spreadsheet can leave a column with no name
        if name not in known and name not in _UNUSED_COLUMNS:
            raise InputError(f"{path}: {unknown('column', name, [*known, 'note'])}")
        if header.count(name) > 1:
            raise InputError(f"{path}: the column '{name}' is repeated")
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
