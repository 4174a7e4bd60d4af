"""Cuts a wide or long table into tables that each fit a page."""

import math
from collections.abc import Sequence
from dataclasses import replace

from mlroot.report.tables import Column, MathText, Table
from mlroot.report.tables.latex import width_in_characters

_PAGE_WIDTH = 100  # characters, in LaTeX's \scriptsize
_WIDTH_WITH_MARGINS = 112  # to which a table of few columns may spread, sooner than be split
_FEW_COLUMNS = 10
_PAGE_ROWS = 36  # which leave room for the notes


def pages(table: Table, stub_count: int) -> list[Table]:
    """Each page has all the notes, and the first `stub_count` columns, which name the rows."""
    stub = table.columns[:stub_count]
    tables: list[Table] = []
    for columns in _column_pages(stub, table.columns[stub_count:]):
        for rows in _row_pages(table.row_count):
            page = [_only(rows, column) for column in (*stub, *columns)]
            if tables:
                tables.append(Table(_continued(table.title), page, table.notes))
            else:
                tables.append(replace(table, columns=page))
    return tables


def _continued(title: str) -> str:
    if isinstance(title, MathText):
        return MathText(f"{title.source}, continued")
    return f"{title}, continued"


def _row_pages(row_count: int) -> list[slice]:
    """As few as possible, and about equally long."""
    page_count = math.ceil(row_count / _PAGE_ROWS)
    length = math.ceil(row_count / page_count)
    return [slice(first, first + length) for first in range(0, row_count, length)]


def _only(rows: slice, column: Column) -> Column:
    return replace(
        column, cells=column.cells[rows], stars=column.stars[rows], asides=column.asides[rows]
    )


def _column_pages(stub: Sequence[Column], columns: Sequence[Column]) -> list[list[Column]]:
    """The columns of each page. Those of one group stay together if they fit."""
    if len(columns) <= _FEW_COLUMNS and _fits([*stub, *columns], _WIDTH_WITH_MARGINS):
        return [list(columns)]
    pieces = []
    for span in Table("", columns).spans:
        if _fits([*stub, *span.columns]):
            pieces.append(span.columns)
        else:
            pieces += [[column] for column in span.columns]
    filled: list[list[Column]] = []
    for piece in pieces:
        if filled and _fits([*stub, *filled[-1], *piece]):
            filled[-1] += piece
        else:
            filled.append(piece)
    return filled


def _fits(columns: Sequence[Column], width: int = _PAGE_WIDTH) -> bool:
    return width_in_characters(Table("", columns)) <= width
