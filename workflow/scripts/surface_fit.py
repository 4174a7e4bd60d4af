"""Fits the paper's response surfaces, and those that the package ships, to all batches."""

import numpy as np
from job import Job

from mlroot.replication import surfaces


def main(job: Job) -> None:
    quantiles = np.concatenate([np.load(path) for path in job.inputs])
    batches = surfaces.Batches(quantiles, job.settings["simulated"])
    lengths = job.settings["lengths"]
    job.write(
        surfaces.paper_surfaces(batches, lengths, degree=2),
        surfaces.paper_surfaces(batches, lengths, degree=3, trends=surfaces.TRENDS),
        surfaces.mean_quantiles(batches),
        surfaces.pvalue_surfaces(batches),
    )
