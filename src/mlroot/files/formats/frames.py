"""Stata and Parquet files, whose columns have types."""

import io
import re
from collections import Counter
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mlroot.files.cells.numbers import protect_point
from mlroot.files.grid import Grid

_STATA_EPOCH = np.datetime64("1960-01-01", "ms")
_MONTHS_IN = {"m": 1, "q": 3, "h": 6}
# The months that began after a leap second, which Stata's %tC counts and NumPy does not.
_JULYS = (1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015)
_JANUARIES = (*range(1973, 1981), 1988, 1990, 1991, 1996, 1999, 2006, 2009, 2017)
_LEAPS = np.sort(np.array([*map("{}-07".format, _JULYS), *map(str, _JANUARIES)], "M8[ms]"))


def stata_frame(data: bytes) -> pd.DataFrame:
    """pandas overlooks some date formats and refuses a repeated label, so both are done here."""
    options = {"convert_dates": False, "convert_categoricals": False}
    with pd.read_stata(io.BytesIO(data), iterator=True, **options) as reader:
        frame, labels = reader.read(), reader.value_labels()
        about = zip(frame.columns, reader._fmtlist, reader._lbllist, strict=True)
    for name, form, label in about:
        column = frame[name]
        if column.dtype.kind not in "iuf":
            continue
        if dated := re.match(r"%-?(?:t([cCdwmqhy])|d)", form):
            frame[name] = _stata_dates(column.to_numpy(float), dated[1] or "d")
        elif label in labels:
            words = labels[label]
            if len(set(words.values())) < len(words):  # two members must not become one
                count = Counter(words.values())
                words = {n: f"{w} ({n})" if count[w] > 1 else w for n, w in words.items()}
            frame[name] = column.map(words).fillna(column.astype("string"))
    return frame


def _stata_dates(values: np.ndarray, unit: str) -> np.ndarray:
    missing = np.isnan(values)
    count = np.floor(np.where(missing, 0, values)).astype(np.int64)
    if unit == "C":
        elapsed = (_LEAPS - _STATA_EPOCH).astype(np.int64) + 1000 * np.arange(1, len(_LEAPS) + 1)
        count -= 1000 * np.searchsorted(elapsed, count, "right")
    if unit in "cCd":
        at = _STATA_EPOCH + count.astype("m8[D]" if unit == "d" else "m8[ms]")
    elif unit == "w":  # each year has 52, and the first starts on 1 January
        at = (count // 52 - 10).astype("M8[Y]") + (count % 52 * 7).astype("m8[D]")
    elif unit == "y":
        at = (count - 1970).astype("M8[Y]")
    else:
        at = (count * _MONTHS_IN[unit] - 120).astype("M8[M]")
    return np.where(missing, np.datetime64("NaT", "ms"), at.astype("M8[ms]"))


def parquet_frame(data: bytes) -> pd.DataFrame:
    frame = pd.read_parquet(io.BytesIO(data))
    if frame.index.equals(pd.RangeIndex(len(frame))):
        return frame
    names = [name or "" for name in frame.index.names]
    return frame.reset_index(names=names, allow_duplicates=True)


def frame_grid(frame: pd.DataFrame) -> Grid:
    """Spell typed columns out, losing no digit, so that one set of rules serves all formats."""
    height, width = len(frame) + 1, frame.shape[1]
    pieces, fractional = [], []
    for name, column in frame.items():
        title = " / ".join(filter(None, map(str, name))) if isinstance(name, tuple) else str(name)
        typed = column.dtype.kind in "iuf" or isinstance(column.dtype, np.dtypes.DateTime64DType)
        cells = pa.array(column if typed else column.astype("string")).cast(pa.string())
        pieces += [pa.array([title]), *getattr(cells, "chunks", [cells])]
        is_decimal = not typed and isinstance(next(iter(column.dropna()), None), Decimal)
        fractional.append(column.dtype.kind == "f" or is_decimal)
    text = pa.concat_arrays(pieces)
    by_column = Grid.from_cells(
        pc.if_else(np.repeat(fractional, height), protect_point(text), text), np.full(width, height)
    )
    return Grid(by_column.text, by_column.index.T, np.full(height, width), first_row=0)
