"""LaTeX that needs no package, so that it can be pasted into any document."""

import math
import re

from mlroot.report.tables.latex_text import ANY_CHARACTER, ANY_CHARACTER_DEFINITION, escaped
from mlroot.report.tables.mathematics import MathText, wrapped
from mlroot.report.tables.model import (
    Column,
    ColumnGroup,
    Element,
    Facts,
    Formula,
    Heading,
    Strong,
    Table,
)

_PAGE_LINES = 40  # of a table, which leave room on a page for its caption and notes
_LINE_CHARACTERS = 76  # of \footnotesize, in the text width of the class article
_CELL_CHARACTERS = 26  # on one line of a cell
_HEADING_WIDTHS = (26, 18, 12, 8, 6)  # characters: the first with which the table fits the line
_COLUMN_GAP = 2  # characters
_EM_PER_CHARACTER = 0.55
# Centred, and a wide table may reach equally into both margins.
_CENTRED = r"\leftskip=0pt plus 1fil minus 7em \rightskip=\leftskip"
_BEFORE_OPTIONS = re.compile(r"(?<=\w)(?=\(\w+=)")  # as in DF(lags=4)
_NUMBER = re.compile(r"(?P<bound>[<>]?)(?P<digits>-?[\d.]+)")


def render(element: Element) -> str:
    if isinstance(element, str):
        lines = [escaped(line).replace(" ", "~") + r"\mbox{}\par" for line in element.splitlines()]
        return _self_contained([r"{\ttfamily\parindent=0pt", *lines, "}"])
    if isinstance(element, Heading):
        command = "section" if element.depth == 1 else "subsection"
        return _self_contained([rf"\{command}*{{{escaped(element.text)}}}"])
    if isinstance(element, Facts):
        return _floats(element.as_table())
    return _floats(element)


def width_in_characters(table: Table) -> int:
    """About how wide the table will be set, with long cells and headings broken into lines."""
    return _width(table, _heading_width(table))


def _floats(table: Table) -> str:
    """A long table is continued in further floats, with the notes under the last."""
    pages = _pages(table)
    caption = " ".join(escaped(table.title).split())
    label = rf"\label{{{table.label}}}" if table.label else ""
    floats = []
    for rows in pages:
        lines = [rf"\centering{_font_size(table)}\setlength{{\tabcolsep}}{{4pt}}"]
        if rows is pages[0]:
            lines.append(rf"\caption{{{caption}}}{label}")
        else:
            lines.append(r"\textit{Continued}\par")
        lines += [r"\smallskip", r"\renewcommand{\arraystretch}{1.1}", _CENTRED]
        lines += _tabular(table, rows)
        if rows is pages[-1] and table.notes:
            lines.append(r"\par\smallskip\raggedright")
            lines += [escaped(note) + r"\par" for note in table.notes]
        floats.append("\n".join([r"\begin{table}[htbp]", _self_contained(lines), r"\end{table}"]))
    return "\n\\clearpage\n".join(floats)


def _self_contained(lines: list[str]) -> str:
    """The lines, after the definition that a rare character needs."""
    text = "\n".join(lines)
    if ANY_CHARACTER in text:
        return f"{ANY_CHARACTER_DEFINITION}\n{text}"
    return text


def _pages(table: Table) -> list[list[int]]:
    """The numbers of the rows on each page."""
    columns = table.shown
    pages: list[list[int]] = [[]]
    lines_used = 0
    for row in range(table.row_count):
        longest_cell = max(len(column.cells[row]) for column in columns)
        height = math.ceil(longest_cell / _CELL_CHARACTERS)
        if pages[-1] and lines_used + height > _PAGE_LINES:
            pages.append([])
            lines_used = 0
        pages[-1].append(row)
        lines_used += height
    return pages


def _font_size(table: Table) -> str:
    fits = width_in_characters(table) <= _LINE_CHARACTERS
    return r"\footnotesize" if fits else r"\scriptsize"


def _heading_width(table: Table) -> int:
    """Headings are broken into lines only as far as that makes the table fit, or narrower."""
    return min(_HEADING_WIDTHS, key=lambda room: max(_width(table, room), _LINE_CHARACTERS))


def _width(table: Table, room: int) -> int:
    """In characters, with so much `room` for each line of a heading."""
    width = 0
    for span in table.spans:
        heading = max(map(len, _group_lines(span, room))) + _COLUMN_GAP
        width += max(heading, sum(_column_width(column, room) for column in span.columns))
    return width


