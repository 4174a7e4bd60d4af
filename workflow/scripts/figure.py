"""Draws the figure that the output is named after."""

from job import Job

from mlroot.experiments.curves import save
from mlroot.experiments.study import Study
from mlroot.replication.figures import DRAW, power


def main(job: Job) -> None:
    if study := job.settings.get("study"):
        save(power(Study.checked(study), job.tables), *job.outputs)
    else:
        save(DRAW[job.name](job.tables), *job.outputs)
