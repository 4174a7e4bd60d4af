"""Claims about the derivations and the limit laws."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from mlroot.distributions.interface import pvalue
from mlroot.estimation.ar1 import STATISTICS
from mlroot.experiments.published.claims import Claim, Z, enough, z_limit
from mlroot.replication.claims.claim import NotApplicable, Run, check
from mlroot.replication.claims.surfaces import has_enough_walks
from mlroot.replication.surfaces import PAPER_LEVELS

_PATHS = 10**6  # at full scale


@check
def derivations(run: Run) -> Iterator[Claim]:
    for row in run.tables["derivations"].itertuples():
        yield Claim(f"algebra/{row.derivation}", row.statement, 1, float(row.holds))


@check
def limit_laws(run: Run) -> Iterator[Claim]:
    """The limit of the cubic surface is an extrapolation, which needs long series."""
    surface = run.settings["surface"]
    if min(surface["lengths"]) < 20 or max(surface["lengths"]) < 500:
        raise NotApplicable("the surface's lengths must be 20 or more, and reach 500")
    for trend, statistic in product("cn", STATISTICS):
        theorem, scores = 1 + (trend == "n"), []
        for level in PAPER_LEVELS:
            where = {"trend": trend, "statistic": statistic, "level": level}
            limit, fit = run.row("limit_laws", **where), run.row("surface_cubic", **where)
            excess = abs(limit["quantile"] - fit["theta_inf"]) - limit["discretisation"]
            scores.append(max(excess, 0) / np.hypot(limit["se"], fit["se_theta_inf"]))
        yield Claim(
            f"limit/theorem-{theorem}-{statistic}",
            f"The surface tends to Theorem {theorem}'s {statistic} quantiles: largest |z|",
            0,
            max(scores),
            z_limit(batches=surface["batches"]),
            decisive=has_enough_walks(run) and enough(run.settings["limit_laws"]["paths"], _PATHS),
        )


@check
def limit_needs_a_long_series(run: Run) -> Iterator[Claim]:
    limit = run.row("limit_laws", trend="c", statistic="pivotal", level=0.05)
    size, moved = (100 * pvalue(limit["quantile"] + step, 20) for step in (0, Z * limit["se"]))
    statement = "The limit's 5% point oversizes the pivotal test at n = 20: size, %"
    yield Claim("limit/oversized", statement, 5, size, moved - size, ">=", rival=5)
