"""The table of the results of any test: a row for each hypothesis about each series."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from mlroot.cli import captions
from mlroot.cli.columns import (
    cells,
    chosen_term_columns,
    estimate_columns,
    pvalue_cell,
    statistic_column,
)
from mlroot.cli.command import Command
from mlroot.cli.outcome import Outcome
from mlroot.inference.multiplicity import chance_note
from mlroot.report import wording
from mlroot.report.records import Record
from mlroot.report.result import UnitRootResult
from mlroot.report.tables import Column, Table, format_number, format_pvalue
from mlroot.unitroot.mle import MLE

_QVALUES = "The q-values are Benjamini and Hochberg's, and the verdicts follow them."


@dataclass(frozen=True)
class Layout:
    """The title, columns and notes of the main table. It knows only the results' records."""

    tested: list[Outcome]
    command: Command

    @cached_property
    def records(self) -> list[Record]:
        """Those of all the series."""
        return [record for outcome in self.tested for record in outcome.result.records()]

    @property
    def has_stars(self) -> bool:
        """A terminal has room for a verdict in words instead."""
        return self.command.form != "text"

    def findings_of(self, name: str) -> list[Any]:
        """One finding for each series, or None where it has none of that name."""
        return [outcome.findings.get(name) for outcome in self.tested]

    def title(self) -> str:
        """On a terminal, with the options and the hypotheses, which the notes give elsewhere."""
        title = self.command.procedure.title
        if self.has_stars:
            return title
        if options := ", ".join(self._options_in_title()):
            title += f", {options}" if title.endswith(")") else f" ({options})"
        return "\n".join([title, *self._hypotheses()])

    def columns(self) -> list[Column]:
        records = self.records
        columns = [
            self.series_column("series", [outcome.label for outcome in self.tested]),
            self.series_column("period", [outcome.period for outcome in self.tested]),
            Column("hypothesis", cells(records, lambda record: record.part), is_text=True),
            Column("n", cells(records, lambda record: str(record.nobs))),
            *chosen_term_columns(records, self.command),
            Column("lags", cells(records, lambda record: str(record.lags))),
            Column("rho", cells(records, lambda record: format_number(record.rho, 4))),
            *estimate_columns(records),
            statistic_column("statistic", records, 3, self.has_stars),
            Column("p-value", cells(records, pvalue_cell)),
            Column("q-value", cells(records, lambda record: format_pvalue(record.qvalue))),
        ]
        if not self.has_stars:
            level = self.command.level
            rejects = ["yes" if record.rejects(level) else "no" for record in records]
            columns.append(Column(f"rejects at {captions.percent(level)}", rejects))
        return columns + self._finding_columns()

    def series_column(self, name: str, texts: list[str]) -> Column:
        """A column with a text for each series, in the first of its rows."""
        padded = []
        for outcome, text in zip(self.tested, texts, strict=True):
            further_rows = len(outcome.result.records()) - 1
            padded += [text] + [""] * further_rows
        return Column(name, padded, is_text=True)

    def notes(self) -> list[str]:
        notes = []
        if self.has_stars:
            stars = captions.stars(captions.null_name(self.records), self.command.adjust)
            notes.append(f"{self.design()} {stars}")
        if any(patterns := self.findings_of("pattern")):
            notes.append(captions.on_patterns(patterns))
        elif any(record.seasons for record in self.records):
            notes.append(wording.SEASONAL)
        notes += captions.break_notes(self.command, self.records)
        if self.command.adjust:
            notes.append(_QVALUES)
        notes += self.notes_on_findings()
        if len(self.tested) > 1:
            summary = [self.tally()]
            if not self.command.adjust:
                null = self.records[0].null
                summary.append(chance_note(len(self.tested), self.command.level, null))
            notes.append(" ".join(summary))
        return notes

    def further_tables(self) -> list[Table]:
        """Those of what the main table has no room for."""
        return []

    def notes_on_findings(self) -> list[str]:
        """What the words in the last columns mean."""
        verdicts = self.findings_of("verdict")
        if not any(verdicts):
            return []
        lengths = [outcome.result.nobs for outcome in self.tested]
        return [captions.on_verdicts(self.command, verdicts, lengths)]

    def design(self) -> str:
        """The test, its terms, its lags and the source of its p-values."""
        terms = [self.trend_words(), *captions.seasons_and_breaks(self.command, self.records)]
        pvalues = captions.pvalue_words(self.command, self.records)
        return (
            f"{self.test_words()}. Terms: {'; '.join(terms)}. Lags: {self.lag_words()}. "
            f"P-values: {pvalues}."
        )

    def test_words(self) -> str:
        procedure = self.command.procedure
        return ", ".join([procedure.title, *captions.option_words(procedure, self.records)])

    def trend_words(self) -> str:
        return captions.trend_words(self.command)

    def lag_words(self) -> str:
        return captions.lag_words(self.command.procedure, self.records)

    def tally(self) -> str:
        """For how many series the main hypothesis is rejected."""
        main = [record for record in self.records if not record.suffix]
        count = sum(record.rejects(self.command.level) for record in main)
        null = captions.null_name(main).capitalize()
        return f"{null} is rejected for {count} of the {len(self.tested)} series."

    def _options_in_title(self) -> list[str]:
        procedure = self.command.procedure
        options = captions.option_words(procedure, self.records)
        if "auto" not in procedure.trends and "trend" not in procedure.chooses:
            options.insert(0, f"trend {self.command.specification.trend}")
        has_a_choice = isinstance(procedure, MLE) or getattr(procedure, "method", "auto") != "auto"
        if has_a_choice and "method" not in procedure.chooses:
            methods = captions.distinct(record.method for record in self.records)
            options.append(f"method {' or '.join(methods)}")
        return options

    def _hypotheses(self) -> list[str]:
        """The two lines that state them, for a test of one hypothesis."""
        results = [outcome.result for outcome in self.tested]
        single = [result for result in results if isinstance(result, UnitRootResult)]
        if not single:
            return []
        nulls = captions.distinct(result.null_hypothesis for result in single)
        alternatives = captions.distinct(result.alternative_hypothesis for result in single)
        return [
            f"Null hypothesis: {' Or: '.join(nulls)}",
            f"Alternative: {' Or: '.join(alternatives)}",
        ]

    def _finding_columns(self) -> list[Column]:
        """A column for each thing that follows from a series' hypotheses together."""
        columns = []
        for name in captions.distinct(name for outcome in self.tested for name in outcome.findings):
            texts = ["" if value is None else str(value) for value in self.findings_of(name)]
            columns.append(self.series_column(name.replace("_", " "), texts))
        return columns
