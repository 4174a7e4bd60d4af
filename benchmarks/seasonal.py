"""How often the seasonal order is found, on kinds of series that played no part in the design.

python benchmarks/seasonal.py [SERIES]
"""

import sys
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter

import mlroot

RESAMPLES = 199
SAMPLES = {4: 120, 12: 180}  # the length for each period
BURN_IN = 240


class Kind(NamedTuple):
    """(1 - ar L)(1 - seasonal_ar L**S) x = (1 + ma L)(1 + seasonal_ma L**S) e, then summed."""

    name: str
    order: int
    seasonal_order: int
    ar: float = 0.0
    seasonal_ar: float = 0.0
    ma: float = 0.0
    seasonal_ma: float = 0.0
    has_pattern: bool = True


KINDS = [
    Kind("A pattern, and AR 0.6", 0, 0, ar=0.6),
    Kind("A pattern and a walk", 1, 0),
    Kind("The same, with AR 0.5 differences", 1, 0, ar=0.5),
    Kind("A pattern, and seasonal AR 0.5", 0, 0, seasonal_ar=0.5),
    Kind("A seasonal walk", 0, 1, has_pattern=False),
    Kind("The same, with AR 0.5 errors and a pattern", 0, 1, ar=0.5),
    Kind("Both differences of it are white noise", 1, 1, has_pattern=False),
    Kind("The airline model, with MA -0.4 and -0.5", 1, 1, ma=-0.4, seasonal_ma=-0.5),
]


def seasonal_factor(coefficient: float, period: int) -> list[float]:
    return [1.0, *[0.0] * (period - 1), coefficient]


def simulate(kind: Kind, period: int, rng: np.random.Generator) -> np.ndarray:
    """A pattern has a normal value for each season, with twice the spread of the shocks."""
    nobs = SAMPLES[period]
    ma = np.convolve([1, kind.ma], seasonal_factor(kind.seasonal_ma, period))
    ar = np.convolve([1, -kind.ar], seasonal_factor(-kind.seasonal_ar, period))
    y = lfilter(ma, ar, rng.standard_normal(BURN_IN + nobs))[BURN_IN:]
    if kind.seasonal_order:
        y = lfilter([1], seasonal_factor(-1, period), y)
    if kind.order:
        y = y.cumsum()
    if kind.has_pattern:
        y += np.resize(2 * rng.standard_normal(period), nobs)
    return y


def percentages(kind: Kind, period: int, count: int) -> np.ndarray:
    """How often D is found, both orders are found, and the joint test rejects."""
    rng = np.random.default_rng([period, KINDS.index(kind)])
    outcomes = []
    for _ in range(count):
        result = mlroot.integration_order(
            simulate(kind, period, rng),
            seasons=period,
            max_seasonal_order=1,
            replications=RESAMPLES,
            rng=rng,
        )
        assert result.seasonal is not None
        finds_seasonal_order = result.seasonal_order == kind.seasonal_order
        finds_both = finds_seasonal_order and result.order == kind.order
        outcomes.append([finds_seasonal_order, finds_both, result.seasonal.pvalue <= 0.05])
    return 100 * np.mean(outcomes, axis=0)


def print_row(name: str, orders: str, figures: np.ndarray) -> None:
    cells = [f"{quarterly:.1f}, {monthly:.1f}" for quarterly, monthly in figures.T]
    print(f"| {' | '.join([name, orders, *cells])} |", flush=True)


def main(count: int) -> None:
    print("| series | d, D | D found | both found | joint test rejects |")
    print("| --- | --- | --: | --: | --: |")
    rows = []
    for kind in KINDS:
        rows.append(np.array([percentages(kind, period, count) for period in SAMPLES]))
        print_row(kind.name, f"{kind.order}, {kind.seasonal_order}", rows[-1])
    print_row("Mean", "", np.mean(rows, axis=0)[:, :2])


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 400)
