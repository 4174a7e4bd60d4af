"""Takes the raw data from the snapshots, or downloads and verifies them."""

from job import Job

from mlroot.replication import data


def main(job: Job) -> None:
    if sources := job.settings["sources"]:
        job.write(
            data.download_nelson_plosser(sources["nelson_plosser"], sources["timeout"]),
            data.download_yields(sources["fred"], sources["timeout"]),
        )
    else:
        job.write(job.tables["nelson_plosser"], job.tables["bond_yields"])
