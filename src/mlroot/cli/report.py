"""Outcomes for people: which tables there are, and what stands in them."""

import math
import textwrap
from collections.abc import Callable, Sequence
from string import ascii_lowercase

from mlroot import IntegrationOrder, MLETestResult
from mlroot.cli import captions
from mlroot.cli.command import Command
from mlroot.cli.outcome import Outcome
from mlroot.distributions.null import LEVELS
from mlroot.files.remarks import by_kind
from mlroot.inference.multiplicity import floor_note
from mlroot.report.tables import Column, Table
from mlroot.sample.series import label_text

_MOST_APART = 5  # series whose warnings are still given one by one

Tests = Sequence[MLETestResult | None]


def blocks(tested: list[Outcome], command: Command) -> list[Table | str]:
    """On a terminal, one series gets its whole summary. Otherwise there is a table."""
    is_text = command.form == "text"
    if is_text and len(tested) == 1:
        return _summary(*tested)
    is_order = command.options.test == "order"
    columns = [Column("series", [each.label for each in tested], is_text=True)]
    if not is_order:
        columns.append(Column("period", [_period(each) for each in tested], is_text=True))
    columns.append(Column("n", [str(each.result.nobs) for each in tested]))
    columns += (_order_columns if is_order else _test_columns)(tested, command)
    notes = [*captions.notes(tested, command), *resolution(tested, command)]
    apart = is_text and len(tested) <= _MOST_APART
    if not apart:
        letters, warnings = _lettered_warnings(tested)
        columns.append(Column("note", letters, is_text=True))
        notes += warnings
    table = Table(captions.title(tested, command), columns, notes)
    if is_text:
        return [table, *filter(None, (_details(each, apart) for each in tested))]
    return [table, *_interval_table(tested, command), *_comparison_table(tested, command)]


def resolution(tested: list[Outcome], command: Command) -> list[str]:
    """A sentence, if there are too few resamples for the q-values."""
    if not command.adjust:
        return []
    sources = {record.source for outcome in tested for record in outcome.result.records()}
    note = floor_note(len(tested), sources, command.options.level)
    return [note] if note else []


def _summary(outcome: Outcome) -> list[Table | str]:
    title, _, rest = outcome.result.summary().partition("\n\n")
    extras = (str(extra) for extra in (outcome.persistence, outcome.comparison) if extra)
    return [", ".join(filter(None, [title, _period(outcome)])), rest, *extras]


def _details(outcome: Outcome, with_warnings: bool) -> str:
    lines = [
        textwrap.fill(f"Warning: {text}", 78, break_on_hyphens=False)
        for text in (outcome.result.warnings if with_warnings else ())
    ]
    lines += [str(extra) for extra in (outcome.persistence, outcome.comparison) if extra]
    return f"{outcome.label}\n" + textwrap.indent("\n".join(lines), "  ") if lines else ""


def _period(outcome: Outcome) -> str:
    return " to ".join(filter(None, outcome.series.ends))


def _column(name: str, tests: Tests, cell: Callable[[MLETestResult], object]) -> Column:
    return Column(name, [str(cell(test)) if test else "" for test in tests])


def _statistic(name: str, tests: Tests, decimals: int, starred: bool = True) -> Column:
    cells = [f"{test.stat:.{decimals}f}" if test else "" for test in tests]
    stars = [sum(map(test.records()[0].rejects, LEVELS.values())) if test else 0 for test in tests]
    return Column(name, cells, stars=stars if starred else ())


def _probability(value: float | None, decimals: int = 4) -> str:
    least = 10.0**-decimals
    if value is None or math.isnan(value):
        return ""
    return f"<{least:.{decimals}f}" if value < least else f"{value:.{decimals}f}"


def _pvalue(test: MLETestResult) -> str:
    """A bound, where the method cannot tell more."""
    _, sign, value = test.pvalue_text.split()
    return sign + value if sign != "=" and len(value) == 6 else _probability(test.pvalue)


def _term_columns(tests: Tests, command: Command) -> list[Column]:
    """Those terms that were chosen for each series."""
    columns = []
    if command.options.trend == "auto":
        columns.append(_column("trend", tests, lambda test: test.trend))
    if len({test.seasons for test in tests if test}) > 1:
        columns.append(_column("seasons", tests, lambda test: test.seasons or ""))
    if command.options.breaks == "auto":
        columns.append(_column("break", tests, lambda test: " ".join(map(label_text, test.breaks))))
    return columns


