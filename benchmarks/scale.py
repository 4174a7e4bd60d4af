"""Time and peak memory of a whole process, at a large size and at ten times that."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PRELUDE = "import mlroot, numpy as np; draw = np.random.default_rng(0).standard_normal\n"
WRITE_FILE = (
    "import pandas as pd\n"
    "times = pd.date_range('2000', periods={size}, freq='min', name='time')\n"
    "pd.Series(draw({size}).cumsum().round(4), times, name='y').to_csv('series.csv')"
)
# What grows: its size, the untimed preparation, and the work.
CASES = {
    "series length": (10**6, "", "mlroot.mle_test(draw({size}).cumsum()).summary()"),
    "length, in the robust test": (10**4, "", "mlroot.robust_test(draw({size}).cumsum())"),
    "resamples, at n = 250": (
        19_999,
        "",
        "mlroot.robust_test(draw(250).cumsum(), replications={size})",
    ),
    "length, with an unknown break": (
        10**4,
        "",
        "mlroot.mle_test(draw({size}).cumsum(), breaks='auto', replications=199)",
    ),
    "columns of 250": (10**4, "", "mlroot.screen(draw(({size}, 250)).cumsum(axis=1).T)"),
    "rows of a CSV file": (
        10**6,
        WRITE_FILE,
        "from mlroot.cli import main; raise SystemExit(main(['test', 'series.csv']))",
    ),
    "replications of five GARCH cells": (
        25_000,
        "",
        "mlroot.power(100, [.65, .85, .9, .95, 1], innovation='garch', replications={size}, rng=0)",
    ),
}


def measure(code: str, folder: Path) -> tuple[float, float]:
    """Seconds and megabytes."""
    start = time.perf_counter()
    child = subprocess.Popen(
        [sys.executable, "-c", PRELUDE + code], cwd=folder, stdout=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise RuntimeError(f"failed: {code}")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


if __name__ == "__main__":
    print("\n| what grows | size | seconds | peak MB |\n" + "| --- " * 4 + "|")
    for name, (usual, preparation, work) in CASES.items():
        for size in (usual, 10 * usual):
            with tempfile.TemporaryDirectory() as folder:
                measure(preparation.format(size=size), Path(folder))
                elapsed, peak = measure(work.format(size=size), Path(folder))
            print(f"| {name} | {size:,} | {elapsed:.1f} | {peak:.0f} |", flush=True)
