"""The processor time of a whole study, report included, against that of importing pandas.

The study is a table of critical values: ten statistics at two lengths, with 20,000 replications.
"""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

TARGET = 50
CONFIG = """
seed: 1
critical_values:
  - name: table
    test: {name: "fourier:tau", returns: statistic, per: block, tail: right,
           null_hypothesis: stationary}
    vary: {trend: [c, ct], k: [1, 2, 3, 4, 5]}
    lengths: [100, 500]
    replications: 20000
"""


def processor_seconds(*words: str, folder: Path = Path()) -> float:
    """Of a run of Python, with all the processes that it starts."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, *words], cwd=folder, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        processor_seconds("-m", "mlroot", "new", name, "--from", "bel2006")
        (folder / "config.yaml").write_text(CONFIG)
        study = processor_seconds("-m", "snakemake", "--cores", "2", folder=folder)
        assert (folder / "results/report.pdf").exists()
    baseline = median(processor_seconds("-c", "import pandas") for _ in range(5))
    print(f"import pandas  {baseline:6.2f} s")
    print(f"the study      {study:6.2f} s: {study / baseline:.0f} times, against at most {TARGET}")


if __name__ == "__main__":
    main()
