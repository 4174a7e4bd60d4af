"""`mlroot test`: read a file, test its series, and report."""

import io
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from mlroot.cli import figures, listing, records, report
from mlroot.cli.command import Command
from mlroot.cli.outcome import Outcome, examine
from mlroot.files import Request
from mlroot.files.description import Description
from mlroot.files.extraction.series import FileSeries, extract
from mlroot.files.layout.guessing import describe
from mlroot.files.remarks import condensed
from mlroot.report.tables import render
from mlroot.support.errors import InputError

_SLOW_TO_READ = 10**7  # bytes


def run(command: Command) -> int:
    if command.form != "text" and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # for a file, whatever the terminal's code page
    request, description = command.request, None
    if command.list_only:  # a gap is something to list, and no reason to stop
        request = replace(request, gaps="keep" if request.gaps == "keep" else "drop")
    try:
        description = _describe(command.file, request)
        found = extract(description, request)
    except InputError as error:
        found = [FileSeries(command.file, error=str(error))]
    if command.list_only and description:
        listing.write(description, found, command.form)
        return 0

    outcomes = examine(found, command)
    tested = [each for each in outcomes if isinstance(each, Outcome)]
    failed = [each for each in outcomes if isinstance(each, FileSeries)]
    notes = ((each.series.name, note) for each in tested for note in each.series.notes)
    _tell("note", condensed(notes, len(tested)))
    _tell("error", condensed((each.name, str(each.error)) for each in failed))
    if command.form in ("json", "csv"):
        _tell("note", report.resolution(tested, command))
        records.write(outcomes, command)
    elif tested:
        print(render(report.blocks(tested, command), command.form))
    if command.plot and tested:
        _tell("note", figures.save(tested, command.plot))
    return 0 if tested else 2


def _tell(kind: str, lines: Iterable[str]) -> None:
    for line in lines:
        print(f"{kind}: {line}", file=sys.stderr)


def _describe(file: str, request: Request) -> Description:
    if file == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        return describe(sys.stdin.buffer, request)
    path = Path(file)
    if sys.stderr.isatty() and path.is_file() and path.stat().st_size > _SLOW_TO_READ:
        print(f"reading {path.stat().st_size / 1e6:.0f} MB ...", file=sys.stderr)
    return describe(path, request)
