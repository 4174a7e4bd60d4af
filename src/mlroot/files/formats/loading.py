"""From a file to grids. The content tells the format: names mislead, and pipes have none."""

import importlib
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import reduce
from pathlib import Path
from typing import BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.files.cells.numbers import protect_point
from mlroot.files.formats.decoding import decode
from mlroot.files.formats.delimited import split_text
from mlroot.files.formats.frames import frame_grid, parquet_frame, stata_frame
from mlroot.files.grid import Grid, check_cells, name_key
from mlroot.files.request import Request
from mlroot.files.roles import Role
from mlroot.support.errors import InputError

MAX_BYTES = 500_000_000
_COMPRESSORS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ": "lzma"}
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OLD_EXCEL_1904 = bytes.fromhex("2200 0200 0100 0e00")  # the record DATEMODE, set, and the next


def load(source: Path | BinaryIO, request: Request) -> dict[str, Grid | Role]:
    """For each sheet of a workbook or member of an archive, its grid or why it is left out."""
    try:
        if isinstance(source, Path):
            _check_size(source.stat().st_size)
            with source.open("rb") as stream:
                data = _read(stream)
        else:
            data = _read(source)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror or error}") from None
    for magic, module in _COMPRESSORS.items():
        if data.startswith(magic):
            with _parsing("compressed"):
                data = _read(importlib.import_module(module).open(io.BytesIO(data)))
    if not data or data.isspace():
        raise InputError("the file is empty")
    if data.startswith(_ZIP):
        return _archive(data, request)
    if data.startswith(_OLD_EXCEL):
        return _workbook(data, request.sheet, _OLD_EXCEL_1904 in data)
    if request.sheet is not None:
        raise InputError("--sheet applies to workbooks and zip archives, and this file is neither")
    return {"": _table(data, request)}


def _read(stream: BinaryIO) -> bytes:
    data = io.BytesIO()
    while block := stream.read(1 << 22):
        data.write(block)
        _check_size(data.tell())
    return data.getvalue()


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"the file holds more than {MAX_BYTES // 10**6} MB of data; split it")


@contextmanager
def _parsing(kind: str) -> Iterator[None]:
    """Each library has exceptions of its own for a damaged file, and documents few of them."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"cannot read this {kind} file: {error}") from None


def _chosen(names: list[str], sheet: str) -> list[str]:
    if chosen := [name for name in names if name_key(name) == name_key(sheet)]:
        return chosen
    raise InputError(f"no sheet is named {sheet!r}; the file has: {', '.join(names)}")


def _archive(data: bytes, request: Request) -> dict[str, Grid | Role]:
    with _parsing("zip or Excel"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_size(sum(member.file_size for member in archive.infolist()))
        names = archive.namelist()
        if "[Content_Types].xml" in names or "content.xml" in names:
            for name in names:
                if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                    _check_extent(archive.read(name))
            about = archive.read("xl/workbook.xml") if "xl/workbook.xml" in names else b""
            return _workbook(data, request.sheet, bool(re.search(rb'date1904="(1|true)"', about)))
        names = [name for name in names if re.search(r"(^|/)[^./][^/]*$", name)]
        tables = [name for name in names if re.search(r"(?i)\.(csv|tsv|txt|dat|dta)$", name)]
        if not tables:
            raise InputError("the archive holds no text table or Stata file; unpack it")
        chosen = tables if request.sheet is None else _chosen(tables, request.sheet)
        left_out = Role.NOT_A_TABLE if request.sheet is None else Role.NOT_ASKED
        grids = {name: _table(archive.read(name), request) for name in chosen}
        return {name: grids.get(name, left_out) for name in names}


def _check_extent(sheet: bytes) -> None:
    """One stray cell in a far corner makes the Excel reader ask for more memory than exists."""
    height = width = 0
    for cell in re.finditer(rb'<c r="([A-Z]+)(\d+)"[^>/]*>', sheet):
        column = reduce(lambda number, letter: 26 * number + letter - ord("@"), cell[1], 0)
        height, width = max(height, int(cell[2])), max(width, column)
    check_cells(height * width)


def _workbook(data: bytes, sheet: str | None, from_1904: bool) -> dict[str, Grid | Role]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _parsing("Excel"):
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        left_out = Role.HIDDEN if sheet is None else Role.NOT_ASKED
        grids: dict[str, Grid | Role] = {each.name: left_out for each in sheets}
        visible = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
        for name in visible if sheet is None else _chosen(book.sheet_names, sheet):
            cells = book.get_sheet_by_name(name)
            check_cells(cells.total_height * cells.total_width)
            rows = cells.to_python(skip_empty_area=False)
            text = pa.array([str(cell) for row in rows for cell in row], pa.string())
            typed = pa.array([isinstance(cell, float) for row in rows for cell in row], pa.bool_())
            text = pc.if_else(typed, protect_point(text), text)
            grid = Grid.from_cells(text, np.array([len(row) for row in rows], int))
            grids[name] = replace(grid, epoch="1904-01-01") if from_1904 else grid
    return grids


def _table(data: bytes, request: Request) -> Grid:
    if data.startswith(b"PAR1"):
        with _parsing("Parquet"):
            _check_parquet(data)
            return frame_grid(parquet_frame(data))
    if re.match(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", data):
        with _parsing("Stata"):
            return frame_grid(stata_frame(data))
    text, notes = decode(data, request.encoding)
    return replace(split_text(text, request.separator, request.decimal), notes=notes)


def _check_parquet(data: bytes) -> None:
    from pyarrow import parquet

    about = parquet.read_metadata(io.BytesIO(data))
    check_cells(about.num_rows * about.num_columns)
    _check_size(sum(about.row_group(i).total_byte_size for i in range(about.num_row_groups)))
