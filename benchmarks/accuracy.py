"""How often the robust test and the order of integration are right, for docs/studies.md.

The series are made here, without the package. No case or seed below served in the design.
"""

import warnings
from collections.abc import Sequence

import numpy as np
from scipy.signal import lfilter
from statsmodels.tsa.stattools import kpss

import mlroot

RESAMPLES = 199
# Length, root, and the AR and MA coefficients of the errors.
OTHER_CASES: list[tuple[int, float, list[float], list[float]]] = [
    (70, 1, [0.7], []),
    (70, 1, [], [-0.4]),
    (180, 1, [], [-0.7]),
    (180, 1, [0.3], [-0.6]),
    (180, 1, [], [-0.4, -0.3]),
    (180, 1, [], [0.0] * 11 + [-0.6]),
    (400, 1, [], [-0.85]),
    (30, 0, [], []),
    (70, 0.4, [], []),
    (180, 0.85, [], []),
    (180, 0.8, [], [0.6]),
    (180, 0.3, [], [1, 1, 1]),
    (400, 0.95, [], [-0.3]),
]


def simulate(
    seed: int, count: int, nobs: int, rho: float, ar: Sequence[float] = (), ma: Sequence[float] = ()
) -> np.ndarray:
    """Columns, after 200 steps that are thrown away."""
    shocks = np.random.default_rng([2026, seed]).standard_normal((count, 200 + nobs))
    polynomial = np.convolve([1, -rho], [1, *np.negative(ar)])
    return lfilter([1, *ma], polynomial, shocks)[:, 200:].T


def rejections(series: np.ndarray, levels: Sequence[float]) -> list[str]:
    found = [mlroot.robust_test(y, replications=RESAMPLES, rng=i) for i, y in enumerate(series.T)]
    return [f"{100 * np.mean([each.rejects(level) for each in found]):.1f}" for level in levels]


def kpss_order(y: np.ndarray) -> int | None:
    """Difference until KPSS, with a constant, accepts at 5%."""
    return next((count for count in range(3) if kpss(np.diff(y, count))[1] > 0.05), None)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def size_and_power() -> None:
    row("Gaussian walk, n", "1%", "5%", "10%")
    for nobs in (40, 100, 250):
        row(nobs, *rejections(simulate(nobs, 5000, nobs, 1), (0.01, 0.05, 0.1)))
    row("n", "rho", "AR", "MA", "rejections at 5%")
    for seed, case in enumerate(OTHER_CASES):
        row(*case, *rejections(simulate(seed, 1000, *case), (0.05,)))


def orders_found() -> None:
    row("order", "root", "integration_order", "KPSS")
    for seed, (order, root) in enumerate(((d, r) for d in range(3) for r in (0.2, 0.6, 0.8)), 20):
        series = simulate(seed, 1000, 150, root)
        for _ in range(order):
            series = series.cumsum(axis=0)
        ours = [
            mlroot.integration_order(y, replications=RESAMPLES, rng=i).order
            for i, y in enumerate(series.T)
        ]
        orders = ours, [kpss_order(y) for y in series.T]
        row(order, root, *(f"{100 * found.count(order) / len(found):.1f}" for found in orders))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    size_and_power()
    orders_found()
