"""A job that starts after Ctrl-C stops at once."""

import os
import signal
import subprocess
import sys
from pathlib import Path

from conftest import ROOT

from mlroot.pipeline import interruption


def test_a_job_of_an_interrupted_run_does_nothing(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", os.environ.copy())
    Path(".snakemake").mkdir()
    Path("claims.csv").write_text("verdict\nreproduced\n")
    job = [sys.executable, ROOT / "workflow/scripts/job.py", "verdict", "", "{}"]
    job += ["--input", "claims.csv", "--output", "passed"]

    interruption.watch()
    interruption.announce()
    assert subprocess.run(job, env=os.environ).returncode == -signal.SIGINT
    assert not Path("passed").exists()

    interruption.forget()
    assert subprocess.run(job, env=os.environ).returncode == 0
    assert Path("passed").exists()
