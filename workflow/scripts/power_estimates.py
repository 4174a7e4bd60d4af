"""Summarises an experiment's estimates from its stored cells, and lays them out."""

from dataclasses import replace

from job import Job

from mlroot.experiments.engine import estimate_table, run_cells
from mlroot.experiments.exhibits import estimates as exhibits
from mlroot.experiments.exhibits.manuscript import floats
from mlroot.experiments.store import Store
from mlroot.experiments.study import Study
from mlroot.report.style import save
from mlroot.report.tables import render


def main(job: Job) -> None:
    study = Study.checked(job.settings["study"])
    cells = study.cells()
    store = Store(**job.settings["store"])
    run_cells(cells, store)  # which simulates only cells that have been deleted
    estimates = estimate_table(cells, store)
    tables = exhibits.tables(study, estimates, job.outputs[0].parent.name)

    *text_files, pdf, png = job.outputs
    markdown = render(tables, "markdown") + "\n"
    latex = floats(tables)
    replace(job, outputs=text_files).write(estimates, markdown, latex)
    save(exhibits.figure(study, estimates), pdf, png)
