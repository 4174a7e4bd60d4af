"""Simulates the derived limit laws."""

from job import Job

from mlroot.replication.limit_laws import limit_quantiles


def main(job: Job) -> None:
    job.write(limit_quantiles(dict(job.tables["formulas"].to_numpy()), **job.settings))
