"""Tells a job that has missed Ctrl-C that its run has stopped.

A job misses the signal if it starts just after it, or if Snakemake alone was sent it. So the run
also leaves an empty file, which workflow/scripts/job.py watches for. The file stays, because such
a job may outlive the run.
"""

import os
from pathlib import Path

_VARIABLE = "MLROOT_INTERRUPTED"  # names a file, which exists once the run is interrupted


def prepare() -> None:
    """Name this run's file to the jobs that it is going to start."""
    flag = Path(f".snakemake/interrupted-{os.getpid()}").absolute()
    flag.unlink(missing_ok=True)
    os.environ[_VARIABLE] = str(flag)


def announce() -> None:
    """Stop the jobs of this run, and any that it may yet start."""
    Path(os.environ[_VARIABLE]).touch()
