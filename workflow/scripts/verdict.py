"""Ends the run with an error if a claim failed."""

import csv
from pathlib import Path

from job import Job

from mlroot.support.errors import InputError


def main(job: Job) -> None:
    failures = []
    for path in job.inputs:
        if path.name == "claims.csv" and (count := _count_failed(path)):
            failures.append(f"{count} of the claims failed; see {path}")
    if failures:
        raise InputError("\n".join(failures))
    job.write("")


def _count_failed(claims: Path) -> int:
    with claims.open(encoding="utf-8") as file:
        return sum(row["verdict"] == "failed" for row in csv.DictReader(file))
