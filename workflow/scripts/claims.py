"""Checks every claim against the results."""

import json

from job import Job

from mlroot.replication.claims import evaluate, markdown, summary
from mlroot.replication.claims.claim import Run


def main(job: Job) -> None:
    claims, left_out = evaluate(Run(job.settings, job.tables))
    design = json.dumps(job.settings, indent=2) + "\n"
    job.write(claims, summary(claims, left_out), design, markdown(claims, left_out))
