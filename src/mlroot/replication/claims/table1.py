"""Claims about Table 1 and the conclusions that the paper draws from it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from mlroot.experiments.published.claims import Claim, Z, enough
from mlroot.experiments.published.comparison import (
    cell_claim,
    compare_rates,
    rate_difference_variance,
    root_mean_square_z,
    rounding_variance,
)
from mlroot.replication.claims.claim import NotApplicable, Run, check
from mlroot.replication.design import KEYS, in_print

REPLICATIONS = 25_000  # behind each published cell
ALTERNATIVES = [0.65, 0.85, 0.9, 0.95]
_ROUNDING = 0.1  # of a published cell, in points
_NOMINAL_PCT = 5
_NORMAL_95 = 1.96  # standard errors in a 95% margin of error
_PUBLISHED_MARGIN = 0.62  # points, printed to two decimals

# Three tests share each series, so the 180 cells count as about 80 independent ones. The root
# mean square of 80 standard normals has a standard error of 1/sqrt(160), and this is Z of them.
_RMS_TOLERANCE = 0.35


def difference_error(first: Any, first_trials: Any, second: Any, second_trials: Any) -> Any:
    """Return the standard error of the difference of two percentages, one of them rounded."""
    variance = rate_difference_variance(first, first_trials, second, second_trials)
    return np.sqrt(variance + rounding_variance(_ROUNDING))


def beside_published(ours: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """Return the cells that both tables have, with the columns that `compare_rates` adds."""
    printed = published.rename(columns={"power_pct": "published"}).assign(
        quantity="power_pct", published_replications=REPLICATIONS, rounding=_ROUNDING
    )
    return compare_rates(ours, printed, KEYS)


def shared_cells(run: Run) -> pd.DataFrame:
    """Return the cells of the published table that this run has too, beside ours."""
    cells = beside_published(run.power(), run.tables["published_table1"])
    if cells.empty:
        raise NotApplicable("table1 has none of the published cells")
    return cells


def published_cells(run: Run, **where: Any) -> pd.DataFrame:
    """Return all the published cells of one kind, beside ours."""
    wanted = run.rows("published_table1", **where)
    cells = beside_published(run.power(), wanted)
    if len(cells) < len(wanted):
        raise NotApplicable("table1 lacks some of the published cells")
    return cells


def has_enough(cells: pd.DataFrame) -> bool:
    """Return whether these cells have the replications for a decisive comparison."""
    return enough(cells["replications"].min(), REPLICATIONS)


def contrast(
    run: Run, name: str, statement: str, test: str, less: str | None, **where: Any
) -> Claim:
    """Return the claim that a mean of cells is as published: that of `test`, less that of `less`.

    Two tests on the same series are positively correlated, so treating their cells as
    independent overstates the error of the difference.
    """
    cells = published_cells(run, test=[test, less], **where)
    is_test = cells["test"] == test
    weights = np.where(is_test, 1, -1) / is_test.sum()
    published, reproduced = weights @ cells[["published", "reproduced"]]
    tolerance = Z * math.hypot(*(weights * cells["error"]))
    return Claim(name, statement, published, reproduced, tolerance, decisive=has_enough(cells))


def effect(claim: Claim) -> Claim:
    """Return the claim as one that an effect exists: any run that tells it from zero decides."""
    return replace(claim, rival=0, decisive=True)


@check
def cells_of_table_1(run: Run) -> Iterator[Claim]:
    cells = shared_cells(run)
    decisive = has_enough(cells)
    for cell in cells.itertuples():
        name = f"table1/cell/{cell.innovation}/{cell.test}/n={cell.nobs}/rho={cell.rho:g}"
        yield cell_claim(cell, name, "Rejections, %", decisive)

    yield Claim(
        "table1/largest-z",
        "Table 1: largest |z| among the cells",
        published=0,
        reproduced=cells["z"].abs().max(),
        tolerance=Z,
        decisive=decisive,
    )
    published_count = len(run.tables["published_table1"])
    yield Claim(
        "table1/rms-z",
        "Table 1: root mean square of the cells' z",
        published=1,
        reproduced=root_mean_square_z(cells),
        tolerance=_RMS_TOLERANCE * math.sqrt(published_count / len(cells)),
        relation="<=",
        decisive=decisive,
    )
    if len(cells) < published_count:
        raise NotApplicable(f"{published_count - len(cells)} published cells were not simulated")


@check
def margin_of_error(run: Run) -> Iterator[Claim]:
    cells = shared_cells(run)
    if (cells["replications"] != REPLICATIONS).any():
        raise NotApplicable(f"table1.replications is not {REPLICATIONS}")
    yield Claim(
        "table1/margin",
        "No cell's 95% margin of error is above this, points",
        published=_PUBLISHED_MARGIN,
        reproduced=_NORMAL_95 * cells["se_pct"].max(),
        tolerance=0.005,  # the rounding
        relation="<=",
    )


@check
def gain_over_dickey_fuller(run: Run) -> Iterator[Claim]:
    for law in ("normal", "stable", "garch"):
        gain = contrast(
            run,
            f"power/gain-{law}",
            f"MLEp has more power than DF, {in_print(law)} errors: mean gain, points",
            test="MLEp-2011",
            less="DF-2011",
            innovation=law,
            rho=ALTERNATIVES,
        )
        yield effect(gain)


@check
def size_under_other_errors(run: Run) -> Iterator[Claim]:
    for law in ("garch", "stable"):
        yield _mean_size(run, law, "DF")
        yield _mean_size(run, law, "MLEn")
        size = _mean_size(run, law, "MLEp")
        yield size
        inflated = Claim(
            f"size/inflated-{law}",
            f"Size is inflated under {in_print(law)} errors: mean size of MLEp, %",
            published=_NOMINAL_PCT,
            reproduced=size.reproduced,
            tolerance=size.tolerance,
            relation=">=",
            rival=_NOMINAL_PCT,
        )
        yield inflated.explained("the size is below 5%, in the paper's own table too", size)


def _mean_size(run: Run, law: str, test: str) -> Claim:
    return contrast(
        run,
        f"size/{law}-{test}",
        f"Mean size of {test}, {in_print(law)} errors, %",
        test=f"{test}-2011",
        less=None,
        innovation=law,
        rho=1,
    )


@check
def pivotal_against_normalized(run: Run) -> Iterator[Claim]:
    yield contrast(
        run,
        "size/alike",
        "MLEp is as robust as MLEn: mean difference in size, other errors, points",
        test="MLEp-2011",
        less="MLEn-2011",
        innovation=["stable", "garch"],
        rho=1,
    )
    edge = contrast(
        run,
        "power/edge",
        "MLEp rejects slightly more often than MLEn: mean edge, points",
        test="MLEp-2011",
        less="MLEn-2011",
        rho=ALTERNATIVES,
    )
    yield effect(edge)
