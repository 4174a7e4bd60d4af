"""LaTeX that needs no package, so that it can be pasted into any document."""

import math
import re

from mlroot.report.tables.latex_text import ANY_CHARACTER, ANY_CHARACTER_DEFINITION, escaped
from mlroot.report.tables.model import Column, ColumnGroup, Element, Facts, Heading, Strong, Table

_PAGE_LINES = 40  # of a table, which leave room on a page for its caption and notes
_LINE_CHARACTERS = 76  # of \footnotesize, in the text width of the class article
_CELL_CHARACTERS = 26  # on one line of a cell
_COLUMN_GAP = 2  # characters
_EM_PER_CHARACTER = 0.55
# Centred, and a wide table may reach equally into both margins.
_CENTRED = r"\leftskip=0pt plus 1fil minus 7em \rightskip=\leftskip"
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
    """About how wide the table will be set, with its long cells broken into lines."""
    return sum(_span_width(span) for span in table.spans)


def _floats(table: Table) -> str:
    """A long table is continued in further floats, with the notes under the last."""
    pages = _pages(table)
    title = " ".join(table.title.split())
    floats = []
    for rows in pages:
        lines = [rf"\centering{_font_size(table)}\setlength{{\tabcolsep}}{{4pt}}"]
        if rows is pages[0]:
            lines.append(rf"\caption{{{escaped(title)}}}")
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


def _span_width(span: ColumnGroup) -> int:
    width = 0
    for column in span.columns:
        longest = max(len(text) for text in (column.name, *column.cells))
        if any(column.asides):
            longest = max(map(len, column.cells)) + len(column.marks()[0])
        if _needs_box(column.name):
            longest = _CELL_CHARACTERS
        width += min(longest, _CELL_CHARACTERS) + _COLUMN_GAP
    return max(width, len(span.heading) + _COLUMN_GAP)


def _tabular(table: Table, rows: list[int]) -> list[str]:
    columns = table.shown
    alignment = "".join(_alignment(column) for column in columns)
    lines = [rf"\begin{{tabular}}{{{alignment}}}", r"\hline"]
    if table.has_groups:
        lines += _group_headings(table.spans)
    if any(column.name for column in columns):
        lines += [_row([_heading(column) for column in columns]), r"\hline"]
    for row in rows:
        lines.append(_row([_cell(column, row) for column in columns]))
    return [*lines, r"\hline", r"\end{tabular}"]


def _row(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"


def _alignment(column: Column) -> str:
    """Stars stand in a column of their own, so that the digits stay aligned."""
    side = "l" if column.is_text else "r"
    return side + "@{}l" if column.has_marks else side


def _group_headings(spans: list[ColumnGroup]) -> list[str]:
    """A row of headings, and a row with a rule under each. The rules leave a gap between them."""
    headings = []
    rules = []
    for span in spans:
        count = sum(2 if column.has_marks else 1 for column in span.columns)
        rule = r"\hrulefill" if span.heading else ""
        headings.append(rf"\multicolumn{{{count}}}{{c}}{{{escaped(span.heading)}}}")
        rules.append(rf"\multicolumn{{{count}}}{{c}}{{{rule}}}")
    return [_row(headings) + "[-1.8ex]", _row(rules)]


def _heading(column: Column) -> str:
    name = escaped(column.name)
    if _needs_box(column.name):
        name = _box(name, "b", r"\raggedright" if column.is_text else r"\raggedleft")
    if column.has_marks:
        return rf"\multicolumn{{2}}{{c}}{{{name}}}"
    return name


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
