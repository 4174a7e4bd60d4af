"""Times `mle_test(lags="auto")` against `adfuller` on many series, or measures its size.

    python benchmarks/lags.py [FILE.csv]
    python benchmarks/lags.py --size

FILE.csv has dates in its first column and a series in each of the others, as FRED-MD has.
Without it the series are simulated, with the length of FRED-MD's and a like spread of lags.
Both tests run with their defaults, so ours draws 9,999 resamples.
"""

import argparse
import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from statsmodels.tsa.stattools import adfuller

import mlroot
from mlroot.simulation.streams import stream

TARGETS = {"median": 8, "worst": 40}

NOBS = 777
LAGS = [0, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 6, 8, 12, 15, 20]
LAST_COEFFICIENT = 0.2  # large enough for BIC to keep that lag
EARLIER_SUMS = (0.2, 0.5, 0.75)  # of the other coefficients: from output growth to inflation

SIZE_LENGTHS = (20, 30, 50, 100)
SIZE_WALKS = 4000
SIZE_RESAMPLES = 99
LEVEL = 0.05


class Seconds(NamedTuple):
    elapsed: float
    all_threads: float  # of processor time
    this_thread: float


def simulated_series() -> list[np.ndarray]:
    """Walks with a drift, whose differences are persistent autoregressions."""
    rng = stream(0, "lags benchmark")
    series = []
    for number, lags in enumerate(LAGS):
        coefficients = np.full(lags, EARLIER_SUMS[number % len(EARLIER_SUMS)] / max(lags, 1))
        coefficients[-1:] += LAST_COEFFICIENT
        differences = lfilter([1], [1, *-coefficients], 0.1 + rng.standard_normal(NOBS))
        series.append(differences.cumsum())
    return series


def series_in(path: str) -> list[np.ndarray]:
    frame = pd.read_csv(path, index_col=0)
    return [frame[name].dropna().to_numpy(float) for name in frame]


def timed(work: Callable[[], Any]) -> Seconds:
    clocks = (time.perf_counter, time.process_time, time.thread_time)
    starts = [clock() for clock in clocks]
    work()
    return Seconds(*(clock() - start for clock, start in zip(clocks, starts, strict=True)))


def speed(series: list[np.ndarray]) -> None:
    """Each baseline is the best of three calls, and each of our tests is timed once."""
    mlroot.mle_test(series[-1], lags="auto")  # imports and compilation
    elapsed_ratios = []
    processor_ratios = []
    for y in series:
        time.sleep(0.2)  # after adfuller, BLAS's threads keep spinning on the cores
        ours = timed(partial(mlroot.mle_test, y, lags="auto"))
        baseline = min(timed(partial(adfuller, y)) for _ in range(3))
        elapsed_ratios.append(ours.elapsed / baseline.elapsed)
        processor_ratios.append(ours.all_threads / baseline.this_thread)

    print(f"| over {len(series)} series | elapsed / adfuller's | processor time | target | met |")
    print("| --- | --: | --: | --: | --- |")
    for name, share in {"median": 0.5, "90th percentile": 0.9, "worst": 1.0}.items():
        elapsed = np.quantile(elapsed_ratios, share)
        processor = np.quantile(processor_ratios, share)
        target = met = ""
        if name in TARGETS:
            target = f"<= {TARGETS[name]}"
            met = "yes" if elapsed <= TARGETS[name] else "NO"
        print(f"| {name} | {elapsed:.1f} | {processor:.1f} | {target} | {met} |")


def size() -> None:
    """The percentage of Gaussian walks that are rejected."""
    error = 100 * np.sqrt(LEVEL * (1 - LEVEL) / SIZE_WALKS)
    print(f"Size at {LEVEL:.0%}, with a standard error of about {error:.2f}\n")
    print("| n | trend n | c | ct |\n| --: | --: | --: | --: |")
    for nobs in SIZE_LENGTHS:
        sizes = [
            mlroot.power(
                nobs,
                1,
                tests=["MLEp"],
                trend=trend,
                lags="auto",
                replications=SIZE_WALKS,
                resamples=SIZE_RESAMPLES,
                rng=0,
            )["power_pct"].item()
            for trend in ("n", "c", "ct")
        ]
        print(f"| {nobs} | {' | '.join(f'{percent:.1f}' for percent in sizes)} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("file", nargs="?", help="a CSV file of series")
    parser.add_argument("--size", action="store_true", help="measure the size instead")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    if arguments.size:
        size()
    else:
        speed(series_in(arguments.file) if arguments.file else simulated_series())
