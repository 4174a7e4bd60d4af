"""Plain text, for a terminal."""

import textwrap
import unicodedata
from collections.abc import Sequence

from mlroot.report.tables.model import Column, Element, Facts, Heading, Table, one_line

_LINE_WIDTH = 80
_BETWEEN_COLUMNS = "  "
_AFTER_LABELS = "   "


def render(element: Element) -> str:
    if isinstance(element, str):
        return element
    if isinstance(element, Heading):
        return element.text
    body = _facts(element) if isinstance(element, Facts) else _table(element)
    notes = [wrapped(note) for note in element.notes]
    return "\n\n".join(part for part in (element.title, body, *notes) if part)


def wrapped(text: str) -> str:
    """A paragraph, in lines that fit a terminal."""
    return textwrap.fill(text, _LINE_WIDTH, break_on_hyphens=False)


def padded(cells: Sequence[str], is_text: bool, least_width: int = 0) -> list[str]:
    """The cells at one width: words on the left of it, numbers on the right."""
    widths = [display_width(cell) for cell in cells]
    column_width = max([least_width, *widths])
    aligned = []
    for cell, width in zip(cells, widths, strict=True):
        spaces = " " * (column_width - width)
        aligned.append(cell + spaces if is_text else spaces + cell)
    return aligned


def display_width(text: str) -> int:
    """The places taken on a terminal: two for a Chinese character, and none for an accent."""
    if text.isascii():
        return len(text)
    width = 0
    for character in text:
        if unicodedata.combining(character):
            continue
        is_wide = unicodedata.east_asian_width(character) in ("W", "F")
        width += 2 if is_wide else 1
    return width


def _facts(facts: Facts) -> str:
    labels = padded([label for label, _ in facts.rows], is_text=True)
    values = [value for _, value in facts.rows]
    lines = [label + _AFTER_LABELS + value for label, value in zip(labels, values, strict=True)]
    return "\n".join(lines)


def _table(table: Table) -> str:
    """Each span is laid out by itself, and then they are set side by side."""
    spans = []
    for span in table.spans:
        lines = _side_by_side([_column(column) for column in span.columns])
        if table.has_groups:
            heading = one_line(span.heading).center(display_width(lines[0]))
            lines = padded([heading, *lines], is_text=False)
        spans.append(lines)
    return "\n".join(line.rstrip() for line in _side_by_side(spans))


def _column(column: Column) -> list[str]:
    """The name and the cells, at one width."""
    name = column.name + " " * max(column.stars, default=0)
    cells = [cell + mark for cell, mark in zip(column.cells, column.marks(), strict=True)]
    return padded([one_line(text) for text in (name, *cells)], column.is_text, column.width)


def _side_by_side(columns: list[list[str]]) -> list[str]:
    return [_BETWEEN_COLUMNS.join(row) for row in zip(*columns, strict=True)]
