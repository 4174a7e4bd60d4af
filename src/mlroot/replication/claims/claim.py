"""A claim, the run that it is checked against, and the table of checks."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import pandas as pd
from scipy import stats

from mlroot.experiments.study import Study
from mlroot.replication.design import departure, plain_rows

Z = 4.5  # standard errors. Among Table 1's 180 cells, one run in 800 exceeds it by chance.
_PER_FAMILY = 180


class NotApplicable(Exception):
    """The design has changed, so that a check has nothing to compare. The message says how."""


@dataclass(frozen=True)
class Claim:
    """`reproduced` should stand in `relation` to `published`, give or take `tolerance`.

    `source` says whose value `published` is: the paper's, the authors' R package's, or
    one that this project asserts. `reason` explains a known difference.

    Agreement is inconclusive if the run agrees as well with `rival`, the value that would
    hold if the claim were false. A claim with no such value says if the run is `decisive`.
    """

    claim: str
    statement: str
    published: float
    reproduced: float
    tolerance: float = 0.0
    relation: Literal["=", "<=", ">="] = "="
    source: Literal["paper", "R package", "ours"] = "paper"
    reason: str = ""
    rival: float = math.nan
    decisive: bool = True

    @property
    def group(self) -> str:
        if self.source != "paper":
            return "ours"
        return "cell" if self.claim.startswith("table1/cell/") else "statement"

    @property
    def verdict(self) -> str:
        excess = self.reproduced - self.published
        shortfall = {"=": abs(excess), "<=": excess, ">=": -excess}[self.relation]
        if shortfall <= self.tolerance:
            unclear = not self.decisive or abs(self.reproduced - self.rival) <= self.tolerance
            return "inconclusive" if unclear else "reproduced"
        return "differs" if self.reason and not math.isnan(excess) else "failed"

    def explained(self, reason: str, evidence: "Claim") -> "Claim":
        """A difference is excused only while the run agrees with the evidence for its reason."""
        excused = self.verdict == "failed" and evidence.verdict in ("reproduced", "inconclusive")
        return replace(self, reason=f"{reason} ({evidence.claim})") if excused else self


@dataclass(frozen=True, eq=False)
class Run:
    """The settings, and the result files by name."""

    settings: Mapping[str, Any]
    tables: Mapping[str, pd.DataFrame]

    @cached_property
    def study(self) -> Study:
        return Study.checked(self.settings["table1"])

    def power(self, **where: Any) -> pd.DataFrame:
        """Rows of table1 that have the paper's design."""
        if reason := departure(self.study):
            raise NotApplicable(reason)
        return _selected("table1", plain_rows(self.study, self.tables["table1"]), where)

    def rows(self, table: str, **where: Any) -> pd.DataFrame:
        return _selected(table, self.tables[table], where)

    def row(self, table: str, **where: Any) -> pd.Series:
        return self.rows(table, **where).iloc[0]


def _selected(name: str, found: pd.DataFrame, where: Mapping[str, Any]) -> pd.DataFrame:
    for column, wanted in where.items():
        found = found[found[column].isin(wanted if isinstance(wanted, list) else [wanted])]
    if found.empty:
        asked = ", ".join(f"{column} {wanted}" for column, wanted in where.items())
        raise NotApplicable(f"{name} has no row with {asked or 'a test of the paper, unchanged'}")
    return found


Check = Callable[[Run], Iterable[Claim]]
CHECKS: list[Check] = []


def check(function: Check) -> Check:
    """Enter a function that yields claims in the table of checks."""
    CHECKS.append(function)
    return function


def enough(simulated: float, at_full_scale: float) -> bool:
    """Whether a run's own standard errors are at most twice those at full scale."""
    return bool(4 * simulated >= at_full_scale)


def z_limit(comparisons: int = 1, batches: float = math.inf) -> float:
    """`Z`, raised for more comparisons than Table 1 has, and for errors estimated from batches."""
    tail = stats.norm.sf(Z) * min(1, _PER_FAMILY / comparisons)
    return float(stats.t.isf(tail, batches - 1))
