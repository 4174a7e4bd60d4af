"""Simulates a share of a power study's cells, but for those that an earlier run has done."""

from job import Job

from mlroot.experiments.engine import by_series, run_cells
from mlroot.experiments.store import Store
from mlroot.experiments.study import Study


def main(job: Job) -> None:
    study = Study.checked(job.settings["study"])
    first, last = job.settings["cells"]
    cells = by_series(study.cells())[first:last]
    store = Store(**job.settings["store"])
    print(store.workload(cells), flush=True)
    job.write(run_cells(cells, store))
