"""Tells a job that starts just after Ctrl-C, and so misses the signal, that its run has stopped."""

import os
from pathlib import Path

_VARIABLE = "MLROOT_INTERRUPTED"  # names a file, which exists once the run is interrupted


def watch() -> None:
    """Name this run's file to the jobs that it is going to start."""
    flag = Path(f".snakemake/interrupted-{os.getpid()}").absolute()
    flag.unlink(missing_ok=True)
    os.environ[_VARIABLE] = str(flag)


def announce() -> None:
    Path(os.environ[_VARIABLE]).touch()


def forget() -> None:
    """Remove the file, once every job has ended."""
    Path(os.environ[_VARIABLE]).unlink(missing_ok=True)


def has_happened() -> bool:
    return _VARIABLE in os.environ and Path(os.environ[_VARIABLE]).exists()
