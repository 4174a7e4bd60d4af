"""Ctrl-C stops a run and all its jobs, at whatever moment it comes."""

import logging
import os
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from conftest import ROOT

from mlroot.pipeline import interruption
from mlroot.pipeline.console import Console

PATIENCE = 120  # seconds, for a step that should be all but immediate
INTERRUPTED = 128 + signal.SIGINT  # the exit status
JOB = [sys.executable, ROOT / "workflow/scripts/job.py"]
ENDLESS_SCRIPT = """
import sys, time
import polars  # it takes over the signal

def main(job):
    print("working", file=sys.stderr, flush=True)
    while True:
        time.sleep(0.01)
"""


@pytest.fixture(autouse=True)
def folder_of_a_run(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", os.environ.copy())
    Path(".snakemake").mkdir()
    Path("claims.csv").write_text("verdict\nreproduced\n")
    interruption.prepare()


def status_of_a_short_job():
    words = ["verdict", "", "{}", "--input", "claims.csv", "--output", "passed"]
    return subprocess.run([*JOB, *words], env=os.environ).returncode


def console_with_jobs(on_a_cluster):
    console = Console(SimpleNamespace(non_local_exec=on_a_cluster))
    for event in ("workflow_started", "job_started"):
        console.filter(logging.makeLogRecord({"event": event, "levelno": logging.INFO}))
    return console


def raises_at_ctrl_c(console):
    try:
        console._interrupt()
    except KeyboardInterrupt:
        return True
    return False


@pytest.mark.parametrize("on_a_cluster", [False, True])
def test_snakemake_itself_is_interrupted_only_to_cancel_cluster_jobs(on_a_cluster):
    assert raises_at_ctrl_c(console_with_jobs(on_a_cluster)) == on_a_cluster


def test_a_job_that_starts_after_its_interrupted_run_has_ended_does_nothing():
    console = console_with_jobs(on_a_cluster=False)
    raises_at_ctrl_c(console)
    console.close("", hidden=Path("parts"))
    assert status_of_a_short_job() == INTERRUPTED
    assert not Path("passed").exists()


def test_a_later_run_is_not_stopped():
    interruption.announce()
    interruption.prepare()
    assert status_of_a_short_job() == 0
    assert Path("passed").exists()


@pytest.mark.parametrize("told_by", ["the signal", "the run's file"])
def test_a_job_at_work_stops(told_by):
    Path("endless.py").write_text(ENDLESS_SCRIPT)
    command = [*JOB, "endless", "", "{}", "--output", "never"]
    environment = os.environ | {"PYTHONPATH": str(Path.cwd())}
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as job:
        try:
            assert job.stderr.readline() == "working\n"
            if told_by == "the signal":
                job.send_signal(signal.SIGINT)
            else:
                interruption.announce()
            assert job.wait(PATIENCE) == INTERRUPTED
        finally:
            job.kill()


def test_ctrl_c_before_the_first_job_ends_the_run_without_a_traceback():
    """The count of the work comes between Snakemake's plan and its first job, and takes a while."""
    program = """if True:
        import logging
        from mlroot.pipeline.console import Console

        console = Console(workflow=None)
        for event in ("workflow_started", "run_info"):
            plan = {"event": event, "levelno": logging.INFO, "stats": {"total": 3}}
            console.filter(logging.makeLogRecord(plan))
        console._interrupt()
    """
    ended = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert ended.returncode == INTERRUPTED
    assert ended.stderr.endswith("run the same command to resume.\n")
