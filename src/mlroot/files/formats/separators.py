"""Choosing the separator: each is tried on an excerpt, and the most regular table wins."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.dates.text.parsing import parse_dates, spelled_units
from mlroot.dates.text.spellings import TIME_OF_DAY
from mlroot.dates.times import share_counting
from mlroot.files.cells.numbers import Kind, scan
from mlroot.files.formats.excerpts import Excerpt
from mlroot.files.formats.fixed_width import find_cuts, split_at
from mlroot.files.formats.spaced_names import names_in
from mlroot.files.formats.splitting import (
    ALIGNED,
    COMMA,
    FIXED,
    NONE,
    SEPARATORS,
    SPACE,
    TAB,
    Rows,
    split_rows,
)
from mlroot.support.errors import InputError
from mlroot.support.patterns import matches

_NEVER_IN_A_NUMBER = (TAB, ";", "|")
_WEIGHT_OF_NAMES = 0.4  # beside 1 for the data
_TIE_MARGIN = 0.02  # a difference in regularity that decides nothing
_NEARLY_AS_GOOD = 0.8  # as a share of the best, which allows for a typo or a footer
_MOST_CELLS = 40  # of a row, that are read


@dataclass(frozen=True)
class _Trial:
    """The table that one separator makes of the excerpt."""

    separator: str
    numbers: pa.Array  # its cells that are numbers
    word_count: int  # those that are neither numbers nor dates
    legibility: float  # the share of numbers and dates among the cells with digits
    names_fit: float  # 1 if a line above names each column

    @property
    def regularity(self) -> float:
        return self.legibility + _WEIGHT_OF_NAMES * self.names_fit

    def numbers_split_by(self, other: "_Trial") -> pa.Array:
        """Its numbers that the other table has as two cells, such as 49,86 or 499 315.8."""
        mark = SPACE if other.separator == FIXED else other.separator
        # If that one has fewer words, it has joined them into dates: 08 Feb 2007,4.
        if mark not in (COMMA, SPACE) or other.word_count < self.word_count:
            return self.numbers[:0]
        return self.numbers.filter(matches(self.numbers, rf".*\d{mark}\d.*"))


def find_separator(excerpt: Excerpt, decimal: str | None) -> str:
    """The separator that gives the most regular table. Of equals, that with the fewest words."""
    candidates = _candidates(excerpt)
    if len(candidates) == 1:
        return candidates[0]
    trials = [_try(separator, excerpt) for separator in candidates]
    best = max(trials, key=lambda trial: (trial.regularity, -trial.word_count))
    for trial in trials:
        is_nearly_as_good = trial.legibility > _NEARLY_AS_GOOD * best.legibility
        if trial.separator in _NEVER_IN_A_NUMBER and is_nearly_as_good:
            return trial.separator

    rivals = [trial for trial in trials if trial.regularity >= best.regularity - _TIE_MARGIN]
    if excerpt.is_set_off and best.separator == ALIGNED:  # a title must not join two columns
        rivals = [trial for trial in trials if trial.legibility >= best.legibility - _TIE_MARGIN]
    for rival in rivals:
        if len(best.numbers_split_by(rival)):
            return _one_number_or_two(best, rival, decimal)
        if len(rival.numbers_split_by(best)):
            return _one_number_or_two(rival, best, decimal)
    return best.separator


def _candidates(excerpt: Excerpt) -> list[str]:
    text = "\n".join(_masked(line).strip(" ") for line in excerpt.data)
    candidates = [mark for mark in (*_NEVER_IN_A_NUMBER, COMMA, ALIGNED) if mark in text]
    if SPACE in text or TAB in text:
        candidates.append(SPACE)
    if SPACE in text and not any(TAB in line or '"' in line for line in excerpt.data):
        candidates.append(FIXED)
    if not candidates or _could_be_one_column(excerpt.data):
        candidates.append(NONE)
    return candidates


def _masked(line: str) -> str:
    """The line with a stand-in for each quoted cell, since that is one cell to any separator."""

    def stand_in(quoted: re.Match) -> str:
        return "0.5" if re.search(r"\d", quoted[0]) else "x"

    return re.sub(r'"[^"]*"', stand_in, line).replace('"', "")


def _could_be_one_column(lines: list[str]) -> bool:
    whole_lines = scan(pa.array([_masked(line).strip() for line in lines]))
    has_a_number = ((whole_lines.kind >= Kind.WHOLE) | whole_lines.suffixed).any()
    return bool(has_a_number) and not _begins_with_a_count(lines)


def _begins_with_a_count(lines: list[str]) -> bool:
    """Whether years or row numbers lead the lines, so that 1980,50 is two cells."""
    leading = [re.match(r"\s*(\d{1,9})[, ]", line) for line in lines]
    steps = np.diff([int(number[1]) for number in leading if number])
    is_on_most_lines = len(steps) >= _NEARLY_AS_GOOD * (len(lines) - 1)
    return is_on_most_lines and share_counting(steps) > _NEARLY_AS_GOOD


def _try(separator: str, excerpt: Excerpt) -> _Trial:
    if separator == FIXED:
        return _try_positions(excerpt)
    rows = split_rows("\n".join(_masked(line) for line in excerpt.data), separator)
    if separator in _NEVER_IN_A_NUMBER:
        is_usual = rows.lengths > 1  # empty cells at the end of a row may be left out
    else:
        is_usual = rows.lengths == rows.usual_length
    fits = [_names_fit(line, excerpt.data[0], separator, rows) for line in excerpt.names]
    return _judge(separator, rows, is_usual, max(fits, default=0))


def _try_positions(excerpt: Excerpt) -> _Trial:
    cuts = find_cuts(excerpt)
    try:
        rows = split_at("\n".join(excerpt.data), cuts)
    except InputError:
        return _Trial(FIXED, pa.array([], pa.string()), word_count=0, legibility=0, names_fit=0)
    return _judge(FIXED, rows, rows.lengths > 1, float(cuts.has_names))


def _judge(separator: str, rows: Rows, is_usual: np.ndarray, names_fit: float) -> _Trial:
    """The trial of these rows, of which those that are not of a usual length earn nothing."""
    row_of_cell = np.repeat(np.arange(len(rows.lengths)), rows.lengths)
    first_of_row = np.cumsum(rows.lengths) - rows.lengths
    is_read = np.arange(len(row_of_cell)) - first_of_row[row_of_cell] < _MOST_CELLS
    cells = pc.utf8_trim_whitespace(rows.cells.filter(is_read))
    row_of_cell = row_of_cell[is_read]

    is_number = scan(cells).kind >= Kind.WHOLE
    is_legible = is_number.copy()
    is_legible[~is_number] = _is_time_or_quantity(cells.filter(~is_number))
    legible_in_row = np.bincount(row_of_cell, is_legible)
    with_digits_in_row = np.bincount(row_of_cell, matches(cells, r".*\d.*")).clip(1)
    legibility = float(np.mean(np.where(is_usual, legible_in_row / with_digits_in_row, 0)))
    word_count = int(np.count_nonzero(~is_legible))
    return _Trial(separator, cells.filter(is_number), word_count, legibility, names_fit)


def _is_time_or_quantity(cells: pa.Array) -> np.ndarray:
    is_legible = matches(cells, rf"{TIME_OF_DAY}|[\d.]+ ?[kmb]")
    units = spelled_units(cells)
    for unit in set(units.tolist()) - {""}:  # 1980 50 is spelled like a month, but is none
        is_legible[units == unit] = parse_dates(cells.filter(units == unit)).known
    return is_legible


def _names_fit(line: str, first_data: str, separator: str, rows: Rows) -> float:
    """1 if the line has a name for each column, a half if it lacks just the first, or else 0."""
    line = _masked(line)
    if separator == NONE:
        return 1
    if separator not in (SPACE, ALIGNED):
        return float(separator in line)
    indent = len(line) - len(line.lstrip(" "))
    first_cell = re.match(r"\s*\S*", first_data)
    skips_first_cell = first_cell is not None and indent >= first_cell.end()
    if names_in(line, rows.usual_length) and not skips_first_cell:
        return 1
    return 0.5 if names_in(line, rows.usual_length - 1) else 0


def _one_number_or_two(joining: _Trial, splitting: _Trial, decimal: str | None) -> str:
    """The separator, where two tables are equally regular and have different numbers."""
    disputed = joining.numbers_split_by(splitting)
    if splitting.separator == decimal:
        return joining.separator
    has_padded_group = matches(disputed, r".*\d 0\d\d.*").any()  # 1 020.5, since 020.5 is odd
    if has_padded_group:
        return joining.separator
    if splitting.names_fit == 1:
        return splitting.separator
    flag_values = {separator: name for name, separator in SEPARATORS.items()}
    raise InputError(
        f"{disputed[0].as_py()!r} could be one number or two; pass --separator "
        f"{flag_values[joining.separator]} or --separator {flag_values[splitting.separator]}"
    )
