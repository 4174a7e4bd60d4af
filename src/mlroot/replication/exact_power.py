"""Exact Gaussian power of the normalized test, with a mean and at 5%, beside the power envelope."""

from collections import defaultdict
from itertools import product
from typing import get_args

import numpy as np
import pandas as pd

from mlroot.distributions import exact
from mlroot.distributions.quadratic_forms import Start

LARGEST_DISTANCE = 24  # n (1 - rho) along a curve, which has a point at each whole number
_LENGTHS_WITH_A_CURVE = 4  # the shortest ones
_LEVEL = 0.05
_DECIMALS = 6  # the inversion is good to no more


def exact_power_table(roots: list[tuple[int, list[float]]]) -> pd.DataFrame:
    """A row for each start, at each of these lengths with its roots, and along the curves."""
    roots_at: dict[int, set[float]] = defaultdict(set)
    for nobs, values in roots:
        roots_at[nobs].update(values)
    with_a_curve = sorted(roots_at)[:_LENGTHS_WITH_A_CURVE]
    for nobs in with_a_curve:
        distances = np.arange(LARGEST_DISTANCE + 1)
        roots_at[nobs].update((1 - distances / nobs).round(10).tolist())

    rows = []
    for nobs in sorted(roots_at):
        admissible = sorted(rho for rho in roots_at[nobs] if -1 < rho <= 1)
        for start, rho in product(get_args(Start), admissible):
            power = round(100 * exact.power(nobs, rho, _LEVEL, "c", start), _DECIMALS)
            envelope = round(100 * exact.envelope(nobs, rho, _LEVEL, "c", start), _DECIMALS)
            rows.append([nobs, rho, start, nobs in with_a_curve, power, envelope])
    columns = ["nobs", "rho", "start", "curve", "power_pct", "envelope_pct"]
    return pd.DataFrame(rows, columns=columns)
