"""The size of each package's default tests in short series: the table of docs/packages.md."""

import numpy as np

import mlroot
from mlroot.unitroot.like import PACKAGES

SERIES = 20_000
LENGTHS = (25, 50, 100)
LEVEL = 0.05
TESTS = ("ADF", "DF-GLS", "PP", "KPSS")


def size(test: str, package: str | None, nobs: int) -> float:
    """Percent of true nulls rejected. Ours chooses its lags by BIC, as in `unit_root_table`."""
    noise = np.random.default_rng(nobs).standard_normal((nobs, SERIES))
    y = noise if test == "KPSS" else noise.cumsum(axis=0)
    lags = "auto" if package is None and test in ("ADF", "DF-GLS") else None
    pvalues = mlroot.screen(y, test=test, like=package, lags=lags)["pvalue"]
    return 100 * float(np.mean(pvalues <= LEVEL))


def main() -> None:
    print(f"| n = {' / '.join(map(str, LENGTHS))} | ours | {' | '.join(PACKAGES)} |")
    print("| --- |" + " --: |" * (1 + len(PACKAGES)))
    for test in TESTS:
        cells = []
        for package in (None, *PACKAGES):
            has_it = package is None or test in PACKAGES[package]
            sizes = [f"{size(test, package, nobs):.1f}" for nobs in LENGTHS if has_it]
            cells.append(" / ".join(sizes))
        print(f"| {test} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
