"""Simulates a share of a power study's cells."""

from job import Job

from mlroot.experiments.engine import run_cells
from mlroot.experiments.study import Study


def main(job: Job) -> None:
    study = Study.checked(job.settings["study"])
    job.write(run_cells(study, study.cells()[slice(*job.settings["cells"])], job.settings["seed"]))
