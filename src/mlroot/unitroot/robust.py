"""The robust test: a union of four statistics, with a wild bootstrap.

The statistic
-------------
Detrend the series twice: with a constant ("c"), and with a linear trend too ("ct"). For each,
choose the lags and compute two t ratios (estimation/kernels/prewhitening.py): the paper's
pivotal statistic of the series filtered by those lags, and the augmented Dickey-Fuller ratio.
That gives four ratios t_i. With c_i the bootstrap 5% quantile of t_i, and the weights w_i of 1
and 0.9 for the two with "c" and 0.9 and 0.8 for those with "ct", the statistic is

    UR = min_i  w_i t_i / |c_i|,

the union of rejections of Smeekes and Taylor (2012). Low values reject. If the user fixes the
trend, there are only the two ratios with that trend, weighted 1 and 0.9. If the series drifts,
which is to end further from its start than nine resamples in ten, only those with "ct" count.

The bootstrap
-------------
Each resample has a unit root. Its differences follow a short-run model drawn from many that were
fitted to the series, and its shocks are the residuals of the best of them with random signs
(distributions/averaged_null.py). The ratios are computed on each resample as on the series, with
the lags chosen again. The first resamples, the pilot, fix the c_i and whether the series drifts.
The p-value is (k + 1) / (M + 1), where k of all M resamples have a UR at or below the series'.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from mlroot.distributions.resampling import resample
from mlroot.distributions.simulated import SimulatedDistribution
from mlroot.estimation.statistics import mle_statistics, with_likeliest_break
from mlroot.sample.terms import Terms
from mlroot.simulation.streams import generator
from mlroot.support.errors import InputError
from mlroot.unitroot.base import UnitRootTest, evaluated_in_turn
from mlroot.unitroot.procedure import ALL_TERMS
from mlroot.unitroot.statistics import Evaluation, Statistics

ROBUST_MIN_NOBS = 20
PILOT_RESAMPLES = 1999  # at least so many, in whole blocks, or all if there are fewer
SCALE_LEVEL = 0.05  # of the quantiles c_i
DRIFT_LEVEL = 0.1
TREND_NAMING_LEVEL = 0.1  # a p-value at which the result may name a trend


class Ratio(NamedTuple):
    """One of the statistics in the union."""

    estimator: Literal["mle", "dickey_fuller"]
    added_trend: bool  # whether it has a linear trend that the user did not ask for


# The w_i. They were chosen by simulation; see docs/method.md.
WEIGHTS = {
    Ratio("mle", added_trend=False): 1.0,
    Ratio("dickey_fuller", added_trend=False): 0.9,
    Ratio("mle", added_trend=True): 0.9,
    Ratio("dickey_fuller", added_trend=True): 0.8,
}


class Draws(NamedTuple):
    """For each series of a block, the t_i, and how far it ends from where it began."""

    ratios: dict[Ratio, np.ndarray]
    distance: np.ndarray


@dataclass(frozen=True, kw_only=True)
class Robust(UnitRootTest):
    """The test that the top of this file describes."""

    name = "robust"
    title = "Robust unit root test"
    trends = ("auto", "c", "ct")
    supports = ALL_TERMS
    chooses = frozenset({"lags", "method", "statistic"})
    methods = ("wild",)

    method: str = "wild"
    replications: int = 1999

    def evaluate(self, y: np.ndarray, terms: Terms, rng: Any) -> Evaluation:
        from mlroot.distributions.averaged_null import averaged_null  # loads Numba

        candidates = candidate_terms(terms)
        observed = union_ratios(y[:, None], candidates)

        null = averaged_null(y, candidates)
        resamples = resample(
            lambda block: union_ratios(block, candidates),
            null.simulate,
            terms,
            self.replications,
            generator(rng),
        )
        pilot_blocks, later_blocks = split_off_pilot(resamples)
        pilot = joined([observed, *pilot_blocks])  # the series counts as one more draw

        has_drift = terms.trend_is_optional and drifts(observed, pilot)
        scales = ratio_scales(pilot, has_drift)
        stat = float(union_statistic(observed, scales)[0])
        if not np.isfinite(stat):
            raise InputError("the series is deterministic or nearly so, and leaves nothing to test")

        simulated = [union_statistic(draws, scales) for draws in pilot_blocks]
        simulated += [union_statistic(draws, scales) for draws in later_blocks]
        distribution = SimulatedDistribution(np.concatenate(simulated), method="wild")
        significance = distribution.significance(stat)

        # The p-value is now fixed. What follows only decides what the result reports.
        needs_trend = most_extreme(observed, scales).added_trend or null.bic_keeps_trend
        rejects = significance.pvalue <= TREND_NAMING_LEVEL
        reported = candidates[-1] if has_drift or (rejects and needs_trend) else candidates[0]
        lags = chosen_lags(y, reported)
        reported = with_likeliest_break(y, reported, lags)
        rho = float(mle_statistics(y, reported, lags).rho)
        return Evaluation(stat, significance, reported, {"lags": lags, "rho": rho})

    def pvalues(self, y: np.ndarray, terms: Terms, rng: np.random.Generator) -> Statistics:
        return evaluated_in_turn(self, y, terms, rng)

    def resamples(self, terms: Terms) -> bool:
        return True

    def check(self, terms: Terms) -> None:
        if terms.nobs < ROBUST_MIN_NOBS:
            raise InputError(
                f"the robust test needs at least {ROBUST_MIN_NOBS} observations, got {terms.nobs}; "
                "the plain MLE test takes 10"
            )


def candidate_terms(terms: Terms) -> list[Terms]:
    """The terms as they were asked for or, if the trend is left open, without it and with it."""
    if not terms.trend_is_optional:
        return [terms]
    with_trend = replace(terms, trend_is_optional=False)
    return [replace(with_trend, trend="c"), with_trend]


def union_ratios(y: np.ndarray, candidates: list[Terms]) -> Draws:
    """The t_i of each column of y, each under its own choice of lags."""
    from mlroot.estimation.kernels.prewhitening import prewhitened  # loads Numba

    fits = [prewhitened(y, terms) for terms in candidates]
    ratios = {}
    for fit, added_trend in zip(fits, (False, True), strict=False):
        ratios[Ratio("mle", added_trend)] = fit.mle
        ratios[Ratio("dickey_fuller", added_trend)] = fit.dickey_fuller
    return Draws(ratios, distance=np.abs(fits[0].last_less_first))


def drifts(observed: Draws, pilot: Draws) -> bool:
    """Whether the series ends further from its start than nine resamples in ten."""
    return bool(np.mean(pilot.distance >= observed.distance) <= DRIFT_LEVEL)


def ratio_scales(pilot: Draws, has_drift: bool) -> dict[Ratio, float]:
    """|c_i| / w_i for each ratio of the union.

    The ratios without a trend never reject a drifting series, so a drift drops them.
    """
    scales = {}
    for ratio, values in pilot.ratios.items():
        if has_drift and not ratio.added_trend:
            continue
        critical_value = np.nanquantile(values, SCALE_LEVEL)
        scales[ratio] = abs(critical_value) / WEIGHTS[ratio]
    return scales


def union_statistic(draws: Draws, scales: dict[Ratio, float]) -> np.ndarray:
    """UR = min_i w_i t_i / |c_i|, for each series of a block."""
    scaled = [draws.ratios[ratio] / scale for ratio, scale in scales.items()]
    return np.min(scaled, axis=0)


def most_extreme(observed: Draws, scales: dict[Ratio, float]) -> Ratio:
    """The ratio that attains the minimum for the series."""
    return min(scales, key=lambda ratio: observed.ratios[ratio][0] / scales[ratio])


def chosen_lags(y: np.ndarray, terms: Terms) -> int:
    """The lags that the ratios have for one series under these terms."""
    from mlroot.estimation.kernels.prewhitening import prewhitened  # loads Numba

    return int(prewhitened(y[:, None], terms).lags[0])


def split_off_pilot(resamples: Iterator[Draws]) -> tuple[list[Draws], Iterator[Draws]]:
    """The first blocks of resamples, and the rest, which are drawn as they are needed."""
    blocks = []
    count = 0
    for draws in resamples:
        blocks.append(draws)
        count += len(draws.distance)
        if count >= PILOT_RESAMPLES:
            break
    return blocks, resamples


def joined(blocks: list[Draws]) -> Draws:
    """Several blocks as one."""
    ratios = {
        ratio: np.concatenate([draws.ratios[ratio] for draws in blocks])
        for ratio in blocks[0].ratios
    }
    return Draws(ratios, np.concatenate([draws.distance for draws in blocks]))
