"""Claims about the response surfaces and the p-values."""

import math
from collections.abc import Iterator
from decimal import Decimal
from itertools import product

import numpy as np
import pandas as pd

from mlroot.distributions.exact import ExactDistribution
from mlroot.distributions.surface import ResponseSurface, level_grid
from mlroot.estimation.ar1 import STATISTICS
from mlroot.experiments.published.claims import Claim, Z, enough, z_limit
from mlroot.experiments.surfaces import evaluate, theta_names
from mlroot.replication.claims.claim import NotApplicable, Run, check
from mlroot.replication.surfaces import PAPER_LEVELS, TRENDS
from mlroot.unitroot.conventions_2011 import published_critical_value, published_thetas

# The published design.
LENGTHS = [*range(20, 101, 5), *range(120, 301, 20), *range(350, 501, 50), *range(600, 1001, 100)]
WALKS = 100 * 200_000
_DEGREE = 2

# Between our surface and the published one, at full scale. It is 3.5 standard errors of their
# difference where that is least precise: the 1% point at n = 20.
_DISTANCE_TOLERANCE = 0.005
_FEWEST_IN_TAIL = 20  # walks of a batch beyond a quantile, for it to be nearly unbiased
_PVALUE_ACCURACY = 0.001  # that the docs promise of the shipped surfaces
_AGREEMENT_SERIES = 1200  # at full scale
_FEWEST_MID_RANGE_SERIES = 30  # for a mean of squared z to be nearly normal
_LEVEL = 0.05


def _walks(run: Run) -> int:
    settings = run.settings["surface"]
    return settings["batches"] * settings["replications"]


def has_enough_walks(run: Run) -> bool:
    """Return whether the surface's simulation is large enough for a decisive comparison."""
    return enough(_walks(run), WALKS)


def _fitted_surface(run: Run, statistic: str, level: float) -> pd.Series:
    if sorted(run.settings["surface"]["lengths"]) != LENGTHS:
        raise NotApplicable("the surfaces are not fitted to the authors' 36 lengths")
    return run.row("surface_paper", statistic=statistic, level=level)


def _half_the_last_digit(printed: str) -> float:
    exponent = int(Decimal(printed).as_tuple().exponent)
    return 10.0**exponent / 2


@check("the coefficients of the published surfaces")
def published_coefficients(run: Run) -> Iterator[Claim]:
    """The authors give no standard errors, so ours stand in, scaled to their number of walks."""
    limit = z_limit(batches=run.settings["surface"]["batches"])
    both_sides = math.sqrt(1 + _walks(run) / WALKS)
    sources = {"pivotal": "paper", "normalized": "R package"}
    for statistic, level in product(STATISTICS, PAPER_LEVELS):
        fit = _fitted_surface(run, statistic, level)
        thetas = published_thetas(statistic, level)
        for name, printed in zip(theta_names(_DEGREE), thetas, strict=True):
            yield Claim(
                f"surface/{statistic}/{level:.0%}/{name}",
                f"The {statistic} statistic's {level:.0%} surface: {name}",
                published=float(printed),
                reproduced=fit[name],
                tolerance=limit * both_sides * fit[f"se_{name}"] + _half_the_last_digit(printed),
                source=sources[statistic],
                decisive=has_enough_walks(run),
            )


@check("the distance from the published surface, and how fast it converges")
def published_curves(run: Run) -> Iterator[Claim]:
    shortest = LENGTHS[0]
    lengths = np.arange(shortest, LENGTHS[-1] + 1)
    distances = []
    our_gaps = {}  # from the limit, at the shortest length, by level
    their_gaps = {}
    for level in PAPER_LEVELS:
        fit = _fitted_surface(run, "pivotal", level)
        ours = evaluate(fit, lengths)
        theirs = published_critical_value("pivotal", level, lengths)
        distances.append(np.abs(ours - theirs).max())
        our_gaps[level] = ours[0] - fit["theta_inf"]
        their_gaps[level] = theirs[0] - published_critical_value("pivotal", level, math.inf)

    # A smaller run has a wider tolerance, in proportion to the error of the difference.
    tolerance = _DISTANCE_TOLERANCE * math.sqrt((1 + WALKS / _walks(run)) / 2)
    yield Claim(
        "surface/distance",
        "Largest distance from the published pivotal surface, n = 20 to 1000",
        published=0,
        reproduced=max(distances),
        tolerance=tolerance,
        decisive=has_enough_walks(run),
    )
    yield Claim(
        "surface/convergence",
        "The 1% point converges more slowly than the 10% point: extra gap at n = 20",
        published=their_gaps[0.1] - their_gaps[0.01],
        reproduced=our_gaps[0.1] - our_gaps[0.01],
        tolerance=2 * tolerance,  # one for each gap
        rival=0,
    )


