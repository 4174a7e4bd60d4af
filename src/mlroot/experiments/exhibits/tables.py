"""The tables of a power study."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from mlroot.experiments.exhibits.arrangement import Columns, arrangement_of, columns_of
from mlroot.experiments.exhibits.in_words import (
    adjustment_in_words,
    cases_table,
    critical_values_in_words,
    design_in_words,
)
from mlroot.experiments.exhibits.manuscript import captioned, floats, reworded
from mlroot.experiments.exhibits.names import for_readers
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
from mlroot.report.tables import Column, MathText, Strong, Table, format_number, render


class StudyTables(NamedTuple):
    """What a manuscript or a report takes from a study.

    Attributes
    ----------
    files
        By its file in the study's folder, such as tables/size.tex, each table in pages. Most
        have one.
    design
        The design in words.
    """

    files: dict[str, list[Table]]
    design: str


def study_tables(study: Study, power: pd.DataFrame, name: str) -> StudyTables:
    """Each table that the results allow, with the label tab:NAME-size, and so on."""
    rows = with_context(study, power)
    is_size = rows["hypothesis"] == NULL
    is_nominal = is_size & ~rows["adjusted_elsewhere"]  # once it is adjusted
    is_mixed = what_is_measured(rows) == "Rejections"
    tables = {
        "scorecard": _scorecard_tables(study, power, name),
        "size": rejection_tables(study, power[is_size], name),
        "power": rejection_tables(study, power[rows["hypothesis"] == ALTERNATIVE], name),
        "rejections": rejection_tables(study, power, name) if is_mixed else [],
        "adjusted": adjusted_tables(study, power[~is_nominal], name),
        "coverage": _coverage_tables(study, power, name),
        "cases": _cases_tables(study, name),
    }
    files = {f"tables/{kind}.tex": paged for kind, paged in tables.items() if paged}
    design = design_in_words(study)
    return StudyTables(files, MathText(design) if study.math else design)


def markdown(study: Study, power: pd.DataFrame) -> str:
    """The text of power.md."""
    return render(all_tables(study, power), "markdown") + "\n"


def latex(study: Study, power: pd.DataFrame) -> str:
    """The text of power.tex."""
    return floats(all_tables(study, power))


def all_tables(study: Study, power: pd.DataFrame) -> list[Table]:
    """The tables that show each result once, in pages and without labels."""
    return [
        *_scorecard_tables(study, power),
        *rejection_tables(study, power),
        *adjusted_tables(study, power),
        *_coverage_tables(study, power),
        *_cases_tables(study),
    ]


def rejection_tables(study: Study, power: pd.DataFrame, name: str = "") -> list[Table]:
    """The rejection rates in `power`, which may be some rows of the results, in pages."""
    if power.empty:
        return []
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
    columns = columns_of(study, rows, arrangement_of(study, rows), texts)
    notes = _notes(study, rows, REJECTIONS)
    return _laid_out(study, what_is_measured(rows).lower(), title, columns, notes, name)


def adjusted_tables(study: Study, power: pd.DataFrame, name: str = "") -> list[Table]:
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
    columns = columns_of(study, rows, arrangement, texts)
    return _laid_out(study, "adjusted", title, columns, _notes(study, rows, ADJUSTED), name)


def _coverage_tables(study: Study, power: pd.DataFrame, name: str = "") -> list[Table]:
    """The interval belongs to a cell, and is the same in the row of each of its tests."""
    if COVERAGE.column not in power:
        return []
    rows = with_context(study, power)
    arrangement = arrangement_of(study, rows)
    arrangement = replace(arrangement, stub=[key for key in arrangement.stub if key != "test"])
    rows = rows[rows[COVERAGE.column].notna()].assign(test="interval")
    columns = columns_of(study, rows, arrangement, _percentages(rows, COVERAGE))
    title = "Coverage of the interval for ρ in percent"
    return _laid_out(study, "coverage", title, columns, _notes(study, rows, COVERAGE), name)


def _scorecard_tables(study: Study, power: pd.DataFrame, name: str = "") -> list[Table]:
    if not is_scorecard(study):
        return []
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
    table = Table("Means over the cells in percent", columns, [note])
    return [_finished(study, "scorecard", table, name)]


def _cases_tables(study: Study, name: str = "") -> list[Table]:
    return [_finished(study, "cases", cases_table(study), name)] if study.cases else []


def _laid_out(
    study: Study, kind: str, title: str, columns: Columns, notes: Sequence[str], name: str
) -> list[Table]:
    """In pages. A table with a file of its own states once what is the same in every row."""
    stub = columns.stub
    varying = [column for column in stub if len(set(column.cells)) > 1]
    if name and varying:
        stub = varying
        if shared := columns.shared:
            notes = [f"Throughout, {shared}. {notes[0]}", *notes[1:]]
    table = Table(title, [*stub, *columns.figures], notes)
    return pages(_finished(study, kind, table, name), len(stub))


def _finished(study: Study, kind: str, table: Table, name: str) -> Table:
    """With words for the user's code, and the config's caption and mathematics."""
    return captioned(study, kind, reworded(table, for_readers(study), only_with=":"), name)


def _with_sizes_in_bold(texts: dict[Any, str], rows: pd.DataFrame) -> dict[Any, str]:
    sizes = rows.index[rows["hypothesis"] == NULL]
    return texts | {row: Strong(texts[row]) for row in sizes}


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
