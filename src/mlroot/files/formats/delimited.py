"""From text to a grid."""

import re
from dataclasses import replace

from mlroot.files.formats.excerpts import excerpt_of
from mlroot.files.formats.fixed_width import find_cuts, split_at
from mlroot.files.formats.separators import find_separator
from mlroot.files.formats.spaced_names import split_with_names
from mlroot.files.formats.splitting import FIXED, SEPARATORS, split_rows
from mlroot.files.grid import Grid
from mlroot.support.errors import InputError

_OPENING = 1 << 16  # characters, in which markup shows itself
_JSON_OR_PDF = r"%PDF|\{\s*\"|\[\s*[\[{]"
# <DATE> is a name. Markup has a declaration, a tag with attributes, or one that closes.
_MARKUP = r"<[?!]|<html|<[a-z][\w:]*\s[^<>]*=|<[a-z].*(?:</[a-z]|/>)"
_DECLARED_SEPARATOR = r'"?sep=(.)"?(?=\n)'  # Excel's first line
_CONTINUED = "  \\\n"  # how pandas ends the names of a printout that goes on below


def text_grid(text: str, separator_name: str | None, decimal: str | None) -> Grid:
    """The cells of a text table. `separator_name` is the value of --separator."""
    if re.match(rf"(?is)\s*(?:{_JSON_OR_PDF}|{_MARKUP})", text[:_OPENING]):
        raise InputError("this is HTML, XML, JSON or PDF, not a table; export the data as CSV")
    if _CONTINUED in text[:_OPENING]:
        text = text.replace(_CONTINUED, "\n")
    if separator_name:
        if separator_name not in SEPARATORS:
            raise InputError(f"--separator must be one of {', '.join(SEPARATORS)}")
        separator = SEPARATORS[separator_name]
    elif declared := re.match(_DECLARED_SEPARATOR, text):
        separator = declared[1]
        text = text[declared.end() :]
    else:
        separator = find_separator(excerpt_of(text), decimal)

    if separator == FIXED:
        rows = split_at(text, find_cuts(excerpt_of(text)))
    elif separator.isspace():
        rows = split_with_names(text, separator)
    else:
        rows = split_rows(text, separator)
    return replace(Grid.from_cells(rows.cells, rows.lengths), separator=separator)