def _level_scores(
    run: Run, probability: np.ndarray, level: np.ndarray, error: np.ndarray
) -> np.ndarray:
    """Return |z| of the probability below each simulated quantile, against its level.

    A batch's quantile can be off by half a rank, which is allowed for.
    """
    half_a_rank = 0.5 / run.settings["surface"]["replications"]
    excess = np.maximum(np.abs(probability - level) - half_a_rank, 0)
    return excess / error


def _against_exact(run: Run, name: str, points: str, quantiles: pd.DataFrame) -> Claim:
    level = quantiles["level"].to_numpy()
    probability = [
        ExactDistribution(row.nobs, row.trend).pvalue(row.quantile)
        for row in quantiles.itertuples()
    ]
    error = np.sqrt(level * (1 - level) / _walks(run))
    scores = _level_scores(run, np.array(probability), level, error)
    return Claim(
        name,
        f"Simulated {points} match the exact distribution: largest |z|",
        published=0,
        reproduced=scores.max(),
        tolerance=z_limit(len(scores)),
        source="ours",
        decisive=has_enough_walks(run),
    )


@check("the 1%, 5% and 10% points against the exact ones")
def exact_quantiles(run: Run) -> Iterator[Claim]:
    quantiles = run.rows("surface_quantiles", statistic="normalized")
    quantiles = quantiles[quantiles["level"].isin(PAPER_LEVELS)]
    yield _against_exact(run, "exact/quantiles", "1%, 5% and 10% points", quantiles)


@check("the 0.01% points against the exact ones")
def exact_quantiles_in_the_far_tail(run: Run) -> Iterator[Claim]:
    quantiles = run.rows("surface_quantiles", statistic="normalized")
    quantiles = quantiles[quantiles["level"] < min(PAPER_LEVELS)]
    walks_beyond = quantiles["level"].min() * run.settings["surface"]["replications"]
    if round(walks_beyond) < _FEWEST_IN_TAIL:
        raise NotApplicable("the batches of random walks are too small")
    yield _against_exact(run, "exact/far-tail", "0.01% points", quantiles)


@check("the shipped p-values against the exact ones")
def shipped_pvalues(run: Run) -> Iterator[Claim]:
    lengths = (10, 12, 17, 33, 75, 250, 2000)  # at, between and beyond those of the fit
    errors = []
    for trend, nobs, level in product(TRENDS, lengths, level_grid(21)):
        quantile = ResponseSurface(nobs, trend, "normalized").critical_value(level)
        errors.append(ExactDistribution(nobs, trend).pvalue(quantile) - level)
    yield Claim(
        "shipped/exact",
        "Largest error of a shipped p-value against the exact distribution",
        published=0,
        reproduced=np.abs(errors).max(),
        tolerance=_PVALUE_ACCURACY,
        source="ours",
    )


@check("the rejections of the Monte-Carlo and bootstrap tests")
def simulated_rejections(run: Run) -> Iterator[Claim]:
    pvalues = run.tables["agreement"]
    decisive = enough(len(pvalues), _AGREEMENT_SERIES)
    yield _same_rejections(pvalues, "monte-carlo", "Monte-Carlo", decisive)
    yield _same_rejections(pvalues, "bootstrap", "bootstrap", decisive)


def _same_rejections(pvalues: pd.DataFrame, method: str, words: str, decisive: bool) -> Claim:
    """McNemar's test: the error is the root of the number of series on which the two disagree."""
    by_method = (pvalues[method] <= _LEVEL).astype(int)
    by_surface = (pvalues["surface"] <= _LEVEL).astype(int)
    disagreements = max((by_method != by_surface).sum(), 1)
    return Claim(
        f"agreement/{method}-rejections",
        f"The {words} test rejects at 5% as often as the surface does: difference, points",
        published=0,
        reproduced=100 * (by_method - by_surface).mean(),
        tolerance=100 * Z * math.sqrt(disagreements) / len(pvalues),
        decisive=decisive,
    )


@check("the scatter of the Monte-Carlo p-values")
def simulated_pvalues(run: Run) -> Iterator[Claim]:
    """A Monte-Carlo p-value is (k + 1)/(M + 1), where k should be binomial(M, p).

    With p the surface's, z**2 = (k - M p)**2 / (M p (1 - p)) has mean 1 and variance near 2.
    """
    pvalues = run.tables["agreement"]
    mid_range = pvalues[pvalues["surface"].between(0.05, 0.95)]
    if len(mid_range) < _FEWEST_MID_RANGE_SERIES:
        raise NotApplicable("too few series have a p-value from 0.05 to 0.95")
    p = mid_range["surface"]
    M = mid_range["resamples"]
    k = mid_range["monte-carlo"] * (M + 1) - 1
    squared_z = (k - M * p) ** 2 / (M * p * (1 - p))
    yield Claim(
        "agreement/pvalues",
        "Monte-Carlo p-values scatter binomially around the surface's: mean squared z",
        published=1,
        reproduced=squared_z.mean(),
        tolerance=Z * math.sqrt(2 / len(mid_range)),
        decisive=enough(len(pvalues), _AGREEMENT_SERIES),
    )
