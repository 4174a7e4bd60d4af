"""From the cells of one series to its numbers, with NaN where they are missing."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from mlroot.files.cells.numbers import Kind, decimal_mark
from mlroot.files.description import Table
from mlroot.files.request import Request
from mlroot.support.errors import InputError

_LONG_NINES = np.array(
    [-float("9" * whole + "." + "9" * part) for whole in range(2, 10) for part in range(4)]
    + [float("9" * whole + "." + "9" * part) for whole in range(3, 10) for part in range(4)]
)
_SHORT_NINES = (-9.9, -9.99, -9.999, -9.9999, 99.9, 99.99, 99.999)  # which data can be, too
_EPSILON = float(np.finfo(float).eps)


@dataclass(frozen=True)
class Cells:
    """One column in the rows of one member."""

    table: Table
    rows: np.ndarray
    column: int

    @property
    def index(self) -> np.ndarray:
        return self.table.grid.index[self.rows, self.column]

    def fault(self, where: np.ndarray, problem: str) -> InputError:
        row = self.rows[where.argmax()]
        cell = self.table.grid.cell(row, self.column)
        return InputError(f"{self.table.place(row)}: {cell[:60]!r} {problem}")


def read_values(cells: Cells, request: Request, notes: list[str]) -> np.ndarray:
    numbers, index = cells.table.numbers, cells.index
    kind, values = numbers.kind[index], numbers.value[index]
    if (bad := kind == Kind.TEXT).any():
        raise cells.fault(bad, "is not a number; correct it, or leave the cell empty")
    mark = request.decimal or decimal_mark(kind) or cells.table.decimal
    mark = mark or _doubtful_mark(cells, kind, notes)
    if (bad := kind == (Kind.COMMA if mark == "." else Kind.POINT)).any():
        problem = f"is not a number with {mark!r} as the decimal mark; correct it or pass --decimal"
        raise cells.fault(bad, problem)
    values[kind == (Kind.DOUBTFUL_POINT if mark == "." else Kind.DOUBTFUL_COMMA)] /= 1000
    if request.missing:
        values[np.isin(values, _as_numbers(request.missing))] = np.nan
    # Sheets store 5% as 0.05, so a bare number among percentages could be either.
    percent = numbers.percent[index]
    if percent.any() and (bad := ~percent & (np.abs(values) > 0)).any():
        raise cells.fault(bad, "lacks the percent sign that other cells have")
    if numbers.flagged[index].any():
        notes.append("status letters and footnote marks after the numbers were ignored")
    if "none" not in request.missing:
        _remove_codes(values, notes)
    if request.dash == "zero":
        values[numbers.dash[index]] = 0
    return values


def _doubtful_mark(cells: Cells, kind: np.ndarray, notes: list[str]) -> str:
    points, commas = kind == Kind.DOUBTFUL_POINT, kind == Kind.DOUBTFUL_COMMA
    comma_separates = cells.table.grid.separator == ","
    if not commas.any() and (not points.any() or comma_separates):
        return "."
    if (kind == Kind.WHOLE).any() or (points.any() and commas.any()):
        problem = "could have a decimal mark or a thousands mark; pass --decimal . or --decimal ,"
        raise cells.fault(points | commas, problem)
    # The two readings differ by a factor of 1000 throughout, which leaves the test as it is.
    mark = "." if points.any() or comma_separates else ","
    notes.append(f"{mark!r} was taken for the decimal mark; --decimal overrides that")
    return mark


def _as_numbers(codes: Sequence[str]) -> list[float]:
    found = []
    for code in codes:
        with suppress(ValueError):
            found.append(float(code.replace(",", ".")))
    return found


def _remove_codes(values: np.ndarray, notes: list[str]) -> None:
    """Blank the values that can only be codes such as -999, and point out those that may be."""

    def remove(codes: np.ndarray) -> None:
        notes.append(
            f"{values[codes][0]:.12g} was read as the code for a missing value; "
            "--missing none reads it as a number"
        )
        values[codes] = np.nan

    if (nines := np.isin(values, _LONG_NINES)).any():
        if (rest := values[~nines & ~np.isnan(values)]).size:
            low, high = rest.min(), rest.max()
            nines &= (values < 2 * low - high) | (values > 2 * high - low)
        if nines.any():
            remove(nines)
    for extreme in (np.fmin.reduce(values), np.fmax.reduce(values)):
        hits = values == extreme
        count, is_short = np.count_nonzero(hits), extreme in _SHORT_NINES
        if count < 2 and not is_short:
            continue
        rest = values[~hits & ~np.isnan(values)]
        distance = np.abs(rest - extreme).min() if rest.size else np.inf
        if is_short and count > 1 and distance > max(_range(rest) / 2, abs(extreme) / 3):
            remove(hits)
        elif distance > _range(rest) / (4 if is_short else 2) and len(np.unique(rest)) > 5:
            notes.append(
                f"{extreme:.12g} occurs {count} time(s), far from the other values, and was read "
                f"as a number; if it marks a missing value, pass --missing {extreme:.12g}"
            )


def _range(values: np.ndarray) -> float:
    return float(values.max()) - float(values.min()) if values.size else 0.0


def is_rounded_line(values: np.ndarray, log: bool) -> bool:
    """Whether only the rounding of their last digit keeps the values, or their logs, off a line."""
    if len(values) < 10 or np.abs(values).max() > 1e150:
        return False
    digits = (each for each in range(16) if np.array_equal(values.round(each), values))
    error = np.full(len(values), 10.0 ** -next(digits, 300) / 2)
    if log:
        values, error = np.log(values), error / values + _EPSILON
    error += 4 * _EPSILON * np.abs(values).max()
    line, slack = (np.linspace(each[0], each[-1], len(values)) for each in (values, error))
    rises = abs(values[-1] - values[0]) > len(values) * error.max()
    return bool(rises and (np.abs(values - line) <= error + slack).all())
