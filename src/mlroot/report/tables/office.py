"""A table as a Word document or an Excel workbook. Whatever a cell says, it stays text."""

from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from mlroot.report.tables.model import Column, ColumnGroup, Table, one_line
from mlroot.report.tables.numbers import with_minus_signs

if TYPE_CHECKING:
    import pandas as pd

_FONT = "Times New Roman"
_TABLE_POINTS = 9
_NOTE_POINTS = 8
_POINTS_PER_CHARACTER = 5.8  # which leaves room for a wider font in its place
_CELL_PADDING = 11  # points, in the two margins of a cell
_PORTRAIT_POINTS = 468  # between margins of an inch
_WIDEST_TEXT = 24  # characters, past which a cell breaks into lines
_NOTE_CHARACTERS = 100  # characters on one line of a note in a workbook


class _WordColumn(NamedTuple):
    """A column of the Word table."""

    cells: list[str]
    kind: Literal["text", "numbers", "marks"]


def save_word(table: Table, path: Path) -> None:
    """As journals set it: the title above, three rules and no grid, and the notes below."""
    import docx
    from docx.enum.section import WD_ORIENT
    from docx.shared import Inches, Pt

    document = docx.Document()
    document.core_properties.author = document.core_properties.comments = ""
    style: Any = document.styles["Normal"]
    style.font.name = _FONT
    style.font.size = Pt(_TABLE_POINTS)
    style.paragraph_format.space_after = Pt(2)

    widths = [width for column in table.shown for width in _widths(column)]
    page = document.sections[0]
    page.left_margin = page.right_margin = Inches(1)
    if sum(widths) > _PORTRAIT_POINTS:
        page.orientation = WD_ORIENT.LANDSCAPE
        page.page_width, page.page_height = page.page_height, page.page_width

    document.add_paragraph().add_run(one_line(table.title)).bold = True
    grid = document.add_table(0, len(widths))
    grid.autofit = False
    for grid_column, width in zip(grid.columns, widths, strict=True):
        grid_column.width = Pt(width)
    _fill_word_table(grid, table)
    for note in table.notes:
        paragraph = document.add_paragraph()
        paragraph.paragraph_format.space_before = Pt(4)
        paragraph.add_run(one_line(note)).font.size = Pt(_NOTE_POINTS)
    document.save(str(path))


def save_excel(table: Table, records: "pd.DataFrame", path: Path) -> None:
    """One sheet with the table as it prints, and one with its records as numbers."""
    import openpyxl
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    workbook = openpyxl.Workbook()
    sheet = workbook.active
    sheet.title = "table"
    columns = table.shown
    _append(sheet, [table.title])
    _append(sheet, [column.full_name for column in columns])
    for row in zip(*map(_texts, columns), strict=True):
        _append(sheet, list(row))
    for cell in (*sheet[1], *sheet[2]):
        cell.font = Font(bold=True)
    for number, column in enumerate(columns, 1):
        width = max(map(len, [column.full_name, *_texts(column)])) + 3
        sheet.column_dimensions[get_column_letter(number)].width = width
    for note in table.notes:
        _append(sheet, [note])
        row = sheet.max_row
        sheet.merge_cells(start_row=row, end_row=row, start_column=1, end_column=len(columns))
        sheet.cell(row, 1).alignment = Alignment(wrap_text=True, vertical="top")
        sheet.row_dimensions[row].height = 15 * (1 + len(note) // _NOTE_CHARACTERS)

    numbers = workbook.create_sheet("records")
    _append(numbers, list(records.columns))
    for record in records.astype(object).where(records.notna(), None).itertuples(index=False):
        _append(numbers, list(record))
    workbook.save(path)


def _parts(column: Column) -> list[_WordColumn]:
    """Stars and asides stand in a column of their own, so that the digits stay aligned."""
    if column.is_text:
        return [_WordColumn([one_line(cell) for cell in column.cells], "text")]
    numbers = _WordColumn([with_minus_signs(cell) for cell in column.cells], "numbers")
    return (
        [numbers, _WordColumn(column.unpadded_marks(), "marks")] if column.has_marks else [numbers]
    )


def _widths(column: Column) -> list[float]:
    """Those of its parts, in points. The first takes any room that the column's name needs."""
    characters = [min(max(map(len, part.cells)), _WIDEST_TEXT) for part in _parts(column)]
    characters[0] += max(len(column.name) - sum(characters), 0)
    return [_POINTS_PER_CHARACTER * count + _CELL_PADDING / len(characters) for count in characters]


def _fill_word_table(grid: Any, table: Table) -> None:
    if table.has_groups:
        _add_headings(grid, table.spans)
    names = _add_headings(grid, [ColumnGroup(column.name, [column]) for column in table.shown])
    _rule(names, "bottom")
    _rule(grid.rows[0].cells, "top")

    parts = [part for column in table.shown for part in _parts(column)]
    for row in range(table.row_count):
        cells = grid.add_row().cells
        for cell, part in zip(cells, parts, strict=True):
            _set_cell(cell, part.cells[row], part.kind)
    _rule(cells, "bottom")


def _add_headings(grid: Any, spans: list[ColumnGroup]) -> Any:
    """Add a row in which each heading stands over its columns, and return its cells."""
    cells = grid.add_row().cells
    first = 0
    for heading, columns in spans:
        count = sum(len(_parts(column)) for column in columns)
        merged = cells[first].merge(cells[first + count - 1])
        _set_cell(merged, one_line(heading), "text" if columns[0].is_text else "heading")
        first += count
    return grid.rows[-1].cells


def _set_cell(cell: Any, text: str, kind: str) -> None:
    """A number and its marks reach into their cells' margins, and so meet."""
    from docx.enum.text import WD_ALIGN_PARAGRAPH
    from docx.shared import Pt

    cell.text = text
    layout = cell.paragraphs[0].paragraph_format
    if kind == "heading":
        layout.alignment = WD_ALIGN_PARAGRAPH.CENTER
    elif kind == "numbers":
        layout.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        layout.right_indent = Pt(-_CELL_PADDING / 2)
    elif kind == "marks":
        layout.left_indent = Pt(-_CELL_PADDING / 2)


def _rule(cells: Any, side: str) -> None:
    """A line along one side of a row. python-docx has no call for it, so this writes its XML."""
    from docx.oxml import OxmlElement
    from docx.oxml.ns import qn

    for cell in {cell._tc: cell for cell in cells}:  # a merged cell comes once for each column
        properties = cell.get_or_add_tcPr()
        borders = properties.find(qn("w:tcBorders"))
        if borders is None:
            borders = OxmlElement("w:tcBorders")
            properties.append(borders)
        borders.insert(0, OxmlElement(f"w:{side}", {qn("w:val"): "single", qn("w:sz"): "6"}))


def _texts(column: Column) -> list[str]:
    """Each cell with its marks."""
    return ["".join(cell) for cell in zip(*(part.cells for part in _parts(column)), strict=True)]


def _append(sheet: Any, values: list[Any]) -> None:
    """Add a row. Text that starts with = would otherwise be stored as a formula."""
    sheet.append([one_line(value) if isinstance(value, str) else value for value in values])
    for cell in sheet[sheet.max_row]:
        if isinstance(cell.value, str):
            cell.data_type = "s"
