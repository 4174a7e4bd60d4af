"""From text to a grid: finding the separator and splitting on it."""

import csv
import io
import re
from collections import Counter
from dataclasses import replace
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.files.cells.numbers import Kind, scan
from mlroot.files.grid import Grid, check_cells
from mlroot.sample.date_text import parse_dates
from mlroot.support.errors import InputError

ALIGNED = "  "  # two or more spaces, which leaves "Real GDP" and "Jan 2020" whole
SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " ", "none": "\0"}
# Those that also occur inside numbers and dates come last, and so lose a tie.
_CANDIDATES = ("\t", ";", "|", ",", ALIGNED, " ")
_NONE = SEPARATORS["none"]


def split_text(text: str, separator: str | None, decimal: str | None) -> Grid:
    if re.match(r"\s*(<[?!a-zA-Z]|%PDF|\{\s*\"|\[\s*[\[{])", text[:1000]):
        raise InputError("this is HTML, XML, JSON or PDF, not a table; export the data as CSV")
    if separator:
        if separator not in SEPARATORS:
            raise InputError(f"--separator must be one of {', '.join(SEPARATORS)}")
        separator = SEPARATORS[separator]
    elif declared := re.match(r'"?sep=(.)"?\n', text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _find_separator(text, decimal)
    cells, lengths = _split(text, separator)
    if separator.isspace() and (mended := _respace_names(text, separator, lengths)):
        cells, lengths = _split(mended, separator)
    if separator.isspace() and len(lengths) > 1 and (lengths[1:] == lengths[0] + 1).all():
        # R and pandas leave out the corner above their row names.
        cells, lengths = pa.concat_arrays([pa.array([""]), cells]), np.maximum(lengths, lengths[1])
    return replace(Grid.from_cells(cells, lengths), separator=separator)


def _respace_names(text: str, separator: str, lengths: np.ndarray) -> str | None:
    """The text with the lines of names spaced as the numbers under them are, if any is not."""
    usual = np.bincount(lengths).argmax()
    fits = np.r_[lengths == usual, False]
    starts = np.flatnonzero(~fits[:-2] & fits[1:-1] & fits[2:]) + 1
    if usual < 2 or not starts.size or len(lines := text.split("\n")) != len(lengths):
        return None
    is_mended = False
    for start in starts.tolist():
        worded = [row for row in range(max(start - 3, 0), start) if re.search(r"\w", lines[row])]
        figures = len(re.findall(r"\d", lines[start])) > len(re.findall(r"[^\W\d]", lines[start]))
        if not worded or not figures or fits[worded].any():
            continue
        for spacing in (r"\s{2,}|\t", r"\s+"):
            names = re.split(spacing, lines[worded[-1]].strip("# \t"))
            if len(names) == usual and '"' not in lines[worded[-1]]:
                lines[worded[-1]] = separator.join(f'"{n}"' if " " in n else n for n in names)
                is_mended = True
                break
    return "\n".join(lines) if is_mended else None


def _split(text: str, separator: str) -> tuple[pa.Array, np.ndarray]:
    """All the cells, and how many each row has."""
    if separator in (ALIGNED, " "):
        spaced = pc.replace_substring_regex(text, r"(?m)^[# \t]+|[ \t]+$", "")
        runs, separator = (r"[ \t]+", " ") if separator == " " else (r"[ \t]{2,}|\t", "\t")
        text = pc.replace_substring_regex(spaced, runs, separator).as_py()
    check_cells(text.count(separator) + text.count("\n"))
    if '"' in text:
        rows = _split_quoted(text, separator)
    else:
        rows = pc.split_pattern(pc.split_pattern(pa.array([text]), "\n").flatten(), separator)
    return rows.flatten(), pc.list_value_length(rows).to_numpy()


def _split_quoted(text: str, separator: str) -> pa.Array:
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8")  # a quarter of StringIO's memory
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")
    batches = []
    try:
        while batch := list(islice(reader, 200)):
            batches.append(pa.array(batch, pa.list_(pa.string())))
    except csv.Error:
        raise InputError(f"a quotation mark before row {reader.line_num} is never closed") from None
    rows = pa.concat_arrays(batches)
    # An unclosed quotation mark takes the rest of the file into its cell.
    if len(rows) < reader.line_num and re.search(r"\n.*\d", "".join(rows[-1].as_py()[-1:])):
        last = text.rpartition("\n")[2]
        if '"' not in last:
            raise InputError(f"a quotation mark in row {len(rows)} is never closed")
    return rows


def _find_separator(text: str, decimal: str | None) -> str:
    """The separator that splits the most lines of figures into equally many cells."""
    lines = [line for line in text[: 1 << 22].split("\n", 2000)[:2000] if line.strip()]
    bare = [re.sub(r'"[^"]*"', "0", line[:5000]) for line in lines]
    figures = [line for line in bare if len(re.findall(r"\d", line)) * 8 > len(line)] or bare
    figures = figures[-200:]

    def agreement(separator: str) -> int:
        if separator in (ALIGNED, " "):
            counts = Counter(len(re.findall(f"{separator}+", line.strip())) for line in figures)
        else:
            counts = Counter(line.count(separator) for line in figures)
            if separator != ",":  # rarely part of a cell, so rows may be of any length
                return len(figures) - counts[0]
        return max((times for count, times in counts.items() if count), default=0)

    scores = {separator: agreement(separator) for separator in _CANDIDATES}
    # A typo or a footer must not hand the choice to a separator further down the list.
    best = next(s for s in _CANDIDATES if scores[s] >= 0.8 * max(scores.values()))
    if sum(best in line.strip(" ") for line in figures) * 2 <= len(figures):
        named = [s for s in _CANDIDATES[:4] if len(bare) > 1 and s in bare[0] and s in bare[1]]
        return named[0] if named and not _is_one_column(lines, named[0], decimal) else _NONE
    if _is_one_column(lines, best, decimal):
        return _NONE
    # "1980 50,13" splits as evenly on its decimal comma as on its space.
    rivals = [s for s in (ALIGNED, " ") if best == "," and scores[s] >= 0.8 * scores[best]]
    return min([best, *rivals], key=lambda s: _unreadable(figures[:20], s)) if rivals else best


def _unreadable(lines: list[str], separator: str) -> int:
    """How many cells would be neither numbers nor dates."""
    cells = pa.array([cell.strip() for line in lines for cell in line.split(separator)])
    return int(((scan(cells).kind == Kind.TEXT) & ~parse_dates(cells).known).sum())


def _is_one_column(lines: list[str], separator: str, decimal: str | None) -> bool:
    """Whether lines such as 49,86 or 1 234 are one number each."""
    if separator not in ", " or np.median(list(map(len, lines))) > 60:
        return False
    whole = scan(pa.array([line.strip() for line in lines])).kind >= Kind.WHOLE
    if whole.mean() < 0.7:
        return False
    numbers = [line.strip() for line, is_number in zip(lines, whole, strict=True) if is_number]
    if not all(re.search(rf"\d{separator}\d", line) for line in numbers):
        return True
    leading = [line.partition(separator)[0] for line in numbers]
    if all(map(str.isdecimal, leading)) and set(np.diff(list(map(float, leading)))) in ({1}, {-1}):
        return False  # years or row numbers
    if separator == decimal:
        return True
    if first := int(whole.argmax()):
        return separator not in lines[first - 1].strip()
    name = "comma" if separator == "," else "space"
    raise InputError(
        f"{numbers[0]!r} in the first row could be one number or two; "
        f"pass --separator none or --separator {name}"
    )
