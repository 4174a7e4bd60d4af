"""Times a table of ten statistics at two lengths, against its arithmetic in plain NumPy.

Both sides are timed by the processor's clock, without the start of a job.
"""

import time
from itertools import product
from typing import Any

import numpy as np

from mlroot.experiments.critical_values.simulation import simulate_batches
from mlroot.experiments.critical_values.study import CriticalValueStudy

LENGTHS = [100, 500]
VARY: dict[str, list[Any]] = {"trend": ["c", "ct"], "k": [1, 2, 3, 4, 5]}
REPLICATIONS = 20_000
BLOCK = 500


def tau(y: np.ndarray, trend: str, k: int) -> np.ndarray:
    """KPSS around a wave of frequency k, as in Becker, Enders and Lee (2006)."""
    t = np.arange(1, len(y) + 1) / len(y)
    terms = np.vander(t, 2 if trend == "ct" else 1)
    X = np.column_stack([terms, np.sin(2 * np.pi * k * t), np.cos(2 * np.pi * k * t)])
    e = y - X @ (np.linalg.pinv(X) @ y)
    return np.mean(e.cumsum(axis=0) ** 2, axis=0) / np.sum(e**2, axis=0)


def in_numpy() -> None:
    rng = np.random.default_rng(0)
    for nobs in LENGTHS:
        statistics = []
        for _ in range(REPLICATIONS // BLOCK):
            y = rng.standard_normal((BLOCK, nobs)).T
            statistics.append([tau(y, trend, k) for trend, k in product(*VARY.values())])
        np.quantile(np.concatenate(statistics, axis=1), [0.9, 0.95, 0.99], axis=1)


def as_a_study() -> None:
    test = {"name": tau, "returns": "statistic", "per": "block", "tail": "right"}
    test["null_hypothesis"] = "stationarity"
    keys = {"test": test, "lengths": LENGTHS, "vary": VARY, "replications": REPLICATIONS}
    study = CriticalValueStudy.checked(keys)
    simulate_batches(study, 0, range(study.batch_count()))


if __name__ == "__main__":
    seconds = []
    for run in (in_numpy, as_a_study):
        start = time.process_time()
        run()
        seconds.append(time.process_time() - start)
    plain, ours = seconds
    print(f"NumPy {plain:.1f} s, the study {ours:.1f} s: {ours / plain:.2f} times the arithmetic")
