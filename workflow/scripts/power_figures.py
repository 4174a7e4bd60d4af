"""Draws an experiment's raw and size-adjusted power."""

from job import Job

from mlroot.experiments.curves import power_curves, save
from mlroot.experiments.engine import labelled
from mlroot.experiments.study import Study


def main(job: Job) -> None:
    study = Study.checked(job.settings["study"])
    power = labelled(study.cells(), job.tables["power"])
    save(power_curves(study, power, "power_pct"), *job.outputs[:2])
    save(power_curves(study, power, "adjusted_pct"), *job.outputs[2:])
