"""Times the test of a panel: against a loop of `adfuller`, and as members and periods grow.

Times are by the processor's clock, over all threads, so further cores earn nothing.
"""

import statistics
import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from statsmodels.tsa.stattools import adfuller

import mlroot
from mlroot.simulation.streams import random_walks, stream

ROUNDS = 5
TARGET = 5
SHAPES = [(100, 100), (1000, 100), (10_000, 100), (100, 1000)]  # members, periods
FEW_RESAMPLES = 199


def processor_seconds(work: Callable[[], Any]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def loop(y: np.ndarray) -> list[float]:
    return [adfuller(member)[1] for member in y.T]


def race() -> None:
    y = random_walks(stream(0), 100, 20)
    print("| 20 members of 100 | ms | times a loop of adfuller |\n| --- | --: | --: |")
    for name in ("robust", "IPS", "LLC", "Fisher", "CIPS"):
        ours = partial(mlroot.panel_test, y, name)
        ours()  # imports and compilation
        loop(y)
        our_times, their_times = [], []
        for seed in range(1, ROUNDS + 1):  # a new one, so that no simulation is remembered
            our_times.append(processor_seconds(partial(ours, rng=seed)))
            their_times.append(processor_seconds(partial(loop, y)))
        ratio = np.median(np.divide(our_times, their_times))
        target = f" (at most {TARGET})" if name == "robust" else ""
        print(f"| {name} | {1e3 * statistics.median(our_times):.0f} | {ratio:.1f}{target} |")


def growth() -> None:
    print(f"\n| members | periods | µs a value, with {FEW_RESAMPLES} resamples | peak MB |")
    print("| --: | --: | --: | --: |")
    for members, periods in SHAPES:
        y = random_walks(stream(0), periods, members)
        work = partial(mlroot.panel_test, y, replications=FEW_RESAMPLES)
        microseconds = 1e6 * processor_seconds(work) / y.size
        tracemalloc.start()
        work()
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        print(f"| {members:,} | {periods:,} | {microseconds:.1f} | {peak / 1e6:.0f} |", flush=True)


if __name__ == "__main__":
    warnings.filterwarnings("ignore", "adfuller", FutureWarning)
    race()
    growth()
