"""`mlroot test`: read a file, test its series, and report."""

import io
import sys
from collections.abc import Iterable
from pathlib import Path

from mlroot.cli import listing, panel, records, report
from mlroot.cli.command import Command
from mlroot.cli.outcome import Failure, Outcome, examine
from mlroot.files import Request
from mlroot.files.description import Description
from mlroot.files.extraction.series import FileSeries, extract
from mlroot.files.layout.guessing import describe
from mlroot.files.remarks import condensed
from mlroot.report.panel_advice import SEVERAL_VARIABLES
from mlroot.report.tables import render
from mlroot.support.errors import InputError

SUCCESS = 0
NOTHING_TESTED = 2

_SLOW_TO_READ = 10**7  # bytes


def run(command: Command) -> int:
    """Do what was asked, and return the exit status."""
    if command.form != "text":
        write_in_utf8()
    request = command.request
    description = None
    try:
        description = describe_file(command.file, request)
        all_series = extract(description, request, to_list=command.list_only)
    except InputError as error:
        all_series = [FileSeries(command.file, error=str(error))]
    if command.list_only and description:
        listing.write(description, all_series, command.form)
        return SUCCESS
    if command.is_panel and description and not all(series.error for series in all_series):
        return _report_panel(description, all_series, command)
    return _report(examine(all_series, command), command)


def _report_panel(description: Description, all_series: list[FileSeries], command: Command) -> int:
    read = [series for series in all_series if not series.error]
    notes = [(series.name, note) for series in read for note in series.notes]
    tell("note", condensed(notes, series_count=len(read)))
    members = sum(len(table.members) for table in description.tables)
    if len(description.tables) < members < len(read):
        tell("note", [SEVERAL_VARIABLES])
    result = panel.examine(all_series, command)
    panel.write(result, read, command)
    if command.plot:
        from mlroot.cli import figures  # loads Matplotlib

        tell("note", figures.save_pages([figures.Page("panel", result.plot)], command.plot))
    return SUCCESS


def _report(outcomes: list[Outcome | Failure], command: Command) -> int:
    tested = [outcome for outcome in outcomes if isinstance(outcome, Outcome)]
    failures = [outcome for outcome in outcomes if isinstance(outcome, Failure)]
    notes = [(outcome.series.name, note) for outcome in tested for note in outcome.notes]
    tell("note", condensed(notes, series_count=len(tested)))
    tell("error", condensed((failure.name, failure.error) for failure in failures))
    if command.form in ("json", "csv"):
        tell("note", report.floor_notes(tested, command))
        records.write(outcomes, command)
    elif tested:
        print(render(report.blocks(tested, command), command.form))
    if command.plot and tested:
        from mlroot.cli import figures  # loads Matplotlib

        tell("note", figures.save(tested, command.plot))
    return SUCCESS if tested else NOTHING_TESTED


def write_in_utf8() -> None:
    """For output that is meant for a file, whatever the terminal's code page."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")


def tell(kind: str, lines: Iterable[str]) -> None:
    for line in lines:
        print(f"{kind}: {line}", file=sys.stderr)


def describe_file(file: str, request: Request) -> Description:
    if file == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        return describe(sys.stdin.buffer, request)
    path = Path(file)
    if sys.stderr.isatty() and path.is_file() and path.stat().st_size > _SLOW_TO_READ:
        print(f"reading {path.stat().st_size / 1e6:.0f} MB ...", file=sys.stderr)
    return describe(path, request)
