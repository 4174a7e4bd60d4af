"""The augmented Dickey-Fuller test (Dickey and Fuller, 1979; Said and Dickey, 1984)."""

from dataclasses import dataclass, field

import numpy as np

from mlroot.distributions.null import LEVELS
from mlroot.estimation.adf import adf_regression
from mlroot.estimation.lags import most_tried
from mlroot.sample.terms import Terms
from mlroot.support.errors import InputError
from mlroot.unitroot.augmented import AugmentedTest
from mlroot.unitroot.procedure import ALL_TERMS
from mlroot.unitroot.statistics import Statistics


@dataclass(frozen=True, kw_only=True)
class DickeyFuller(AugmentedTest):
    """The least-squares t ratio of (rho - 1), with k lags, in

        dy[t] = trend + (rho - 1) y[t-1] + b_1 dy[t-1] + ... + b_k dy[t-k] + e[t].

    Seasons and breaks are taken out of y beforehand, and are not in this regression.
    """

    name = "ADF"
    supports = ALL_TERMS

    common_sample: bool = field(
        default=False, metadata={"help": "true to keep the rows on which a rule chose the lags"}
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.common_sample, bool):
            raise InputError(f"common_sample must be true or false; got {self.common_sample!r}")

    @property
    def title(self) -> str:  # type: ignore[override]
        return "Augmented Dickey-Fuller test" if self.lags else "Dickey-Fuller test without lags"

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        lags = self.lags_of(y, terms)
        if self.common_sample and self.fixed_lags(terms) is None:
            return self._on_common_sample(y, terms, lags)
        regression = adf_regression(y, terms, lags)
        return Statistics(regression.t_ratio, lags=lags, rho=1 + regression.slope)

    def _on_common_sample(self, y: np.ndarray, terms: Terms, lags: np.ndarray) -> Statistics:
        """Each regression has only the rows of the longest that the rule tried."""
        most = most_tried(terms, self.min_lags, self.max_lags)
        z = terms.detrend(y)
        t_ratio = np.empty(len(lags))
        slope = np.empty(len(lags))
        for count in np.unique(lags).tolist():
            chosen = lags == count
            later = z[most - count :, chosen]
            regression = adf_regression(later, Terms(len(later), terms.trend), count)
            t_ratio[chosen] = regression.t_ratio
            slope[chosen] = regression.slope
        return Statistics(t_ratio, lags=lags, rho=1 + slope)

    def critical_value_source(self, level: float, terms: Terms) -> str:
        """The surfaces allow for no choice of lags, seasons, breaks or gaps."""
        if self.method != "auto":
            return super().critical_value_source(level, terms)
        is_tabulated = not isinstance(self.lags, str) and terms.plain and level in LEVELS.values()
        return "MacKinnon's (2010) surfaces" if is_tabulated else ""

    def critical_value_at(self, level: float, terms: Terms) -> float:
        if self.method != "auto":
            return super().critical_value_at(level, terms)
        from statsmodels.tsa.adfvalues import mackinnoncrit

        rows = terms.nobs - 1 - int(self.lags)
        by_level = dict(zip(LEVELS.values(), mackinnoncrit(1, terms.trend, rows), strict=True))
        return float(by_level[level])
