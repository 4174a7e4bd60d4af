"""The few lines of a text by which the ways to split it are judged."""

import re
from itertools import groupby
from statistics import median
from typing import NamedTuple

_HEAD_CHARACTERS = 1 << 22
_HEAD_LINES = 2000
_MOST_LINES = 100  # from each end of the table
_FEWEST_LINES = 3
_MOST_CHARACTERS = 50_000  # from each end, which limits the lines of a wide table
_MOST_NAME_LINES = 3
_NUMERAL = re.compile(r"(?<!\w)\d+\b")  # M2 and 10Y have none
_MISSING_MARK = re.compile(r"(?i)\b(?:nan|nat|na|none|null)\b")
_WORD = re.compile(r"\w")


class Excerpt(NamedTuple):
    data: list[str]  # lines with numerals, from the top and the bottom of the table
    names: list[str]  # the last lines above it, of which one may name its columns
    is_set_off: bool = False  # by an empty line from those, which may then be a title


def excerpt_of(text: str) -> Excerpt:
    """The table is taken to begin with the longest run of lines that have numerals."""
    head = text[:_HEAD_CHARACTERS].split("\n", _HEAD_LINES)
    is_whole = len(head) <= _HEAD_LINES and len(text) <= _HEAD_CHARACTERS
    if not is_whole and len(head) > 1:
        head.pop()  # the rest, or a line that was cut
    if not any(_NUMERAL.search(line) for line in head):
        return Excerpt(head[:_MOST_LINES], names=[])

    start = _first_line_of_data(head)
    count = min(_MOST_LINES, max(_FEWEST_LINES, _MOST_CHARACTERS // len(head[start])))
    data = [line for line in head[start:] if _NUMERAL.search(line)]
    if is_whole:
        bottom = data[count:][-count:]
    else:
        _, *last_lines = text[-_HEAD_CHARACTERS:].rsplit("\n", count)
        bottom = [line for line in last_lines if _NUMERAL.search(line)]
    is_set_off = start > 0 and not head[start - 1].strip()
    return Excerpt(data[:count] + bottom, _last_paragraph(head[:start]), is_set_off)


def is_mostly_digits(line: str) -> bool:
    return len(re.findall(r"\d", line)) > _letter_count(line)


def _letter_count(line: str) -> int:
    return len(re.findall(r"[^\W\d]", _MISSING_MARK.sub("", line[:_MOST_CHARACTERS])))


def _first_line_of_data(lines: list[str]) -> int:
    def has_numeral(row: int) -> bool:
        return bool(_NUMERAL.search(lines[row]))

    written = [row for row, line in enumerate(lines) if _WORD.search(line)]
    runs = [list(rows) for is_data, rows in groupby(written, has_numeral) if is_data]
    longest = max(runs, key=len)[:_MOST_LINES]
    # Names and titles may have numerals too, but far more letters than the data.
    letters = {row: _letter_count(lines[row]) for row in longest}
    most_in_data = 2 * median(letters.values()) + 2
    return next(row for row in longest if letters[row] <= most_in_data)


def _last_paragraph(lines: list[str]) -> list[str]:
    """The last lines with words that no empty line divides."""
    paragraph: list[str] = []
    for line in reversed(lines):
        if _WORD.search(line):
            paragraph.insert(0, line)
        elif paragraph and not line.strip():
            break
    return paragraph[-_MOST_NAME_LINES:]
