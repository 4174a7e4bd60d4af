"""The tables of `--interval` and `--compare`, for Markdown and LaTeX."""

from collections.abc import Iterable

import pandas as pd

from mlroot.cli import captions
from mlroot.cli.outcome import Outcome
from mlroot.distributions.null import LEVELS
from mlroot.files.remarks import by_kind
from mlroot.report.tables import Column, Table, format_number, format_pvalue

_SOURCES = {
    "exact": "the exact law of a Gaussian AR(1)",
    "grid bootstrap": "a grid bootstrap of the sum of the autoregressive coefficients",
}


def interval_tables(tested: list[Outcome], design: str) -> list[Table]:
    """One table, or none if no series has an interval."""
    intervals = {outcome.label: outcome.persistence for outcome in tested if outcome.persistence}
    if not intervals:
        return []

    def column(name: str, attribute: str, decimals: int) -> Column:
        values = [getattr(interval, attribute) for interval in intervals.values()]
        return Column(name, [format_number(value, decimals) for value in values])

    columns = [
        Column("series", list(intervals), is_text=True),
        column("rho", "rho", 4),
        column("lower", "lower", 4),
        column("upper", "upper", 4),
        column("half-life", "half_life", 1),
        column("lower", "half_life_lower", 1),
        column("upper", "half_life_upper", 1),
    ]
    confidence = captions.percent(next(iter(intervals.values())).level)
    sources = captions.distinct(_SOURCES[interval.method] for interval in intervals.values())
    notes = [
        f"With {confidence} intervals from {' or '.join(sources)}. Half-lives are in periods.",
        design,
    ]
    notes += _by_series((label, note) for label in intervals for note in intervals[label].notes)
    return [Table("Median-unbiased rho and half-life", columns, notes)]


def comparison_tables(tested: list[Outcome], design: str) -> list[Table]:
    """One table with a row for each test of each series, or none if no series was compared."""
    comparisons = {outcome.label: outcome.comparison for outcome in tested if outcome.comparison}
    if not comparisons:
        return []
    labels = []
    for label, comparison in comparisons.items():
        labels += [label] + [""] * (len(comparison.table) - 1)
    rows = pd.concat(comparison.table for comparison in comparisons.values())
    stars = [sum(pvalue <= level for level in LEVELS.values()) for pvalue in rows["pvalue"]]
    columns = [
        Column("series", labels, is_text=True),
        Column("test", list(rows["test"]), is_text=True),
        Column("null", list(rows["null"]), is_text=True),
        Column("lags", [str(lags) for lags in rows["lags"]]),
        Column("statistic", [format_number(stat, 3) for stat in rows["stat"]], stars=stars),
        Column("p-value", [format_pvalue(pvalue, 3) for pvalue in rows["pvalue"]]),
        Column("5% value", [format_number(value, 3) for value in rows["critical_value"]]),
    ]
    notes = [design, captions.stars("the null", adjusted=False)]
    notes += _by_series((label, comparisons[label].conclusion) for label in comparisons)
    return [Table("Comparison with other tests", columns, notes)]


def _by_series(remarks: Iterable[tuple[str, str]]) -> list[str]:
    """From pairs of a series and a remark, each remark once, after the series that have it."""
    notes = []
    for wordings in by_kind(remarks):
        notes += [f"{', '.join(labels)}: {remark}" for remark, labels in wordings.items()]
    return notes
