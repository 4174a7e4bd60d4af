"""Runs the paper's tests on a study's series."""

import pandas as pd
from job import Job

from mlroot.pipeline.applications import describe, own_series, run_tests
from mlroot.pipeline.config_applications import Application


def main(job: Job) -> None:
    seed = job.settings["seed"]
    resamples = job.settings["resamples"]
    all_series = [own_series(Application.checked(entry)) for entry in job.settings["own"]]
    job.write(
        pd.concat(run_tests(series, seed, resamples) for series in all_series),
        pd.DataFrame([describe(series) for series in all_series]),
    )
