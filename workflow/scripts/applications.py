"""Tests the paper's two series and the user's own."""

import numpy as np
import pandas as pd
from job import Job

from mlroot.pipeline.applications import RealSeries, describe, own_series, run_tests
from mlroot.pipeline.config_applications import Application


def main(job: Job) -> None:
    seed = job.settings["seed"]
    resamples = job.settings["resamples"]
    paper_series = pd.read_csv(job.inputs[0], index_col="year")
    all_series = [RealSeries(y) for _, y in paper_series.items()]
    all_series += [own_series(Application.checked(entry)) for entry in job.settings["own"]]
    log_velocity = RealSeries(np.log(paper_series["velocity"]))
    job.write(
        pd.concat(run_tests(series, seed, resamples) for series in all_series),
        pd.DataFrame([describe(series) for series in all_series]),
        run_tests(log_velocity, seed, resamples),
    )
