"""Lays out rows of results as a printed table: some dimensions across, and the others down."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from mlroot.experiments.exhibits import names
from mlroot.experiments.exhibits.results import (
    default_axis,
    dimensions,
    in_config_order,
    root_columns,
)
from mlroot.experiments.study import Study
from mlroot.report.tables import Column

Place = tuple[Any, ...]  # of a row or a column: a value for each of its dimensions


@dataclass(frozen=True)
class Arrangement:
    """Where each dimension goes. All three are lists of columns of the results.

    Attributes
    ----------
    stub
        The leading columns of the table, which name its rows.
    down
        The dimensions that order the rows, outermost first.
    across
        The dimensions that order and head the other columns, outermost first.
    """

    stub: list[str]
    down: list[str]
    across: list[str]


class Columns(NamedTuple):
    """Those that name the rows, those of the figures, and what all rows share, as "n = 100"."""

    stub: list[Column]
    figures: list[Column]
    shared: str


def arrangement_of(study: Study, rows: pd.DataFrame) -> Arrangement:
    """As the config's `across` asks, or else as in the paper."""
    across = study.columns_across()
    if not across:
        return _as_in_the_paper(study, rows)
    counts = dimensions(study, rows, across)
    roots = root_columns(rows, across)
    cases = ["case"] if "case" in rows else []
    laws = ["innovation"] if counts["innovation"] > 1 else []
    every_dimension = [*cases, *laws, "nobs", *study.vary, "test", *roots]
    down = [column for column in every_dimension if column not in across]
    return Arrangement(stub=down, down=down, across=across)


def _as_in_the_paper(study: Study, rows: pd.DataFrame) -> Arrangement:
    """Table 1 of Zhang, Yu and McLeod (2011): laws and tests across, and n within rho down."""
    counts = dimensions(study, rows, [])
    named = ["case"] if "case" in rows else []
    across = ["test"]
    if counts["innovation"] > 1:
        cases_share_their_laws = counts["innovation"] == rows["innovation"].nunique()
        if cases_share_their_laws:
            across.insert(0, "innovation")
        else:
            named.append("innovation")
    roots = [column for column in ("c", "rho") if column in rows]
    lengths_and_roots = ["nobs", "c"] if "c" in rows else [*roots, "nobs"]
    down = [*named, *lengths_and_roots, *study.vary]
    axis = default_axis(study, counts)
    if study.vary and axis in down:  # so that each curve of the figure runs down some rows
        down.remove(axis)
        down.append(axis)
    return Arrangement(stub=[*named, "nobs", *roots, *study.vary], down=down, across=across)


def columns_of(
    study: Study, rows: pd.DataFrame, arrangement: Arrangement, texts: dict[Any, str]
) -> Columns:
    """The columns of the stub, and those of the figures.

    `texts` has the cell for each of the rows, by its index. A row in which some replications
    failed gets a star.
    """
    lines = _places(in_config_order(rows, arrangement.down), arrangement.stub)
    headings = _places(in_config_order(rows, arrangement.across), arrangement.across)
    distinct_lines = list(dict.fromkeys(lines.values()))
    row_at = {(lines[row], headings[row]): row for row in rows.index}
    failed = set(rows.index[rows["failed"] > 0])

    stub = []
    shared = []
    for position, key in enumerate(arrangement.stub):
        cells = [names.value_text(key, line[position]) for line in distinct_lines]
        is_text = not pd.api.types.is_numeric_dtype(rows[key])
        stub.append(Column(names.key_name(study, key), cells, is_text=is_text))
        if len(set(cells)) == 1:
            shared.append(names.setting_text(study, key, distinct_lines[0][position]))
    figures = []
    for heading in dict.fromkeys(headings.values()):
        rows_of_column = [row_at.get((line, heading)) for line in distinct_lines]
        cells = [texts.get(row, "") for row in rows_of_column]
        stars = [int(row in failed) for row in rows_of_column]
        group, name = _group_and_name(study, dict(zip(arrangement.across, heading, strict=True)))
        figures.append(Column(name, cells, stars=stars, group=group))
    return Columns(stub, figures, names.joined(shared))


def _places(rows: pd.DataFrame, columns: list[str]) -> dict[Any, Place]:
    """Each row's values in these columns, by its index. One that is missing is None."""
    values = rows[columns].astype(object)
    values = values.where(values.notna(), None)
    return {index: tuple(place) for index, *place in values.itertuples(name=None)}


def _group_and_name(study: Study, heading: dict[str, Any]) -> tuple[str, str]:
    """The innermost value names the column, under such words as "n = 100, θ ="."""
    *outer, innermost = heading
    parts = [names.setting_text(study, key, heading[key]) for key in outer]
    speaks_for_itself = innermost in names.NAMED or (innermost == "level" and outer)  # as 5% does
    if not speaks_for_itself:
        parts.append(names.equation(names.key_name(study, innermost), ""))
    return names.joined(parts), names.value_text(innermost, heading[innermost])
