"""Simulates the power of some tests from a start as far out as velocity's."""

from job import Job

from mlroot.replication.far_start import from_its_own_start


def main(job: Job) -> None:
    job.write(from_its_own_start(job.tables["series"]["velocity"], **job.settings))
