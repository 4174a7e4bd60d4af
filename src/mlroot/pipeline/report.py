"""What a study's report.pdf holds. workflow/report/study.typ sets it on the page."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd

from mlroot.experiments.critical_values import exhibits as critical_exhibits
from mlroot.experiments.engine import labelled
from mlroot.experiments.exhibits import estimates as estimate_exhibits
from mlroot.experiments.exhibits.scorecard import is_scorecard
from mlroot.experiments.exhibits.tables import study_tables
from mlroot.experiments.published.claims import count_verdicts
from mlroot.pipeline.application_table import laid_out, read_results
from mlroot.pipeline.config import CriticalValues, Experiment, StudyConfig
from mlroot.pipeline.config_applications import Application
from mlroot.report.tables import Column, Strong, Table
from mlroot.report.tables.csv import read_frame
from mlroot.report.tables.numbers import with_minus_signs

_MOST_DISAGREEMENTS = 30  # that are listed; claims.csv has them all
_SIGNIFICANT_DIGITS = ".5g"
_FILES_IN_PROVENANCE = {"code": "code", "data": "data", "published": "printed numbers"}

Item = dict[str, Any]  # a paragraph, a table or a figure, as study.typ takes it


@dataclass
class Section:
    """The part of the report on one entry of the config, whose files are in `folder`."""

    heading: str
    results: Path
    folder: str
    items: list[Item] = field(default_factory=list)
    design: str = ""  # it opens the section, and so the notes need not repeat it
    verdict: str = ""  # of its checks against print

    def path(self, file: str) -> Path:
        return self.results / self.folder / file

    def add_text(self, text: str) -> None:
        self.items.append({"kind": "text", "text": with_minus_signs(text)})

    def add_design(self, design: str) -> None:
        self.design = design
        self.add_text(design)

    def add_tables(self, tables: Sequence[Table], file: str, rule: str) -> None:
        for table in tables:
            notes = [note.replace(self.design, "").strip() for note in table.notes]
            shorter = replace(table, notes=[note for note in notes if note])
            self.items.append(_table(shorter) | self._source(file, rule))

    def add_figure(self, title: str, file: str, rule: str) -> None:
        self.items.append({"kind": "figure", "title": title} | self._source(file, rule))

    def _source(self, file: str, rule: str) -> Item:
        return {"file": Path("results", self.folder, file).as_posix(), "rule": rule}


def contents(config: StudyConfig, results: Path, provenance: dict[str, Any]) -> dict[str, Any]:
    """The sections, from the files under `results`."""
    sections = [
        *(_critical_values(study, results) for study in config.critical_values),
        *(_experiment(study, results) for study in config.experiments),
        *(_application(application, results) for application in config.applications),
    ]
    return {
        "title": config.title,
        "seed": str(config.seed),
        "max_replications": config.max_replications and f"{config.max_replications:,}",
        "versions": provenance["versions"],
        "commit": provenance["mlroot_commit"],
        "files": [
            [file, role, checksum]
            for key, role in _FILES_IN_PROVENANCE.items()
            for file, checksum in provenance[key].items()
        ],
        "sections": [
            {"heading": section.heading, "items": section.items, "verdict": section.verdict}
            for section in sections
        ],
    }


def _critical_values(study: CriticalValues, results: Path) -> Section:
    section = Section(f"Critical values: {study.name}", results, f"critical_values/{study.name}")
    quantiles = read_frame(section.path("quantiles.csv"))
    surfaces = read_frame(section.path("surface.csv"))
    tables = critical_exhibits.tables(study, quantiles, surfaces)
    section.add_design(tables[0].notes[0])
    section.add_tables(tables, "tables.tex", "critical_surface")
    section.add_figure("Critical values by length", "surface.pdf", "critical_surface")
    if study.published:
        _add_checks(section, "critical_claims")
    return section


def _experiment(study: Experiment, results: Path) -> Section:
    section = Section(f"Experiment: {study.name}", results, f"experiments/{study.name}")
    power = labelled(study.cells(), read_frame(section.path("power.csv")))
    tables = study_tables(study, power, study.name)
    tests = ", ".join(power["test"].astype(str).unique())
    lengths = ", ".join(map(str, sorted(power["nobs"].unique())))
    section.add_text(
        f"How often these tests reject on simulated series: {tests}. Length: {lengths}."
    )
    section.add_design(tables.design)
    for file, pages in tables.files.items():
        section.add_tables(pages, file, "power_figures")
    section.add_figure("Rejection rates", "power.pdf", "power_figures")
    if "tables/adjusted.tex" in tables.files:
        section.add_figure("Size-adjusted power", "adjusted.pdf", "power_figures")
    if is_scorecard(study):
        section.add_figure("Size against power", "scorecard.pdf", "power_scorecard")
    if study.estimates:
        estimates = estimate_exhibits.tables(study, read_frame(section.path("estimates.csv")))
        section.add_tables(estimates, "estimates.tex", "power_estimates")
        section.add_figure("Estimates", "estimates.pdf", "power_estimates")
    if study.published:
        _add_checks(section, "power_claims")
    return section


def _application(application: Application, results: Path) -> Section:
    name = application.name
    section = Section(f"Application: {name}", results, "")
    section.add_text(_data_in_words(application))
    if not application.tests:
        rows = read_results(section.path("applications.csv"))
        table = laid_out(application, rows[rows["series"] == name])
        section.add_tables([table], "applications.csv", "application_tests")
        title = "The series and its diagnostics"
        section.add_figure(title, f"applications/{name}.pdf", "application_figure")
        return section
    section.folder = f"applications/{name}"
    table = laid_out(application, read_results(section.path("tests.csv")))
    section.add_tables([table], "tests.tex", "application_table")
    if application.published:
        _add_checks(section, "application_claims", is_simulated=False)
    return section


def _data_in_words(application: Application) -> str:
    by_series = application.by_series()
    words = f"The data are from {', '.join(application.files())}."
    in_logs = [name for name, series in by_series.items() if series.log]
    in_levels = [name for name in by_series if name not in in_logs]
    if in_logs:
        words += " They are in logs"
        words += f", but for {', '.join(in_levels)}." if in_levels else "."
    return words


def _add_checks(section: Section, rule: str, is_simulated: bool = True) -> None:
    claims = pd.read_csv(section.path("claims.csv"), dtype=str, keep_default_na=False)
    section.verdict = f"Printed numbers ({len(claims)}): {count_verdicts(claims['verdict'])}."
    if is_simulated:
        section.verdict += f" The table as a whole: {claims['table_verdict'].iloc[0]}."
        standard = "within the Monte-Carlo error of both sides"
    else:
        standard = "to its last printed digit"
    section.items.append({"kind": "heading", "text": "Checks against print"})
    section.add_text(f"Each number must agree {standard}. {section.verdict}")
    disagreeing = claims[claims["verdict"].isin(["failed", "differs"])]
    if not disagreeing.empty:
        section.add_tables([_disagreements(disagreeing)], "claims.csv", rule)
    if is_simulated:
        section.add_figure("Ours against the printed numbers", "against_published.pdf", rule)


def _disagreements(claims: pd.DataFrame) -> Table:
    """Failures come first. A difference has a declared cause, which other rows bear out."""
    shown = claims.sort_values("verdict", ascending=False, kind="stable")[:_MOST_DISAGREEMENTS]
    cells = [", ".join(claim.split("/")) for claim in shown["claim"]]
    columns = [
        Column("Number", cells, is_text=True),
        Column("Printed", list(shown["published"].str.removeprefix("'"))),
        Column("Ours", list(shown["reproduced"].map(_briefly))),
        Column("Tolerance", list(shown["tolerance"].map(lambda text: _briefly(text, ".2g")))),
        Column("Verdict", list(shown["verdict"]), is_text=True),
    ]
    causes = dict.fromkeys(reason.partition(" (")[0] for reason in claims["reason"] if reason)
    notes = [f"Declared cause of a difference: {cause}." for cause in causes]
    if len(claims) > len(shown):
        notes.append(f"These are the first {len(shown)} of {len(claims)}.")
    return Table("Numbers that do not agree", columns, notes)


def _briefly(text: str, form: str = _SIGNIFICANT_DIGITS) -> str:
    try:
        return format(float(text), form)
    except ValueError:  # a date
        return text


def _table(table: Table) -> Item:
    return {
        "kind": "table",
        "title": table.title,
        "notes": [with_minus_signs(note) for note in table.notes],
        "spans": [[span.heading, len(span.columns)] for span in table.spans if table.has_groups],
        "columns": [
            {
                "name": with_minus_signs(column.name),
                "is_text": column.is_text,
                "cells": [with_minus_signs(cell) for cell in column.cells],
                "is_strong": [isinstance(cell, Strong) for cell in column.cells],
                "marks": column.unpadded_marks(),
            }
            for column in table.shown
        ],
    }
