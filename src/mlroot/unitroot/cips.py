"""The CIPS test of Pesaran (2007), Journal of Applied Econometrics 22, 265-312."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from mlroot.estimation.regression import regress
from mlroot.sample.panel_terms import PanelTerms
from mlroot.sample.terms import Terms
from mlroot.support.errors import InputError
from mlroot.unitroot.augmented import AugmentedTest
from mlroot.unitroot.panel import PanelTest
from mlroot.unitroot.statistics import Statistics

# The range to which his CIPS* cuts each ratio, for each trend.
_TRUNCATION = {"n": (-6.12, 4.16), "c": (-6.19, 2.61), "ct": (-6.42, 1.70)}


@dataclass(frozen=True, kw_only=True)
class CIPS(PanelTest, AugmentedTest):
    """The mean of the members' t ratios of b, where m[t] is the mean of the members, in

        dy[t] = terms + b y[t-1] + c m[t-1] + d_0 dm[t] + ... + d_k dm[t-k]
                + g_1 dy[t-1] + ... + g_k dy[t-k] + e[t].

    m stands in for one common factor. A rule chooses k in the member's regression without m.
    """

    name = "CIPS"
    title = "Pesaran's CIPS test"
    allows = "one factor"

    truncated: bool = field(
        default=False, metadata={"help": "true cuts off each member's ratio, as in CIPS*"}
    )

    def compute(self, y: np.ndarray, terms: Any) -> Statistics:
        means = np.broadcast_to(cross_section_mean(y, terms)[:, None], y.shape)
        ratios = np.empty(y.shape[1:])
        lags = np.empty(y.shape[1:], int)
        for cohort in terms.cohorts:
            series = cohort.series(y)
            own_lags = np.minimum(self.lags_of(series, cohort.terms), _most_lags(cohort.terms))
            own_ratios = _ratios(series, cohort.series(means), cohort.terms, own_lags)
            lags[cohort.members] = cohort.by_panel(own_lags)
            ratios[cohort.members] = cohort.by_panel(own_ratios)
        if self.truncated:
            ratios = np.clip(ratios, *_TRUNCATION[terms.trend])
        return Statistics(ratios.mean(axis=0), member_stat=ratios, lags=lags)

    def check_member(self, terms: Terms) -> None:
        super().check_member(terms)
        asked = max(self.fixed_lags(terms) or 0, self.min_lags)
        if asked > _most_lags(terms):
            raise InputError(
                f"{terms.nobs} observations allow CIPS at most {_most_lags(terms)} lags, "
                f"got {asked}"
            )

    @property
    def needs_units(self) -> bool:
        """A member weighs in m by its size."""
        return True

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.truncated, bool):
            raise InputError(f"truncated must be true or false; got {self.truncated!r}")


def cross_section_mean(y: np.ndarray, terms: PanelTerms) -> np.ndarray:
    """m[t], of shape (span, panels).

    The plain mean would jump when a member enters or leaves. So in an unbalanced panel it moves
    by the mean change of those that are present.
    """
    if not terms.absent:
        return y.mean(axis=1)
    changes = terms.differences(y)
    changes[0] = y[0]
    counts = np.maximum(np.isfinite(changes).sum(axis=1), 1)
    return np.cumsum(np.nansum(changes, axis=1) / counts, axis=0)


def _ratios(y: np.ndarray, means: np.ndarray, terms: Terms, lags: np.ndarray) -> np.ndarray:
    """The t ratio of b for each column of y, with its own m and its own lags."""
    ratios = np.empty(y.shape[1])
    for k in np.unique(lags).tolist():
        chosen = slice(None) if (lags == k).all() else lags == k
        level, mean = y[:, chosen], means[:, chosen]
        dy, dm = np.diff(level, axis=0), np.diff(mean, axis=0)
        regressors = [*terms.columns()[k + 1 :].T, mean[k:-1], dm[k:]]
        for j in range(1, k + 1):
            regressors += [dm[k - j : -j], dy[k - j : -j]]
        ratios[chosen] = regress(dy[k:], [*regressors, level[k:-1]]).t_ratios[-1]
    return ratios


def _most_lags(terms: Terms) -> int:
    """Those that leave a degree of freedom. Each costs a row and two coefficients."""
    spare = terms.nobs - 1 - (terms.count + 3) - 1
    return spare // 3
