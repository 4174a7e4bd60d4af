"""P-values and critical values from the response surfaces in `surfaces.csv`.

A row gives one quantile Q of one statistic as log(-Q) = sum of theta_k / n**k. The
workflow writes the file; see docs/method.md.
"""

import csv
from functools import cache, lru_cache
from importlib.resources import files
from statistics import NormalDist

import numpy as np

from mlroot.estimation.ar1 import Real, Statistic
from mlroot.sample.trends import Trend

SMALLEST_LEVEL = 0.0001
_FINE_POINTS = 1501  # straight lines between so many points are off by under 1e-6


def level_grid(points: int) -> np.ndarray:
    """Levels from 0.0001 to 0.9999, evenly spaced on the normal scale."""
    normal = NormalDist()
    scores = np.linspace(1, -1, points) * normal.inv_cdf(SMALLEST_LEVEL)
    return np.array([normal.cdf(score) for score in scores.tolist()]).round(12)


def pvalue(stat: Real, nobs: int, trend: Trend, statistic: Statistic) -> Real:
    """Past either end of the grid, the level at that end."""
    levels, quantiles = _distribution(nobs, trend, statistic)
    return np.interp(stat, quantiles, levels)


def critical_value(level: Real, nobs: int, trend: Trend, statistic: Statistic) -> Real:
    return np.interp(level, *_distribution(nobs, trend, statistic))


@lru_cache(maxsize=256)
def _distribution(nobs: int, trend: Trend, statistic: Statistic) -> tuple[np.ndarray, np.ndarray]:
    levels, thetas = _smoothed(trend, statistic)
    return levels, -np.exp((1 / nobs) ** np.arange(len(thetas)) @ thetas)


@cache
def _smoothed(trend: Trend, statistic: Statistic) -> tuple[np.ndarray, np.ndarray]:
    """The thetas on a fine grid, by local cubics (Hermite) in the normal score of the level."""
    lines = files(__package__).joinpath("surfaces.csv").read_text("utf-8").splitlines()
    rows = [row[3:] for row in csv.reader(lines) if row[:2] == [trend, statistic]]
    thetas = np.array(rows, float).T
    slopes = np.gradient(thetas, axis=1, edge_order=2)
    place = np.linspace(0, len(rows) - 1, _FINE_POINTS)
    left = np.minimum(place.astype(int), len(rows) - 2)
    t, rise = place - left, thetas[:, left + 1] - thetas[:, left]
    bend = (1 - t) * (slopes[:, left] - rise) - t * (slopes[:, left + 1] - rise)
    return level_grid(_FINE_POINTS), thetas[:, left] + t * (rise + (1 - t) * bend)
