"""From a file to grids. The content tells the format: names mislead, and pipes have none."""

import importlib
import io
import re
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from mlroot.files.formats.decoding import decode
from mlroot.files.formats.delimited import text_grid
from mlroot.files.formats.frames import frame_grid, parquet_frame
from mlroot.files.formats.limits import check_size, parsing, read_within_limit
from mlroot.files.formats.stata import stata_frame
from mlroot.files.formats.workbooks import (
    Sheets,
    is_workbook,
    old_workbook,
    sheets_named,
    zipped_workbook,
)
from mlroot.files.grid import Grid
from mlroot.files.request import Request
from mlroot.files.roles import Role
from mlroot.support.errors import InputError

# How each kind of file begins.
_COMPRESSED = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ": "lzma"}
_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_PARQUET = b"PAR1"
_STATA = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01")

_VISIBLE_FILE = re.compile(r"(^|/)[^./][^/]*$")
_TABLE_FILE = re.compile(r"(?i)\.(csv|tsv|txt|dat|dta)$")


def load(source: Path | BinaryIO, request: Request) -> Sheets:
    """The sheets of a file. One that has none gives a single grid, named ""."""
    data = _decompressed(_bytes_of(source))
    if not data or data.isspace():
        raise InputError("the file is empty")
    if data.startswith(_ZIP):
        with parsing("zip or Excel"), zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_size(sum(member.file_size for member in archive.infolist()))
            if is_workbook(archive):
                return zipped_workbook(data, archive, request.sheet)
            return _members(archive, request)
    if data.startswith(_OLD_EXCEL):
        return old_workbook(data, request.sheet)
    if request.sheet is not None:
        raise InputError("--sheet applies to workbooks and zip archives, and this file is neither")
    return {"": _single_grid(data, request)}


def _bytes_of(source: Path | BinaryIO) -> bytes:
    try:
        if not isinstance(source, Path):
            return read_within_limit(source)
        check_size(source.stat().st_size)
        with source.open("rb") as stream:
            return read_within_limit(stream)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror or error}") from None


def _decompressed(data: bytes) -> bytes:
    for signature, module_name in _COMPRESSED.items():
        if data.startswith(signature):
            with parsing("compressed"):
                module = importlib.import_module(module_name)  # Python may be built without one
                data = read_within_limit(module.open(io.BytesIO(data)))
    return data


def _members(archive: zipfile.ZipFile, request: Request) -> Sheets:
    names = [name for name in archive.namelist() if _VISIBLE_FILE.search(name)]
    tables = [name for name in names if _TABLE_FILE.search(name)]
    if not tables:
        raise InputError("the archive holds no text table or Stata file; unpack it")
    if request.sheet is None:
        sheets: Sheets = dict.fromkeys(names, Role.NOT_A_TABLE)
    else:
        sheets = dict.fromkeys(names, Role.NOT_ASKED)
        tables = sheets_named(request.sheet, tables)
    for name in tables:
        sheets[name] = _single_grid(archive.read(name), request)
    return sheets


def _single_grid(data: bytes, request: Request) -> Grid:
    if data.startswith(_PARQUET):
        with parsing("Parquet"):
            return frame_grid(parquet_frame(data))
    if _STATA.match(data):
        with parsing("Stata"):
            return frame_grid(stata_frame(data))
    text, notes = decode(data, request.encoding)
    return replace(text_grid(text, request.separator, request.decimal), notes=notes)
