"""The three tests as the authors computed Table 1: with a constant, at 1%, 5% or 10%.

The published surfaces and Fuller's table are inputs here. See docs/replication.md.
"""

import csv
from dataclasses import dataclass

import numpy as np

from mlroot.distributions.packages import fuller_critical_values
from mlroot.distributions.surface import ResponseSurface
from mlroot.estimation.ar1 import Real, Statistic
from mlroot.sample.terms import Terms
from mlroot.support.errors import InputError
from mlroot.support.project import ROOT
from mlroot.unitroot.base import CONVERGED, UnitRootTest
from mlroot.unitroot.dickey_fuller import DickeyFuller
from mlroot.unitroot.mle import MLE
from mlroot.unitroot.statistics import Statistics

LEVELS = (0.01, 0.05, 0.1)


@dataclass(frozen=True, kw_only=True)
class _AsPublished(UnitRootTest):
    trends = ("c",)
    longest_simulated = CONVERGED

    def critical_value_source(self, level: float, terms: Terms) -> str:
        return "the surfaces of Zhang, Yu and McLeod (2011)"

    def check_level(self, level: float) -> None:
        if level not in LEVELS:
            raise InputError(f"the test {self.name} needs a level of 0.01, 0.05 or 0.1")


@dataclass(frozen=True, kw_only=True)
class DickeyFuller2011(_AsPublished):
    """The Dickey-Fuller ratio without lags, against Fuller's table read in steps."""

    name = "DF-2011"
    title = "Dickey-Fuller test without lags"

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        return DickeyFuller().compute(y, terms)

    def critical_value_source(self, level: float, terms: Terms) -> str:
        return "Fuller's table"

    def critical_value_at(self, level: float, terms: Terms) -> float:
        return fuller_critical_value(level, terms.nobs)


@dataclass(frozen=True, kw_only=True)
class Normalized2011(_AsPublished):
    """n (rho - 1), against the surface in the authors' R package."""

    name = "MLEn-2011"
    title = "Exact MLE unit root test, normalized as in 2011"

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        return MLE(statistic="normalized").compute(y, terms)

    def table(self, terms: Terms) -> ResponseSurface:
        return ResponseSurface(terms.nobs, terms.trend, "normalized")

    def critical_value_at(self, level: float, terms: Terms) -> float:
        return published_critical_value("normalized", level, terms.nobs)


@dataclass(frozen=True, kw_only=True)
class Pivotal2011(_AsPublished):
    """The pivotal statistic with divisor n - 2, against a surface that was built with n - 3."""

    name = "MLEp-2011"
    title = "Exact MLE unit root test, pivotal as in 2011"

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        statistics = MLE().compute(y, terms)
        return Statistics(pivotal(statistics.value, terms.nobs), **statistics.estimates)

    def table(self, terms: Terms) -> ResponseSurface:
        return ResponseSurface(terms.nobs, terms.trend, "pivotal")

    def critical_value_at(self, level: float, terms: Terms) -> float:
        return published_critical_value("pivotal", level, terms.nobs)


def pivotal(stat: Real, nobs: int) -> Real:
    """The pivotal statistic with divisor n - 2, from the one with n - 3."""
    return stat * np.sqrt((nobs - 2) / (nobs - 3))


def fuller_critical_value(level: float, nobs: int) -> float:
    """The entry of Fuller's table for n - 1 rows of the regression."""
    return fuller_critical_values("c", nobs)[LEVELS.index(level)]


def published_thetas(statistic: Statistic, level: float) -> list[str]:
    """The coefficients of a published surface as printed, so that their last digit is known."""
    lines = (ROOT / "data/published/surfaces.csv").read_text("utf-8").splitlines()
    for row in csv.DictReader(lines):
        if row["statistic"] == statistic and float(row["level"]) == level:
            return [row["theta_inf"], row["theta_1"], row["theta_2"]]
    raise KeyError((statistic, level))


def published_critical_value(statistic: Statistic, level: float, nobs: Real) -> Real:
    """theta_inf + theta_1 / n + theta_2 / n**2."""
    thetas = map(float, published_thetas(statistic, level))
    return sum(theta / nobs**power for power, theta in enumerate(thetas))