def _test_columns(tested: list[Outcome], command: Command) -> list[Column]:
    tests, level = [each.tests[0] for each in tested], command.options.level
    columns = [
        *_term_columns(tests, command),
        _column("lags", tests, lambda test: test.lags),
        _column("rho", tests, lambda test: f"{test.rho:.4f}"),
        _statistic("statistic", tests, 3, starred=command.form != "text"),
        _column("p-value", tests, _pvalue),
        _column("q-value", tests, lambda test: _probability(test.qvalue)),
    ]
    if command.form == "text":
        name = f"rejects at {100 * level:g}%"
        columns.append(_column(name, tests, lambda test: "yes" if test.rejects(level) else "no"))
    return columns


def _order_columns(tested: list[Outcome], command: Command) -> list[Column]:
    steps, measure = range(command.options.max_order + 1), "qvalue" if command.adjust else "pvalue"
    columns = _term_columns([each.tests.get(0) for each in tested], command)
    lags = (
        "/".join(str(each.tests[step].lags) if step in each.tests else "-" for step in steps)
        for each in tested
    )
    columns.append(Column("lags", list(lags)))
    for step in steps:
        tests = [each.tests.get(step) for each in tested]
        columns.append(_statistic(f"diff {step}" if step else "level", tests, 2))
        columns.append(_column(measure[0], tests, lambda t: _probability(getattr(t, measure), 3)))
    orders = (each.result for each in tested if isinstance(each.result, IntegrationOrder))
    return [*columns, Column("order", list(map(captions.order_name, orders)))]


def _lettered_warnings(tested: list[Outcome]) -> tuple[list[str], list[str]]:
    """The letters of each series, and one note for each kind of warning."""
    warnings = ((each.label, text) for each in tested for text in each.result.warnings)
    letters: dict[str, str] = dict.fromkeys((each.label for each in tested), "")
    notes = []
    for place, kind in enumerate(by_kind(warnings)):
        letter = ascii_lowercase[place % 26] + "'" * (place // 26)
        names = {name for some in kind.values() for name in some}
        letters |= {name: letters[name] + letter for name in names}
        text, (example, *_) = next(iter(kind.items()))
        who = f"{len(names)} series" + f", such as {example}" * (len(kind) > 1)
        notes.append(f"({letter}) Warning for {who if len(names) > 1 else example}: {text}")
    return [letters[each.label] for each in tested], notes


def _interval_table(tested: list[Outcome], command: Command) -> list[Table]:
    found = {each.label: each.persistence for each in tested if each.persistence}
    if not found or not command.interval:
        return []
    columns = [Column("series", list(found), is_text=True)]
    for name, field, decimals in (
        *((name, name, 4) for name in ("rho", "lower", "upper")),
        ("half-life", "half_life", 1),
        *((name, f"half_life_{name}", 1) for name in ("lower", "upper")),
    ):
        cells = [f"{getattr(each, field):.{decimals}f}" for each in found.values()]
        columns.append(Column(name, cells))
    note = f"With {100 * command.interval:g}% intervals from the exact law of a Gaussian AR(1)."
    notes = [f"{note} Half-lives are in periods.", captions.design(tested, command)]
    return [Table("Median-unbiased rho and half-life", columns, notes)]


def _comparison_table(tested: list[Outcome], command: Command) -> list[Table]:
    compared = [(each.label, each.comparison) for each in tested if each.comparison]
    rows = [(name, row) for name, found in compared for row in found.table.itertuples()]
    if not rows:
        return []
    stars = [sum(row.pvalue <= level for level in LEVELS.values()) for _, row in rows]
    columns = [
        Column("series", [name * (row.Index == 0) for name, row in rows], is_text=True),
        Column("test", [row.test for _, row in rows], is_text=True),
        Column("null", [row.null for _, row in rows], is_text=True),
        Column("lags", [str(row.lags) for _, row in rows]),
        Column("statistic", [f"{row.stat:.3f}" for _, row in rows], stars=stars),
        Column("p-value", [_probability(row.pvalue, 3) for _, row in rows]),
        Column("5% value", [f"{row.critical_value:.3f}" for _, row in rows]),
    ]
    notes = [captions.design(tested, command), captions.stars("the null", "p")]
    for kind in by_kind((name, found.conclusion) for name, found in compared):
        notes += [f"{', '.join(names)}: {conclusion}" for conclusion, names in kind.items()]
    return [Table("Comparison with other tests", columns, notes)]
