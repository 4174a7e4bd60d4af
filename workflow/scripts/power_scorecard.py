"""Sums up an experiment's cases, as a table and a figure."""

from dataclasses import replace

from job import Job

from mlroot.experiments.engine import labelled
from mlroot.experiments.exhibits.figures import size_against_power
from mlroot.experiments.exhibits.scorecard import scorecard
from mlroot.experiments.study import Study
from mlroot.report.style import save


def main(job: Job) -> None:
    study = Study.checked(job.settings["study"])
    power = labelled(study.cells(), job.tables["power"])
    csv, pdf, png = job.outputs
    replace(job, outputs=[csv]).write(scorecard(study, power))
    save(size_against_power(study, power), pdf, png)
