"""Measures what Student's t errors change, in the short series where they matter most."""

from job import Job

from mlroot.experiments.interface import power
from mlroot.replication.claims.table1 import ALTERNATIVES


def main(job: Job) -> None:
    student = {"kind": "t", "df": job.settings["df"]}
    table = power(
        nobs=30,
        rho=[*ALTERNATIVES, 1],
        innovation=["normal", student],
        tests=["DF-2011", "MLEp-2011"],
        replications=job.settings["gap_replications"],
        rng=job.settings["seed"],
    )
    job.write(table)
