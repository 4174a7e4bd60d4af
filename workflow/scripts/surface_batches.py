"""Simulates a share of the batches behind the paper's response surfaces."""

import numpy as np
from job import Job

from mlroot.replication.surfaces import simulate_batches


def main(job: Job) -> None:
    settings = job.settings
    batches = range(*settings["batches"])
    quantiles = simulate_batches(settings["seed"], batches, settings["walks"], settings["lengths"])
    np.save(job.outputs[0], quantiles)
