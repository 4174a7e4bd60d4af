"""Tests the paper's two series and the user's own."""

import numpy as np
import pandas as pd
from job import Job

from mlroot.replication.applications import Case, describe, from_its_own_start, own_case, run_tests
from mlroot.replication.config import Application


def main(job: Job) -> None:
    seed, resamples = job.settings["seed"], job.settings["resamples"]
    series = pd.read_csv(job.inputs[0], index_col="year")
    cases = [Case(y) for _, y in series.items()]
    cases += [own_case(Application.checked(own)) for own in job.settings["own"]]
    job.write(
        pd.concat(run_tests(case, seed, resamples) for case in cases),
        pd.DataFrame(map(describe, cases)),
        run_tests(Case(np.log(series["velocity"])), seed, resamples),
        from_its_own_start(series["velocity"], seed, resamples),
    )
