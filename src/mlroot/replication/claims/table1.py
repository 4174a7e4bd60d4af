"""The cells of the paper's Table 1 beside ours, and means over them for the other claims."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from mlroot.experiments.published.claims import Claim, Z, enough
from mlroot.experiments.published.comparison import (
    cell_claim,
    compare_rates,
    rate_difference_variance,
    rounding_variance,
)
from mlroot.experiments.published.whole_table import whole_table_claims
from mlroot.replication.claims.claim import NotApplicable, Run, check
from mlroot.replication.design import KEYS

REPLICATIONS = 25_000  # behind each published cell
ALTERNATIVES = [0.65, 0.85, 0.9, 0.95]
LAWS = ["normal", "stable", "garch"]
TESTS_2011 = ["DF-2011", "MLEn-2011", "MLEp-2011"]
NOMINAL_PCT = 5
PUBLISHED_MARGIN = 0.62  # the 95% margin of error that the paper states, in points
NEAR = 2  # points of power, within which we call two tests near each other
_ROUNDING = 0.1  # of a published cell, in points
_NORMAL_95 = 1.96  # standard errors in a 95% margin of error
_INCOMPLETE = "the power study lacks some of the authors' cells"


class Estimate(NamedTuple):
    """A simulated value with its standard error."""

    value: float
    error: float


class ComparedMean(NamedTuple):
    """A mean of cells in print and in this run, with the fields that a `Claim` has for it."""

    published: float
    reproduced: float
    tolerance: float
    decisive: bool


def difference_error(first: Any, first_trials: Any, second: Any, second_trials: Any) -> Any:
    """Return the standard error of the difference of two percentages, one of them rounded."""
    variance = rate_difference_variance(first, first_trials, second, second_trials)
    return np.sqrt(variance + rounding_variance(_ROUNDING))


def beside_published(ours: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """Return the cells that both tables have, with the columns that `compare_rates` adds."""
    printed = published.rename(columns={"power_pct": "published"}).assign(
        quantity="power_pct", published_replications=REPLICATIONS, rounding=_ROUNDING
    )
    series = ours.groupby(["nobs", "rho", "innovation"]).ngroup().astype(str)
    return compare_rates(ours.assign(series=series, null_series=""), printed, KEYS)


def shared_cells(run: Run) -> pd.DataFrame:
    """Return the cells of the published table that this run has too, beside ours."""
    cells = beside_published(run.power(), run.tables["published_table1"])
    if cells.empty:
        raise NotApplicable("the power study has none of the published cells")
    return cells


def published_cells(run: Run, **where: Any) -> pd.DataFrame:
    """Return all the published cells of one kind, beside ours."""
    wanted = run.rows("published_table1", **where)
    cells = beside_published(run.power(), wanted)
    if len(cells) < len(wanted):
        raise NotApplicable(_INCOMPLETE)
    return cells


def authors_cells(run: Run, test: str, **where: Any) -> pd.DataFrame:
    """Return our rows of any one test, in all the paper's cells of one kind."""
    keys = ["nobs", "rho", "innovation"]
    wanted = run.rows("published_table1", **where)[keys].drop_duplicates()
    cells = run.power(test=test).merge(wanted, on=keys)
    if len(cells) < len(wanted):
        raise NotApplicable(_INCOMPLETE)
    return cells


def mean_difference(
    first: pd.DataFrame, second: pd.DataFrame, rate: str = "power_pct", error: str = "se_pct"
) -> Estimate:
    """Return the mean rate of `first` less that of `second`, over their common lengths and roots.

    The error is that of independent cells. For two tests on the same series it is too large.
    """
    both = first.merge(second, on=["nobs", "rho"], suffixes=("_first", "_second"))
    differences = both[f"{rate}_first"] - both[f"{rate}_second"]
    errors = [*both[f"{error}_first"], *both[f"{error}_second"]]
    return Estimate(differences.mean(), math.hypot(*errors) / len(both))


def require_the_same_series(first: pd.DataFrame, second: pd.DataFrame) -> None:
    """Refuse the rows of two tests unless both saw every series, as a paired error needs."""
    if set(first["replications"]) != set(second["replications"]):
        names = f"{first['test'].iloc[0]} and {second['test'].iloc[0]}"
        raise NotApplicable(f"{names} do not see the same series")


def has_enough(cells: pd.DataFrame) -> bool:
    """Return whether these cells have the replications for a decisive comparison."""
    return enough(cells["replications"].min(), REPLICATIONS)


def compared_mean(run: Run, test: str, less: str | None = None, **where: Any) -> ComparedMean:
    """Return the mean of some cells of `test`, less that of `less`, in print and in this run.

    Two tests on the same series are positively correlated, so treating their cells as
    independent overstates the error of the difference.
    """
    cells = published_cells(run, test=[test, less], **where)
    is_test = cells["test"] == test
    weights = np.where(is_test, 1, -1) / is_test.sum()
    published, reproduced = weights @ cells[["published", "reproduced"]]
    tolerance = Z * math.hypot(*(weights * cells["error"]))
    return ComparedMean(published, reproduced, tolerance, decisive=has_enough(cells))


def contrast(
    run: Run, name: str, statement: str, test: str, less: str | None = None, **where: Any
) -> Claim:
    """Return the claim that a `compared_mean` is as published."""
    return Claim(name, statement, **compared_mean(run, test, less, **where)._asdict())


def effect(claim: Claim) -> Claim:
    """Return the claim as one that an effect exists: any run that tells it from zero decides."""
    return replace(claim, rival=0, decisive=True)


@check("the cells of Table 1")
def cells_of_table_1(run: Run) -> Iterator[Claim]:
    cells = shared_cells(run)
    decisive = has_enough(cells)
    for cell in cells.itertuples():
        name = f"table1/cell/{cell.innovation}/{cell.test}/n={cell.nobs}/rho={cell.rho:g}"
        yield cell_claim(cell, name, "Rejections, %")

    yield Claim(
        "table1/largest-z",
        "Table 1: largest |z| among the cells",
        published=0,
        reproduced=cells["z"].abs().max(),
        tolerance=Z,
        decisive=decisive,
    )
    yield from whole_table_claims(cells, "table1", "Table 1")


@check("the remaining cells of Table 1")
def cells_not_simulated(run: Run) -> list[Claim]:
    """Make no claim, but have the summary say so if only some of the cells are compared."""
    try:
        compared = len(shared_cells(run))
    except NotApplicable:
        return []  # `cells_of_table_1` reports it
    published = len(run.tables["published_table1"])
    if compared < published:
        raise NotApplicable(
            f"the power study has only {compared} of the authors' {published} cells"
        )
    return []


@check("the margin of error")
def margin_of_error(run: Run) -> Iterator[Claim]:
    cells = shared_cells(run)
    if (cells["replications"] != REPLICATIONS).any():
        raise NotApplicable("the power study does not have the authors' number of series")
    yield Claim(
        "table1/margin",
        "No cell's 95% margin of error is above this, points",
        published=PUBLISHED_MARGIN,
        reproduced=_NORMAL_95 * cells["se_pct"].max(),
        tolerance=0.005,  # the rounding
        relation="<=",
    )
