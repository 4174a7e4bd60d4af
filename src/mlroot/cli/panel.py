"""`mlroot test --panel`: the series of a file as one panel, in any format."""

import warnings
from dataclasses import asdict, replace
from typing import cast

import pandas as pd

from mlroot.cli import records
from mlroot.cli.command import Command
from mlroot.files.cases import case_of
from mlroot.files.extraction.series import FileSeries
from mlroot.inference.panel import run_panel
from mlroot.report.panel_result import PanelTestResult
from mlroot.report.tables import render
from mlroot.sample.series import label_text
from mlroot.support.errors import InputError
from mlroot.unitroot.panel import PanelTest


def examine(all_series: list[FileSeries], command: Command) -> PanelTestResult:
    """A series that could not be read is left out, with its error as the reason."""
    columns: list[pd.Series | InputError] = []
    for series in all_series:
        try:
            columns.append(case_of(series, command.specification).y)
        except InputError as error:
            columns.append(error)
    names = [series.name for series in all_series]
    test = cast(PanelTest, command.procedure)
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # the result keeps them
        return run_panel(test, names, columns, command.specification, command.seed)


def write(result: PanelTestResult, read: list[FileSeries], command: Command) -> None:
    """For people, the summary and the table of members. For programs, all their figures."""
    transforms = dict.fromkeys(series.transform or "none" for series in read)
    transform = " or ".join(transforms) if list(transforms) != ["none"] else None
    if command.form not in ("json", "csv"):
        facts = result.facts()
        rows = [*facts.rows, ("Seed", str(command.seed))]
        if transform:
            rows.append(("Transform", transform))
        print(render([replace(facts, rows=rows), result.members_table()], command.form))
        return

    (record,) = result.records()
    panel = {name: getattr(record, name) for name in ("test", *records.OF_THE_MAIN_TEST)}
    panel |= {f"estimate_{name}": value for name, value in record.estimates.items()}
    panel |= result.findings(command.level)
    shared = {"transform": transform, "half_life_unit": result.half_life_unit}
    members = _member_rows(result)
    left_out = [{"series": name, "error": reason} for name, reason in result.left_out.items()]
    if command.form == "json":
        nested = {
            "critical_values": result.critical_values,
            "dependence": asdict(result.dependence),
            "warnings": list(result.warnings),
            "members": members,
            "left_out": left_out,
        }
        records.write_json(records.finite(panel | shared | nested))
        return
    panel |= {"cd": result.dependence.cd, "cd_pvalue": result.dependence.pvalue}
    shared |= {f"panel_{name}": value for name, value in panel.items()}
    shared["warnings"] = " ".join(result.warnings)
    records.write_csv(records.finite([row | shared for row in members] + left_out))


def _member_rows(result: PanelTestResult) -> list[records.Fields]:
    table = result.members.rename_axis("series").reset_index()
    for end in ("start", "end"):
        table[end] = table[end].map(label_text)
    return table.to_dict("records")