def _column_width(column: Column, room: int) -> int:
    lines = _lines(column.name, room)
    longest = max(len(text) for text in (*lines, *column.cells))
    if any(column.asides):
        longest = max(map(len, column.cells)) + len(column.marks()[0])
    if any(map(_needs_box, lines)):
        longest = _CELL_CHARACTERS
    return min(longest, _CELL_CHARACTERS) + _COLUMN_GAP


def _group_lines(span: ColumnGroup, room: int) -> list[str]:
    below = sum(_column_width(column, room) for column in span.columns) - _COLUMN_GAP
    return _lines(span.heading, max(room, below))


def _lines(heading: str, room: int) -> list[str]:
    """A heading that is too long is broken between its words, or before its options."""
    if len(heading) <= room or isinstance(heading, Formula):
        return [heading]
    if isinstance(heading, MathText):
        return [MathText(line) for line in wrapped(heading.source, room)]
    return wrapped(_BEFORE_OPTIONS.sub(" ", heading), room) or [""]


def _tabular(table: Table, rows: list[int]) -> list[str]:
    columns = table.shown
    alignment = "".join(_alignment(column) for column in columns)
    room = _heading_width(table)
    lines = [rf"\begin{{tabular}}{{{alignment}}}", r"\hline"]
    if table.has_groups:
        lines += _group_headings(table.spans, room)
    if any(column.name for column in columns):
        lines += [_row([_heading(column, room) for column in columns]), r"\hline"]
    for row in rows:
        lines.append(_row([_cell(column, row) for column in columns]))
    return [*lines, r"\hline", r"\end{tabular}"]


def _row(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"


def _alignment(column: Column) -> str:
    """Stars stand in a column of their own, so that the digits stay aligned."""
    side = "l" if column.is_text else "r"
    return side + "@{}l" if column.has_marks else side


def _group_headings(spans: list[ColumnGroup], room: int) -> list[str]:
    """A row of headings, and a row with a rule under each. The rules leave a gap between them."""
    headings = []
    rules = []
    for span in spans:
        count = sum(2 if column.has_marks else 1 for column in span.columns)
        rule = r"\hrulefill" if span.heading else ""
        heading = _stacked(_group_lines(span, room), "c")
        headings.append(rf"\multicolumn{{{count}}}{{c}}{{{heading}}}")
        rules.append(rf"\multicolumn{{{count}}}{{c}}{{{rule}}}")
    return [_row(headings) + "[-1.8ex]", _row(rules)]


def _heading(column: Column, room: int) -> str:
    lines = _lines(column.name, room)
    name = _stacked(lines, "l" if column.is_text else "r")
    if any(map(_needs_box, lines)):
        ragged = r"\raggedright" if column.is_text else r"\raggedleft"
        name = _box(escaped(column.name), "b", ragged)
    if column.has_marks:
        return rf"\multicolumn{{2}}{{c}}{{{name}}}"
    return name


def _stacked(lines: list[str], side: str) -> str:
    """The lines of a heading one above another, with the last on the line of the row."""
    if len(lines) == 1:
        return escaped(lines[0])
    rows = r"\\".join(map(escaped, lines))
    return rf"\begin{{tabular}}[b]{{@{{}}{side}@{{}}}}{rows}\end{{tabular}}"


def _cell(column: Column, row: int) -> str:
    text = _cell_text(column.cells[row], column.is_text)
    if not column.has_marks:
        return text
    stars = "*" * column.stars[row] if column.stars else ""
    marks = f"$^{{{stars}}}$" if stars else ""
    if column.asides:
        marks += rf"\hfill\,{escaped(column.asides[row])}"
    return f"{text} & {marks}"


def _cell_text(cell: str, is_text: bool) -> str:
    """A number as mathematics, and long text in a box in which it can break."""
    number = _NUMBER.fullmatch(cell)
    if number and not is_text and not isinstance(cell, Strong):
        if number["bound"]:
            return f"${{{number['bound']}}}{number['digits']}$"
        return f"${cell}$"
    if _needs_box(cell):
        return _box(escaped(cell), "t", r"\raggedright")
    return escaped(cell)


def _needs_box(text: str) -> bool:
    """Whether it is too long for one line, or may become so when codes replace its characters."""
    return len(text) > _CELL_CHARACTERS or ANY_CHARACTER in escaped(text)


def _box(latex: str, aligned_line: str, ragged: str) -> str:
    """A box in which the text can break. Its top (t) or bottom (b) line aligns with the row."""
    width = _CELL_CHARACTERS * _EM_PER_CHARACTER
    return rf"\parbox[{aligned_line}]{{{width:g}em}}{{{ragged} {latex}\strut}}"
