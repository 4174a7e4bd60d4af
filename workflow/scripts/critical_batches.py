"""Simulates a share of the batches behind a test's critical values."""

import numpy as np
from job import Job

from mlroot.experiments.critical_values.simulation import simulate_batches
from mlroot.experiments.critical_values.study import CriticalValueStudy


def main(job: Job) -> None:
    study = CriticalValueStudy.checked(job.settings["study"])
    batches = range(*job.settings["batches"])
    np.save(job.outputs[0], simulate_batches(study, job.settings["seed"], batches))
