"""The tests of the series from a file, with whatever else was asked for."""

import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from mlroot import Comparison, InputError, IntegrationOrder, MLETestResult, Persistence, compare
from mlroot.cli.command import Command
from mlroot.cli.options import Options
from mlroot.files.extraction.series import FileSeries
from mlroot.inference.multiplicity import with_qvalues
from mlroot.inference.runner import Case, run_many
from mlroot.sample.date_text import period_bounds


@dataclass(frozen=True)
class Outcome:
    """A series that was tested."""

    series: FileSeries
    result: Any
    comparison: Comparison | None = None
    persistence: Persistence | None = None

    @property
    def label(self) -> str:
        """Its name, after any transform."""
        return str(self.result.name)

    @property
    def tests(self) -> dict[int, MLETestResult]:
        """By the number of differences."""
        result = self.result
        return result.results if isinstance(result, IntegrationOrder) else {0: result}


def examine(found: list[FileSeries], command: Command) -> list[Outcome | FileSeries]:
    """In the order of the file. A series that cannot be tested comes back with its `error`."""
    found, cases = list(found), {}
    for place, series in enumerate(found):
        try:
            found[place], cases[place] = case_of(series, command)
        except InputError as error:
            found[place] = replace(series, error=str(error))
    results = {}
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # the results keep them
        given = [Case(y, options.specification) for y, options in cases.values()]
        attempts = run_many(command.options.procedure, given, command.options.rng)
    for place, result in zip(cases, attempts, strict=True):
        if isinstance(result, InputError):
            found[place] = replace(found[place], error=str(result))
        else:
            results[place] = result
    if command.adjust:
        results = dict(zip(results, with_qvalues(list(results.values())), strict=True))
    return [
        _with_extras(Outcome(series, results[place]), command) if place in results else series
        for place, series in enumerate(found)
    ]


def case_of(series: FileSeries, command: Command) -> tuple[FileSeries, tuple[pd.Series, Options]]:
    """The series as the library takes it, with the options that its own dates call for."""
    span, options = series.span, command.options
    if series.error or span is None:
        raise InputError(series.error)
    if command.seasons_from_dates:
        if not (span.times and span.times.unit):
            raise InputError("--seasons auto needs dates; give the period, as in --seasons 12")
        options = replace(options, seasons=series.seasons)
        if span.frequency and not series.seasons:
            series = _noted(series, f"no seasons, since the data are {span.frequency.name}")
    if options.breaks != "auto":
        is_calendar = bool(span.times and span.times.unit)
        order = command.request.date_order
        options = replace(options, breaks=[_label(at, is_calendar, order) for at in options.breaks])
    keep_holidays = bool(options.seasons) and span.holidays.any() and options.gaps != "drop"
    if keep_holidays:
        options = replace(options, gaps="keep")
        series = replace(series, notes=tuple(note for note in series.notes if note != span.closed))
        series = _noted(series, "holidays were kept as gaps, or they would shift the seasons")
    y = series.to_pandas(close_holidays=not keep_holidays)
    y.name = f"{series.transform} {series.name}" if series.transform else series.name
    return series, (y, options)


def _label(date: str, is_calendar: bool, order: str | None) -> str:
    """A date in any spelling that a file may have, in one that pandas knows."""
    first, _ = period_bounds("--break", date, is_calendar, order)
    is_plain = not is_calendar or (date.isdecimal() and len(date) == 4)
    return date if is_plain else str(np.datetime_as_string(first, "auto"))


def _noted(series: FileSeries, note: str) -> FileSeries:
    return replace(series, notes=(*series.notes, note))


def _with_extras(outcome: Outcome, command: Command) -> Outcome:
    series, result = outcome.series, outcome.result
    comparison = persistence = None
    if isinstance(result, IntegrationOrder):
        return outcome
    try:
        comparison = compare(result) if command.compare else None
    except InputError as error:
        series = _noted(series, f"no comparison: {error}")
    try:
        persistence = result.persistence(command.interval) if command.interval else None
    except InputError as error:
        series = _noted(series, f"no interval: {error}")
    return Outcome(series, result, comparison, persistence)
