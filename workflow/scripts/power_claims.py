"""Checks an experiment's cells against the printed ones."""

import sys
from dataclasses import replace

from job import Job

from mlroot.experiments.published.estimates import has_estimates, judge_moments
from mlroot.experiments.published.figure import comparison_figure
from mlroot.experiments.published.power import judge_rates
from mlroot.experiments.published.settings import Published
from mlroot.experiments.study import Study
from mlroot.report.style import save
from mlroot.report.tables.csv import read_frame


def main(job: Job) -> None:
    study = Study.checked(job.settings["study"])
    published = Published.checked(job.settings["published"])
    if has_estimates(published):
        verdicts = judge_moments(study, published, estimates=read_frame(job.inputs[-1]))
        unit = ""
    else:
        verdicts = judge_rates(study, published, power=read_frame(job.inputs[0]))
        unit = " (%)"

    *text_files, pdf, png = job.outputs
    replace(job, outputs=text_files).write(verdicts.claims, verdicts.markdown())
    save(comparison_figure(verdicts.groups("test"), unit), pdf, png)
    print(f"{job.settings['name']}: {verdicts.counts()}", file=sys.stderr)
