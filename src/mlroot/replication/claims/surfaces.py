"""Claims about the response surfaces and the p-values."""

import math
from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from mlroot.distributions import exact, surface
from mlroot.estimation.ar1 import STATISTICS
from mlroot.experiments.surfaces import PAPER_LEVELS, TRENDS, evaluate
from mlroot.replication.claims.claim import Claim, NotApplicable, Run, Z, check, enough, z_limit
from mlroot.unitroot.conventions_2011 import published_critical_value, published_thetas

# The published design, which the shipped surfaces share.
LENGTHS = [*range(20, 101, 5), *range(120, 301, 20), *range(350, 501, 50), *range(600, 1001, 100)]
WALKS = 100 * 200_000
_SERIES = 1200  # under `agreement`, at full scale
_FEWEST_IN_TAIL = 20  # walks of a batch beyond a quantile, for it to be nearly unbiased


def _walks(run: Run) -> int:
    return run.settings["surface"]["batches"] * run.settings["surface"]["replications"]


def has_enough_walks(run: Run) -> bool:
    return enough(_walks(run), WALKS)


def _quadratic(run: Run, statistic: str, level: float) -> pd.Series:
    if sorted(run.settings["surface"]["lengths"]) != LENGTHS:
        raise NotApplicable("the surface's lengths are not the paper's 36")
    return run.row("surface_paper", statistic=statistic, level=level)


def _score(run: Run, name: str, statement: str, largest: float, count: int) -> Claim:
    decisive = has_enough_walks(run)
    return Claim(name, statement, 0, largest, z_limit(count), source="ours", decisive=decisive)


@check
def published_coefficients(run: Run) -> Iterator[Claim]:
    """The authors give no standard errors: ours stand in, scaled to their number of walks."""
    both = z_limit(batches=run.settings["surface"]["batches"]) * math.sqrt(1 + _walks(run) / WALKS)
    for statistic, level in product(STATISTICS, PAPER_LEVELS):
        fit, names = _quadratic(run, statistic, level), ("theta_inf", "theta_1", "theta_2")
        for name, printed in zip(names, published_thetas(statistic, level), strict=True):
            yield Claim(
                f"surface/{statistic}/{level:.0%}/{name}",
                f"The {statistic} statistic's {level:.0%} surface: {name}",
                float(printed),
                fit[name],
                both * fit[f"se_{name}"] + 10.0 ** int(Decimal(printed).as_tuple().exponent) / 2,
                source="paper" if statistic == "pivotal" else "R package",
                decisive=has_enough_walks(run),
            )


@check
def published_curves(run: Run) -> Iterator[Claim]:
    lengths, distance, slowness = np.arange(20, 1001), 0.0, {}
    for level in PAPER_LEVELS:
        fit, published = (
            _quadratic(run, "pivotal", level),
            partial(published_critical_value, "pivotal", level),
        )
        distance = max(distance, np.abs(evaluate(fit, lengths) - published(lengths)).max())
        ours = evaluate(fit, [20])[0] - fit["theta_inf"]
        slowness[level] = np.array([published(20) - published(math.inf), ours])
    # At full scale 0.005 is 3.5 standard errors of the difference at its least precise
    # point, 1% at n = 20. A smaller run has a wider tolerance, in proportion to that error.
    tolerance = 0.005 * math.sqrt((1 + WALKS / _walks(run)) / 2)
    statement = "Largest distance from the published pivotal surface, n = 20 to 1000"
    yield Claim(
        "surface/distance", statement, 0, distance, tolerance, decisive=has_enough_walks(run)
    )
    statement = "The 1% point converges more slowly than the 10% point: extra gap at n = 20"
    theirs, ours = slowness[0.1] - slowness[0.01]
    yield Claim("surface/convergence", statement, theirs, ours, 2 * tolerance, rival=0)


