"""Claims about Table 1 and the conclusions that the paper draws from it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import rel_entr

from mlroot.replication.claims.claim import Claim, NotApplicable, Run, Z, check, enough
from mlroot.replication.design import KEYS, in_print

REPLICATIONS = 25_000  # behind each published cell
ALTERNATIVES = [0.65, 0.85, 0.9, 0.95]
_ROUNDING_VARIANCE = 0.1**2 / 12


def difference_error(first: Any, first_trials: Any, second: Any, second_trials: Any) -> Any:
    """The standard error of the difference of two percentages, one of them rounded to 0.1.

    It is the one that the likelihood-ratio test implies. That is the usual one in mid-range,
    and stays right near 100% in a small run, where counts are far from normal.
    """
    pooled = (first * first_trials + second * second_trials) / (first_trials + second_trials)
    usual = pooled * (100 - pooled) * (1 / first_trials + 1 / second_trials)
    deviance = sum(
        trials * (rel_entr(rate, pooled) + rel_entr(100 - rate, 100 - pooled)) / 50
        for rate, trials in ((first, first_trials), (second, second_trials))
    )
    implied = (first - second) ** 2 / np.maximum(deviance, 1e-6)
    return np.sqrt(np.where(deviance > 1e-6, implied, usual) + _ROUNDING_VARIANCE)


def beside_published(ours: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """The cells that both tables have, with the standard error of their difference."""
    both = ours.merge(published.rename(columns={"power_pct": "published"}), on=KEYS)
    error = difference_error(
        both["power_pct"], both["replications"], both["published"], REPLICATIONS
    )
    return both.assign(error=error, z=(both["power_pct"] - both["published"]) / error)


def shared_cells(run: Run) -> pd.DataFrame:
    """The cells of the published table that this run has too."""
    cells = beside_published(run.power(), run.tables["published_table1"])
    if cells.empty:
        raise NotApplicable("table1 has none of the published cells")
    return cells


def published_cells(run: Run, **where: Any) -> pd.DataFrame:
    """All the published cells of this kind, beside ours."""
    wanted = run.rows("published_table1", **where)
    both = beside_published(run.power(), wanted)
    if len(both) < len(wanted):
        raise NotApplicable("table1 lacks some of the published cells")
    return both


def has_enough(cells: pd.DataFrame) -> bool:
    return enough(cells["replications"].min(), REPLICATIONS)


def contrast(
    run: Run, name: str, statement: str, test: str, less: str | None, **where: Any
) -> Claim:
    """The mean of some cells, less that of another test on the same series.

    The tests are positively correlated, so treating them as independent bounds the error.
    """
    cells = published_cells(run, test=[test, less], **where)
    weights = np.where(cells["test"] == test, 1, -1) / (cells["test"] == test).sum()
    published, ours = weights @ cells[["published", "power_pct"]]
    tolerance = Z * math.hypot(*weights * cells["error"])
    return Claim(name, statement, published, ours, tolerance, decisive=has_enough(cells))


def effect(claim: Claim) -> Claim:
    """For a claim that something is there, at any scale at which the run tells it from zero."""
    return replace(claim, rival=0, decisive=True)


@check
def cells_of_table_1(run: Run) -> Iterator[Claim]:
    cells, published = shared_cells(run), run.tables["published_table1"]
    Scaled = partial(Claim, decisive=has_enough(cells))
    for cell in cells.itertuples():
        name = f"table1/cell/{cell.innovation}/{cell.test}/n={cell.nobs}/rho={cell.rho:g}"
        yield Scaled(name, "Rejections, %", cell.published, cell.power_pct, Z * cell.error)
    statement = "Table 1: largest |z| among the cells"
    yield Scaled("table1/largest-z", statement, 0, cells["z"].abs().max(), Z)
    # Three tests share each series, so 180 cells count as about 80 independent ones.
    spread = 0.35 * math.sqrt(len(published) / len(cells))
    rms = math.sqrt((cells["z"] ** 2).mean())
    yield Scaled("table1/rms-z", "Table 1: root mean square of the cells' z", 1, rms, spread, "<=")
    if len(cells) < len(published):
        raise NotApplicable(f"{len(published) - len(cells)} published cells were not simulated")


@check
def margin_of_error(run: Run) -> Iterator[Claim]:
    cells = shared_cells(run)
    if (cells["replications"] != REPLICATIONS).any():
        raise NotApplicable(f"table1.replications is not {REPLICATIONS}")
    statement = "No cell's 95% margin of error is above this, points"
    yield Claim("table1/margin", statement, 0.62, 1.96 * cells["se_pct"].max(), 0.005, "<=")


@check
def gain_over_dickey_fuller(run: Run) -> Iterator[Claim]:
    for law in ("normal", "stable", "garch"):
        statement = f"MLEp has more power than DF, {in_print(law)} errors: mean gain, points"
        where = {"innovation": law, "rho": ALTERNATIVES}
        yield effect(contrast(run, f"power/gain-{law}", statement, "MLEp-2011", "DF-2011", **where))


@check
def size_under_other_errors(run: Run) -> Iterator[Claim]:
    for law in ("garch", "stable"):
        for test in ("DF", "MLEn", "MLEp"):
            statement = f"Mean size of {test}, {in_print(law)} errors, %"
            where = {"innovation": law, "rho": 1}
            size = contrast(run, f"size/{law}-{test}", statement, f"{test}-2011", None, **where)
            yield size
            if test == "MLEp":
                statement = f"Size is inflated under {in_print(law)} errors: mean size of MLEp, %"
                found = size.reproduced, size.tolerance
                claim = Claim(f"size/inflated-{law}", statement, 5, *found, ">=", rival=5)
                yield claim.explained("the size is below 5%, in the paper's own table too", size)


@check
def pivotal_against_normalized(run: Run) -> Iterator[Claim]:
    tests = ("MLEp-2011", "MLEn-2011")
    statement = "MLEp is as robust as MLEn: mean difference in size, other errors, points"
    yield contrast(run, "size/alike", statement, *tests, innovation=["stable", "garch"], rho=1)
    statement = "MLEp rejects slightly more often than MLEn: mean edge, points"
    yield effect(contrast(run, "power/edge", statement, *tests, rho=ALTERNATIVES))
