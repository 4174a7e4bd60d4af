"""CSV in which text stays text.

A spreadsheet runs a cell that starts with =, +, - or @ as a formula, so such text is written
after an apostrophe. `read_frame` takes that apostrophe off again.
"""

import csv
import io
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from mlroot.report.tables.model import Element, Facts, Table

if TYPE_CHECKING:
    import pandas as pd

# Text with apostrophes of its own before the sign gets one more, so that reading is exact.
_FORMULA = re.compile(r"'*\s*[-=+@]")
# A number in a column that also has words, or a sign by itself, runs nothing.
_HARMLESS = re.compile(r"[-=+]|-(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|-inf")
_SIGNIFICANT_DIGITS = "%.14g"  # the digits beyond these differ between machines


def render(element: Element) -> str:
    """The headings and the cells of a table. CSV has no place for titles, stars or notes."""
    if isinstance(element, Facts):
        element = element.as_table()
    if not isinstance(element, Table):
        return ""
    names = [column.full_name for column in element.columns]
    rows = zip(*(column.cells for column in element.columns), strict=True)
    protected = ([_protected_cell(cell) for cell in row] for row in (names, *rows))
    return _lines(protected).removesuffix("\n")


def records_to_csv(records: Iterable[Mapping[str, Any]], names: Sequence[str]) -> str:
    """A row for each record, at full precision. A value that is absent or None is a blank."""
    rows = [[record.get(name) for name in names] for record in records]
    return _lines([_protected(value) for value in row] for row in (names, *rows))


def frame_to_csv(frame: "pd.DataFrame") -> str:
    """A result file's text, without the index."""
    protected = _with_text_changed(frame, _protected_cell)
    return protected.to_csv(index=False, float_format=_SIGNIFICANT_DIGITS, lineterminator="\n")


def read_frame(source: Path | IO[str]) -> "pd.DataFrame":
    """What `frame_to_csv` wrote. Only a blank is missing: "NA" and "None" may be labels."""
    import pandas as pd

    frame = pd.read_csv(source, keep_default_na=False, na_values="")
    return _with_text_changed(frame, _unprotected)


def _lines(rows: Iterable[Sequence[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _with_text_changed(frame: "pd.DataFrame", change: Callable[[Any], Any]) -> "pd.DataFrame":
    """A copy with `change` applied to the names, and to the columns that can hold text."""
    changed = frame.copy()
    for name in frame.columns:
        if frame[name].dtype.kind == "O" and any(isinstance(cell, str) for cell in frame[name]):
            changed[name] = frame[name].map(change)
    return changed.rename(columns=change)


def _protected(value: Any) -> Any:
    if isinstance(value, str) and _FORMULA.match(value):
        return f"'{value}"
    return value


def _protected_cell(value: Any) -> Any:
    """For a cell whose text may be a number."""
    if isinstance(value, str) and _HARMLESS.fullmatch(value):
        return value
    return _protected(value)


def _unprotected(value: Any) -> Any:
    if isinstance(value, str) and _FORMULA.match(value):
        return value.removeprefix("'")
    return value
