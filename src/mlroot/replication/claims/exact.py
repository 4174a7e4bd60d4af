"""What the exact distribution shows of the power study, ours and the published one."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from mlroot.experiments.published.claims import Claim, Z, z_limit
from mlroot.experiments.published.comparison import EXACT
from mlroot.replication.claims.claim import Finding, NotApplicable, Run, check
from mlroot.replication.claims.table1 import NEAR, REPLICATIONS, difference_error, has_enough


def _exact_scores(run: Run, cells: pd.DataFrame, start: str) -> np.ndarray:
    """Return |z| of some normal cells of MLEn, against the exact power from this start."""
    exact = run.rows("exact_power", start=start).rename(columns={"power_pct": "exact_pct"})
    both = cells.merge(exact, on=["nobs", "rho"])
    if both.empty:
        raise NotApplicable("the power study has no cell whose exact power is known")
    error = difference_error(both["power_pct"], both["replications"], both["exact_pct"], EXACT)
    return np.abs((both["power_pct"] - both["exact_pct"]) / error)


@check("our MLEn against its exact power")
def exact_power(run: Run) -> Iterator[Claim]:
    cells = run.power(innovation="normal", test="MLEn")
    scores = _exact_scores(run, cells, "stationary")
    yield Finding(
        "exact/table1",
        "Our normal MLEn column matches the exact power: largest |z|",
        published=0,
        reproduced=scores.max(),
        tolerance=z_limit(len(scores)),
        decisive=has_enough(cells),
    )


def _largest_shortfall(run: Run, start: str) -> float:
    curve = run.rows("exact_power", nobs=100, start=start, curve=True)
    return (curve["envelope_pct"] - curve["power_pct"]).max()


@check("how near MLEn comes to the envelope")
def envelope(run: Run) -> Iterator[Claim]:
    yield Finding(
        "exact/envelope",
        "From a stationary start MLEn is near the envelope: largest gap at n = 100, points",
        published=NEAR,
        reproduced=_largest_shortfall(run, "stationary"),
        relation="<=",
    )
    yield Finding(
        "exact/envelope-zero-start",
        "From a zero start it is not: largest gap at n = 100, points",
        published=NEAR,
        reproduced=_largest_shortfall(run, "zero"),
        relation=">=",
    )


@check("the first value in the authors' study")
def stationary_start(run: Run) -> Iterator[Claim]:
    run.rows("exact_power", nobs=100, rho=0.9)  # a cell in which the two starts are far apart
    cells = run.rows("published_table1", innovation="normal", test="MLEn-2011")
    cells = cells.assign(replications=REPLICATIONS)
    yield Finding(
        "start/stationary",
        "The published normal MLEn-2011 column fits a stationary start: largest |z|",
        published=0,
        reproduced=_exact_scores(run, cells, "stationary").max(),
        tolerance=Z,
    )
    yield Finding(
        "start/zero",
        "It does not fit a zero start: largest |z|",
        published=Z,
        reproduced=_exact_scores(run, cells, "zero").max(),
        relation=">=",
    )
