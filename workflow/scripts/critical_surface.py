"""Joins the batches of a study of critical values, fits its surfaces, and lays both out."""

import sys
from dataclasses import replace

import numpy as np
from job import Job

from mlroot.experiments.critical_values import exhibits
from mlroot.experiments.critical_values.results import quantile_table, surface_table
from mlroot.experiments.critical_values.study import CriticalValueStudy
from mlroot.experiments.exhibits.manuscript import floats
from mlroot.report.style import save
from mlroot.report.tables import render


def main(job: Job) -> None:
    study = CriticalValueStudy.checked(job.settings["study"])
    batches = np.concatenate([np.load(path) for path in job.inputs])
    quantiles = quantile_table(study, batches)
    surfaces = surface_table(study, batches)
    tables = exhibits.tables(study, quantiles, surfaces, job.outputs[0].parent.name)

    *text_files, pdf, png = job.outputs
    markdown = render(tables, "markdown") + "\n"
    latex = floats(tables)
    replace(job, outputs=text_files).write(quantiles, surfaces, markdown, latex)
    save(exhibits.figure(study, quantiles, surfaces), pdf, png)
    if warning := exhibits.misfit_warning(study, quantiles, surfaces):
        print(f"Warning: {warning}", file=sys.stderr)
