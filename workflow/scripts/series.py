"""Tidies the raw data into the paper's two series."""

from job import Job

from mlroot.replication.data import paper_series


def main(job: Job) -> None:
    job.write(paper_series(job.tables["nelson_plosser"], job.tables["bond_yields"]))
