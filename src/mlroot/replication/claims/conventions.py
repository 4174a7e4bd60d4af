"""What the authors' ways of computing their tests do to size: the divisor, and Fuller's table."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.stats import norm

from mlroot.distributions.surface import ResponseSurface
from mlroot.experiments.published.claims import Claim, Z
from mlroot.experiments.published.comparison import EXACT
from mlroot.replication.claims.claim import Finding, Run, check
from mlroot.replication.claims.table1 import (
    NOMINAL_PCT,
    REPLICATIONS,
    difference_error,
    has_enough,
    require_the_same_series,
)
from mlroot.sample.terms import Terms
from mlroot.unitroot import conventions_2011 as authors
from mlroot.unitroot.registry import find_test

_NOBS = 30  # the paper's shortest series, where the conventions matter most
_LEVEL = NOMINAL_PCT / 100


def _null_cell(run: Run, test: str) -> pd.DataFrame:
    return run.power(test=test, innovation="normal", nobs=_NOBS, rho=1)


def _right_size(run: Run, name: str, statement: str, test: str) -> Claim:
    cell = _null_cell(run, test)
    error = math.sqrt(NOMINAL_PCT * (100 - NOMINAL_PCT) / cell["replications"].item())
    return Finding(
        name,
        statement,
        published=NOMINAL_PCT,
        reproduced=cell["power_pct"].item(),
        tolerance=Z * error,
        decisive=has_enough(cell),
    )


def _excess_size(run: Run, name: str, statement: str, test: str, implied_pct: float) -> Claim:
    """Return the claim that the 2011 variant of a test has the size `implied_pct`.

    Both variants see the same series, so the excess is the share that fall between their
    critical values. That count is small, and has the variance of a Poisson one.
    """
    theirs = _null_cell(run, f"{test}-2011")
    ours = _null_cell(run, test)
    require_the_same_series(theirs, ours)
    expected = implied_pct - NOMINAL_PCT
    excess = theirs["power_pct"].item() - ours["power_pct"].item()
    error = math.sqrt(100 * max(expected, excess) / ours["replications"].item())
    return Finding(name, statement, expected, excess, Z * error, rival=0)


@check("the effect of the divisor on size")
def two_divisors(run: Run) -> Iterator[Claim]:
    published = authors.published_critical_value("pivotal", _LEVEL, _NOBS)
    inflation = authors.pivotal(1, _NOBS)  # of the statistic, by the divisor n - 2
    implied = 100 * ResponseSurface(_NOBS, "c", "pivotal").pvalue(published / inflation)
    statement = "MLEp-2011's divisor n - 2 adds the size that the surface implies at n = 30: points"
    yield _excess_size(run, "divisor/oversized", statement, "MLEp", implied)
    statement = "MLEp, with n - 3, has the right size at n = 30, %"
    yield _right_size(run, "divisor/sized", statement, "MLEp")


@check("the published power against the envelope")
def above_the_envelope(run: Run) -> Iterator[Claim]:
    where = {"nobs": _NOBS, "rho": 0.65}
    envelope = run.row("exact_power", start="stationary", **where)["envelope_pct"]
    cell = run.row("published_table1", innovation="normal", test="MLEp-2011", **where)
    error = float(difference_error(cell["power_pct"], REPLICATIONS, envelope, EXACT))
    yield Finding(
        "divisor/envelope",
        "The published MLEp-2011 at n = 30, rho = 0.65 is over the envelope plus its error, %",
        published=envelope + Z * error,
        reproduced=cell["power_pct"],
        relation=">=",
    )


@check("the effect of Fuller's table on size")
def stepped_critical_values(run: Run) -> Iterator[Claim]:
    statement = "DF, with MacKinnon's critical value, has the right size at n = 30, %"
    yield _right_size(run, "steps/sized", statement, "DF")

    # MacKinnon's 5% and 10% points place Fuller's value, on the normal scale.
    levels = [0.05, 0.1]
    points = [find_test("DF").critical_value_at(level, Terms(_NOBS, "c")) for level in levels]
    score = np.interp(authors.fuller_critical_value(_LEVEL, _NOBS), points, norm.ppf(levels))
    statement = "DF-2011's table in steps adds the size that MacKinnon's values imply there: points"
    yield _excess_size(run, "steps/oversized", statement, "DF", 100 * norm.cdf(score))
