"""The Fisher test of Maddala and Wu (1999), Oxford Bulletin of Economics and Statistics 61."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from mlroot.sample.trends import Trend
from mlroot.unitroot.im_pesaran_shin import ImPesaranShin
from mlroot.unitroot.statistics import Statistics

# Beyond these ratios MacKinnon's p-value is under 1e-20, or all but 1.
_RATIOS = np.linspace(-16, 3, 951)


@dataclass(frozen=True, kw_only=True)
class Fisher(ImPesaranShin):
    """P = -2 (log p_1 + ... + log p_N), for the members' augmented Dickey-Fuller ratios.

    The p_i are MacKinnon's (1994), as in `statsmodels`. They hold only in the limit, so P is
    judged by its own distribution, and not as chi-squared with 2N degrees of freedom.
    """

    name = "Fisher"
    title = "Fisher test of Maddala and Wu"
    statistic_name = "P"
    tail = "right"

    def compute(self, y: np.ndarray, terms: Any) -> Statistics:
        of_members = super().compute(y, terms).estimates
        log_pvalues = np.interp(of_members["member_stat"], _RATIOS, _log_pvalues(terms.trend))
        return Statistics(-2 * log_pvalues.sum(axis=0), **of_members)

    @property
    def member_sign(self) -> int:
        return 1


@cache
def _log_pvalues(trend: Trend) -> np.ndarray:
    """At each of `_RATIOS`, since `mackinnonp` takes one number at a time."""
    from statsmodels.tsa.adfvalues import mackinnonp

    return np.log([mackinnonp(ratio, trend) for ratio in _RATIOS])
