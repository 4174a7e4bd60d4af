"""How far the cells of a zipped workbook reach.

The workbook reader sets aside memory for the whole rectangle around the cells of a sheet. One
stray cell in a far corner makes it ask for more than exists, and that ends the process. So the
rectangle is measured first.
"""

import re
import zipfile
from functools import cache
from xml.parsers import expat

from mlroot.files.grid import check_cells
from mlroot.support.errors import InputError

_LETTERS = 26
_DIGITS = "0123456789"
# The types of the records in a binary sheet: a row, and the cells in it that have a value.
_ROW_RECORD = 0
_VALUE_RECORDS = range(2, 12)


class _SheetCursor:
    """Moves through a sheet, and keeps the rectangle up to the furthest cell that has a value."""

    def __init__(self) -> None:
        self.row = self.column = 0  # both count from 1
        self.height = self.width = 0

    def include(self, row: int, column: int) -> None:
        if row > self.height or column > self.width:
            self.height = max(self.height, row)
            self.width = max(self.width, column)
            check_cells(self.height * self.width)


def check_extents(archive: zipfile.ZipFile) -> None:
    """Refuse an xlsx, xlsb or ods workbook with a sheet that spans too many cells."""
    for member in archive.infolist():
        data = archive.read(member)
        if re.fullmatch(r"(?i)xl/worksheets/[^/]+\.bin", member.filename):
            _check_binary_sheet(data)
        elif member.filename == "content.xml":
            _parse(data, _OpenDocumentSheets())
        elif re.search(rb"[<:]sheetData", data):  # a workbook may keep its sheets under any name
            _parse(data, _ExcelSheet())


class _ExcelSheet(_SheetCursor):
    """Follows the tags of an xlsx sheet. A row or cell without a reference follows the last."""

    row_of_cell = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = _local_name(tag)
        if name == "c":
            self._enter_cell(attributes.get("r"))
        elif name in ("v", "is", "f"):  # a cell that has only a style takes no memory
            self.include(self.row_of_cell, self.column)
        elif name == "row":
            self.row = int(attributes.get("r", self.row + 1))
            self.column = 0

    def _enter_cell(self, reference: str | None) -> None:
        if reference is None:
            self.row_of_cell = self.row
            self.column += 1
            return
        letters = reference.rstrip(_DIGITS)
        self.row_of_cell = int(reference[len(letters) :])
        self.column = _column_number(letters)


class _OpenDocumentSheets(_SheetCursor):
    """Follows the tags of an ods workbook, in which a row or cell may stand for many."""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = _local_name(tag)
        given = {_local_name(key): value for key, value in attributes.items()}
        if name == "table":
            self.row = self.height = self.width = 0
        elif name == "table-row":
            self.row += int(given.get("number-rows-repeated", 1))
            self.column = 0
        elif name in ("table-cell", "covered-table-cell"):
            self.column += int(given.get("number-columns-repeated", 1))
            if any("value" in key or key == "formula" for key in given):
                self.include(self.row, self.column)


def _parse(xml: bytes, follower: _ExcelSheet | _OpenDocumentSheets) -> None:
    parser = expat.ParserCreate()
    parser.StartElementHandler = follower.start
    parser.StartDoctypeDeclHandler = _refuse_document_type
    parser.Parse(xml, True)


def _refuse_document_type(*_: object) -> None:
    """Its entities could expand without bound, and no spreadsheet writes one."""
    raise InputError("cannot read this Excel file: a sheet declares a document type")


def _local_name(name: str) -> str:
    """The name without the prefix of its namespace."""
    return name.rpartition(":")[-1]


@cache
def _column_number(letters: str) -> int:
    """1 for A, and 27 for AA."""
    if not re.fullmatch("[A-Za-z]{1,7}", letters):
        raise ValueError(f"{letters[:20]!r} names no column")
    number = 0
    for letter in letters.upper():
        number = _LETTERS * number + ord(letter) - ord("A") + 1
    return number


def _check_binary_sheet(data: bytes) -> None:
    """Each record of an xlsb sheet is a type, a size, and content that begins with its index."""
    cursor = _SheetCursor()
    position = 0
    while position < len(data):
        record_type, position = _variable_integer(data, position)
        size, position = _variable_integer(data, position)
        number = int.from_bytes(data[position : position + 4], "little") + 1
        if record_type == _ROW_RECORD:
            cursor.row = number
        elif record_type in _VALUE_RECORDS:
            cursor.include(cursor.row, number)
        position += size


def _variable_integer(data: bytes, position: int) -> tuple[int, int]:
    """A number in up to four bytes of seven bits, low bits first, and the position after it."""
    number = 0
    for shift in (0, 7, 14, 21):
        has_more, bits = divmod(data[position], 128)
        number += bits << shift
        position += 1
        if not has_more:
            break
    return number, position
