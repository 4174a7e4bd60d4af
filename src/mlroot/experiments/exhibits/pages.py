"""Cuts a wide or long table into tables that each fit a page."""

import math
from collections.abc import Sequence
from dataclasses import replace

from mlroot.report.tables import Column, Table
from mlroot.report.tables.latex import width_in_characters

_PAGE_WIDTH = 100  # characters, in LaTeX's \scriptsize
_PAGE_ROWS = 36  # which leave room for the notes


def pages(
    title: str, stub: Sequence[Column], body: Sequence[Column], notes: Sequence[str]
) -> list[Table]:
    """Each page repeats the `stub`, the columns that name the rows, and has all the notes."""
    tables: list[Table] = []
    for columns in _column_pages(body, _PAGE_WIDTH - _width(stub)):
        for rows in _row_pages(len(body[0].cells)):
            page = [_only(rows, column) for column in (*stub, *columns)]
            tables.append(Table(f"{title}, continued" if tables else title, page, notes))
    return tables


def _row_pages(row_count: int) -> list[slice]:
    """As few as possible, and about equally long."""
    page_count = math.ceil(row_count / _PAGE_ROWS)
    length = math.ceil(row_count / page_count)
    return [slice(first, first + length) for first in range(0, row_count, length)]


def _only(rows: slice, column: Column) -> Column:
    return replace(column, cells=column.cells[rows], stars=column.stars[rows])


def _column_pages(columns: Sequence[Column], room: int) -> list[list[Column]]:
    """The columns of each page. Those of one group stay together if they fit."""
    pieces = []
    for span in Table("", columns).spans:
        if _width(span.columns) <= room:
            pieces.append(span.columns)
        else:
            pieces += [[column] for column in span.columns]
    filled: list[list[Column]] = []
    for piece in pieces:
        if filled and _width(filled[-1] + piece) <= room:
            filled[-1] += piece
        else:
            filled.append(piece)
    return filled


def _width(columns: Sequence[Column]) -> int:
    return width_in_characters(Table("", columns))
