"""`mlroot test`: read a file, test its series, and report."""

import sys
from argparse import Namespace
from dataclasses import fields
from pathlib import Path

from mlroot.cli import figures, records, text
from mlroot.cli.outcome import Outcome, examine
from mlroot.files import FileSeries, Request, read_series
from mlroot.inference.options import Options
from mlroot.inference.pvalues.persistence import check_interval
from mlroot.support.checks import check_count
from mlroot.support.errors import InputError
from mlroot.support.progress import progress

_SLOW_TO_READ = 10**7  # bytes


def run(arguments: Namespace) -> int:
    options = _checked_options(arguments)
    try:
        found = _read(arguments)
    except InputError as error:
        outcomes = [Outcome(arguments.file, str(error))]
    else:
        outcomes = [examine(series, options, arguments) for series in progress(found, "series")]

    for line in text.remarks(outcomes):
        print(line, file=sys.stderr)
    tested = [outcome for outcome in outcomes if outcome.result]
    if arguments.json:
        records.write_json(outcomes, sys.stdout)
    elif arguments.csv:
        records.write_csv(outcomes, sys.stdout)
    elif tested:
        print(text.report(tested))
    if arguments.plot and tested:
        print(f"note: wrote {figures.save(tested, Path(arguments.plot))}", file=sys.stderr)
    return 0 if tested else 2


def _checked_options(arguments: Namespace) -> Options:
    """Refuse what no series could satisfy, before the file is read."""
    options = Options(**{field.name: getattr(arguments, field.name) for field in fields(Options)})
    if arguments.seed is not None:
        check_count("--seed", arguments.seed, 0)
    if arguments.interval is not None:
        check_interval("--interval", arguments.interval, options.lags)
    if arguments.plot is not None:
        figures.check_target(Path(arguments.plot))
    return options


def _read(arguments: Namespace) -> list[FileSeries]:
    request = {field.name: getattr(arguments, field.name) for field in fields(Request)}
    if arguments.file == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        return read_series(sys.stdin.buffer, **request)
    path = Path(arguments.file)
    if sys.stderr.isatty() and path.is_file() and path.stat().st_size > _SLOW_TO_READ:
        print(f"reading {path.stat().st_size / 1e6:.0f} MB ...", file=sys.stderr)
    return read_series(path, **request)
