"""Joins the parts of a power study, and lays it out."""

import sys

import pandas as pd
from job import Job

from mlroot.experiments.engine import in_order, labelled
from mlroot.experiments.exhibits import tables
from mlroot.experiments.exhibits.warnings import study_warnings
from mlroot.experiments.study import Study


def main(job: Job) -> None:
    study = Study.checked(job.settings["study"])
    cells = study.cells()
    figures = in_order(cells, pd.concat(job.tables.values()))
    power = labelled(cells, figures)
    job.write(power, tables.markdown(study, power), tables.latex(study, power))
    for warning in study_warnings(study, power):
        print(f"Warning: {warning}", file=sys.stderr)
