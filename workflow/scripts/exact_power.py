"""Computes exact power and the envelope."""

from job import Job

from mlroot.replication.exact_power import exact_power_table


def main(job: Job) -> None:
    job.write(exact_power_table(**job.settings))
