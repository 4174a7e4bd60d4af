"""A claim, the run that it is checked against, and the table of checks."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

import pandas as pd
from scipy import stats

Z = 4.5  # standard errors. Among Table 1's 180 cells, one run in 800 exceeds it by chance.
_PER_FAMILY = 180


class NotApplicable(Exception):
    """The design has changed, so that a check has nothing to compare. The message says how."""


@dataclass(frozen=True)
class Claim:
    """`reproduced` should stand in `relation` to `published`, give or take `tolerance`.

    `source` says whose value `published` is: the paper's, the authors' R package's, or
    one that this project asserts. `reason` explains a known difference.
    """

    claim: str
    statement: str
    published: float
    reproduced: float
    tolerance: float = 0.0
    relation: Literal["=", "<=", ">="] = "="
    source: Literal["paper", "R package", "ours"] = "paper"
    reason: str = ""

    @property
    def verdict(self) -> str:
        excess = self.reproduced - self.published
        shortfall = {"=": abs(excess), "<=": excess, ">=": -excess}[self.relation]
        if shortfall <= self.tolerance:
            return "reproduced"
        return "differs" if self.reason and not math.isnan(excess) else "failed"

    def explained(self, reason: str, evidence: "Claim") -> "Claim":
        """A difference is excused only while the evidence for its reason holds."""
        excused = self.verdict != "reproduced" and evidence.verdict == "reproduced"
        return replace(self, reason=f"{reason} ({evidence.claim})") if excused else self


@dataclass(frozen=True, eq=False)
class Run:
    """The settings, and the result files by name."""

    settings: Mapping[str, Any]
    tables: Mapping[str, pd.DataFrame]

    def rows(self, table: str, **where: Any) -> pd.DataFrame:
        found = self.tables[table]
        for column, wanted in where.items():
            found = found[found[column].isin(wanted if isinstance(wanted, list) else [wanted])]
        if found.empty:
            asked = ", ".join(f"{column} {wanted}" for column, wanted in where.items())
            raise NotApplicable(f"{table} has no row with {asked}")
        return found

    def row(self, table: str, **where: Any) -> pd.Series:
        return self.rows(table, **where).iloc[0]


Check = Callable[[Run], Iterable[Claim]]
CHECKS: list[Check] = []


def check(function: Check) -> Check:
    """Enter a function that yields claims in the table of checks."""
    CHECKS.append(function)
    return function


def z_limit(comparisons: int = 1, batches: float = math.inf) -> float:
    """`Z`, raised for more comparisons than Table 1 has, and for errors estimated from batches."""
    tail = stats.norm.sf(Z) * min(1, _PER_FAMILY / comparisons)
    return float(stats.t.isf(tail, batches - 1))
