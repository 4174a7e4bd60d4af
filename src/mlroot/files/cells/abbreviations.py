"""Large numbers that are abbreviated, as 2.22M is.

Alone, 3M could as well be a maturity or a firm, so the other cells decide.
"""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.files.cells.numbers import Kind, Numbers, scan
from mlroot.files.grid import Grid
from mlroot.support.patterns import matches

_FACTORS = {
    **dict.fromkeys(["k", "tsd"], 1e3),
    **dict.fromkeys(["m", "mm", "mn", "mln", "mio", "million"], 1e6),
    **dict.fromkeys(["b", "bn", "bln", "mld", "mrd", "billion"], 1e9),
    **dict.fromkeys(["t", "tn", "trn", "trillion"], 1e12),
}
# Millimetres and tonnes are written in lower case.
_SUFFIX = "|".join(["(?-i:MM|T)", *(word for word in _FACTORS if word not in ("mm", "t"))])
_ABBREVIATED = rf"(?P<number>\D{{0,4}}\d[\d.,]*)\p{{Zs}}?(?P<suffix>{_SUFFIX})\.?"
_MOST_MATURITIES = 12  # that a column may list, from 1M to 24M
_USUAL_SPELLING = r".*\d(?-i:[KMBT])"


def enter_abbreviated(numbers: Numbers, grid: Grid) -> None:
    """Enter in `numbers` those cells of the grid that are abbreviated numbers."""
    places = np.flatnonzero(numbers.suffixed)
    places = places[numbers.kind[places] == Kind.TEXT]
    places = places[matches(grid.text.take(places), _ABBREVIATED)]
    if not places.size:
        return
    column_of_cell = np.zeros(len(grid.text), np.int32)
    column_of_cell[grid.index] = np.arange(grid.width)
    # The b of "1.1 b" is a status letter, unless its column has other abbreviations.
    flagged = np.flatnonzero(numbers.flagged & np.isin(column_of_cell, column_of_cell[places]))
    places = np.union1d(places, flagged[matches(grid.text.take(flagged), _ABBREVIATED)])

    groups = pc.extract_regex(grid.text.take(places), f"(?i)^{_ABBREVIATED}$")
    leading = scan(groups.field("number"))
    suffixes = pc.index_in(pc.utf8_lower(groups.field("suffix")), pa.array(list(_FACTORS)))
    values = leading.value * np.array(list(_FACTORS.values()))[suffixes.to_numpy()]
    values = np.char.mod("%.15g", values).astype(float)  # without the product's rounding error

    is_quantity = _is_quantity(grid, places, column_of_cell[places], leading.kind, values)
    is_number = is_quantity & np.isfinite(values)
    numbers.kind[places[is_number]] = leading.kind[is_number]
    numbers.value[places[is_number]] = values[is_number]
    numbers.suffixed[places[is_number]] = True
    numbers.flagged[places[is_number]] = False


def _is_quantity(
    grid: Grid, places: np.ndarray, columns: np.ndarray, kind: np.ndarray, values: np.ndarray
) -> np.ndarray:
    """Which of the abbreviated cells have decimals, or stand in a column of quantities."""
    has_decimals = kind > Kind.WHOLE
    if np.count_nonzero(has_decimals) == 1:  # which in another spelling may be a slip
        has_decimals &= matches(grid.text.take(places), _USUAL_SPELLING)

    distinct = np.unique(np.column_stack([columns, values]), axis=0)
    distinct_in_column = np.bincount(distinct[:, 0].astype(int), minlength=grid.width)
    holds_quantities = distinct_in_column > _MOST_MATURITIES
    holds_quantities[columns[has_decimals]] = True
    return holds_quantities[columns]
