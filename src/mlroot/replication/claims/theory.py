"""Claims about the derivations and the limit laws."""

import math
from collections.abc import Iterator
from itertools import product

from mlroot.distributions.surface import ResponseSurface
from mlroot.estimation.ar1 import STATISTICS
from mlroot.experiments.published.claims import Claim, Z, enough, z_limit
from mlroot.replication.claims.claim import NotApplicable, Run, check
from mlroot.replication.claims.surfaces import has_enough_walks
from mlroot.replication.surfaces import PAPER_LEVELS

_PATHS = 10**6  # at full scale
_THEOREMS = {"c": 1, "n": 2}  # by trend
# The limit of a cubic surface is an extrapolation, which needs long series and no very short one.
_SHORTEST = 20
_MUST_REACH = 500


@check("the algebra")
def derivations(run: Run) -> Iterator[Claim]:
    for row in run.tables["derivations"].itertuples():
        yield Claim(f"algebra/{row.derivation}", row.statement, 1, float(row.holds))


@check("the limit laws against the surfaces")
def limit_laws(run: Run) -> Iterator[Claim]:
    surface = run.settings["surface"]
    if min(surface["lengths"]) < _SHORTEST:
        raise NotApplicable(f"the surfaces are fitted to series shorter than {_SHORTEST}")
    if max(surface["lengths"]) < _MUST_REACH:
        raise NotApplicable(f"the surfaces are fitted to no series as long as {_MUST_REACH}")
    decisive = has_enough_walks(run) and enough(run.settings["limit_laws"]["paths"], _PATHS)
    for (trend, theorem), statistic in product(_THEOREMS.items(), STATISTICS):
        yield Claim(
            f"limit/theorem-{theorem}-{statistic}",
            f"The surface tends to Theorem {theorem}'s {statistic} quantiles: largest |z|",
            published=0,
            reproduced=max(_score(run, trend, statistic, level) for level in PAPER_LEVELS),
            tolerance=z_limit(batches=surface["batches"]),
            decisive=decisive,
        )


def _score(run: Run, trend: str, statistic: str, level: float) -> float:
    """Return |z| of a surface's limit against the limit law, beyond the discretisation error."""
    where = {"trend": trend, "statistic": statistic, "level": level}
    limit = run.row("limit_laws", **where)
    fit = run.row("surface_cubic", **where)
    excess = abs(limit["quantile"] - fit["theta_inf"]) - limit["discretisation"]
    return max(excess, 0) / math.hypot(limit["se"], fit["se_theta_inf"])


@check("the limit's critical value in a short series")
def limit_needs_a_long_series(run: Run) -> Iterator[Claim]:
    limit = run.row("limit_laws", trend="c", statistic="pivotal", level=0.05)
    null = ResponseSurface(nobs=20, trend="c", statistic="pivotal")
    size = 100 * null.pvalue(limit["quantile"])
    size_at_tolerance = 100 * null.pvalue(limit["quantile"] + Z * limit["se"])
    yield Claim(
        "limit/oversized",
        "The limit's 5% point oversizes MLEp at n = 20: size, %",
        published=5,
        reproduced=size,
        tolerance=size_at_tolerance - size,
        relation=">=",
        rival=5,
    )
