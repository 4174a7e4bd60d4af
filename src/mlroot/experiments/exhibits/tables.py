"""The tables of a power study."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from mlroot.experiments.exhibits.arrangement import arrangement_of, columns_of
from mlroot.experiments.exhibits.in_words import (
    adjustment_in_words,
    cases_table,
    critical_values_in_words,
    design_in_words,
)
from mlroot.experiments.exhibits.pages import pages
from mlroot.experiments.exhibits.results import (
    ADJUSTED,
    ALTERNATIVE,
    COVERAGE,
    NULL,
    REJECTIONS,
    Rate,
    has_adjusted_power,
    has_adjusted_sizes,
    what_is_measured,
    with_context,
)
from mlroot.experiments.exhibits.scorecard import is_scorecard, scorecard
from mlroot.experiments.exhibits.warnings import design_warnings, failure_warning
from mlroot.experiments.study import Study
from mlroot.report.tables import Column, Strong, Table, format_number, render

_FLOATS_AT_ONCE = 12  # LaTeX stops if too many wait for a page


def markdown(study: Study, power: pd.DataFrame) -> str:
    """The text of power.md."""
    return render(all_tables(study, power), "markdown") + "\n"


def latex(study: Study, power: pd.DataFrame) -> str:
    """The text of power.tex: floats that need no package."""
    tables = all_tables(study, power)
    batches = [
        render(tables[first : first + _FLOATS_AT_ONCE], "latex")
        for first in range(0, len(tables), _FLOATS_AT_ONCE)
    ]
    return "\n\\clearpage\n".join(batches) + "\n"


def all_tables(study: Study, power: pd.DataFrame) -> list[Table]:
    """Every table of the study, in pages."""
    tables = []
    if is_scorecard(study):
        tables.append(_scorecard_table(study, power))
    tables += rejection_tables(study, power)
    tables += adjusted_tables(study, power)
    tables += _coverage_tables(study, power)
    if study.cases:
        tables.append(cases_table(study))
    return tables


def rejection_tables(study: Study, power: pd.DataFrame) -> list[Table]:
    """The rejection rates in `power`, which may be some rows of the results, in pages."""
    rows = with_context(study, power)
    texts = _percentages(rows, REJECTIONS)
    measured = set(rows["hypothesis"])
    title = f"{what_is_measured(rows)} in percent"
    if measured == {NULL, ALTERNATIVE}:
        title = "Size (in bold) and power in percent"
    elif NULL in measured and len(measured) > 1:
        title += ", with sizes in bold"
    if len(measured) > 1:
        texts = _with_sizes_in_bold(texts, rows)
    arrangement = arrangement_of(study, rows)
    stub, figures = columns_of(study, rows, arrangement, texts)
    return pages(title, stub, figures, _notes(study, rows, REJECTIONS))


def adjusted_tables(study: Study, power: pd.DataFrame) -> list[Table]:
    """The size-adjusted power in pages. There are none if no row has any."""
    rows = with_context(study, power)
    if not has_adjusted_power(rows):
        return []
    arrangement = arrangement_of(study, rows)
    rows = rows[rows[ADJUSTED.column].notna()]
    tests_with_power = rows.loc[rows["hypothesis"] != NULL, "test"]
    rows = rows[rows["test"].isin(tests_with_power)]
    texts = _percentages(rows, ADJUSTED)
    title = "Size-adjusted power in percent"
    if has_adjusted_sizes(rows):
        title = "Size (in bold) and power in percent, at the adjusted critical values"
        texts = _with_sizes_in_bold(texts, rows)
    stub, figures = columns_of(study, rows, arrangement, texts)
    return pages(title, stub, figures, _notes(study, rows, ADJUSTED))


def _with_sizes_in_bold(texts: dict[Any, str], rows: pd.DataFrame) -> dict[Any, str]:
    sizes = rows.index[rows["hypothesis"] == NULL]
    return texts | {row: Strong(texts[row]) for row in sizes}


def _coverage_tables(study: Study, power: pd.DataFrame) -> list[Table]:
    """The interval belongs to a cell, and is the same in the row of each of its tests."""
    if COVERAGE.column not in power:
        return []
    rows = with_context(study, power)
    arrangement = arrangement_of(study, rows)
    arrangement = replace(arrangement, stub=[key for key in arrangement.stub if key != "test"])
    rows = rows[rows[COVERAGE.column].notna()].assign(test="interval")
    stub, figures = columns_of(study, rows, arrangement, _percentages(rows, COVERAGE))
    title = "Coverage of the interval for ρ in percent"
    return pages(title, stub, figures, _notes(study, rows, COVERAGE))


def _scorecard_table(study: Study, power: pd.DataFrame) -> Table:
    means = scorecard(study, power)
    columns = [
        Column("test", list(means["test"]), is_text=True),
        Column("excess size", [_percentage(mean) for mean in means["excess_size_pct"]]),
        Column("power", [_percentage(mean) for mean in means["power_pct"]]),
        Column("cells", [str(count) for count in means["cells"]]),
    ]
    note = (
        "Excess size is the rejections above the level where there is a unit root, "
        f"and power the rejections elsewhere. {design_in_words(study)} "
        f"{critical_values_in_words(study, means['test'])}"
    )
    return Table("Means over the cells in percent", columns, [note])


def _percentages(rows: pd.DataFrame, rate: Rate) -> dict[Any, str]:
    return {row: _percentage(value) for row, value in rows[rate.column].items()}


def _percentage(value: float) -> str:
    return format_number(value, 1) or "n/a"


def _notes(study: Study, rows: pd.DataFrame, rate: Rate) -> Sequence[str]:
    sentences = []
    if largest_error := format_number(rows[rate.error].max(), 2):
        sentences.append(f"Standard errors are at most {largest_error}.")
    if rate == ADJUSTED and (adjustment := adjustment_in_words(study)):
        sentences.append(adjustment)
    sentences.append(design_in_words(study))
    if rate == REJECTIONS and (sources := critical_values_in_words(study, rows["test"])):
        sentences.append(sources)
    notes = [" ".join(sentences), *design_warnings(study, rows)]
    if failures := failure_warning(study, rows):
        notes.append(f"* {failures}")
    return notes
