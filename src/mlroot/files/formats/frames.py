"""From columns that have types, as in Parquet and Stata files, to a grid."""

import io
from collections.abc import Hashable
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa

from mlroot.files.cells.numbers import protect_point
from mlroot.files.formats.limits import check_size
from mlroot.files.grid import Grid, check_cells
from mlroot.files.text import JOINT


def parquet_frame(data: bytes) -> pd.DataFrame:
    """The columns of a Parquet file, with any index that pandas stored as the first."""
    from pyarrow import parquet

    metadata = parquet.read_metadata(io.BytesIO(data))
    check_cells(metadata.num_rows * metadata.num_columns)
    groups = (metadata.row_group(number) for number in range(metadata.num_row_groups))
    check_size(sum(group.total_byte_size for group in groups))

    frame = pd.read_parquet(io.BytesIO(data))
    if frame.index.equals(pd.RangeIndex(len(frame))):
        return frame
    names = [name or "" for name in frame.index.names]
    return frame.reset_index(names=names, allow_duplicates=True)


def frame_grid(frame: pd.DataFrame) -> Grid:
    """The frame spelled out, losing no digit, so that one set of rules serves all formats."""
    height = len(frame) + 1
    width = frame.shape[1]
    pieces = []
    for name, column in frame.items():
        pieces.append(pa.array([_name_text(name)]))
        pieces.append(_spelled(column))
    on_its_side = Grid.from_cells(pa.concat_arrays(pieces), np.full(width, height))
    return Grid(on_its_side.text, on_its_side.index.T, np.full(height, width), first_row=0)


def _name_text(name: Hashable) -> str:
    levels = name if isinstance(name, tuple) else (name,)
    return JOINT.join(str(level) for level in levels if str(level))


def _spelled(column: pd.Series) -> pa.Array:
    arrow_can_spell = column.dtype.kind in "iuf" or isinstance(
        column.dtype, np.dtypes.DateTime64DType
    )
    cells = pa.array(column if arrow_can_spell else column.astype("string")).cast(pa.string())
    if isinstance(cells, pa.ChunkedArray):
        cells = cells.combine_chunks()
    if column.dtype.kind == "f" or (not arrow_can_spell and _holds_decimals(column)):
        return protect_point(cells)
    return cells


def _holds_decimals(column: pd.Series) -> bool:
    return isinstance(next(iter(column.dropna()), None), Decimal)
