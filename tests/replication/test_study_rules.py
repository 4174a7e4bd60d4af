"""`published` and `critical_values` through the workflow."""

import os
import subprocess
import sys

import pandas as pd
import pytest
import yaml
from conftest import ROOT

CONFIG = yaml.safe_load("""
experiments:
  - {name: short, lengths: 30, rho: [0.65, 1], tests: DF-2011, replications: 4000,
     published: cells.csv}
critical_values:
  - {name: own, test: {name: "mine:last", returns: statistic, per: block}, lengths: [20, 40],
     levels: 0.05, replications: 50000, published: normal.csv}
""")
# The last value of a walk, over the root of its length, is standard normal.
FILES = {
    "mine.py": "def last(y, trend):\n    return y[-1] / len(y) ** 0.5\n",
    "normal.csv": "nobs,quantile\n20,-1.645\ninf,-1.645\n",
    "cells.csv": "rho,power_pct\n0.65,39.8\n1,4.9\n0.85,11.9\n",
}


@pytest.fixture
def folder(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def run(folder, jobs):
    split = {"split": {"power": 1, "critical_values": jobs, "least_work": 1}}
    (folder / "study.yaml").write_text(yaml.safe_dump(CONFIG | split))
    command = [sys.executable, "-m", "snakemake", "experiments", "--snakefile", ROOT / "Snakefile"]
    return subprocess.run(
        [*command, "--cores", "2", "--configfile", "study.yaml"],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT / "src")},
        capture_output=True,
        text=True,
    )


def test_studies_are_checked_and_a_failed_cell_fails_the_run_last(folder):
    passed = run(folder, jobs=1)
    assert passed.returncode == 0, passed.stderr
    assert "1 of the 3 numbers in cells.csv are left out" in passed.stderr
    for study in ("experiments/short", "critical_values/own"):
        claims = pd.read_csv(folder / "results" / study / "claims.csv")
        assert claims["verdict"].tolist() == ["reproduced", "reproduced"]
    quantiles = folder / "results/critical_values/own/quantiles.csv"
    assert list(pd.read_csv(quantiles)) == ["nobs", "level", "quantile", "se"]
    from_one_job = quantiles.read_bytes()

    (folder / "cells.csv").write_text(FILES["cells.csv"].replace("39.8", "59.8"))
    failed = run(folder, jobs=2)
    assert failed.returncode == 1
    assert "1 of the claims failed; see results/experiments/short/claims.csv" in failed.stderr
    assert "power_cells" not in failed.stderr
    assert (folder / "parts/critical_values/own/1.npy").exists()
    assert quantiles.read_bytes() == from_one_job


def test_a_table_that_fails_only_as_a_whole_fails_the_run(tmp_path):
    (tmp_path / "claims.csv").write_text("verdict,table_verdict\nreproduced,failed\n")
    words = ["verdict", "", "{}", "--input", "claims.csv", "--output", "passed"]
    command = [sys.executable, ROOT / "workflow/scripts/job.py", *words]
    ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert ended.returncode == 1
    assert "the table failed as a whole; see claims.md" in ended.stderr


def test_a_bad_published_file_stops_the_run_before_any_job(folder):
    (folder / "cells.csv").write_text("rho,power_pct\n0.65,high\n")
    refused = run(folder, jobs=1)
    assert refused.returncode == 1
    assert "experiments[0]: cells.csv, line 2: power_pct must be a number" in refused.stderr
    assert not (folder / "parts").exists()
