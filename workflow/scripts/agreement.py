"""Tests simulated series by the surface, by Monte-Carlo and by the bootstrap."""

from job import Job

from mlroot.replication.agreement import pvalues_by_method


def main(job: Job) -> None:
    job.write(pvalues_by_method(**job.settings))
