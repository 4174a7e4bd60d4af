"""Checks every claim against the results."""

import json

from job import Job

from mlroot.replication.claims import evaluate
from mlroot.replication.claims.claim import Run
from mlroot.replication.exhibits.summary import markdown, summary


def main(job: Job) -> None:
    evaluation = evaluate(Run(job.settings, job.tables))
    design = json.dumps(job.settings, indent=2) + "\n"
    job.write(evaluation.claims, summary(evaluation), design, markdown(evaluation))
