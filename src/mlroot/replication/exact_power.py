"""Exact Gaussian power of the normalized test at 5%, beside the power envelope."""

from itertools import product
from typing import get_args

import numpy as np
import pandas as pd

from mlroot.distributions import exact
from mlroot.distributions.quadratic_forms import Start

_LOCAL_GRID = np.arange(0, 25.0)  # n (1 - rho), for smooth curves
_CURVES = 4


def exact_power_table(roots: list[tuple[int, list[float]]]) -> pd.DataFrame:
    """From both starts: at these lengths and their roots, and along curves for the first few."""
    rows = []
    for place, nobs in enumerate(sorted({nobs for nobs, _ in roots})):
        given = [rho for length, each in roots if length == nobs for rho in each]
        curve = (1 - _LOCAL_GRID / nobs).round(10).tolist() if place < _CURVES else []
        wanted = sorted(rho for rho in {*given, *curve} if -1 < rho <= 1)
        for start, rho in product(get_args(Start), wanted):
            found = (each(nobs, rho, 0.05, "c", start) for each in (exact.power, exact.envelope))
            rows.append([nobs, rho, start, place < _CURVES, *(round(100 * x, 6) for x in found)])
    return pd.DataFrame(
        rows, columns=["nobs", "rho", "start", "curve", "power_pct", "envelope_pct"]
    )
