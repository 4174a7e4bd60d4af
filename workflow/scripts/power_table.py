"""Joins the parts of a power study, and lays it out."""

import sys

import pandas as pd
from job import Job

from mlroot.experiments import tables


def main(job: Job) -> None:
    power = pd.concat(job.tables.values(), ignore_index=True)
    job.write(power, tables.markdown(power), tables.latex(power))
    if note := tables.failure_note(power):
        print(f"Warning: {note}", file=sys.stderr)
