"""From a workbook to a grid for each sheet."""

import io
import re
import zipfile
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.files.cells.numbers import protect_point
from mlroot.files.formats.extents import check_extents
from mlroot.files.formats.limits import parsing
from mlroot.files.grid import Grid, check_cells
from mlroot.files.roles import Role
from mlroot.files.text import name_key
from mlroot.support.errors import InputError

# For each sheet of a workbook or member of an archive, its grid or why it is left out.
Sheets = dict[str, Grid | Role]

_EPOCH_1904 = "1904-01-01"
_OLD_EXCEL_1904 = bytes.fromhex("2200 0200 0100 0e00")  # the record DATEMODE, set, and the next
_SETTINGS = "xl/workbook.xml"


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return bool({"[Content_Types].xml", "content.xml"} & set(archive.namelist()))


def zipped_workbook(data: bytes, archive: zipfile.ZipFile, sheet: str | None) -> Sheets:
    check_extents(archive)
    settings = archive.read(_SETTINGS) if _SETTINGS in archive.namelist() else b""
    counts_from_1904 = re.search(rb"""date1904\s*=\s*["'](1|true)""", settings) is not None
    return _sheets(data, sheet, counts_from_1904)


def old_workbook(data: bytes, sheet: str | None) -> Sheets:
    return _sheets(data, sheet, counts_from_1904=_OLD_EXCEL_1904 in data)


def sheets_named(sheet: str, names: list[str]) -> list[str]:
    """Those of the names that --sheet asks for."""
    chosen = [name for name in names if name_key(name) == name_key(sheet)]
    if not chosen:
        raise InputError(f"no sheet is named {sheet!r}; the file has: {', '.join(names)}")
    return chosen


def _sheets(data: bytes, sheet: str | None, counts_from_1904: bool) -> Sheets:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with parsing("Excel"):
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        listed = [entry for entry in book.sheets_metadata if entry.typ == SheetTypeEnum.WorkSheet]
        if sheet is None:
            chosen = [entry.name for entry in listed if entry.visible == SheetVisibleEnum.Visible]
            left_out = Role.HIDDEN
        else:
            chosen = sheets_named(sheet, book.sheet_names)
            left_out = Role.NOT_ASKED
        sheets: Sheets = {entry.name: left_out for entry in listed}
        for name in chosen:
            grid = _grid(book.get_sheet_by_name(name))
            sheets[name] = replace(grid, epoch=_EPOCH_1904) if counts_from_1904 else grid
    return sheets


def _grid(sheet: Any) -> Grid:
    check_cells(sheet.total_height * sheet.total_width)
    rows = sheet.to_python(skip_empty_area=False)
    cells = [cell for row in rows for cell in row]
    text = pa.array([str(cell) for cell in cells], pa.string())
    is_float = pa.array([isinstance(cell, float) for cell in cells], pa.bool_())
    text = pc.if_else(is_float, protect_point(text), text)
    return Grid.from_cells(text, np.array([len(row) for row in rows], int))
