"""The test of one series from a file, with whatever else was asked for."""

from argparse import Namespace
from dataclasses import dataclass, replace

import pandas as pd

from mlroot import Comparison, InputError, MLETestResult, Persistence, compare
from mlroot.files.extraction import FileSeries
from mlroot.inference.options import Options
from mlroot.inference.specification import specified
from mlroot.inference.unit_root import run_mle


@dataclass(frozen=True)
class Outcome:
    """Either `result` or `error` is set."""

    name: str
    error: str | None = None
    result: MLETestResult | None = None
    transform: str | None = None
    start: str | None = None
    end: str | None = None
    notes: tuple[str, ...] = ()
    comparison: Comparison | None = None
    persistence: Persistence | None = None


def examine(series: FileSeries, options: Options, arguments: Namespace) -> Outcome:
    if series.error:
        return Outcome(series.name, series.error)
    transform = series.transform
    periods = series.periods
    # Matplotlib gives timestamps a date axis, but not periods.
    drawn = arguments.plot and isinstance(periods, pd.PeriodIndex)
    y = pd.Series(
        series.values,
        periods.to_timestamp() if drawn and periods is not None else periods,
        name=f"{transform} {series.name}" if transform else series.name,
        copy=False,
    )
    try:
        # Each series starts from the seed afresh, so the others in the file cannot affect it.
        result = run_mle(*specified(y, options), replace(options, rng=arguments.seed))
    except InputError as error:
        return Outcome(series.name, str(error))

    notes, comparison, persistence = list(series.notes), None, None
    try:
        comparison = compare(result) if arguments.compare else None
    except InputError as error:
        notes.append(f"no comparison: {error}")
    try:
        persistence = result.persistence(arguments.interval) if arguments.interval else None
    except InputError as error:
        notes.append(f"no interval: {error}")
    start, end = (None, None) if periods is None else (str(periods[0]), str(periods[-1]))
    return Outcome(
        series.name, None, result, transform, start, end, tuple(notes), comparison, persistence
    )
