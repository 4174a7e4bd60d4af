"""Times each standard test on a block of walks of n = 100, against a loop of arch's nearest.

Both sides compute statistics only, in one thread, and are timed by the processor's clock.
"""

import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from arch.unitroot import ADF, DFGLS, KPSS, PhillipsPerron

from mlroot.sample.terms import Terms
from mlroot.simulation.streams import blocks, stream
from mlroot.unitroot.registry import find_test

NOBS = 100
LOOPED_SERIES = 40
ROUNDS = 5
TARGET = 50

# Our test and its options, then arch's. arch has no PT or M test, and DF-GLS is the nearest.
RACES: list[tuple[str, dict[str, Any], Any, dict[str, Any]]] = [
    ("DF", {"lags": 4}, ADF, {"lags": 4}),
    ("DF", {"lags": "bic"}, ADF, {"method": "bic"}),
    ("DF", {"lags": "t-stat"}, ADF, {"method": "t-stat"}),
    ("DF-GLS", {"lags": 4}, DFGLS, {"lags": 4}),
    ("DF-GLS", {"lags": "aic"}, DFGLS, {"method": "aic"}),
    ("PP", {}, PhillipsPerron, {}),
    ("PP-alpha", {}, PhillipsPerron, {"test_type": "rho"}),
    ("PP", {"kernel": "quadratic-spectral", "bandwidth": "andrews"}, PhillipsPerron, {}),
    ("KPSS", {}, KPSS, {}),
    ("KPSS", {"bandwidth": 12}, KPSS, {"lags": 12}),
    ("PT", {"lags": 4}, DFGLS, {"lags": 4}),
    ("PT", {"kernel": "parzen", "bandwidth": "andrews"}, DFGLS, {"lags": 4}),
    ("MZa", {"lags": "maic"}, DFGLS, {"method": "aic"}),
    ("MZt", {"lags": "maic"}, DFGLS, {"method": "aic"}),
    ("MSB", {"lags": "maic"}, DFGLS, {"method": "aic"}),
    ("MPT", {"lags": "maic"}, DFGLS, {"method": "aic"}),
]


def processor_seconds(work: Callable[[], Any]) -> float:
    """The time of this thread alone, since BLAS's idle threads spin."""
    start = time.thread_time()
    work()
    return time.thread_time() - start


def loop(arch_test: Any, options: dict[str, Any], y: np.ndarray) -> list[float]:
    return [arch_test(series, **options).stat for series in y.T]


def described(name: str, options: dict[str, Any]) -> str:
    return ", ".join([name, *(f"{key}={value}" for key, value in options.items())])


def main() -> None:
    count = next(blocks(10**6, NOBS))  # as many as an experiment holds at a time
    noise = stream(0).standard_normal((count, NOBS)).T
    walks = noise.cumsum(axis=0)
    print(f"| test | µs a series | arch's | µs a series | times faster | at least {TARGET} |")
    print("| --- | --: | --- | --: | --: | --- |")
    for name, options, arch_test, arch_options in RACES:
        test = find_test(name, **options)
        y = noise if test.null == "stationary" else walks
        ours = partial(test.compute, y, Terms(NOBS))
        theirs = partial(loop, arch_test, arch_options, y[:, :LOOPED_SERIES])
        ours()  # imports and compilation
        theirs()

        our_times = []
        their_times = []
        for _ in range(ROUNDS):
            our_times.append(processor_seconds(ours) / count)
            their_times.append(processor_seconds(theirs) / LOOPED_SERIES)
        ratio = np.median(np.divide(their_times, our_times))
        cells = [
            described(name, options),
            f"{1e6 * statistics.median(our_times):.1f}",
            described(arch_test.__name__, arch_options),
            f"{1e6 * statistics.median(their_times):.0f}",
            f"{ratio:.0f}",
            "yes" if ratio >= TARGET else "NO",
        ]
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
