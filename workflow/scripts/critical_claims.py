"""Checks simulated critical values against the printed ones."""

import sys
from dataclasses import replace

from job import Job

from mlroot.experiments.critical_values.results import judge_quantiles
from mlroot.experiments.critical_values.study import CriticalValueStudy
from mlroot.experiments.published.figure import comparison_figure
from mlroot.experiments.published.settings import Published
from mlroot.report.style import save
from mlroot.report.tables.csv import read_frame


def main(job: Job) -> None:
    study = CriticalValueStudy.checked(job.settings["study"])
    published = Published.checked(job.settings["published"])
    quantiles = read_frame(job.inputs[0])
    surfaces = read_frame(job.inputs[1])
    verdicts = judge_quantiles(study, published, quantiles, surfaces)

    *text_files, pdf, png = job.outputs
    replace(job, outputs=text_files).write(verdicts.claims, verdicts.markdown())
    by_length = {f"n = {nobs}": rows for nobs, rows in verdicts.groups("nobs").items()}
    save(comparison_figure(by_length), pdf, png)
    print(f"{job.settings['name']}: {verdicts.counts()}", file=sys.stderr)
