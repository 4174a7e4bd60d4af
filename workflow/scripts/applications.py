"""Tests the paper's two series and the user's own."""

from typing import Any

import numpy as np
import pandas as pd
from job import Job

from mlroot.replication.applications import describe, from_its_own_start, own_series, run_tests
from mlroot.replication.config import Application


def main(job: Job) -> None:
    seed, resamples = job.settings["seed"], job.settings["resamples"]
    series = pd.read_csv(job.inputs[0], index_col="year")
    cases: list[Any] = [(y, "c", 0) for _, y in series.items()]
    cases += [
        (own_series(own), own.trend, own.lags)
        for own in map(Application.checked, job.settings["own"])
    ]
    job.write(
        pd.concat(run_tests(y, seed, resamples, trend, lags) for y, trend, lags in cases),
        pd.DataFrame(describe(*case) for case in cases),
        run_tests(np.log(series["velocity"]), seed, resamples),
        from_its_own_start(series["velocity"], seed, resamples),
    )
