"""Splitting lines of text into cells, at a separator that is known."""

import csv
import io
import re
from itertools import islice
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.files.grid import MAX_CELLS, check_cells
from mlroot.support.errors import InputError

TAB = "\t"
COMMA = ","
SPACE = " "  # one or more
ALIGNED = "  "  # two or more, which leaves "Real GDP" and "Jan 2020" whole
FIXED = "fixed"  # the position in the line
NONE = "\0"  # one column; decoding has removed this character
COMMENT_SIGNS = "#%"
SEPARATORS = {
    "tab": TAB,
    "semicolon": ";",
    "pipe": "|",
    "comma": COMMA,
    "aligned": ALIGNED,
    "space": SPACE,
    "fixed": FIXED,
    "none": NONE,
}

_ROWS_IN_BATCH = 200
# For each run of spaces that may be a separator, its pattern and the character to stand for it.
_RUNS_OF_SPACES = {SPACE: (r"[ \t]+", SPACE), ALIGNED: (r"[ \t]{2,}|\t", TAB)}


class Rows(NamedTuple):
    cells: pa.Array  # row after row
    lengths: np.ndarray  # how many each row has

    @property
    def usual_length(self) -> int:
        return int(np.bincount(self.lengths).argmax())


def split_rows(text: str, separator: str) -> Rows:
    """The cells of the text. Quotation marks protect a separator or line end within one."""
    if separator in _RUNS_OF_SPACES:
        run, separator = _RUNS_OF_SPACES[separator]
        text = _with_single_separators(text, run, separator)
    if len(text) > MAX_CELLS:  # a shorter one cannot have too many
        check_cells(text.count(separator) + text.count("\n"))
    if '"' in text:
        rows = _split_quoted(text, separator)
    else:
        lines = pc.split_pattern(pa.array([text]), "\n").flatten()
        rows = pc.split_pattern(lines, separator)
    return Rows(rows.flatten(), pc.list_value_length(rows).to_numpy())


def _with_single_separators(text: str, run: str, separator: str) -> str:
    """The text without margins and comment signs, and with one character for each run of spaces."""
    lines = pc.split_pattern(pa.array([text]), "\n").flatten()
    lines = pc.ascii_rtrim(pc.ascii_ltrim(lines, f"{COMMENT_SIGNS} \t"), " \t")
    trimmed = pc.binary_join(pa.ListArray.from_arrays([0, len(lines)], lines), "\n")
    return pc.replace_substring_regex(trimmed, run, separator)[0].as_py()


def _split_quoted(text: str, separator: str) -> pa.Array:
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8")  # a quarter of StringIO's memory
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != SPACE)
    batches = []
    try:
        while batch := list(islice(reader, _ROWS_IN_BATCH)):
            batches.append(pa.array(batch, pa.list_(pa.string())))
    except csv.Error:
        raise InputError(f"a quotation mark before row {reader.line_num} is never closed") from None
    rows = pa.concat_arrays(batches)

    # An unclosed quotation mark takes the rest of the file into its cell.
    last_cell = "".join(rows[-1].as_py()[-1:])
    last_line = text.rpartition("\n")[-1]
    if re.search(r"\n.*\d", last_cell) and '"' not in last_line:
        raise InputError(f"a quotation mark in row {len(rows)} is never closed")
    return rows
