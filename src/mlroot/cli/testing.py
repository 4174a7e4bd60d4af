"""`mlroot test`: read a file, test its series, and report."""

import sys
from argparse import Namespace
from dataclasses import fields
from pathlib import Path

from mlroot.cli import figures, listing, records, text
from mlroot.cli.outcome import Outcome, examine
from mlroot.cli.tables import RENDERERS
from mlroot.files import Request
from mlroot.files.description import Description
from mlroot.files.extraction import FileSeries, extract
from mlroot.files.guessing import describe
from mlroot.inference.options import Options
from mlroot.inference.pvalues.persistence import check_interval
from mlroot.support.checks import check_count
from mlroot.support.errors import InputError
from mlroot.support.progress import progress

_SLOW_TO_READ = 10**7  # bytes


def run(arguments: Namespace) -> int:
    options = _checked_options(arguments)
    if arguments.list:
        return _list(arguments)
    try:
        _, found = _read(arguments)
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
    names = ("trend", "statistic", "lags", "method", "replications")
    options = Options(**{name: getattr(arguments, name) for name in names})
    if arguments.seed is not None:
        check_count("--seed", arguments.seed, 0)
    if arguments.interval is not None:
        check_interval("--interval", arguments.interval, options.lags)
    if arguments.plot is not None:
        figures.check_target(Path(arguments.plot))
    return options


def _list(arguments: Namespace) -> int:
    description, found = _read(arguments)
    tables = [
        listing.as_table("What the file holds", listing.part_records(description)),
        listing.as_table("Its series", list(map(listing.series_record, found))),
    ]
    print("\n\n".join(map(RENDERERS["text"], tables)))
    return 0


def _read(arguments: Namespace) -> tuple[Description, list[FileSeries]]:
    request = Request(**{field.name: getattr(arguments, field.name) for field in fields(Request)})
    if arguments.file == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    path = Path(arguments.file)
    if sys.stderr.isatty() and path.is_file() and path.stat().st_size > _SLOW_TO_READ:
        print(f"reading {path.stat().st_size / 1e6:.0f} MB ...", file=sys.stderr)
    description = describe(sys.stdin.buffer if arguments.file == "-" else path, request)
    return description, extract(description, request)
