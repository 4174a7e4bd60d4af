"""The run that the paper's claims are checked against, and the table of checks."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from mlroot.experiments.published.claims import Claim
from mlroot.experiments.study import Study
from mlroot.replication.design import departure, plain_rows


class NotApplicable(Exception):
    """The design has changed, so that a check has nothing to compare. The message says how."""


@dataclass(frozen=True, eq=False)
class Run:
    """The settings of a run, and its result files by name.

    The methods select rows by `column=value` or `column=[values]`, and raise `NotApplicable`
    if there are none.
    """

    settings: Mapping[str, Any]
    tables: Mapping[str, pd.DataFrame]

    @cached_property
    def study(self) -> Study:
        """The design of Table 1 in this run."""
        return Study.checked(self.settings["table1"])

    def power(self, **where: Any) -> pd.DataFrame:
        """Return rows of Table 1 that have the paper's design."""
        if reason := departure(self.study):
            raise NotApplicable(reason)
        rows = plain_rows(self.study, self.tables["table1"])
        return _selected("table1", rows, where)

    def rows(self, table: str, **where: Any) -> pd.DataFrame:
        return _selected(table, self.tables[table], where)

    def row(self, table: str, **where: Any) -> pd.Series:
        return self.rows(table, **where).iloc[0]


def _selected(name: str, rows: pd.DataFrame, where: Mapping[str, Any]) -> pd.DataFrame:
    for column, wanted in where.items():
        values = wanted if isinstance(wanted, list) else [wanted]
        rows = rows[rows[column].isin(values)]
    if rows.empty:
        asked = ", ".join(f"{column} {wanted}" for column, wanted in where.items())
        raise NotApplicable(f"{name} has no row with {asked or 'a test of the paper, unchanged'}")
    return rows


Check = Callable[[Run], Iterable[Claim]]
CHECKS: list[Check] = []


def check(function: Check) -> Check:
    """Enter a function that yields claims in the table of checks."""
    CHECKS.append(function)
    return function


def group_of(claim: Claim) -> str:
    """Return "cell" for a cell of Table 1, "statement" for the rest of the paper, or "ours"."""
    if claim.source != "paper":
        return "ours"
    if claim.claim.startswith("table1/cell/"):
        return "cell"
    return "statement"
