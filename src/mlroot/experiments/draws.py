"""Every replication, as Parquet. Only one block of them is in memory at a time."""

import uuid
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import parquet

from mlroot.experiments.analyse import RESAMPLED
from mlroot.experiments.estimates import STATISTIC, named_values
from mlroot.unitroot.statistics import Statistics

_NOT_ESTIMATES = ("pvalue", RESAMPLED)
_ROWS_AT_ONCE = 100_000


class Draws:
    """A summary that keeps it all: a file with a row for each replication of one analysis.

    An estimate with several values for a series, such as a path, is left out unless it is
    `breaks` or among the `names`.
    """

    def __init__(self, file: Path, names: Collection[str]) -> None:
        self._file = file
        self._scratch = file.with_name(f".partial-{uuid.uuid4().hex}")
        self._names = {"breaks", *names}
        self._writer: Any = None
        self._count = 0

    def add(self, statistics: Statistics) -> None:
        count = len(statistics.value)
        columns = {"replication": self._count + np.arange(count)}
        self._count += count
        columns["stat"] = named_values(statistics, STATISTIC)[STATISTIC]
        for name, values in statistics.estimates.items():
            if np.ndim(values) <= 1 or name in self._names:
                prefix = "" if name in _NOT_ESTIMATES else "estimated_"  # rho names the cell too
                parts = named_values(statistics, name)
                columns |= {prefix + part: parts[part] for part in parts}
        block = pa.table(columns)
        if self._writer is None:
            self._file.parent.mkdir(parents=True, exist_ok=True)
            self._writer = parquet.ParquetWriter(self._scratch, block.schema)
        self._writer.write_table(_with_schema(block, self._writer.schema))

    def figures(self) -> dict[str, Any]:
        self._writer.close()
        self._scratch.replace(self._file)
        return {}


def join_draws(names: Sequence[Mapping[str, Any]], files: Sequence[Path], target: Path) -> None:
    """Write the files as one, each with the columns that name its row of the results."""
    frame = pd.DataFrame(names)
    has_words = {key: str for key in frame if frame[key].dtype == object}  # as lags: [4, maic]
    keys = pa.Table.from_pandas(frame.astype(has_words), preserve_index=False)
    schemas = [keys.schema, *map(parquet.read_schema, files)]
    schema = pa.unify_schemas(schemas).remove_metadata()
    with parquet.ParquetWriter(target, schema) as writer:
        for row, file in enumerate(files):
            for batch in parquet.ParquetFile(file).iter_batches(_ROWS_AT_ONCE):
                block = keys.take(np.full(len(batch), row))
                for name in batch.column_names:
                    block = block.append_column(name, batch[name])
                writer.write_table(_with_schema(block, schema))


def _with_schema(block: pa.Table, schema: pa.Schema) -> pa.Table:
    """The columns that the block lacks are empty."""
    columns = [
        block[field.name] if field.name in block.column_names else pa.nulls(len(block), field.type)
        for field in schema
    ]
    return pa.table(columns, schema=schema)
