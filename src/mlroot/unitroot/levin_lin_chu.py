"""The test of Levin, Lin and Chu (2002), Journal of Econometrics 108, 1-24."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from mlroot.estimation.adf import adf_regression
from mlroot.estimation.long_run_variance import KERNELS, kernel_estimate
from mlroot.sample.terms import Terms
from mlroot.sample.trends import Trend
from mlroot.unitroot.augmented import AugmentedTest
from mlroot.unitroot.panel import PanelTest
from mlroot.unitroot.statistics import Statistics

_BANDWIDTH_FACTOR = 3.21  # times the cube root of the length, as they recommend


@dataclass(frozen=True, kw_only=True)
class LevinLinChu(PanelTest, AugmentedTest):
    """The adjusted t ratio of one root for all members.

    Let e and v be a member's dy[t] and y[t-1], with its lags and terms partialled out, and divided
    by the standard deviation of its Dickey-Fuller residuals. The pooled regression of e on v has R
    rows, the slope d with the standard error s, and the residual variance sigma**2. Then

        t* = (d/s - R S s mu / sigma**2) / sd,

    where S is the members' mean ratio of the long-run standard deviation of dy to that of their
    residuals, and mu and sd are from Table 2 of the paper, at the mean number of rows.

    The long-run variance takes a mean out of dy only if there is a trend. Taking out the terms of
    the levels, as some programs do, leaves t* far below zero under the null.
    """

    name = "LLC"
    title = "Levin-Lin-Chu test"
    statistic_name = "adjusted t"

    def compute(self, y: np.ndarray, terms: Any) -> Statistics:
        ratios, lags, rows, squares, slopes, scale_ratios = terms.by_member(self._figures, y)
        total_rows = rows.sum(axis=0)
        total_squares = squares.sum(axis=0)
        slope = (slopes * squares).sum(axis=0) / total_squares
        # A member's own residuals have the variance 1, and the common slope adds to that.
        variance = 1 + ((slopes - slope) ** 2 * squares).sum(axis=0) / total_rows
        error = np.sqrt(variance / total_squares)

        mu, sd = _adjustments(rows.mean(axis=0), terms.trend)
        bias = total_rows * scale_ratios.mean(axis=0) * error * mu / variance
        adjusted = (slope / error - bias) / sd
        return Statistics(adjusted, rho=1 + slope, member_stat=ratios, lags=lags)

    def _figures(self, y: np.ndarray, terms: Terms) -> tuple[np.ndarray, ...]:
        """Each member's t ratio, lags, rows, sum of v**2, slope, and its term of S."""
        lags = self.lags_of(y, terms)
        fit = adf_regression(y, terms, lags)
        rows = terms.nobs - 1 - lags
        variance = fit.residual_squares / rows

        differences = terms.differenced().detrend(np.diff(y, axis=0))
        bandwidth = round(_BANDWIDTH_FACTOR * terms.nobs ** (1 / 3))
        long_run = kernel_estimate(differences, KERNELS["bartlett"], bandwidth, terms.nobs)
        scale_ratio = np.sqrt(long_run.value / variance)
        return fit.t_ratio, lags, rows, fit.level_squares / variance, fit.slope, scale_ratio


def _adjustments(rows: np.ndarray, trend: Trend) -> tuple[np.ndarray, np.ndarray]:
    """mu and sd, linear in 1/rows between the printed values, and constant under 25 rows."""
    table = _printed_table()[::-1]
    mu = np.interp(1 / rows, 1 / table["rows"], table[f"mean_{trend}"])
    sd = np.interp(1 / rows, 1 / table["rows"], table[f"sd_{trend}"])
    return mu, sd


@cache
def _printed_table() -> np.ndarray:
    """Their Table 2, transcribed from a second-hand copy."""
    lines = files(__package__).joinpath("levin_lin_chu.csv").read_text("utf-8").splitlines()
    return np.genfromtxt(lines, delimiter=",", names=True)
