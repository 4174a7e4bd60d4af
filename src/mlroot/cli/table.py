"""`mlroot table`: read a file, and print or save the table of its series."""

import warnings
from argparse import Namespace
from pathlib import Path

from mlroot.cli.command import request_of
from mlroot.cli.options import named_test
from mlroot.cli.testing import NOTHING_TESTED, SUCCESS, describe_file, tell, write_in_utf8
from mlroot.files.cases import case_of
from mlroot.files.extraction.series import extract
from mlroot.files.remarks import condensed
from mlroot.files.text import JOINT
from mlroot.inference.runner import Case
from mlroot.inference.table import USUAL_DIFFERENCES, USUAL_TRENDS, WHOLE_PANEL, TableDesign
from mlroot.report.unit_root_table import UnitRootTable, checked_path
from mlroot.support.errors import InputError


def run(flags: Namespace) -> int:
    """Do what was asked, and return the exit status."""
    request = request_of(flags)
    design = TableDesign.of(
        flags.tests and [named_test(text) for text in flags.tests],
        flags.trends or USUAL_TRENDS,
        flags.differences or USUAL_DIFFERENCES,
        flags.options,
        flags.panel,
        flags.with_order,
        flags.level,
    )
    specification = design.specify(flags.seasons, flags.gaps or "refuse")
    outputs = [_checked_output(output, flags.file) for output in flags.outputs or []]

    names, variables, cases, notes, errors = [], [], [], [], []
    for series in extract(describe_file(flags.file, request), request):
        try:
            case = case_of(series, specification, date_order=request.date_order)
        except InputError as error:
            errors.append((series.name, str(error)))
            continue
        names.append(case.y.name)
        variable = series.name.rpartition(JOINT)[2] if request.by else WHOLE_PANEL
        variables.append(f"{series.transform} {variable}" if series.transform else variable)
        cases.append(Case(case.y, case.specification))
        notes += [(series.name, note) for note in case.notes]
    tell("note", condensed(notes, series_count=len(cases)))
    tell("error", condensed(errors))
    if not cases:
        return NOTHING_TESTED

    with warnings.catch_warnings(action="ignore", category=UserWarning):  # the table keeps them
        if design.is_panel:
            table = design.table_of_panels(variables, names, cases, flags.seed)
        else:
            table = design.table(names, cases, flags.seed)
    tell("warning", condensed(table.warnings))
    failed = table.records.dropna(subset="error").drop_duplicates(["series", "error"])
    tell("error", condensed(zip(failed["series"], failed["error"], strict=True)))
    if table.records["stat"].isna().all():
        return NOTHING_TESTED
    _write(table, outputs, flags.form)
    return SUCCESS


def _checked_output(output: str, source: str) -> Path:
    path = checked_path(output)
    if path.exists() and Path(source).exists() and path.samefile(source):
        raise InputError(f"--output would overwrite the data in {source}")
    return path


def _write(table: UnitRootTable, outputs: list[Path], form: str) -> None:
    for path in outputs:
        table.save(path)
        tell("note", [f"wrote {path}"])
    if form != "text":
        write_in_utf8()
    print(table.summary(form))
