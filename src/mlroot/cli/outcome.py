"""Runs the tests of the series from a file, with whatever else was asked for."""

import warnings
from dataclasses import dataclass, field, replace
from typing import Any, cast

from mlroot.cli.command import Command
from mlroot.files.cases import case_of
from mlroot.files.extraction.series import FileSeries
from mlroot.inference.comparison import Comparison, compare
from mlroot.inference.multiplicity import with_qvalues
from mlroot.inference.runner import Case, run_many
from mlroot.report.mle_result import MLETestResult
from mlroot.report.persistence import Persistence
from mlroot.report.records import Record, Result
from mlroot.report.result import UnitRootResult
from mlroot.support.errors import InputError
from mlroot.support.progress import cores, in_threads, progress


@dataclass(frozen=True)
class Outcome:
    """A series that was tested. `notes` say how it was read and what was left undone."""

    series: FileSeries
    result: Result
    notes: tuple[str, ...]
    findings: dict[str, Any] = field(default_factory=dict)
    comparison: Comparison | None = None
    persistence: Persistence | None = None

    @property
    def label(self) -> str:
        """Its name, after any transform."""
        return str(self.result.name)

    @property
    def period(self) -> str:
        """Such as "1980 to 2019", or empty if it has no dates."""
        return " to ".join(end for end in self.series.ends if end)

    @property
    def main_record(self) -> Record | None:
        """The hypothesis whose columns have no suffix. A sequence of tests may stop before it."""
        return next((record for record in self.result.records() if not record.suffix), None)


@dataclass(frozen=True)
class Failure:
    """A series, or a whole file, that could not be tested."""

    name: str
    error: str


def examine(all_series: list[FileSeries], command: Command) -> list[Outcome | Failure]:
    """What became of each series, in the order of the file."""
    outcomes: dict[int, Outcome | Failure] = {}
    cases: dict[int, Case] = {}
    notes: dict[int, tuple[str, ...]] = {}
    for place, series in enumerate(all_series):
        try:
            case = case_of(series, command.specification, date_order=command.request.date_order)
        except InputError as error:
            outcomes[place] = Failure(series.name, str(error))
        else:
            cases[place] = Case(case.y, case.specification)
            notes[place] = case.notes

    with warnings.catch_warnings(action="ignore", category=UserWarning):  # the results keep them
        attempts = run_many(command.procedure, list(cases.values()), command.seed)
    results: dict[int, Result] = {}
    for place, attempt in zip(cases, attempts, strict=True):
        if isinstance(attempt, InputError):
            outcomes[place] = Failure(all_series[place].name, str(attempt))
        else:
            results[place] = attempt
    if command.adjust:
        results = dict(zip(results, with_qvalues(list(results.values())), strict=True))

    tested = [Outcome(all_series[place], results[place], notes[place]) for place in results]
    outcomes |= dict(zip(results, _completed(tested, command), strict=True))
    return [outcomes[place] for place in sorted(outcomes)]


def _completed(tested: list[Outcome], command: Command) -> list[Outcome]:
    """With their findings and whatever else was asked for, on all cores: each may resample."""

    def complete(outcome: Outcome) -> Outcome:
        outcome = replace(outcome, findings=outcome.result.findings(command.level))
        return _with_interval(_with_comparison(outcome, command), command)

    workers = cores() if len(tested) > 1 else 0
    return list(in_threads(complete, progress(tested, "series"), workers))


def _with_comparison(outcome: Outcome, command: Command) -> Outcome:
    if command.compare is None:
        return outcome
    try:
        comparison = compare(cast(UnitRootResult, outcome.result), command.compare or None)
    except InputError as error:
        return replace(outcome, notes=(*outcome.notes, f"no comparison: {error}"))
    return replace(outcome, comparison=comparison)


def _with_interval(outcome: Outcome, command: Command) -> Outcome:
    if command.interval is None:
        return outcome
    try:
        persistence = cast(MLETestResult, outcome.result).persistence(command.interval)
    except InputError as error:
        return replace(outcome, notes=(*outcome.notes, f"no interval: {error}"))
    return replace(outcome, persistence=persistence)
