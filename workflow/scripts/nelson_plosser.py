"""Tests all fourteen series of Nelson and Plosser."""

from job import Job

from mlroot.replication.data import logged_series
from mlroot.replication.nelson_plosser import unit_root_table


def main(job: Job) -> None:
    series = logged_series(job.tables["nelson_plosser"])
    job.write(unit_root_table(series, **job.settings))
