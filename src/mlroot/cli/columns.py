"""Columns of a table, from a record for each row. A row without a record stays blank."""

import math
from collections.abc import Callable, Sequence

from mlroot.cli.command import Command
from mlroot.distributions.null import LEVELS
from mlroot.report.records import Record
from mlroot.report.tables import Column, format_number, format_pvalue
from mlroot.sample.series import label_text

Records = Sequence[Record | None]


def cells(records: Records, text: Callable[[Record], str]) -> list[str]:
    return [text(record) if record else "" for record in records]


def statistic_column(name: str, records: Records, decimals: int, with_stars: bool = True) -> Column:
    """A star stands for each of the usual levels at which the null is rejected."""
    statistics = cells(records, lambda record: format_number(record.stat, decimals))
    if not with_stars:
        return Column(name, statistics)
    stars = [sum(map(record.rejects, LEVELS.values())) if record else 0 for record in records]
    return Column(name, statistics, stars=stars)


def pvalue_cell(record: Record) -> str:
    """A bound where a table or a formula stops. The ends of a simulation are values."""
    source = record.source
    if source.replications:
        return format_pvalue(record.pvalue)
    largest = source.largest_pvalue if source.largest_pvalue < 1 else math.inf
    return format_pvalue(record.pvalue, smallest=source.smallest_pvalue, largest=largest)


def chosen_term_columns(records: Records, command: Command) -> list[Column]:
    """The deterministic terms that can differ from one series to the next."""
    columns = []
    if command.specification.trend == "auto":
        columns.append(Column("trend", cells(records, lambda record: record.trend)))
    if len({record.seasons for record in records if record}) > 1:
        columns.append(Column("seasons", cells(records, lambda record: str(record.seasons or ""))))
    if command.specification.breaks or any(record and record.breaks for record in records):
        columns.append(Column("break", cells(records, _break_dates)))
    return columns


def estimate_columns(records: Sequence[Record]) -> list[Column]:
    """One for each further estimate of the test."""
    names = dict.fromkeys(name for record in records for name in record.estimates)
    return [
        Column(name, [f"{record.estimates.get(name, math.nan):.4g}" for record in records])
        for name in names
    ]


def _break_dates(record: Record) -> str:
    return ", ".join(label_text(date) for date in record.breaks)
