"""The null distribution of the MLE statistics, from the response surfaces in `surfaces.csv`.

A row of that file gives one quantile Q of one statistic, at any length n, as

    log(-Q) = theta_0 + theta_1 / n + ... + theta_5 / n**5.

The rows cover the levels from 0.0001 to 0.9999. Below them `LowerTail` takes over.
The workflow writes the file; see docs/method.md.
"""

import csv
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from mlroot.distributions.lower_tail import SMALLEST_PVALUE, LowerTail
from mlroot.distributions.null import LEVELS, NullDistribution, PValueSource
from mlroot.estimation.ar1 import Real, Statistic
from mlroot.sample.trends import Trend

SMALLEST_LEVEL = 0.0001  # of the rows in the file
_FINE_POINTS = 1501  # straight lines between so many levels are off by under 1e-6
_SOURCE = PValueSource(
    "surface", "response surface", SMALLEST_PVALUE, 1 - SMALLEST_LEVEL, accurate_from=SMALLEST_LEVEL
)


@dataclass(frozen=True)
class ResponseSurface(NullDistribution):
    """The distribution of a statistic without lags, for a Gaussian random walk of `nobs` values.

    Both methods take a number or an array. A p-value under 0.0001 is an upper bound.
    """

    nobs: int
    trend: Trend
    statistic: Statistic

    @property
    def source(self) -> PValueSource:
        return _SOURCE

    def pvalue(self, stat: Real) -> Real:
        table = _quantile_table(self)
        pvalue = np.interp(stat, table.quantiles, table.levels)
        in_tail = np.less(stat, table.tail.first_quantile)
        if not in_tail.any():
            return pvalue
        return np.where(in_tail, table.tail.pvalue(stat), pvalue)[()]

    def critical_value(self, level: Real) -> Real:
        table = _quantile_table(self)
        quantile = np.interp(level, table.levels, table.quantiles)
        in_tail = np.less(level, SMALLEST_LEVEL)
        if not in_tail.any():
            return quantile
        return np.where(in_tail, table.tail.critical_value(level), quantile)[()]

    def critical_values(self) -> dict[str, float]:
        return dict(_quantile_table(self).critical_values)


def level_grid(points: int) -> np.ndarray:
    """Return levels from 0.0001 to 0.9999, evenly spaced on the normal scale."""
    normal = NormalDist()
    normal_scores = np.linspace(1, -1, points) * normal.inv_cdf(SMALLEST_LEVEL)
    levels = [normal.cdf(normal_score) for normal_score in normal_scores.tolist()]
    return np.round(levels, 12)


class _FittedQuantiles(NamedTuple):
    levels: np.ndarray
    quantiles: np.ndarray
    tail: LowerTail
    critical_values: dict[str, float]


@lru_cache(maxsize=256)
def _quantile_table(surface: ResponseSurface) -> _FittedQuantiles:
    thetas = _fine_thetas(surface.trend, surface.statistic)
    powers = (1 / surface.nobs) ** np.arange(len(thetas))
    quantiles = -np.exp(powers @ thetas)
    tail = LowerTail(
        surface.nobs,
        surface.trend,
        surface.statistic,
        first_level=SMALLEST_LEVEL,
        first_quantile=float(quantiles[0]),
    )
    levels = _fine_levels()
    usual = {name: float(np.interp(level, levels, quantiles)) for name, level in LEVELS.items()}
    return _FittedQuantiles(levels, quantiles, tail, usual)


@cache
def _fine_levels() -> np.ndarray:
    return level_grid(_FINE_POINTS)


@cache
def _fine_thetas(trend: Trend, statistic: Statistic) -> np.ndarray:
    """Return the coefficients, with a row for each power of 1/n and a column for each level."""
    lines = files(__package__).joinpath("surfaces.csv").read_text("utf-8").splitlines()
    rows = []
    for row_trend, row_statistic, _level, *thetas in csv.reader(lines):
        if row_trend == trend and row_statistic == statistic:
            rows.append(thetas)
    return _hermite_interpolation(np.array(rows, float).T, _FINE_POINTS)


def _hermite_interpolation(values: np.ndarray, points: int) -> np.ndarray:
    """Refine the evenly spaced columns of `values` to so many, by local cubics.

    Between neighbours v0 and v1 with slopes m0 and m1, at a fraction t of the way,

        v(t) = v0 + t (d + (1 - t) ((1 - t) (m0 - d) - t (m1 - d))),   d = v1 - v0.

    SciPy has this, and importing it would slow the default test.
    """
    knots = values.shape[1]
    slopes = np.gradient(values, axis=1, edge_order=2)
    position = np.linspace(0, knots - 1, points)
    left = np.minimum(position.astype(int), knots - 2)
    right = left + 1
    t = position - left
    d = values[:, right] - values[:, left]
    curvature = (1 - t) * (slopes[:, left] - d) - t * (slopes[:, right] - d)
    return values[:, left] + t * (d + (1 - t) * curvature)
