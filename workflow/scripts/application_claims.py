"""Checks an application's results against the printed ones."""

import sys

from job import Job

from mlroot.experiments.published.claims import count_verdicts
from mlroot.experiments.published.settings import Published
from mlroot.pipeline.application_checks import judge_results
from mlroot.pipeline.application_table import read_results


def main(job: Job) -> None:
    published = Published.checked(job.settings["published"])
    claims = judge_results(read_results(job.inputs[0]), published)
    job.write(claims)
    counts = f"Printed numbers ({len(claims)}): {count_verdicts(claims['verdict'])}."
    print(f"{job.settings['name']}: {counts}", file=sys.stderr)
