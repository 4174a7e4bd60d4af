"""Ends the run with an error if a claim failed."""

import csv
from pathlib import Path

from job import Job

from mlroot.support.errors import InputError


def main(job: Job) -> None:
    only_reported = [Path(path) for path in job.settings.get("only_reported", [])]
    failures = []
    for path in job.inputs:
        if path.name == "claims.csv" and path not in only_reported:
            failures += _failures(path)
    if failures:
        raise InputError("\n".join(failures))
    job.write("")


def _failures(claims: Path) -> list[str]:
    with claims.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    checks = [row for row in rows if row.get("group") != "statement"]  # which repeats its checks
    if count := sum(row["verdict"] == "failed" for row in checks):
        return [f"{count} of the claims failed; see {claims}"]
    if any(row.get("table_verdict") == "failed" for row in rows):
        return [f"the table failed as a whole; see {claims.with_suffix('.md')}"]
    return []
