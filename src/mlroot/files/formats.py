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
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.files.decoding import decode
from mlroot.files.delimited import split_text
from mlroot.files.grid import Grid, check_cells, name_key
from mlroot.files.numbers import protect_point
from mlroot.files.request import Request
from mlroot.support.errors import InputError

MAX_BYTES = 500_000_000
_COMPRESSORS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ": "lzma"}
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def load(source: Path | BinaryIO, request: Request) -> dict[str, Grid]:
    """The file's tables: one for each sheet of a workbook or member of an archive."""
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
        return _workbook(data, request.sheet)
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


def _archive(data: bytes, request: Request) -> dict[str, Grid]:
    with _parsing("zip or Excel"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_size(sum(member.file_size for member in archive.infolist()))
        names = archive.namelist()
        if "[Content_Types].xml" in names or "content.xml" in names:
            for name in names:
                if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                    _check_extent(archive.read(name))
            return _workbook(data, request.sheet)
        names = [n for n in names if re.search(r"(?i)(^|/)[^./][^/]*\.(csv|tsv|txt|dat|dta)$", n)]
        if not names:
            raise InputError("the archive holds no text table or Stata file; unpack it")
        names = names if request.sheet is None else _chosen(names, request.sheet)
        return {name: _table(archive.read(name), request) for name in names}


def _check_extent(sheet: bytes) -> None:
    """One stray cell in a far corner makes the Excel reader ask for more memory than exists."""
    height = width = 0
    for cell in re.finditer(rb'<c r="([A-Z]+)(\d+)"[^>/]*>', sheet):
        column = reduce(lambda number, letter: 26 * number + letter - ord("@"), cell[1], 0)
        height, width = max(height, int(cell[2])), max(width, column)
    check_cells(height * width)


def _workbook(data: bytes, sheet: str | None) -> dict[str, Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    grids = {}
    with _parsing("Excel"):
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [
            each.name
            for each in book.sheets_metadata
            if each.typ == SheetTypeEnum.WorkSheet and each.visible == SheetVisibleEnum.Visible
        ]
        for name in names if sheet is None else _chosen(book.sheet_names, sheet):
            cells = book.get_sheet_by_name(name)
            check_cells(cells.total_height * cells.total_width)
            rows = cells.to_python(skip_empty_area=False)
            text = pa.array([str(cell) for row in rows for cell in row], pa.string())
            typed = pa.array([isinstance(cell, float) for row in rows for cell in row], pa.bool_())
            text = pc.if_else(typed, protect_point(text), text)
            grids[name] = Grid.from_cells(text, np.array([len(row) for row in rows], int))
    return grids


def _table(data: bytes, request: Request) -> Grid:
    if data.startswith(b"PAR1"):
        with _parsing("Parquet"):
            return _from_frame(_parquet(data))
    if re.match(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", data):
        with _parsing("Stata"):
            return _from_frame(pd.read_stata(io.BytesIO(data)))
    text, notes = decode(data, request.encoding)
    return replace(split_text(text, request.separator, request.decimal), notes=notes)


def _parquet(data: bytes) -> pd.DataFrame:
    from pyarrow import parquet

    about = parquet.read_metadata(io.BytesIO(data))
    check_cells(about.num_rows * about.num_columns)
    _check_size(sum(about.row_group(i).total_byte_size for i in range(about.num_row_groups)))
    frame = pd.read_parquet(io.BytesIO(data))
    if frame.index.equals(pd.RangeIndex(len(frame))):
        return frame
    names = [name or "" for name in frame.index.names]
    return frame.reset_index(names=names, allow_duplicates=True)


def _from_frame(frame: pd.DataFrame) -> Grid:
    """Spell typed columns out, losing no digit, so that one set of rules serves all formats."""
    height, width = len(frame) + 1, frame.shape[1]
    pieces = []
    for name, column in frame.items():
        title = " / ".join(filter(None, map(str, name))) if isinstance(name, tuple) else str(name)
        typed = column.dtype.kind in "iuf" or isinstance(column.dtype, np.dtypes.DateTime64DType)
        cells = pa.array(column if typed else column.astype("string")).cast(pa.string())
        pieces += [pa.array([title]), *getattr(cells, "chunks", [cells])]
    text = pa.concat_arrays(pieces)
    numeric = np.repeat([dtype.kind == "f" for dtype in frame.dtypes], height)
    by_column = Grid.from_cells(
        pc.if_else(numeric, protect_point(text), text), np.full(width, height)
    )
    return Grid(by_column.text, by_column.index.T, np.full(height, width), first_row=0)
