"""The feasible point-optimal test of Elliott, Rothenberg and Stock (1996)."""

from dataclasses import dataclass, field

import numpy as np

from mlroot.estimation.gls import gls_residuals, local_alternative
from mlroot.sample.terms import Terms
from mlroot.sample.trends import inner
from mlroot.support.checks import check_choice
from mlroot.unitroot.semiparametric import SemiparametricGLSTest, VarianceSource
from mlroot.unitroot.statistics import Statistics


@dataclass(frozen=True, kw_only=True)
class PointOptimal(SemiparametricGLSTest):
    """P_T = (S(a) - a S(1)) / omega**2.

    S(a) is the residual sum of squares of the series on its terms, both quasi-differenced by
    the local alternative a = 1 + c_bar / n. See estimation/gls.py.
    """

    name = "PT"
    title = "Point-optimal unit root test"

    variance_from: VarianceSource = "ols"
    null_fit: str = field(
        default="gls", metadata={"help": "S(1) by gls, or as urca takes the differences' mean"}
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("null_fit", self.null_fit, ("gls", "mean"))

    def compute(self, y: np.ndarray, terms: Terms) -> Statistics:
        a = local_alternative(terms)
        under_alternative = gls_residuals(y, terms, a)
        under_null = gls_residuals(y, terms, 1.0)
        if self.null_fit == "mean" and terms.trend == "ct":
            differences = np.diff(y, axis=0, prepend=y[:1])  # n of them, of which the first is 0
            under_null = differences - differences.mean(axis=0)
        s_at_a = inner(under_alternative, under_alternative)
        s_at_one = inner(under_null, under_null)
        omega_squared, lags = self.long_run_variance(y, terms)
        return Statistics((s_at_a - a * s_at_one) / omega_squared, lags=lags)
