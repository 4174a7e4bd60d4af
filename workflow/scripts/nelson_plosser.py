"""Tests all fourteen series of Nelson and Plosser."""

from job import Job

from mlroot.replication.applications import beside_the_others
from mlroot.replication.data import logged_series


def main(job: Job) -> None:
    job.write(beside_the_others(logged_series(job.tables["nelson_plosser"]), **job.settings))
