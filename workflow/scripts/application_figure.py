"""Draws a user's series and its diagnostics, under the robust test if that was asked for."""

from job import Job

from mlroot.experiments.curves import save
from mlroot.replication.applications import own_case
from mlroot.replication.config import Application


def main(job: Job) -> None:
    case = own_case(Application.checked(job.settings.pop("own")))
    save(case.test("robust" if case.robust else "MLEp", **job.settings).plot(), *job.outputs)