@check
def exact_quantiles(run: Run) -> Iterator[Claim]:
    """A batch's quantile can be off by half a rank, which is allowed for."""
    settings = run.settings["surface"]
    rows = run.rows("surface_quantiles", statistic="normalized")
    for name, part, statement in (
        ("quantiles", rows[rows["level"] >= 0.01], "Simulated 1%, 5% and 10% points"),
        ("far-tail", rows[rows["level"] < 0.01], "Simulated 0.01% points"),
    ):
        level = part["level"].to_numpy()
        if name == "far-tail" and round(level[0] * settings["replications"]) < _FEWEST_IN_TAIL:
            raise NotApplicable("the batches are too small for the 0.01% point")
        truth = [exact.pvalue(row.quantile, row.nobs, row.trend) for row in part.itertuples()]
        excess = np.maximum(np.abs(truth - level) - 0.5 / settings["replications"], 0)
        largest = (excess / np.sqrt(level * (1 - level) / _walks(run))).max()
        statement += " match the exact distribution: largest |z|"
        yield _score(run, f"exact/{name}", statement, largest, len(part))


@check
def shipped_surfaces(run: Run) -> Iterator[Claim]:
    """The binomial error of a level bounds that of a surface, which pools several lengths."""
    settings, fresh = run.settings["surface"], run.tables["surface_pvalues"]
    tail = np.minimum(fresh["level"], 1 - fresh["level"])
    fresh = fresh[tail * settings["replications"] >= _FEWEST_IN_TAIL]
    lengths, scores = np.array([*settings["short_lengths"], *settings["lengths"]]), []
    for (trend, statistic), rows in fresh.groupby(["trend", "statistic"]):
        level = rows["level"].to_numpy()
        error = np.sqrt(level * (1 - level) * (1 / _walks(run) + 1 / WALKS))
        for nobs, logs in zip(lengths.tolist(), evaluate(rows, lengths).T, strict=True):
            excess = np.abs(surface.pvalue(-np.exp(logs), nobs, trend, statistic) - level)
            scores += list(np.maximum(excess - 0.5 / settings["replications"], 0) / error)
    statement = "The shipped p-value surfaces match this run's: largest |z|"
    yield _score(run, "shipped/fresh", statement, max(scores), len(scores))


@check
def shipped_pvalues(run: Run) -> Iterator[Claim]:
    errors = [
        exact.pvalue(surface.critical_value(level, nobs, trend, "normalized"), nobs, trend) - level
        for trend, nobs in product(TRENDS, (10, 12, 17, 33, 75, 250, 2000))
        for level in surface.level_grid(21)
    ]
    statement = "Largest error of a shipped p-value against the exact distribution"
    yield Claim("shipped/exact", statement, 0, np.abs(errors).max(), 0.001, source="ours")


@check
def simulated_pvalues(run: Run) -> Iterator[Claim]:
    rows = run.tables["agreement"]
    decisive = enough(len(rows), _SERIES)
    for method, name in (("monte-carlo", "Monte-Carlo"), ("bootstrap", "bootstrap")):
        differ = (rows[method] <= 0.05).astype(int) - (rows["surface"] <= 0.05)
        yield Claim(
            f"agreement/{method}-rejections",
            f"The {name} test rejects at 5% as often as the surface does: difference, points",
            0,
            100 * differ.mean(),
            100 * Z * math.sqrt(max(differ.abs().sum(), 1)) / len(rows),  # McNemar
            decisive=decisive,
        )
    rows = rows[rows["surface"].between(0.05, 0.95)]
    if len(rows) < 30:
        raise NotApplicable("too few series under 'agreement' have a p-value from 0.05 to 0.95")
    p, trials = rows["surface"], rows["resamples"]
    scores = (rows["monte-carlo"] * (trials + 1) - 1 - trials * p) ** 2 / (trials * p * (1 - p))
    statement = "Monte-Carlo p-values scatter binomially around the surface's: mean squared z"
    tolerance = Z * math.sqrt(2 / len(rows))
    yield Claim("agreement/pvalues", statement, 1, scores.mean(), tolerance, decisive=decisive)
