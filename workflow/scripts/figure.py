"""Draws the figure that the output is named after."""

from job import Job

from mlroot.replication.claims.claim import Run
from mlroot.replication.exhibits.figures import DRAW
from mlroot.report.style import save


def main(job: Job) -> None:
    figure = DRAW[job.name](Run(job.settings, job.tables))
    save(figure, *job.outputs)
