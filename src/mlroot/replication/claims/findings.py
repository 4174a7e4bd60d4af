"""What the replication found that the paper does not say."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from scipy.stats import norm

from mlroot.distributions.interface import pvalue
from mlroot.experiments.contenders import TESTS
from mlroot.experiments.published.claims import Claim, Z, z_limit
from mlroot.experiments.samples import Design
from mlroot.replication.claims.claim import NotApplicable, Run, check
from mlroot.replication.claims.table1 import (
    ALTERNATIVES,
    REPLICATIONS,
    contrast,
    difference_error,
    effect,
    has_enough,
)
from mlroot.unitroot import conventions_2011 as authors

Finding = partial(Claim, source="ours")
_NEAR = 2  # points of power, within which we call two tests near each other
_CERTAIN = 1e12  # trials behind an exact value


def _size(run: Run, test: str) -> pd.DataFrame:
    return run.power(nobs=30, rho=1, innovation="normal", test=test)


def _right_size(run: Run, name: str, statement: str, test: str) -> Claim:
    cell = _size(run, test)
    tolerance = Z * math.sqrt(5 * 95 / cell["replications"].item())
    found = cell["power_pct"].item()
    return Finding(name, statement, 5, found, tolerance, decisive=has_enough(cell))


def _excess_size(run: Run, name: str, statement: str, test: str, implied: float) -> Claim:
    """Both versions of a test see the same series, so just those between them are counted."""
    theirs, ours = (_size(run, each).iloc[0] for each in (f"{test}-2011", test))
    if theirs["replications"] != ours["replications"]:
        raise NotApplicable(f"{test} and {test}-2011 do not see the same series")
    found = theirs["power_pct"] - ours["power_pct"]
    error = math.sqrt(100 * max(implied - 5, found) / ours["replications"])
    return Finding(name, statement, implied - 5, found, Z * error, rival=0)


def _edge(run: Run, nobs: int) -> tuple[float, float]:
    """The mean power of MLEp less that of MLEn with normal errors, and its tolerance."""
    where = {"nobs": nobs, "innovation": "normal", "rho": ALTERNATIVES}
    pivotal, normalized = (run.power(test=test, **where) for test in ("MLEp", "MLEn"))
    error = math.hypot(*pivotal["se_pct"], *normalized["se_pct"]) / len(pivotal)
    return pivotal["power_pct"].mean() - normalized["power_pct"].mean(), Z * error


def _exact_scores(run: Run, cells: pd.DataFrame, start: str) -> np.ndarray:
    """|z| of some normal cells against the exact power from this start."""
    both = cells.merge(run.rows("exact_power", start=start), on=["nobs", "rho"])
    if both.empty:
        raise NotApplicable("table1 has no cell whose exact power is needed")
    ours, truth = both["power_pct_x"], both["power_pct_y"]
    error = difference_error(ours, both.get("replications", REPLICATIONS), truth, _CERTAIN)
    return np.abs((ours - truth) / error)


@check
def exact_power(run: Run) -> Iterator[Claim]:
    cells = run.power(innovation="normal", test="MLEn")
    scores = _exact_scores(run, cells, "stationary")
    statement = "Our normal MLEn column matches the exact power: largest |z|"
    yield Finding(
        "exact/table1", statement, 0, scores.max(), z_limit(len(scores)), decisive=has_enough(cells)
    )


@check
def envelope(run: Run) -> Iterator[Claim]:
    rows = run.rows("exact_power", nobs=100, start="stationary", curve=True)
    gap = (rows["envelope_pct"] - rows["power_pct"]).max()
    statement = "From a stationary start MLEn is near the envelope: largest gap at n = 100, points"
    yield Finding("exact/envelope", statement, _NEAR, gap, relation="<=")
    rows = run.rows("exact_power", nobs=100, start="zero", curve=True)
    gap = (rows["envelope_pct"] - rows["power_pct"]).max()
    statement = "From a zero start it is not: largest gap at n = 100, points"
    yield Finding("exact/envelope-zero-start", statement, _NEAR, gap, relation=">=")


@check
def two_divisors(run: Run) -> Iterator[Claim]:
    critical = authors.published_critical_value("pivotal", 0.05, 30)
    implied = 100 * pvalue(critical / authors.pivotal(1, 30), 30)
    statement = "Divisor n - 2 adds the size that the surface implies at n = 30: points"
    yield _excess_size(run, "divisor/oversized", statement, "MLEp", implied)
    yield _right_size(run, "divisor/sized", "With n - 3 the size at n = 30 is right, %", "MLEp")
    bound = run.row("exact_power", nobs=30, rho=0.65, start="stationary")["envelope_pct"]
    cell = run.row("published_table1", nobs=30, rho=0.65, innovation="normal", test="MLEp-2011")
    error = float(difference_error(cell["power_pct"], REPLICATIONS, bound, _CERTAIN))
    statement = "The published MLEp at n = 30, rho = 0.65 is over the envelope plus its error, %"
    yield Finding(
        "divisor/envelope", statement, bound + Z * error, cell["power_pct"], relation=">="
    )


@check
def edge_at_equal_size(run: Run) -> Iterator[Claim]:
    where = {"nobs": 30, "innovation": "normal", "rho": ALTERNATIVES}
    statement = "MLEp's edge over MLEn at n = 30, normal errors, with n - 2: points"
    printed = effect(contrast(run, "divisor/edge", statement, "MLEp-2011", "MLEn-2011", **where))
    edge, tolerance = _edge(run, 30)
    statement = "At equal size MLEp has no edge over MLEn at n = 30: points"
    vanishes = Finding("divisor/no-edge", statement, 0, edge, tolerance, rival=printed.published)
    statement = "MLEp is the more powerful at n = 30: published edge, and ours at equal size"
    yield printed
    yield vanishes
    yield replace(
        printed, claim="power/pivotal-better", statement=statement, reproduced=edge
    ).explained("the published edge at n = 30 is excess size, from the divisor n - 2", vanishes)


@check
def edge_in_a_longer_series(run: Run) -> Iterator[Claim]:
    statement = "At equal size and n = 100, MLEp's edge is under two points"
    yield Finding("divisor/small-edge", statement, _NEAR, *_edge(run, 100), "<=", rival=_NEAR)


@check
def stepped_critical_values(run: Run) -> Iterator[Claim]:
    statement = "With MacKinnon's critical value DF has the right size at n = 30, %"
    yield _right_size(run, "steps/sized", statement, "DF")
    # MacKinnon's 5% and 10% points place Fuller's value, on the normal scale.
    levels = [0.05, 0.1]
    points = [TESTS["DF"].critical_value(Design(30, level=level)) for level in levels]
    score = np.interp(authors.fuller_critical_value(0.05, 30), points, norm.ppf(levels))
    statement = "Fuller's table in steps adds the size that MacKinnon's values imply there: points"
    yield _excess_size(run, "steps/oversized", statement, "DF", 100 * norm.cdf(score))


@check
def stationary_start(run: Run) -> Iterator[Claim]:
    run.rows("exact_power", nobs=100, rho=0.9)
    cells = run.rows("published_table1", innovation="normal", test="MLEn-2011")
    scores = partial(_exact_scores, run, cells)
    statement = "The published normal MLEn column fits a stationary start: largest |z|"
    yield Finding("start/stationary", statement, 0, scores("stationary").max(), Z)
    statement = "It does not fit a zero start: largest |z|"
    yield Finding("start/zero", statement, Z, scores("zero").max(), relation=">=")
