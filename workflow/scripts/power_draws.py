"""Joins every replication of an experiment, from its stored cells."""

from job import Job

from mlroot.experiments.engine import run_cells, save_draws
from mlroot.experiments.store import Store
from mlroot.experiments.study import Study


def main(job: Job) -> None:
    cells = Study.checked(job.settings["study"]).cells()
    store = Store(**job.settings["store"])
    run_cells(cells, store)  # which simulates only cells that have been deleted
    save_draws(cells, store, job.outputs[0])
