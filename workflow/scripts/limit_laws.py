"""Simulates the derived limit laws."""

from job import Job

from mlroot.replication.limit_laws import limit_quantiles


def main(job: Job) -> None:
    formulas = job.tables["formulas"].set_index("name")["formula"].to_dict()
    job.write(limit_quantiles(formulas, **job.settings))
