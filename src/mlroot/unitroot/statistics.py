"""What a test returns: `Statistics` for a block of series, and an `Evaluation` of one."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from mlroot.distributions.null import Significance
from mlroot.sample.terms import Terms


class Statistics:
    """The statistic of each series of a block, with any named estimates.

    Parameters
    ----------
    value : array of shape (series,)
        The statistic. It is NaN for a series that leaves nothing to test.
    **estimates : arrays whose last axis is the series, or one number for all
        Results show them, and experiments can summarise them. Three names have a meaning:
        `rho` is the largest root or the sum of the autoregressive coefficients, `lags` are the
        lagged differences or the bandwidth, and `breaks` is the first row of y in each new
        regime, of shape (series,) or (breaks, series).

    Examples
    --------
    >>> import mlroot, numpy as np
    >>> statistics = mlroot.Statistics(np.array([-1.5, -3.0]), lags=2, delta=np.array([-0.1, -0.4]))
    >>> statistics.of_series(1)
    {'lags': 2, 'delta': -0.4}
    """

    def __init__(self, value: np.ndarray, **estimates: Any) -> None:
        self.value = value
        self.estimates = estimates

    @property
    def lags(self) -> Any:
        """Zero for a test that has none."""
        return self.estimates.get("lags", 0)

    @property
    def rho(self) -> Any:
        """NaN for a test that does not estimate it."""
        return self.estimates.get("rho", math.nan)

    def of_series(self, column: int) -> dict[str, Any]:
        """The estimates for one series: each a number, or an array such as a path."""
        estimates = {}
        for name, values in self.estimates.items():
            own = np.asarray(values)[..., column] if np.ndim(values) else np.asarray(values)
            estimates[name] = own if own.ndim else own.item()
        return estimates

    def __repr__(self) -> str:
        estimates = "".join(f", {name}={values!r}" for name, values in self.estimates.items())
        return f"Statistics({self.value!r}{estimates})"


class Evaluation(NamedTuple):
    """A test of one series, in numbers. `terms` hold any trend or break date that it chose."""

    stat: float
    significance: Significance
    terms: Terms
    estimates: Mapping[str, Any]

    @property
    def lags(self) -> int:
        return int(self.estimates.get("lags", 0))

    @property
    def rho(self) -> float:
        return float(self.estimates.get("rho", math.nan))
