"""The former shape of a study's tables, which the article still reads."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from mlroot.experiments.exhibits.tables import rejection_tables
from mlroot.experiments.study import Study


class Panel(NamedTuple):
    caption: str
    stub: list[str]
    columns: list[tuple[str, str]]
    rows: list[list[str]]


def panels(study: Study, power: pd.DataFrame, _: object) -> Iterator[Panel]:
    for table in rejection_tables(study, power):
        stub = [column.name for column in table.columns if not column.stars]
        columns = [(column.group, column.name) for column in table.columns if column.stars]
        rows = zip(*(column.cells for column in table.columns), strict=True)
        yield Panel(" ".join(table.notes), stub, columns, [list(row) for row in rows])
