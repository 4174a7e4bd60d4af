"""The run that the paper's claims are checked against, and the table of checks."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

import pandas as pd

from mlroot.experiments.published.claims import Claim
from mlroot.experiments.study import Study
from mlroot.replication.design import departure, in_print, plain_rows

# A claim that this replication makes, and the paper does not.
Finding = partial(Claim, source="ours")

# What a run lacks when no row has the wanted value in a column. Only the settings of the power
# study decide which rows there are.
_LACKING = {
    "nobs": "series of length {}",
    "rho": "the root {}",
    "innovation": "{} errors",
    "test": "the test {}",
    "curve": "an exact curve at that length",
}


class NotApplicable(Exception):
    """The design has changed, so that a check has nothing to compare.

    The message says how, in words that can follow "as" in a sentence of the article.
    """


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
        return _selected(plain_rows(self.study, self.tables["table1"]), where)

    def rows(self, table: str, **where: Any) -> pd.DataFrame:
        return _selected(self.tables[table], where)

    def row(self, table: str, **where: Any) -> pd.Series:
        return self.rows(table, **where).iloc[0]


def _selected(rows: pd.DataFrame, where: Mapping[str, Any]) -> pd.DataFrame:
    for column, wanted in where.items():
        values = wanted if isinstance(wanted, list) else [wanted]
        rows = rows[rows[column].isin(values)]
        if rows.empty:
            lacking = _LACKING[column].format(" or ".join(map(str, values)))
            raise NotApplicable(f"the power study lacks {in_print(lacking)}")
    return rows


ClaimsOf = Callable[[Run], Iterable[Claim]]


class Check(NamedTuple):
    """A function that yields claims, and their subject in words, for when they are left out."""

    subject: str
    claims_of: ClaimsOf


CHECKS: list[Check] = []


def check(subject: str) -> Callable[[ClaimsOf], ClaimsOf]:
    """Enter a function that yields claims in the table of checks.

    If it raises `NotApplicable`, all of its claims are left out.
    """

    def enter(claims_of: ClaimsOf) -> ClaimsOf:
        CHECKS.append(Check(subject, claims_of))
        return claims_of

    return enter


def group_of(claim: Claim) -> str:
    """Return "cell" for a cell of Table 1, "check" for the rest of the paper, or "ours"."""
    if claim.source != "paper":
        return "ours"
    if claim.claim.startswith("table1/cell/"):
        return "cell"
    return "check"
