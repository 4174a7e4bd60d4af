"""Draws a user's series and its diagnostics."""

from job import Job

from mlroot.estimation.series import checked_series
from mlroot.experiments.curves import save
from mlroot.inference.results.plots import diagnostic_figure
from mlroot.inference.unit_root import mle_test
from mlroot.replication.applications import own_series
from mlroot.replication.config import Application


def main(job: Job) -> None:
    own = Application.checked(job.settings["own"])
    y = own_series(own)
    checks = mle_test(y, trend=own.trend, lags=own.lags, replications=1, rng=0).diagnostics()
    save(diagnostic_figure(checked_series(y, own.trend), checks, own.name), *job.outputs)
