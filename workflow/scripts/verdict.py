"""Ends the run with an error if a claim failed."""

import csv

from job import Job

from mlroot.support.errors import InputError


def main(job: Job) -> None:
    with job.inputs[0].open(encoding="utf-8") as file:
        failed = sum(row["verdict"] == "failed" for row in csv.DictReader(file))
    if failed:
        raise InputError(f"{failed} of the claims failed; see {job.inputs[0]}")
    job.write("")
