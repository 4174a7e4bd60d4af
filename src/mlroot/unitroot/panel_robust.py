"""The robust test of a panel: a union of two mean statistics, with a wild bootstrap.

Each member has the two t ratios of the robust test (estimation/kernels/prewhitening.py): the
paper's pivotal MLE statistic, and the augmented Dickey-Fuller ratio. All members have the same k
lags, which their differences choose together (estimation/panel_dynamics.py). With MLE and ADF the
means of those ratios over the members, the statistic is

    min( (MLE - mean*(MLE)) / sd*(MLE),  (ADF - mean*(ADF)) / sd*(ADF) ),

where * is over the panel and its resamples (distributions/panel_bootstrap.py), which keep that k.
Low values reject. The MLE has the more power, unless the members start far from their means.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from mlroot.distributions.simulated import SimulatedDistribution
from mlroot.distributions.surface import ResponseSurface
from mlroot.estimation.lags import most_lags
from mlroot.estimation.panel_dynamics import common_lags
from mlroot.sample.panel_terms import PanelTerms
from mlroot.sample.terms import Terms
from mlroot.support.checks import check_count
from mlroot.support.errors import InputError
from mlroot.unitroot.base import CONVERGED, evaluated_in_turn
from mlroot.unitroot.panel import PanelTest
from mlroot.unitroot.robust import ROBUST_MIN_NOBS, SCALE_LEVEL
from mlroot.unitroot.statistics import Evaluation, Statistics

# Fuller's (1976) limiting 5% points. They only put a member's two ratios on one scale.
_DICKEY_FULLER_SCALE = {"c": 2.86, "ct": 3.41}


@dataclass(frozen=True, kw_only=True)
class PanelRobust(PanelTest):
    """The test that the top of this file describes. A number for `lags` overrides its choice."""

    name = "panel-robust"
    title = "Robust panel unit root test"
    statistic_name = "union"
    trends = ("c", "ct")
    allows = "any"
    methods = ("wild",)

    method: str = "wild"
    lags: int | str = "auto"

    def evaluate(self, y: np.ndarray, terms: Any, rng: Any) -> Evaluation:
        test = self.settled(y, terms)
        with np.errstate(all="ignore"):
            observed = test.figures(y[..., None], terms)
        means = [_means(observed), *map(_means, test.null_draws(y, terms, rng))]
        union = _union(np.concatenate(means, axis=1))
        stat = float(union[0])
        if not np.isfinite(stat):
            raise InputError("a member is deterministic or nearly so, and leaves nothing to test")
        significance = SimulatedDistribution(union[1:], method="wild").significance(stat)
        return Evaluation(stat, significance, terms, observed.of_series(0))

    def figures(self, y: np.ndarray, terms: PanelTerms) -> Statistics:
        """The two means, and no statistic: that needs the resamples.

        A member's own statistic is the lesser of its ratios, each over its limiting 5% point.
        """
        mle, dickey_fuller, lags = terms.by_member(self._ratios, y)
        mle_scale = -ResponseSurface(CONVERGED, terms.trend, "pivotal").critical_value(SCALE_LEVEL)
        unions = np.minimum(mle / mle_scale, dickey_fuller / _DICKEY_FULLER_SCALE[terms.trend])
        return Statistics(
            np.full(y.shape[-1], np.nan),
            mean_mle=mle.mean(axis=0),
            mean_adf=dickey_fuller.mean(axis=0),
            member_stat=unions,
            lags=lags,
        )

    def settled(self, y: np.ndarray, terms: PanelTerms) -> Self:
        return self.with_options(lags=common_lags(y, terms)) if self.lags == "auto" else self

    def pvalues(self, y: np.ndarray, terms: Terms, rng: np.random.Generator) -> Statistics:
        return evaluated_in_turn(self, y, terms, rng)

    def check_member(self, terms: Terms) -> None:
        if terms.nobs < ROBUST_MIN_NOBS:
            raise InputError(
                f"the robust test needs at least {ROBUST_MIN_NOBS} observations, got {terms.nobs}; "
                "IPS and CIPS take 10"
            )
        if self.lags != "auto" and int(self.lags) > (most := most_lags(terms.nobs)):
            raise InputError(
                f"{terms.nobs} observations allow at most {most} lags, got {self.lags}"
            )

    @property
    def takes_lags(self) -> bool:
        return False

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.lags != "auto":
            check_count("lags of the robust test of a panel, unless it is 'auto',", self.lags, 0)

    def _ratios(self, y: np.ndarray, terms: Terms) -> tuple[np.ndarray, ...]:
        """A short member takes no more of the chosen lags than it can bear."""
        from mlroot.estimation.kernels.prewhitening import prewhitened  # loads Numba

        fit = prewhitened(y, terms, min(int(self.lags), most_lags(terms.nobs)))
        return fit.mle, fit.dickey_fuller, fit.lags


def _means(statistics: Statistics) -> np.ndarray:
    return np.array([statistics.estimates["mean_mle"], statistics.estimates["mean_adf"]])


def _union(means: np.ndarray) -> np.ndarray:
    """The lesser of the two rows, each standardised."""
    centred = means - np.nanmean(means, axis=1, keepdims=True)
    return np.min(centred / np.nanstd(means, axis=1, keepdims=True), axis=0)
