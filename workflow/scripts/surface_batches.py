"""Simulates a share of the surface's batches."""

import numpy as np
from job import Job

from mlroot.experiments.surfaces import simulate_batches


def main(job: Job) -> None:
    first, stop = job.settings.pop("batches")
    np.save(job.outputs[0], simulate_batches(batches=range(first, stop), **job.settings))
