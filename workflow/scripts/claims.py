"""Checks every claim against the results."""

import json

from job import Job

from mlroot.replication.claims import evaluate, summary
from mlroot.replication.claims.claim import Run


def main(job: Job) -> None:
    claims, left_out = evaluate(Run(job.settings, job.tables))
    job.write(claims, summary(claims, left_out), json.dumps(job.settings, indent=2) + "\n")
