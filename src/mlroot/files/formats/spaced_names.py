"""Lines of names that are spaced unlike the numbers under them."""

import re

import numpy as np
import pyarrow as pa

from mlroot.dates.text.spellings import PART_OF_YEAR
from mlroot.files.formats.excerpts import is_mostly_digits
from mlroot.files.formats.splitting import COMMENT_SIGNS, Rows, split_rows

_SPACINGS = (r"\s{2,}|\t", r"\s+")
_MOST_ROWS_ABOVE = 3  # from the numbers to their names


def names_in(line: str, count: int) -> list[str] | None:
    """The names in the line, if wide or narrow spaces divide it into this many."""
    for spacing in _SPACINGS:
        names = re.split(spacing, line.lstrip(f"{COMMENT_SIGNS} \t").rstrip("# \t"))
        if len(names) == count:
            return names
    return None


def split_with_names(text: str, separator: str) -> Rows:
    """The cells of a text that is divided by spaces or tabs, each name above its column."""
    rows = split_rows(text, separator)
    if respaced := _respaced(text, separator, rows):
        rows = split_rows(respaced, separator)
    if len(rows.lengths) > 1 and (rows.lengths[1:] == rows.lengths[0] + 1).all():
        # R and pandas leave out the corner above their row names.
        cells = pa.concat_arrays([pa.array([""]), rows.cells])
        return Rows(cells, np.full(len(rows.lengths), rows.lengths[1]))
    return rows


def _respaced(text: str, separator: str, rows: Rows) -> str | None:
    """The text with its lines of names divided as the numbers are, if any is not."""
    width = rows.usual_length
    is_full = np.r_[rows.lengths == width, False]
    # A table begins with two full rows after one that is not.
    table_starts = np.flatnonzero(~is_full[:-2] & is_full[1:-1] & is_full[2:]) + 1
    if width < 2 or not table_starts.size:
        return None
    lines = text.split("\n")
    if len(lines) != len(rows.lengths):  # a quoted cell spans lines
        return None

    is_changed = False
    for start in table_starts.tolist():
        above = range(max(start - _MOST_ROWS_ABOVE, 0), start)
        worded = [row for row in above if re.search(r"\w", lines[row])]
        if not worded or is_full[worded[-1]] or not is_mostly_digits(lines[start]):
            continue
        row = worded[-1]
        names = names_in(lines[row], width)
        has_full_names = is_full[worded].any()  # and then this line has their units
        if rows.lengths[row] == width - 1 and _lacks_corner(lines[row], lines[start]):
            lines[row] = f'""{separator}{lines[row].strip()}'
            is_changed = True
        elif names and not has_full_names and '"' not in lines[row]:
            lines[row] = separator.join(f'"{name}"' if " " in name else name for name in names)
            is_changed = True
    return "\n".join(lines) if is_changed else None


def _lacks_corner(names: str, data: str) -> bool:
    """Whether the names begin further right than the data, or with a month above the years."""
    if names.startswith(" ") and not data.startswith(" "):
        return True
    return re.match(rf"(?i)\s*(?:{PART_OF_YEAR})\s", names) is not None
