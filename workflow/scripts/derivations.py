"""Checks the printed formulas, and writes the derived ones."""

import pandas as pd
from job import Job

from mlroot.replication.algebra import formulas
from mlroot.replication.printed import PRINTED
from mlroot.replication.proofs import PROOFS


def main(job: Job) -> None:
    checks = [(name, proof.statement, proof.holds(PRINTED)) for name, proof in PROOFS.items()]
    job.write(
        pd.DataFrame(checks, columns=["derivation", "statement", "holds"]),
        pd.DataFrame(formulas().items(), columns=["name", "formula"]),
    )
