"""Measures what Student's t errors change, in the short series where they matter most."""

from job import Job

from mlroot.experiments.interface import power
from mlroot.replication.claims.table1 import ALTERNATIVES


def main(job: Job) -> None:
    laws, tests = ["normal", {"kind": "t", "df": job.settings["df"]}], ["DF-2011", "MLEp-2011"]
    scale = {"replications": job.settings["gap_replications"], "rng": job.settings["seed"]}
    job.write(power(30, [*ALTERNATIVES, 1], innovation=laws, tests=tests, **scale))
