"""Draws the figure that the output is named after."""

from job import Job

from mlroot.experiments.curves import save
from mlroot.replication.claims.claim import Run
from mlroot.replication.exhibits.figures import DRAW


def main(job: Job) -> None:
    save(DRAW[job.name](Run(job.settings, job.tables)), *job.outputs)
