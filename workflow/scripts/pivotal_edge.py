"""Measures the edge of MLEp over MLEn at equal size, and its paired standard error."""

from job import Job

from mlroot.replication.claims.claim import Run
from mlroot.replication.pivotal_edge import pivotal_edges


def main(job: Job) -> None:
    job.write(pivotal_edges(Run(job.settings, job.tables)))
