"""Draws a user's series and its diagnostics, under the robust test if that was asked for."""

from job import Job

from mlroot.pipeline.applications import own_series
from mlroot.pipeline.config_applications import Application
from mlroot.report.style import save


def main(job: Job) -> None:
    series = own_series(Application.checked(job.settings["own"]))
    test = "robust" if series.robust else "MLEp"
    result = series.test(test, job.settings["seed"], job.settings["resamples"])
    save(result.plot(), *job.outputs)
