"""Columns that are told by their position in the line, as pandas and R print them.

Only the position can tell an empty cell, or a space within a name from one between two names.
"""

import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mlroot.dates.text.spellings import MONTH_NAME
from mlroot.files.formats.excerpts import Excerpt, is_mostly_digits
from mlroot.files.formats.splitting import TAB, Rows, split_rows
from mlroot.files.grid import check_cells
from mlroot.support.errors import InputError

_DATES_WITH_SPACES = [
    rf"\b\d\d? {MONTH_NAME} \d{{4}}\b",
    rf"\b{MONTH_NAME} \d\d?, \d{{4}}\b",
    rf"(?<!\d{{4}} )\b{MONTH_NAME} \d{{4}}\b(?![.,])",  # but not 1990 Jan 1500
    r"\d \d\d:\d\d(?::\d\d)?(?: [ap]m\b)?",
]
_DATE_WITH_SPACES = f"(?i){'|'.join(_DATES_WITH_SPACES)}"  # slow to compile, and seldom needed
_COMMENT_SIGN = re.compile(r"(?m)^#")


class Cuts(NamedTuple):
    positions: list[int]  # in a line, of a space between each two columns
    has_names: bool  # whether a name lines up with each column but the first


def find_cuts(excerpt: Excerpt) -> Cuts:
    """The positions that are blank in all lines of data, and in the names if these line up."""
    data = _inked([line for line in excerpt.data if is_mostly_digits(line)] or excerpt.data)
    gutters = [range(left.stop, right.start) for left, right in pairwise(_runs(data))]
    # pandas puts the name of its index on a second line.
    for name_lines in (excerpt.names[-1:], excerpt.names[-2:]):
        names = _inked(name_lines, len(data))
        positions = _cuts_between_names(gutters, names)
        if positions and not excerpt.is_set_off and _names_line_up(names, data, positions):
            return Cuts(positions, has_names=True)
    return Cuts([gutter.start for gutter in gutters], has_names=False)


def split_at(text: str, cuts: Cuts) -> Rows:
    """The cells between the cuts. A title or note that runs through a cut stays in one piece."""
    text = _COMMENT_SIGN.sub(" ", text).replace(TAB, " ")
    encoding, code_type = ("ascii", "u1") if text.isascii() else ("utf-32-le", "<u4")
    codes = np.frombuffer(text.encode(encoding), code_type).copy()
    ends = np.r_[np.flatnonzero(codes == ord("\n")), len(codes)]
    starts = np.r_[0, ends[:-1] + 1]
    check_cells(len(starts) * len(cuts.positions))

    places = starts[:, None] + np.array(cuts.positions, int)
    is_in_line = places < ends[:, None]
    cuts_a_word = is_in_line & (codes.take(places, mode="clip") != ord(" "))
    lines_up = ~cuts_a_word.any(axis=1)
    for row in np.flatnonzero(~lines_up):
        if is_mostly_digits(text[starts[row] : ends[row]]):
            raise InputError(
                f"row {row + 1} does not line up with the others; pass --separator space"
            )
    codes[places[is_in_line & lines_up[:, None]]] = ord(TAB)
    return split_rows(codes.tobytes().decode(encoding), TAB)


def _inked(lines: list[str], least_width: int = 0) -> np.ndarray:
    """Which positions hold a character, or lie within a date, in any of the lines."""
    is_inked = np.zeros(max([least_width, *map(len, lines)]), bool)
    for line in lines:
        line = _COMMENT_SIGN.sub(" ", line)
        line = re.sub(_DATE_WITH_SPACES, lambda date: date[0].replace(" ", "_"), line)
        is_inked[: len(line)] |= np.array(list(line)) != " "
    return is_inked


def _runs(mask: np.ndarray) -> list[range]:
    edges = np.flatnonzero(np.diff(np.r_[False, mask, False])).tolist()
    return [range(start, stop) for start, stop in zip(edges[::2], edges[1::2], strict=True)]


def _cuts_between_names(gutters: list[range], names: np.ndarray) -> list[int]:
    """In each gutter, where the names leave the most room. One name may span a whole gutter."""
    positions = []
    for gutter in gutters:
        if blanks := _runs(~names[gutter.start : gutter.stop]):
            widest = max(blanks, key=len)
            positions.append(gutter.start + widest.start)
    return positions


def _names_line_up(names: np.ndarray, data: np.ndarray, positions: list[int]) -> bool:
    """Whether each column after the first begins or ends just where its name does."""
    for start, stop in pairwise([*positions, len(names)]):
        name = np.flatnonzero(names[start:stop])
        cells = np.flatnonzero(data[start:stop])
        if not name.size or (name[0] != cells[0] and name[-1] != cells[-1]):
            return False
    return True
