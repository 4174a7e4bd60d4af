"""Draws the figure that the output is named after."""

from job import Job

from mlroot.experiments.curves import save
from mlroot.replication.figures import DRAW


def main(job: Job) -> None:
    save(DRAW[job.name](job.tables), *job.outputs)
