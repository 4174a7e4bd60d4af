"""The robust test: a union of four statistics, with a wild bootstrap.

The statistic
-------------
Detrend the series twice: with a constant ("c"), and with a linear trend too ("ct"). For each,
choose the lags and compute two t ratios (estimation/kernels/prewhitening.py): the paper's
pivotal statistic of the series filtered by those lags, and the augmented Dickey-Fuller ratio.
That gives four members t_i. With c_i the bootstrap 5% quantile of t_i, and the weights w_i of 1
and 0.9 for the two with "c" and 0.9 and 0.8 for those with "ct", the statistic is

    UR = min_i  w_i t_i / |c_i|,

the union of rejections of Smeekes and Taylor (2012). Low values reject. If the user fixes the
trend, there are only the two members with that trend, weighted 1 and 0.9. If the series drifts,
which is to end further from its start than nine resamples in ten, only those with "ct" count.

The bootstrap
-------------
Each resample has a unit root. Its differences follow a short-run model drawn from many that were
fitted to the series, and its shocks are the residuals of the best of them with random signs
(distributions/averaged_null.py). The members are computed on each resample as on the series, with
the lags chosen again. The first resamples, the pilot, fix the c_i and whether the series drifts.
The p-value is (k + 1) / (M + 1), where k of all M resamples have a UR at or below the series'.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal, NamedTuple, cast

import numpy as np

from mlroot.distributions.resampling import resample
from mlroot.distributions.simulated import SimulatedDistribution
from mlroot.estimation.statistics import mle_statistics, with_likeliest_break
from mlroot.report import advice
from mlroot.report.mle_result import MLETestResult
from mlroot.report.records import Result
from mlroot.report.result import UnitRootResult
from mlroot.report.verdict import SUMMARY_LEVEL
from mlroot.sample.calendar import Seasons
from mlroot.sample.regularity import check_random
from mlroot.sample.series import Gaps, Series
from mlroot.sample.terms import BreakIn, Terms
from mlroot.simulation.streams import generator
from mlroot.support.errors import InputError
from mlroot.unitroot.augmented import ROBUST_LAGS
from mlroot.unitroot.base import Evaluation, UnitRootTest
from mlroot.unitroot.procedure import ALL_TERMS

ROBUST_MIN_NOBS = 20
PILOT_RESAMPLES = 1999  # at least so many, in whole blocks, or all if there are fewer
SCALE_LEVEL = 0.05  # of the quantiles c_i
DRIFT_LEVEL = 0.1
TREND_NAMING_LEVEL = 0.1  # a p-value at which the result may name a trend


class Member(NamedTuple):
    """One of the statistics in the union."""

    ratio: Literal["mle", "dickey_fuller"]
    added_trend: bool  # whether it has a linear trend that the user did not ask for


# The w_i. They were chosen by simulation; see docs/method.md.
WEIGHTS = {
    Member("mle", added_trend=False): 1.0,
    Member("dickey_fuller", added_trend=False): 0.9,
    Member("mle", added_trend=True): 0.9,
    Member("dickey_fuller", added_trend=True): 0.8,
}


class Draws(NamedTuple):
    """For each series of a block, the t_i, and how far it ends from where it began."""

    ratios: dict[Member, np.ndarray]
    distance: np.ndarray


def robust_test(
    y: Any,
    *,
    trend: Literal["auto", "c", "ct"] = "auto",
    seasons: Seasons = None,
    breaks: Any = None,
    break_in: BreakIn = "level",
    gaps: Gaps = "refuse",
    replications: int = 1999,
    rng: Any = 0,
) -> MLETestResult:
    """Test for a unit root, allowing for a trend, short-run dynamics and a changing variance.

    The statistic is the most extreme of the exact MLE and the Dickey-Fuller ratio, with and
    without a trend, each weighted and over its own 5% point. The p-value is from a wild
    bootstrap that chooses the lags again in every resample. See docs/method.md.

    Parameters
    ----------
    y : array_like
        At least 20 observations, oldest first. Missing values at the ends are trimmed.
    trend : {"auto", "c", "ct"}
        Stationarity around a constant or a line, or around just one of them.
    seasons, breaks, break_in, gaps
        As in `mle_test`.
    replications : int
        The number of resamples.
    rng : int, Generator or None
        The source of their randomness. By default every call gives the same answer.

    Returns
    -------
    MLETestResult
        With the trend and the lags that were chosen.

    Raises
    ------
    InputError
        A ValueError that names what is wrong with the series or the options.

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> noise = np.random.default_rng(2).standard_normal(100)
    >>> result = mlroot.robust_test(0.1 * np.arange(100) + noise)
    >>> result.trend, result.rejects(0.05)
    ('ct', True)
    >>> mlroot.robust_test(noise.cumsum()).rejects(0.05)
    False
    """
    test = Robust(replications=replications)
    specification = test.specify(
        trend, seasons=seasons, breaks=breaks, break_in=break_in, gaps=gaps
    )
    return cast(MLETestResult, test.apply(y, specification, rng))


@dataclass(frozen=True, kw_only=True)
class Robust(UnitRootTest):
    """The test that the top of this file describes."""

    name = "robust"
    title = "Robust unit root test"
    trends = ("auto", "c", "ct")
    supports = ALL_TERMS
    chooses = frozenset({"lags", "method", "statistic"})
    about = "chooses its own lags"
    why_it_does_not_reject = (
        "which noise or a changing variance can cause, and the robust test allows for"
    )
    result_class: ClassVar[type[UnitRootResult]] = MLETestResult

    replications: int = 1999

    def evaluate(self, y: np.ndarray, terms: Terms, rng: Any) -> Evaluation:
        from mlroot.distributions.averaged_null import averaged_null  # loads Numba

        candidates = candidate_terms(terms)
        observed = member_statistics(y[:, None], candidates)

        null = averaged_null(y, candidates)
        resamples = resample(
            lambda block: member_statistics(block, candidates),
            null.simulate,
            terms,
            self.replications,
            generator(rng),
        )
        pilot_blocks, later_blocks = split_off_pilot(resamples)
        pilot = joined([observed, *pilot_blocks])  # the series counts as one more draw

        has_drift = terms.trend_is_optional and drifts(observed, pilot)
        scales = member_scales(pilot, has_drift)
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
        return Evaluation(stat, significance, lags, rho, reported)

    def resamples(self, terms: Terms) -> bool:
        return True

    def check(self, terms: Terms) -> None:
        if terms.nobs < ROBUST_MIN_NOBS:
            raise InputError(
                f"the robust test needs at least {ROBUST_MIN_NOBS} observations, got {terms.nobs}; "
                "the plain MLE test takes 10"
            )

    def run(self, series: Series, terms: Terms, rng: Any) -> Result:
        self.check(terms)
        check_random(series)
        return self.run_unscreened(series, terms, rng)

    def run_unscreened(self, series: Series, terms: Terms, rng: Any) -> Result:
        """The result, however regular the series is."""
        return super().run(series, terms, rng)

    def warnings(self, result: UnitRootResult) -> Iterator[str]:
        series = result._series
        yield from advice.on_steps(series)
        (record,) = result.records()
        if record.rejects(SUMMARY_LEVEL):
            yield from advice.on_rejection(series)
            return
        if result._given_terms.trend_is_optional and result.trend == "ct":
            yield from advice.on_chosen_trend(series, result._terms)
        yield from advice.on_failure_to_reject(series, result._terms, result.lags)

    def columns(self) -> dict[str, Any]:
        return super().columns() | {"verdict": object, "trend": object, "warnings": object}

    @property
    def statistic_name(self) -> str:
        return "union"

    @property
    def lag_choice(self) -> str:
        return "chosen"

    @property
    def lags_for_comparison(self) -> dict[str, Any]:
        return {"lags": ROBUST_LAGS}


def candidate_terms(terms: Terms) -> list[Terms]:
    """The terms as they were asked for or, if the trend is left open, without it and with it."""
    if not terms.trend_is_optional:
        return [terms]
    with_trend = replace(terms, trend_is_optional=False)
    return [replace(with_trend, trend="c"), with_trend]


def member_statistics(y: np.ndarray, candidates: list[Terms]) -> Draws:
    """The t_i of each column of y, each under its own choice of lags."""
    from mlroot.estimation.kernels.prewhitening import prewhitened  # loads Numba

    fits = [prewhitened(y, terms) for terms in candidates]
    ratios = {}
    for fit, added_trend in zip(fits, (False, True), strict=False):
        ratios[Member("mle", added_trend)] = fit.mle
        ratios[Member("dickey_fuller", added_trend)] = fit.dickey_fuller
    return Draws(ratios, distance=np.abs(fits[0].last_less_first))


def drifts(observed: Draws, pilot: Draws) -> bool:
    """Whether the series ends further from its start than nine resamples in ten."""
    return bool(np.mean(pilot.distance >= observed.distance) <= DRIFT_LEVEL)


def member_scales(pilot: Draws, has_drift: bool) -> dict[Member, float]:
    """|c_i| / w_i for each member of the union.

    The members without a trend never reject a drifting series, so a drift drops them.
    """
    scales = {}
    for member, ratios in pilot.ratios.items():
        if has_drift and not member.added_trend:
            continue
        critical_value = np.nanquantile(ratios, SCALE_LEVEL)
        scales[member] = abs(critical_value) / WEIGHTS[member]
    return scales


def union_statistic(draws: Draws, scales: dict[Member, float]) -> np.ndarray:
    """UR = min_i w_i t_i / |c_i|, for each series of a block."""
    scaled = [draws.ratios[member] / scale for member, scale in scales.items()]
    return np.min(scaled, axis=0)


def most_extreme(observed: Draws, scales: dict[Member, float]) -> Member:
    """The member that attains the minimum for the series."""
    return min(scales, key=lambda member: observed.ratios[member][0] / scales[member])


def chosen_lags(y: np.ndarray, terms: Terms) -> int:
    """The lags that the members have for one series under these terms."""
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
    members = blocks[0].ratios
    ratios = {m: np.concatenate([draws.ratios[m] for draws in blocks]) for m in members}
    return Draws(ratios, np.concatenate([draws.distance for draws in blocks]))
