"""Runs the tests that an application names on each of its series."""

from job import Job

from mlroot.pipeline.application_table import laid_out, results_of
from mlroot.pipeline.config_applications import Application
from mlroot.report.tables import render


def main(job: Job) -> None:
    application = Application.checked(job.settings["own"])
    results = results_of(application, job.settings["seed"], job.settings["resamples"])
    table = [laid_out(application, results)]
    job.write(results, render(table, "markdown") + "\n", render(table, "latex") + "\n")
